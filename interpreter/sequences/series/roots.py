"""What the roots of a denominator say: the growth of the coefficients, and their form as a sum of powers."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from flint import arb, arb_poly, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz, nmod_poly

from ...control import charge
from .fractions import Rational

_PRIME = 2**31 - 1  # it must fit FLINT's word, which has 32 bits in a browser


def _growth_bounds(below: fmpq_poly, bits: int) -> Iterator[tuple[fmpq, fmpq]]:
    """Ever closer bounds on the largest modulus of the inverse roots of a polynomial with the constant term 1.

    Graeffe's step squares the roots. With M the largest |q_k|^(1/k), that modulus lies between M / degree and 2M.
    """
    below, degree = below // below.gcd(below.derivative()), below.degree()
    for attempt in count(1):
        steps = (bits + 16) << attempt - 1
        with ctx.workprec(3 * steps + 64 * attempt):
            factors = [arb(c / below[0]) for c in below.coeffs()]
            for _ in range(steps):
                charge(len(factors) * (5000 + 50 * steps))
                even, odd = arb_poly(factors[::2]), arb_poly(factors[1::2])
                factors = (even * even - (odd * odd).left_shift(1)).coeffs()
            lows = [(q.abs_lower().log() / k).lower() for k, q in enumerate(factors) if k and q.abs_lower() > 0]
            highs = [(q.abs_upper().log() / k).upper() for k, q in enumerate(factors) if k and q.abs_upper() > 0]
            scale = arb(2) ** -steps
            low = ((max(lows) - degree) * scale).exp().lower() if lows else arb(0)
            high = ((max(highs) + 1) * scale).exp().upper()
        yield _exact(low), _exact(high)


def _exact(point: arb) -> fmpq:
    mantissa, exponent = point.man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def _reaches(below: fmpq_poly, radius: fmpq) -> bool:
    """Whether the inverse roots include r and radius² / r. A root on the circle is such a pair."""
    factors = [c / radius**k for k, c in enumerate(below.coeffs())]
    return bool(fmpq_poly(factors).gcd(fmpq_poly(factors[::-1])).degree() > 0)


def growth(below: fmpq_poly, places: int) -> fmpq:
    """The upper limit of the n-th root of the size of the coefficients, rounded to some places, with halves up."""
    unit, half = fmpz(10) ** places, fmpq(1, 2)
    bounds = _growth_bounds(below, unit.bit_length() + 8) if below.degree() > 0 else iter([(fmpq(0), fmpq(0))])
    while True:
        least, most = ((bound * unit + half).floor() for bound in next(bounds))
        if least == most or (least + 1 == most and _reaches(below, (most - half) / unit)):
            return fmpq(most, unit)


def is_summable(below: fmpq_poly) -> bool:
    """Whether the coefficients over a denominator shrink geometrically."""
    if below.degree() < 1 or _reaches(below, fmpq(1)):
        return bool(below.degree() < 1)
    return next(high < 1 for low, high in _growth_bounds(below, 8) if not low <= 1 <= high)


def as_powers(series: Rational) -> dict[fmpq, fmpq_poly] | None:
    """For one variable, a polynomial p_r for each r such that the coefficients end by being the sum of p_r(n) · r^n.

    None unless all roots are rational. Most denominators are turned down by not splitting modulo one prime.
    """
    below = series.polynomials[1].numer()
    if (degree := below.degree()) < 1:
        return {}
    modular, x = nmod_poly(below.coeffs(), _PRIME), nmod_poly([0, 1], _PRIME)
    simple = modular // modular.gcd(modular.derivative())
    if simple.degree() > 0 and x.pow_mod(_PRIME, simple) != x % simple:
        return None
    factors = below.factor()[1]
    if any(factor.degree() > 1 for factor, _ in factors):
        return None
    unknowns = [(fmpq(-factor[1], factor[0]), power) for factor, times in factors for power in range(times)]
    first, leading = series.order - degree, series.leading(series.order)
    places = range(first + series.shift[0], series.order + series.shift[0])
    matrix = fmpq_mat([[fmpq(n) ** power * root**n for root, power in unknowns] for n in places])
    solution = matrix.solve(fmpq_mat([[leading[first + k]] for k in range(degree)]))
    found: dict[fmpq, fmpq_poly] = {}
    for (root, power), factor in zip(unknowns, solution.entries(), strict=True):
        found[root] = found.get(root, fmpq_poly()) + fmpq_poly([factor]).left_shift(power)
    return found
