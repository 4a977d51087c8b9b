"""Points of N^size under the coordinate-wise order, with subsets held as the bits of an integer."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

from ...linear import Vector


def members(subset: int) -> Iterator[int]:
    """The positions of the bits that are set, ascending."""
    while subset:
        lowest = subset & -subset
        yield lowest.bit_length() - 1
        subset ^= lowest


class DivisorIndex:
    """Finds the points below or above a given one with one bisection and one AND for each coordinate."""

    def __init__(self, size: int) -> None:
        self.points: list[Vector] = []
        self.alive = 0
        self._values: list[list[int]] = [[] for _ in range(size)]  # the distinct entries, ascending
        self._below: list[list[int]] = [[0] for _ in range(size)]  # [j][k]: points with one of the first k entries

    def add(self, point: Vector) -> None:
        """Give the point the next position."""
        bit = 1 << len(self.points)
        self.points.append(point)
        self.alive |= bit
        for entry, values, below in zip(point, self._values, self._below, strict=True):
            k = bisect_left(values, entry)
            if k == len(values) or values[k] != entry:
                values.insert(k, entry)
                below.insert(k + 1, below[k])
            below[k + 1 :] = [subset | bit for subset in below[k + 1 :]]

    def remove(self, subset: int) -> None:
        """Leave these points out of all later answers."""
        self.alive &= ~subset

    def divisors(self, point: Sequence[int]) -> int:
        """The points <= point."""
        subset = self.alive
        for entry, values, below in zip(point, self._values, self._below, strict=True):
            subset &= below[bisect_right(values, entry)]
        return subset

    def multiples(self, point: Sequence[int]) -> int:
        """The points >= point."""
        subset = self.alive
        for entry, values, below in zip(point, self._values, self._below, strict=True):
            if entry:
                subset &= ~below[bisect_left(values, entry)]
        return subset

    def nearest(self, point: Vector) -> Iterator[int]:
        """One p for each minimal value of max(p - point, 0): the generators of the ideal quotient by the point."""
        left = self.alive
        while left:
            smaller = left
            while smaller:
                k = next(members(smaller))
                above = self.multiples([a if a > b else 0 for a, b in zip(self.points[k], point, strict=True)])
                left &= ~above
                smaller = left & self.divisors(list(map(max, self.points[k], point)))
            yield k
