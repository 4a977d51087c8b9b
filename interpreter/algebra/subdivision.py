"""Simplicial cones of small index that cover some of large index, found a piece of work at a time."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from math import factorial

from flint import fmpz

from ..control import Budget, checkpoint
from ..kernel.hilbert.parallelepipeds import scaled_weights
from ..kernel.hilbert.placing import Simplex
from ..linear import Matrix, Vector, dot, negated, primitive
from ..polyhedra.enumeration import list_points

SMALL_INDEX = 16_000
"""Up to this, listing a parallelepiped costs less than looking for a point to split it at."""

_GREATEST_INDEX = 2_000_000  # above this, a parallelepiped is split whatever that costs, to bound the memory
_SAMPLE = 32
_SEARCH_STEPS = 200  # for one call of list_points in a low dimension


class Subdivision:
    """Cones of large index are split at low lattice points, which lowers the total index."""

    def __init__(self, rays: Matrix, cones: list[Simplex]) -> None:
        self._pending = cones
        self.points = {ray: position for position, ray in enumerate(rays)}
        self.cones: list[Vector] = []  # as positions of points
        self.volume = 0
        self.crowded: list[tuple[int, list[Vector]]] = []  # index and rays of huge cones with no point under the rays

    def steps(self) -> Iterator[int]:
        """Fills in the cones, and yields for each piece of work about how many microseconds it takes."""
        points, pending = list(self.points), self._pending
        while pending:
            checkpoint("subdivision", len(self.cones))
            index, chosen = pending.pop()
            split = (yield from _splitting_point([points[k] for k in chosen])) if index > SMALL_INDEX else None
            if split is None:
                self.cones.append(chosen)
                self.volume += index
            else:
                point, weights = split
                if sum(weights) >= index:
                    self.crowded.append((index, [points[k] for k in chosen]))
                if (position := self.points.setdefault(point, len(points))) == len(points):
                    points.append(point)
                pending += [(w, (*chosen[:k], position, *chosen[k + 1 :])) for k, w in enumerate(weights) if w]


def _splitting_point(rays: list[Vector]) -> Generator[int, None, tuple[Vector, Vector] | None]:
    """A point whose scaled weights add up to less than the index, or for a huge index are each less; with these.

    The weights are the indices of the parts. It yields its steps.
    """
    size = len(rays)
    index, forms = scaled_weights(rays)
    total = tuple(map(sum, zip(*forms, strict=True)))
    rows = [*((0, *form) for form in forms), (-1, *total), *((index - 1, *negated(form)) for form in forms)]
    highest = index * size if index > _GREATEST_INDEX else index - 1
    height = int(fmpz(factorial(size) * index ** (size - 1)).root(size))  # one point is expected below it
    while True:
        yield _SEARCH_STEPS + 2 * size**3
        if found := list_points(size, [*rows, (min(height, highest), *negated(total))], Budget(), _SAMPLE):
            point = min((primitive(x) for x in found), key=lambda x: (dot(total, x), x))
            return point, tuple([dot(form, point) for form in forms])
        if height >= highest:
            return None
        height += height // 2
