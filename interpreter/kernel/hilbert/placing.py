"""Simplicial cones that hold the Hilbert basis of a full pointed cone (Bruns, Hemmecke, Ichim, Köppe and Söger, 2011).

The rays are placed one after another. Each adds to the cone so far one pyramid over each facet that it sees. If it lies
at lattice height 1 over the facet, every point of the pyramid is a multiple of it plus a point of the facet, so nothing
there is new. Only the higher pyramids are divided further, in the same way.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...control import settings
from ...limits import MAX_LIST_LENGTH
from ...linear import Matrix, Vector, dot, rank, to_flint
from ..linear_programs.double_description import extreme_rays
from ..native import compiled
from .parallelepipeds import basis_from_cones

Simplex = tuple[int, Vector]
"""An index, and the positions of the rays."""


def placing(rays: Matrix, facets: Matrix, grading: Vector, is_truncated: bool, small_index: int) -> Placing:
    """The work, not yet begun. A truncated basis has only the points that are at most 1 on the first facet.

    The grading is positive on the cone. The fewer values it takes on the basis, the fewer points are compared.
    """
    if native := compiled("hilbert"):
        started: Placing = native.Placing(
            rays, facets, grading, is_truncated, small_index, MAX_LIST_LENGTH, settings().jobs
        )
        return started
    return Placing(rays, facets, is_truncated, small_index)


class Placing:
    """The plain twin of placing.hpp. It sees to the cones of small index, and hands out the others to be split."""

    def __init__(self, rays: Matrix, facets: Matrix, is_truncated: bool, small_index: int) -> None:
        self._rays, self._facets, self._is_truncated, self._small_index = rays, facets, is_truncated, small_index
        self._work: Iterator[int] | None = self._place(list(range(len(rays))))
        self._small: list[Vector] = []
        self._large: list[Simplex] = []

    def is_finished(self) -> bool:
        """Whether all rays have been placed."""
        return self._work is None

    def advance(self, steps: int) -> int | None:
        """Work for about so many microseconds of the kernel, and give their number; None if a list grew too long."""
        spent = 0
        for work in self._work or ():
            if (spent := spent + work) > steps:
                return spent
        self._work = None
        return spent

    def take_large_cones(self) -> list[Simplex]:
        """The cones above the small index, at the end and in any order."""
        large, self._large = self._large, []
        return large

    def basis(self, points: Matrix, cones: Sequence[Vector]) -> Matrix | None:
        """The sorted Hilbert basis, once and at the end; None if a list grew too long.

        The cones cover the large ones, and have an index below 2^30. Their points start with the rays.
        """
        found = basis_from_cones(points, [*self._small, *cones], self._facets)
        return found and tuple(x for x in found if not self._is_truncated or dot(self._facets[0], x) <= 1)

    def _place(self, waiting: list[int]) -> Iterator[int]:
        rays, size = self._rays, len(self._rays[0])
        placed: list[int] = []
        for k in waiting:
            if len(placed) < size and rank([rays[i] for i in (*placed, k)]) > len(placed):
                placed.append(k)
        index = abs(int(to_flint([rays[i] for i in placed], size).det()))
        if index > self._small_index:
            self._large.append((index, tuple(placed)))
        else:
            self._small.append(tuple(placed))
        yield size + min(index, self._small_index) // 8
        for apex in [k for k in waiting if k not in placed]:
            facets, _ = extreme_rays(size, [rays[i] for i in placed])
            yield len(facets)
            for facet in facets:
                if dot(facet, rays[apex]) < -1:
                    yield from self._place([apex, *(i for i in placed if not dot(facet, rays[i]))])
            placed.append(apex)
