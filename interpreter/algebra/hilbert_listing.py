"""Listing the Hilbert basis of a full pointed cone, by completion or from a triangulation.

Completion suits few facets and small entries, and its cost is not known until it ends. That of a triangulation is known
once the cones are. So the cones are sought on the side while completion runs, which stops when they promise more.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, pairwise
from math import gcd

from ..control import Budget, BudgetSpentError, checkpoint, record
from ..errors import LimitError
from ..kernel.hilbert.lifting import minimal_vectors
from ..kernel.hilbert.parallelepipeds import basis_from_cones, scaled_weights
from ..limits import MAX_LIST_LENGTH
from ..linear import Matrix, Vector, dot, minus, negated, primitive, rank
from ..polyhedra.counting import count_points
from ..polyhedra.integer_hull import plane_sail
from ..polyhedra.integer_programming import integer_minimum
from ..polyhedra.vertices import cone_generators
from .subdivision import Subdivision

# A step is about a microsecond of the kernel.
_HEAD_START = 5_000
_FAVOUR = 4  # how many times more steps the likelier method gets
_POINTS_PER_STEP = 8

_CROWDED = 10 * MAX_LIST_LENGTH  # the index from which on a cone is worth a count, in low dimension
_COUNTABLE = 6


def list_hilbert_basis(dimension: int, facets: Matrix) -> Matrix:
    """The sorted Hilbert basis of {x : facets·x >= 0}."""
    race = _Race(dimension, facets)
    with suppress(BudgetSpentError):
        if basis := minimal_vectors(facets, False, race):
            record("completion: it ended before a triangulation could")
            return basis
    cover = race.finished_cover()
    record("triangulation: it costs less than completion", cones=len(cover.cones), points=cover.volume)
    if (basis := basis_from_cones(tuple(cover.points), cover.cones, facets)) is None:
        raise too_long()
    return basis


def too_long() -> LimitError:
    """The error for a basis that has to be listed and cannot be."""
    return LimitError(
        f"from dimension 4 on a basis is listed, and this one needs more than the limit of {MAX_LIST_LENGTH} vectors"
    )


class _Race(Budget):
    """The budget of completion. Each piece of work on the cover grants more steps, until the cover is ready."""

    def __init__(self, dimension: int, facets: Matrix) -> None:
        super().__init__()
        self._cover: Subdivision
        self._left = _HEAD_START
        self._grants = self._work_on_the_cover(dimension, facets)

    def spend(self, steps: int = 1) -> None:
        checkpoint()
        self._left -= steps
        while self._left < 0:
            if (granted := next(self._grants, None)) is None:
                raise BudgetSpentError
            self._left += granted

    def finished_cover(self) -> Subdivision:
        """The cover, after whatever work on it was left."""
        self._left += sum(self._grants)
        return self._cover

    def _work_on_the_cover(self, dimension: int, facets: Matrix) -> Iterator[int]:
        rays, _ = cone_generators(dimension, facets)
        greatest_minor = 2 * max(abs(entry) for ray in rays for entry in ray) ** 2  # bounds the basis of a plane face
        if len(rays) <= dimension**2 and greatest_minor > MAX_LIST_LENGTH:
            _refuse_long_edges(rays, facets)
        favours_completion = len(facets) < min(len(rays), 2 * dimension + 1)
        cover = self._cover = Subdivision(rays)
        examined = _CROWDED
        for steps in cover.steps():
            while cover.crowded:
                index, corners = cover.crowded.pop()
                if dimension <= _COUNTABLE and index > examined:
                    examined = 2 * index
                    _refuse_full_layer(corners, rays, facets)
            if len(cover.cones) > MAX_LIST_LENGTH:
                raise too_long()
            yield steps * _FAVOUR if favours_completion else steps // _FAVOUR
        yield cover.volume // _POINTS_PER_STEP // _FAVOUR


def _refuse_long_edges(rays: Matrix, facets: Matrix) -> None:
    """The basis of a face is part of the whole, and that of a plane face is counted without listing it."""
    tight = {ray: {facet for facet in facets if not dot(facet, ray)} for ray in rays}
    for first, last in combinations(rays, 2):
        checkpoint()
        shared = list(tight[first] & tight[last])
        if len(shared) >= len(first) - 2 and rank(shared) == len(first) - 2:
            sail = plane_sail(first, last)
            if sum(gcd(*minus(u, v)) for u, v in pairwise(sail)) > MAX_LIST_LENGTH:
                raise too_long()


def _refuse_full_layer(corners: list[Vector], rays: Matrix, facets: Matrix) -> None:
    """Under a grading, here the one that is constant on some corners, all points below twice the least degree count."""
    size = len(corners)
    grading = primitive([sum(column) for column in zip(*scaled_weights(corners)[1], strict=True)])
    if all(dot(grading, ray) > 0 for ray in rays):
        nonzero = (*((0, *facet) for facet in facets), (-1, *grading))
        least = integer_minimum(size, nonzero, (0, *grading)) or 0
        if count_points(size, (*nonzero, (2 * least - 1, *negated(grading)))) > MAX_LIST_LENGTH:
            raise too_long()
