"""Simplicial cones of small index that cover a full pointed cone, found a piece of work at a time."""

from __future__ import annotations

from collections.abc import Iterator
from math import factorial

from flint import fmpz

from ..control import Budget, BudgetSpentError, checkpoint
from ..kernel.hilbert.parallelepipeds import scaled_weights, simplicial_cones
from ..linear import Matrix, Vector, dot, negated, primitive
from ..polyhedra.enumeration import list_points

_SMALL_INDEX = 4_000  # below this, listing a parallelepiped costs less than looking for a point to split it at
_GREATEST_INDEX = 2_000_000  # above this, a parallelepiped is split whatever that costs, to bound the memory
_SAMPLE = 32


class Subdivision:
    """A triangulation whose cones of large index are split at low lattice points, which lowers the total index."""

    def __init__(self, rays: Matrix) -> None:
        self.points = {ray: position for position, ray in enumerate(rays)}
        self.cones: list[Vector] = []  # as positions of points
        self.volume = 0
        self.crowded: list[tuple[int, list[Vector]]] = []  # index and rays of huge cones with no point under the rays

    def steps(self) -> Iterator[int]:
        """Fills in the cones, and yields after each piece of work about how many microseconds it took."""
        points = list(self.points)
        size, most = len(points[0]), 16
        while True:
            try:
                pending = simplicial_cones(tuple(points), Budget(most))
                break
            except BudgetSpentError:
                yield 4 * most * (5 + len(points) * size // 100)  # ahead of time, for the next attempt
                most *= 4
        while pending:
            checkpoint("subdivision", len(self.cones))
            index, chosen = pending.pop()
            split = _splitting_point([points[k] for k in chosen]) if index > _SMALL_INDEX else None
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
            yield 3 * size**3 if index > _SMALL_INDEX else 1


def _splitting_point(rays: list[Vector]) -> tuple[Vector, Vector] | None:
    """A point whose scaled weights add up to less than the index, or for a huge index are each less; with these.

    The weights are the indices of the parts.
    """
    size = len(rays)
    index, forms = scaled_weights(rays)
    total = tuple(map(sum, zip(*forms, strict=True)))
    rows = [*((0, *form) for form in forms), (-1, *total), *((index - 1, *negated(form)) for form in forms)]
    highest = index * size if index > _GREATEST_INDEX else index - 1
    height = int(fmpz(factorial(size) * index ** (size - 1)).root(size))  # one point is expected below it
    while True:
        if found := list_points(size, [*rows, (min(height, highest), *negated(total))], Budget(), _SAMPLE):
            point = min((primitive(x) for x in found), key=lambda x: (dot(total, x), x))
            return point, tuple([dot(form, point) for form in forms])
        if height >= highest:
            return None
        height += height // 2
