"""Listing the Hilbert basis of a full pointed cone, by completion or from a triangulation.

Completion suits few facets and small entries, and its cost is not known until it ends. That of a triangulation is known
once the cones are. So the cones are sought on the side while completion runs, which stops when they promise more.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, pairwise
from math import gcd

from ..control import Budget, checkpoint, record
from ..errors import LimitError
from ..kernel.hilbert.lifting import minimal_vectors
from ..kernel.hilbert.parallelepipeds import basis_from_cones, scaled_weights
from ..limits import MAX_LIST_LENGTH
from ..linear import Matrix, Vector, dot, minus, negated, primitive, rank
from ..polyhedra.counting import count_points
from ..polyhedra.integer_hull import plane_sail
from ..polyhedra.integer_programming import integer_minimum
from ..polyhedra.vertices import cone_generators
from ..race import Steady, UnsuitedError, race
from .subdivision import Subdivision

_COMPLETION = "completion: it ended before a triangulation could"
_TRIANGULATION = "triangulation: it costs less than completion"

# A step is about a microsecond of the kernel.
_FIRST_BUDGET = 5_000
_FAVOUR = 4  # how many times more steps the likelier method gets
_POINTS_PER_STEP = 8

_CROWDED = 10 * MAX_LIST_LENGTH  # the index from which on a cone is worth a count, in low dimension
_COUNTABLE = 6


def list_hilbert_basis(
    dimension: int, facets: Matrix, budget: Budget | None = None, rays: Matrix | None = None
) -> Matrix:
    """The sorted Hilbert basis of {x : facets·x >= 0}, whose extreme rays may be known. All steps go to the budget."""
    return _listed(_Cone(dimension, facets, rays, is_truncated=False), budget or Budget())


def list_module_generators(
    dimension: int, facets: Matrix, budget: Budget | None = None, rays: Matrix | None = None
) -> Matrix:
    """The elements of that basis on which the first form is 1: the minimal solutions of an inhomogeneous system."""
    listed = _listed(_Cone(dimension, facets, rays, is_truncated=True), budget or Budget())
    return tuple(point for point in listed if dot(facets[0], point) == 1)


def too_long() -> LimitError:
    """The error for a basis that has to be listed and cannot be."""
    return LimitError(f"this basis has to be listed, and needs more than the limit of {MAX_LIST_LENGTH} vectors")


def _listed(cone: _Cone, outer: Budget) -> Matrix:
    triangulation = {_TRIANGULATION: lambda budget: cone.by_triangulation(_Shared(budget, outer))}
    completion = Steady(_COMPLETION, lambda budget: cone.by_completion(_Shared(budget, outer)), head_start=0)
    try:
        return race(triangulation, _FIRST_BUDGET, completion)
    except UnsuitedError:
        record(_TRIANGULATION)
        return cone.by_triangulation(outer)


class _Shared(Budget):
    """A method's budget in this race, whose steps also count in the caller's."""

    def __init__(self, own: Budget, outer: Budget) -> None:
        super().__init__(own.steps)
        self._own, self._outer = own, outer

    def spend(self, steps: int = 1) -> None:
        self._own.spend(steps)
        self._outer.spend(steps)


class _Cone:
    """The two methods. If the basis is truncated, they may leave out what is above 1 in the first form."""

    def __init__(self, dimension: int, facets: Matrix, rays: Matrix | None, is_truncated: bool) -> None:
        self._dimension, self._facets, self._rays, self._is_truncated = dimension, facets, rays, is_truncated
        self._cover: Subdivision
        self._work = self._work_on_the_cover()
        self._favours_completion = True

    def by_completion(self, budget: Budget) -> Matrix:
        """Raises UnsuitedError if a list along the way grows too long."""
        if (basis := minimal_vectors(self._facets, False, budget)) is None:
            raise UnsuitedError
        return basis

    def by_triangulation(self, budget: Budget) -> Matrix:
        """The work on the cover is kept from one call to the next. The points are paid for before they are listed."""
        for steps in self._work:
            budget.spend(steps * _FAVOUR if self._favours_completion else steps // _FAVOUR)
        cover = self._cover
        budget.spend(cover.volume // _POINTS_PER_STEP // _FAVOUR)
        record(cones=len(cover.cones), points=cover.volume)
        if (basis := basis_from_cones(tuple(cover.points), cover.cones, self._facets)) is None:
            raise too_long()
        return basis

    def _work_on_the_cover(self) -> Iterator[int]:
        dimension, facets = self._dimension, self._facets
        yield _FIRST_BUDGET  # completion has a head start, since the rays may be very many
        rays = self._rays or cone_generators(dimension, facets)[0]
        greatest_minor = 2 * max(abs(entry) for ray in rays for entry in ray) ** 2  # bounds the basis of a plane face
        if len(rays) <= dimension**2 and greatest_minor > MAX_LIST_LENGTH and not self._is_truncated:
            _refuse_long_edges(rays, facets)
        self._favours_completion = len(facets) < min(len(rays), 2 * dimension + 1)
        cover = self._cover = Subdivision(rays)
        examined = _CROWDED
        for steps in cover.steps():
            while cover.crowded:
                index, corners = cover.crowded.pop()
                if dimension <= _COUNTABLE and index > examined and not self._is_truncated:
                    examined = 2 * index
                    _refuse_full_layer(corners, rays, facets)
            if len(cover.cones) > MAX_LIST_LENGTH:
                raise too_long()
            yield steps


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
