"""The real roots of polynomials in one variable, exactly, and the integers between them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from math import isqrt
from typing import Any, NamedTuple

from flint import ctx, fmpq, fmpq_poly, fmpz_poly

from ..control import poll

End = int | None
"""A bound, or None where there is none."""

Run = tuple[End, End]
"""The integers from one end to the other."""

_FIRST_BITS = 8  # after the point; most roots are told apart by then


class Root(NamedTuple):
    """A real root in low..high. Either the two are equal, or no integer lies between them."""

    low: fmpq
    high: fmpq

    def floor(self) -> int:
        """The greatest integer that is no greater."""
        return int(self.low.floor())

    def is_integer(self) -> bool:
        """Whether it is one."""
        return self.low == self.high and self.low.q == 1


def real_roots(polynomials: Iterable[fmpq_poly]) -> list[Root]:
    """The distinct real roots of those polynomials that are not 0, in order, and in intervals that do not meet."""
    factors = {tuple(f.coeffs()): f for p in polynomials if p.degree() > 0 for f, _ in p.numer().factor()[1]}
    bits = _FIRST_BITS
    while True:
        roots = sorted(root for factor in factors.values() for root in _enclosed(factor, bits))
        are_placed = all(low == high or low.ceil() > high for low, high in roots)
        if are_placed and all(left.high < right.low for left, right in pairwise(roots)):
            return roots
        poll()
        bits *= 4


def _enclosed(irreducible: fmpz_poly, bits: int) -> list[Root]:
    """The real roots, each to about so many bits after the point."""
    match [int(coefficient) for coefficient in irreducible.coeffs()]:
        case [c, b]:
            return [Root(fmpq(-c, b), fmpq(-c, b))]
        case [c, b, a]:
            if (square := b * b - 4 * a * c) < 0:
                return []
            root = isqrt(square << 2 * bits)
            ends = [[fmpq(sign * (root + k) - (b << bits), 2 * a << bits) for k in (0, 1)] for sign in (-1, 1)]
            return [Root(*sorted(pair)) for pair in ends]
    with ctx.workprec(32 + bits + root_bound(irreducible).bit_length()):
        roots: Any = irreducible.complex_roots()
        balls = [root.real for root, _ in roots if root.imag.is_zero()]
        pairs = [(_exactly(ball.mid()), _exactly(ball.rad())) for ball in balls]
    return [Root(middle - radius, middle + radius) for middle, radius in pairs]


def _exactly(number: Any) -> fmpq:
    mantissa, exponent = number.man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def root_bound(polynomial: fmpz_poly) -> int:
    """A power of 2 above the size of every root, by Fujiwara's bound."""
    *lower, top = (int(abs(coefficient).bit_length()) for coefficient in polynomial.coeffs())
    return 4 << max([0] + [(bits - top + 1) // (len(lower) - k) for k, bits in enumerate(lower)])


def separators(roots: Sequence[Root]) -> list[fmpq]:
    """A number before the first root, one between each two, and one after the last."""
    if not roots:
        return [fmpq(0)]
    return [roots[0].low - 1, *((left.high + right.low) / 2 for left, right in pairwise(roots)), roots[-1].high + 1]


def strips(polynomials: Iterable[fmpq_poly], within: Run = (None, None)) -> Iterator[Run]:
    """A run cut into parts, of which each is a single integer or spans no root of the polynomials."""
    first, last = within
    cuts = {root.floor() - k for root in real_roots(polynomials) for k in range(1 + root.is_integer())}
    for cut in sorted(cuts):
        if (first is None or cut >= first) and (last is None or cut < last):
            yield first, cut
            first = cut + 1
    if first is None or last is None or first <= last:
        yield first, last


def member(run: Run) -> int:
    """Some integer of a run."""
    return next((end for end in run if end is not None), 0)


def solutions(polynomials: Iterable[fmpq_poly], holds: Callable[[int], bool], within: Run = (None, None)) -> list[Run]:
    """The longest runs on which something holds that depends only on the signs of the polynomials."""
    runs: list[Run] = []
    goes_on = False
    for first, last in strips(polynomials, within):
        if is_met := holds(member((first, last))):
            runs.append((runs.pop()[0] if goes_on else first, last))
        goes_on = is_met
    return runs
