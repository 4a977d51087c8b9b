"""Listing the Hilbert basis of a full pointed cone, by completion or from a triangulation, whichever ends first.

Completion suits few facets and small entries, and a triangulation few rays. The likelier one gets more of the steps.
"""

from __future__ import annotations

from collections.abc import Generator
from itertools import combinations, pairwise
from math import gcd
from typing import NamedTuple

from ..control import MICROSECOND, MILLISECOND, Budget, checkpoint, record
from ..errors import LimitError
from ..kernel.hilbert.lifting import minimal_vectors
from ..kernel.hilbert.parallelepipeds import scaled_weights
from ..kernel.hilbert.placing import placing
from ..limits import MAX_LIST_LENGTH
from ..linear import Matrix, Vector, dot, from_flint, minus, negated, primitive, rank, to_flint
from ..polyhedra.counting import count_points
from ..polyhedra.integer_hull import plane_sail
from ..polyhedra.integer_programming import integer_minimum
from ..polyhedra.vertices import cone_generators
from ..race import Steady, UnsuitedError, priced, race, resumed
from . import subdivision

_COMPLETION = "completion: it ended before a triangulation could"
_TRIANGULATION = "triangulation: it costs less than completion"

_HEAD_START = 5 * MILLISECOND  # of completion, since the rays may be very many
_FAVOUR = 6  # how many times more steps the likelier method gets
# The kernel's routines, and so the caller's budget, count in microseconds.
_SHORTEST_PIECE = 1_000
_LONGEST_PIECE = 100_000  # of the work on a triangulation; the longer it is, the less the threads wait
_POINTS_PER_MICROSECOND = 10

_CROWDED = 10 * MAX_LIST_LENGTH  # the index from which on a cone is worth a count, in low dimension
_COUNTABLE = 6


class _Cone(NamedTuple):
    dimension: int
    facets: Matrix
    rays: Matrix | None
    is_truncated: bool  # only the points up to 1 on the first facet are wanted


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
    def by_completion(own: Budget) -> Matrix:
        if (basis := minimal_vectors(cone.facets, False, _Shared(outer, own), cone.is_truncated)) is None:
            raise UnsuitedError
        return basis

    by_triangulation = resumed(_by_triangulation(cone, outer))
    try:
        return race(
            {_TRIANGULATION: by_triangulation}, MILLISECOND, Steady(_COMPLETION, priced(by_completion), 0), growth=1
        )
    except UnsuitedError:  # a list along the way grew too long
        record(_TRIANGULATION)
        return by_triangulation(Budget())


class _Shared(Budget):
    """Steps that count in the caller's budget and in this race. If the caller's is spent, no other round begins."""

    def __init__(self, outer: Budget, own: Budget) -> None:
        super().__init__()
        self._outer, self._own = outer, own

    def take(self, steps: int) -> None:
        self._outer.take(steps)
        self._own.take(steps)


def _by_triangulation(cone: _Cone, outer: Budget) -> Generator[int, None, Matrix]:
    """Yields its steps as the race counts them, and then charges the caller with the true ones."""
    dimension, facets = cone.dimension, cone.facets
    if cone.rays is None:
        yield _HEAD_START
    rays = cone.rays or cone_generators(dimension, facets)[0]
    greatest_minor = 2 * max(abs(entry) for ray in rays for entry in ray) ** 2  # bounds the basis of a plane face
    if len(rays) <= dimension**2 and greatest_minor > MAX_LIST_LENGTH and not cone.is_truncated:
        _refuse_long_edges(rays, facets)

    def pay(steps: int, is_favoured: bool) -> Generator[int, None, None]:
        yield MICROSECOND * (steps // _FAVOUR if is_favoured else steps * _FAVOUR)
        outer.spend(steps)

    is_likelier = len(facets) >= min(len(rays), 2 * dimension + 1)
    degree = _grading(rays, facets)
    rays = tuple(sorted(rays, key=lambda ray: dot(degree, ray)))  # low rays first make low pyramids
    triangulation, spent = placing(rays, facets, degree, cone.is_truncated, subdivision.SMALL_INDEX), 0
    while not triangulation.is_finished():
        if (steps := triangulation.advance(min(_SHORTEST_PIECE + spent // 4, _LONGEST_PIECE))) is None:
            raise too_long()
        spent += steps
        yield from pay(steps, is_likelier)
    cover, examined = subdivision.Subdivision(rays, sorted(triangulation.take_large_cones())), _CROWDED
    for steps in cover.steps():
        while cover.crowded:
            index, corners = cover.crowded.pop()
            if dimension <= _COUNTABLE and index > examined and not cone.is_truncated:
                examined = 2 * index
                _refuse_full_layer(corners, rays, facets)
        if len(cover.cones) > MAX_LIST_LENGTH:
            raise too_long()
        yield from pay(steps, is_likelier)
    yield from pay(cover.volume // _POINTS_PER_MICROSECOND, is_favoured=True)  # ahead of time, since it is known
    record(cones=len(cover.cones), points=cover.volume)
    if (basis := triangulation.basis(tuple(cover.points), cover.cones)) is None:
        raise too_long()
    return basis


def _grading(rays: Matrix, facets: Matrix) -> Vector:
    """A form that is positive on the cone: if possible, one that is constant on the rays."""
    solutions, count = to_flint([(*ray, -1) for ray in rays], len(rays[0]) + 1).nullspace()
    if not count:
        return primitive([sum(column) for column in zip(*facets, strict=True)])
    *form, height = from_flint(solutions.transpose())[0]
    return primitive(form if height > 0 else negated(form))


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
