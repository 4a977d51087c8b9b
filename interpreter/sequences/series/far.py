"""One coefficient of a rational series, in as many steps as its exponent has bits (Bostan and Mori).

P(x) / Q(x) is P(x) Q(-x) / (Q(x) Q(-x)), whose denominator is even. So only the exponents above the bar with the parity
of the index matter, and all can be halved. Nothing is divided, so the same steps work modulo any number.
"""

from __future__ import annotations

from math import gcd, lcm
from operator import le

from flint import fmpq, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from ...control import charge, poll
from ...errors import LimitError
from ...limits import MAX_NUMBER_DIGITS
from ...linear import Vector, minus
from ...series.rational.sums import check_size
from .fractions import Rational, monomials, power_product

MOST_BITS = MAX_NUMBER_DIGITS * 3322 // 1000
_STEPS_PER_COEFFICIENT = 1500

Whole = dict[Vector, fmpz]


def too_long() -> LimitError:
    """The error for a value that cannot be written down."""
    return LimitError(
        f"this number would have more digits than the limit of {MAX_NUMBER_DIGITS}",
        "ask for a remainder, as in `(...) mod (10^9 + 7)`, which is computed without the whole number",
    )


def coefficient(series: Rational, exponent: Vector) -> fmpq:
    """The coefficient of x^exponent."""
    above, below, index, divisor = _whole(series, exponent)
    return fmpq(_halved(above, below, index, None), divisor)


def divisor_of(series: Rational, exponent: Vector) -> fmpz:
    """A multiple of the denominator of that coefficient."""
    return _whole(series, exponent)[3]


def residue(series: Rational, exponent: Vector, modulus: int) -> fmpz:
    """The coefficient times its `divisor_of`, modulo a positive number."""
    above, below, index, _ = _whole(series, exponent)
    return _halved(above, below, index, fmpz(modulus))


def _whole(series: Rational, exponent: Vector) -> tuple[Whole, Whole, Vector, fmpz]:
    """Integer polynomials, an index and a divisor for the same coefficient. Exponents past the index are dropped."""
    index = minus(exponent, series.shift)
    above, below = (
        {p: c for p, c in monomials(side).items() if all(map(le, p, index))}
        for side in (series.numerator, series.denominator)
    )
    if not above:
        return {}, {}, index, fmpz(1)
    scale = 1  # with scale · x for each variable x, the denominator is whole
    for p, factor in sorted(below.items(), key=lambda item: sum(item[0])):
        scale *= int(factor.q) // gcd(int(factor.q), pow(scale, sum(p), int(factor.q)))
    if (scale.bit_length() - 1) * sum(index) > 2 * MOST_BITS:
        raise LimitError(f"this fraction would have more digits than the limit of {MAX_NUMBER_DIGITS}")
    if scale > 1:
        above, below = ({p: c * power_product([fmpq(scale)], [sum(p)]) for p, c in s.items()} for s in (above, below))
    divisor = lcm(*[int(factor.q) for factor in above.values()])
    powers = fmpz(scale) ** sum(index) if scale > 1 else fmpz(1)
    return {p: (c * divisor).p for p, c in above.items()}, {p: c.p for p, c in below.items()}, index, divisor * powers


def _halved(above: Whole, below: Whole, index: Vector, modulus: fmpz | None) -> fmpz:
    """The variables go one by one, that with the largest index first, while the others are cut off at theirs."""
    while above and len(index) > 1:
        axis = index.index(max(index))
        above, below = _without(above, below, index, axis, modulus)
        index = index[:axis] + index[axis + 1 :]
    if not above or not index:
        return above.get((), fmpz(0))
    (last,), step = index, gcd(*[p for (p,) in below]) or index[0] + 1
    sides = []
    for side, start in ((above, last % step), (below, 0)):
        kept = {p // step: c for (p,), c in side.items() if p % step == start}
        check_size(length := max(kept, default=-1) + 1)
        sides.append(fmpz_poly([kept.get(k, 0) for k in range(length)]))
    return _in_one_variable(sides[0], sides[1], last // step, modulus)


def _in_one_variable(above: fmpz_poly, below: fmpz_poly, index: int, modulus: fmpz | None) -> fmpz:
    bits = index.bit_length()
    while index and above:
        poll("halvings of an index", bits - index.bit_length(), bits)
        charge((above.length() + below.length()) * (_STEPS_PER_COEFFICIENT + 4 * below.height_bits()))
        if modulus is None and _least_bits(below, index) > MOST_BITS:
            common = above.gcd(below)
            above, below = above // (common * common[0]), below // (common * common[0])
            if _least_bits(below, index) > MOST_BITS:
                raise too_long()
        (p_even, p_odd), (q_even, q_odd) = _parities(above, modulus), _parities(below, modulus)
        length = min(index // 2 + 1, above.length() + below.length())
        if index % 2:
            above = p_odd.mul_low(q_even, length) - p_even.mul_low(q_odd, length)
        else:
            above = p_even.mul_low(q_even, length) - p_odd.mul_low(q_odd, length).left_shift(1).truncate(length)
        if index := index // 2:
            below = q_even.mul_low(q_even, length) - q_odd.mul_low(q_odd, length).left_shift(1).truncate(length)
    return above[0] if modulus is None else above[0] % modulus


def _parities(polynomial: fmpz_poly, modulus: fmpz | None) -> tuple[fmpz_poly, fmpz_poly]:
    factors = polynomial.coeffs() if modulus is None else [c % modulus for c in polynomial.coeffs()]
    return fmpz_poly(factors[::2]), fmpz_poly(factors[1::2])


def _least_bits(below: fmpz_poly, index: int) -> int:
    """The length of the index-th power of the largest inverse root, at least. |q_k| is at most (degree · root)^k."""
    spread = below.degree().bit_length()
    return max([((q.bit_length() - 1) // k - spread) * index for k, q in enumerate(below.coeffs()) if k], default=0)


def _without(above: Whole, below: Whole, index: Vector, axis: int, modulus: fmpz | None) -> tuple[Whole, Whole]:
    """The coefficient of one variable, as a fraction in the others that is right up to their indices."""
    space, left = fmpz_mpoly_ctx.get(("x", len(index)), "lex"), list(index)

    def halved(polynomial: fmpz_mpoly, parity: int) -> Whole:
        kept = {}
        for exponent, factor in polynomial.terms():
            if exponent[axis] % 2 == parity:
                p = (*exponent[:axis], exponent[axis] // 2, *exponent[axis + 1 :])
                if all(map(le, p, left)):
                    kept[p] = factor if modulus is None else factor % modulus
        return kept

    while left[axis] and above:
        poll("halvings of an index", index[axis].bit_length() - left[axis].bit_length(), index[axis].bit_length())
        bits = max([c.bit_length() for side in (above, below) for c in side.values()])
        charge((len(above) + len(below)) * (8 * _STEPS_PER_COEFFICIENT + 8 * bits))
        check_size((len(above) + len(below)) * (4 + bits // 500))
        if bits > MOST_BITS:
            raise too_long()
        mirrored = space.from_dict({p: -c if p[axis] % 2 else c for p, c in below.items()})
        left[axis], parity = divmod(left[axis], 2)
        above, below = (halved(space.from_dict(s) * mirrored, odd) for s, odd in ((above, parity), (below, 0)))
    first, second = (
        {tuple(map(int, p[:axis] + p[axis + 1 :])): c for p, c in s.items() if not p[axis]} for s in (above, below)
    )
    return first, second
