"""Bounds on a polynomial over a box whose sides may be half-lines, and the side to cut if its sign stays open."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from flint import fmpq, fmpq_mpoly

from ..cells.normal_form import Span
from ..control import MICROSECOND, charge

_Monomial = tuple[int, ...]


class Enclosure:
    """The polynomial around the middle of each finite side, and along each other side from its end, or from 0."""

    def __init__(self, polynomial: fmpq_mpoly, box: Sequence[Span]) -> None:
        space, self._box = polynomial.context(), box
        images = []
        for variable, (low, high) in zip(space.gens(), box, strict=True):
            if isinstance(low, int) and isinstance(high, int):  # the new variable runs from -1 to 1
                images.append(fmpq(low + high, 2) + fmpq(high - low, 2) * variable)
            else:
                images.append(
                    low + variable if isinstance(low, int) else high - variable if isinstance(high, int) else variable
                )
        shifted = polynomial.compose(*images)
        charge(10 * MICROSECOND * (len(shifted) + len(box)))
        self._terms = [(tuple(map(int, powers)), factor) for powers, factor in shifted.terms()]
        self._is_endless = [low == -inf or high == inf for low, high in box]
        self._ranges: dict[_Monomial, list[fmpq]] = {}  # of the coefficient of each monomial in the endless variables
        for powers, factor in self._terms:
            outer = self._outer(powers)
            ends = (factor, factor) if outer == powers else (-abs(factor), abs(factor))
            if outer != powers and not any(n % 2 for n, own in zip(powers, outer, strict=True) if not own):
                ends = (min(factor, fmpq(0)), max(factor, fmpq(0)))
            known = self._ranges.setdefault(outer, [fmpq(0), fmpq(0)])
            known[0], known[1] = known[0] + ends[0], known[1] + ends[1]

    def _outer(self, powers: _Monomial) -> _Monomial:
        return tuple([n * is_endless for n, is_endless in zip(powers, self._is_endless, strict=True)])

    def bounds(self) -> tuple[fmpq | None, fmpq | None]:
        """A lower and an upper bound, each None if there is none."""
        low, high = self._ranges.get((0,) * len(self._box), (fmpq(0), fmpq(0)))
        growing = {powers: ends for powers, ends in self._ranges.items() if any(powers)}
        if any(n % 2 and side == (-inf, inf) for powers in growing for n, side in zip(powers, self._box, strict=True)):
            return None, None
        return (
            low if all(least >= 0 for least, _ in growing.values()) else None,
            high if all(most <= 0 for _, most in growing.values()) else None,
        )

    def worst_side(self) -> int:
        """A variable of a monomial of degree 2 or more, of which there is one.

        Of endless ones it is the nearest, unless a bounded one decides a leading sign. Of bounded ones it is that with
        the largest share in those monomials for each cut that it can take. In a product that is the shorter factor.
        """
        curved = [(powers, factor) for powers, factor in self._terms if sum(powers) > 1]
        top = max(sum(self._outer(powers)) for powers, _ in curved)
        if top:
            doubtful = {outer for outer, (low, high) in self._ranges.items() if sum(outer) == top and low <= 0 <= high}
            leading = [(p, c) for p, c in curved if self._outer(p) != p and (top == 1 or self._outer(p) in doubtful)]
            if not leading:
                axes = {axis for powers, _ in curved for axis, n in enumerate(self._outer(powers)) if n}
                return min(axes, key=lambda axis: (min(map(abs, self._box[axis])) if self._is_ray(axis) else -1, axis))
            curved = [(p, c) for p, c in leading if sum(self._outer(p)) == top]
        shares: dict[int, fmpq] = {}
        for powers, factor in curved:
            for axis in (axis for axis, n in enumerate(powers) if n and not self._is_endless[axis]):
                shares[axis] = shares.get(axis, fmpq(0)) + abs(factor)
        widths = {axis: int(self._box[axis][1] - self._box[axis][0]) for axis in shares}
        return max(shares, key=lambda axis: (shares[axis] / widths[axis].bit_length(), -widths[axis], -axis))

    def _is_ray(self, axis: int) -> bool:
        return self._box[axis] != (-inf, inf)
