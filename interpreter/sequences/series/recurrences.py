"""The shortest recurrence of a sequence, proved from a bound on its order.

If two sequences have recurrences of the orders b and c, their difference has one of the order b + c. So a candidate of
order c that gives the first b + c terms gives all. The candidate is found modulo primes, and checked in the integers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import isqrt
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_mod_poly_ctx, fmpz_poly

from ...control import charge, poll, record
from ...errors import LimitError
from ...limits import MAX_ORDER
from ...linear import Vector

_MARGIN_BITS = 30  # a residue this much shorter than its modulus is hardly so by chance
_STEPS_PER_TERM = 10_000  # of one recurrence modulo a prime


def _primes() -> Iterator[int]:
    return (n for n in range(2**62 - 1, 0, -2) if fmpz(n).is_probable_prime())


def fraction_of_terms(terms: Iterator[Any], bound: int, is_whole: bool = False) -> tuple[fmpq_poly, fmpq_poly]:
    """The series in lowest terms of a sequence that has a recurrence of order at most `bound`, from its first term on.

    `is_whole` promises that all terms are integers. Then so are the coefficients of the denominator.
    """
    if bound > MAX_ORDER:
        raise LimitError(f"this needs a recurrence of an order up to {bound}, which is above the limit of {MAX_ORDER}")
    known: list[Any] = []
    wanted, order, scale, primes = min(2 * bound, bound + bound // 8 + 16), -1, fmpz(1), _primes()
    residues, modulus, next_try = fmpz_poly(), fmpz(1), 0
    while True:
        if len(known) < wanted or not known:
            for term in islice(terms, max(wanted - len(known), 1)):
                poll("terms of a recurrence", len(known), wanted)
                known.append(term)
            whole, scale = (fmpz_poly(known), scale) if is_whole else ((p := fmpq_poly(known)).numer(), p.denom())
            values, order = [whole[k] for k in range(len(known))], -1
        charge(len(known) * (_STEPS_PER_TERM + whole.height_bits() // 16))
        prime = next(primes)
        found = fmpz_mod_poly_ctx(prime).minpoly(values)
        if found.degree() + bound > len(known) < 2 * bound:
            wanted = min(found.degree() + bound, len(known) + bound // 2 + 1, 2 * bound)
            continue
        if found.degree() > order:
            order, residues, modulus, next_try = found.degree(), fmpz_poly(), fmpz(1), 0
        if found.degree() < order:  # the prime divides a determinant
            continue
        inverse = pow(int(modulus % prime), -1, prime)
        pairs = enumerate(reversed(found.coeffs()))
        residues += modulus * fmpz_poly([(int(c) - int(residues[k] % prime)) * inverse % prime for k, c in pairs])
        modulus *= prime
        poll("primes of a recurrence", modulus.bit_length() // 62)
        if (below := _lifted(residues, modulus, not is_whole and modulus.bit_length() > next_try)) is not None:
            above = whole.mul_low(below, len(known))
            if above.degree() < order and order + bound <= len(known):
                record(order=order)
                return fmpq_poly(above) / (scale * below[0]), fmpq_poly(below) / below[0]
        next_try = next_try if modulus.bit_length() <= next_try else 3 * modulus.bit_length() // 2


def _lifted(residues: fmpz_poly, modulus: fmpz, may_divide: bool) -> fmpz_poly | None:
    """A multiple of the polynomial with these residues whose coefficients are plainly small, if one is seen."""
    scale = fmpz(1)
    for index in reversed(range(residues.length())):
        residue = residues[index] * scale % modulus
        if min(residue, modulus - residue).bit_length() + scale.bit_length() + _MARGIN_BITS > modulus.bit_length():
            if not may_divide:
                return None
            scale *= _denominator(int(residue), int(modulus))
            if 2 * scale.bit_length() + _MARGIN_BITS > modulus.bit_length():
                return None
    return fmpz_poly([(c * scale + modulus // 2) % modulus - modulus // 2 for c in residues.coeffs()])


def _denominator(residue: int, modulus: int) -> int:
    """The denominator of the fraction with that residue whose two parts are below the root of the modulus."""
    (rest, factor), (next_rest, next_factor), root = (modulus, 0), (residue, 1), isqrt(modulus)
    while next_rest > root:
        times = rest // next_rest
        rest, factor, next_rest, next_factor = (
            next_rest,
            next_factor,
            rest - times * next_rest,
            factor - times * next_factor,
        )
    return abs(next_factor)


def fraction_of_polynomials(
    terms: Callable[[Sequence[int]], Iterator[fmpz_poly]],
    bound: int,
    strides: Callable[[int], list[int]],
    slopes: Vector,
) -> tuple[dict[Vector, int], dict[Vector, int]]:
    """The numerator and the denominator of a series in x whose terms are integer polynomials in some y_k.

    The degree of a term in y_k grows by at most slopes[k] with each power of x. `terms(steps)` gives them with
    y_k = y^steps[k]. `strides(n)` gives steps that keep the monomials of the n-th term apart, and then their number.
    A large power of 2 in place of y turns the terms into integers, and the denominator is read off their digits.
    """
    count, bits = 2 * bound + 1, 32
    for attempt in range(1, 64):
        steps = strides(count + attempt // 4)
        known = list(islice(terms(steps[:-1]), count))
        bits = max(2 * bits, max([term.height_bits() for term in known]) // 3 + 16)
        base = fmpz(2) ** bits
        _, packed = fraction_of_terms((term(base) for term in known), bound, is_whole=True)
        below = [_digits(c, bits) for c in packed.numer().coeffs()]
        above = []
        for end in range(count):
            charge(len(below) * known[end].length() * (100 + bits))
            above.append(sum([q * known[end - k] for k, q in enumerate(below[: end + 1])], fmpz_poly()))
        first, second = _spread(above, steps), _spread(below, steps)
        is_apart = all(p[k + 1] <= p[0] * slope for p in second for k, slope in enumerate(slopes))
        if is_apart and all(p[0] < bound for p in first):
            return first, second
    raise LimitError("the series of these sums is too large")


def _digits(number: fmpz, bits: int) -> fmpz_poly:
    """The polynomial with small coefficients of either sign that has this value at 2^bits."""
    digits, rest, half = [], int(number), 1 << bits - 1
    while rest:
        digits.append((rest + half & 2 * half - 1) - half)
        rest = rest - digits[-1] >> bits
    return fmpz_poly(digits)


def _spread(polynomials: list[fmpz_poly], steps: list[int]) -> dict[Vector, int]:
    pairs = list(zip(steps, [*steps[1:-1], 0], strict=False))
    return {
        (power, *[(exponent % end if end else exponent) // step for step, end in pairs]): int(factor)
        for power, polynomial in enumerate(polynomials)
        for exponent, factor in enumerate(polynomial.coeffs())
        if factor
    }


def recurrence_of(below: fmpq_poly) -> list[fmpq]:
    """The c_k with F(n) = c_1 F(n - 1) + c_2 F(n - 2) + ..., for a denominator with the constant term 1."""
    return [-factor for factor in below.coeffs()[1:]]
