"""The series of a cone under a grading, as one fraction: the Ehrhart series of its slice.

A triangulation costs about as much as the volume is large, and suits many facets and high dimension. Counting the first
slices costs about as much as the normal cones are many, and suits large numbers. A product takes its factors' counts.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from math import prod

from flint import fmpq, fmpq_poly

from ..cells.cell import Cell
from ..control import MILLISECOND, Budget, checkpoint, record, settings
from ..kernel.faces import half_open
from ..kernel.linear_programs.bases import vertex_bases
from ..kernel.native import compiled
from ..linear import Matrix, Vector, dot, identity, negated, reducing_transform, scaled, to_flint
from ..polyhedra.counting import count_points
from ..polyhedra.geometry.frames import Frame, frame_of, pulled_back
from ..polyhedra.geometry.products import has_lattice_vertices, lattice_factors
from ..polyhedra.integer_programming import integer_point
from ..polyhedra.linear_programming import is_feasible
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import remembered
from ..race import Steady, UnsuitedError, counted, priced, race
from .rational.specialisation import specialised
from .rational.sums import RationalSum
from .rational.univariate import Powers, covering, degree_of, pole_orders, reduced_fraction, times_factors

_MOST_COUNTS = 300  # the kernel counts a cone about so many times sooner than Python turns it into terms
_MOST_DEGREE = 20_000  # of a denominator whose numerator is still worth writing out
_HIGH_DIMENSION = 7  # from here on the terms of the cones are longer than such a numerator

_GRACE = 3 * MILLISECOND  # a triangulation that ends so soon has no rival
_FAVOUR = 8  # how many times more steps the likelier method gets
_GROWTH = 2  # small, since a lost round wastes only one slice, or an outsider's short attempt
_TERM_COST = 300_000  # for each dimension, what Python takes to add the terms of one vertex to a series
_PIVOT_COST = 50  # for each entry of the inequalities

_TRIANGULATION = "half-open simplices: the volume is small"
_COUNTS = "numerator from counts and reciprocity: the denominator has a small degree"
_CONES = "cones at the vertices: they are few"


def graded_terms(cell: Cell) -> RationalSum | None:
    """The function of a full-dimensional cell with finite fibres, as one fraction.

    None unless the cell is a cone at the origin, perhaps with open sides, that is mapped to Z, and the heights of its
    rays give a denominator of small degree.
    """
    normals = [row[1:] for row in cell.inequalities]
    if len(cell.mapping) != 1 or not normals or any(row[0] not in (0, -1) for row in cell.inequalities):
        return None
    if len(normals) == cell.variables and abs(to_flint(normals, cell.variables).det()) == 1:
        return None  # it is a single term
    shift, *grading = cell.mapping[0]
    axes = _upright_axes(grading, normals)
    closed, strict = ([row[1:] for row in cell.inequalities if row[0] == constant] for constant in (0, -1))
    frame = frame_of(Polyhedron(cell.variables - 1, pulled_back(closed, axes), (), pulled_back(strict, axes)))
    if frame is None or (fraction := ehrhart_fraction(frame)) is None:
        return None
    numerator, powers = fraction
    if strict and not frame.shape.strict:  # an open side that touches the cone only at its apex, which no slice shows
        numerator = numerator - times_factors(fmpq_poly([1]), powers)
    return specialised(reduced_fraction(numerator, powers).items(), ((shift, dot(grading, axes[0])),))


def lattice_numerator(frame: Frame) -> fmpq_poly:
    """The numerator over (1 - z)^(k + 1) of the series of a closed lattice polytope of dimension k."""
    size, factors = frame.shape.dimension, lattice_factors(frame)
    if len(factors) == 1:
        return _numerator(frame, {1: size + 1})
    record("counts of each factor: the polytope is a product")
    each = [_first_counts(lattice_numerator(factor), factor.shape.dimension, size + 1) for factor in factors]
    return times_factors(fmpq_poly(list(map(prod, zip(*each, strict=True)))), {1: size + 1}).truncate(size + 1)


def _first_counts(numerator: fmpq_poly, dimension: int, length: int) -> list[fmpq]:
    series = numerator * fmpq_poly([1] * length) ** (dimension + 1)
    return [series[height] for height in range(length)]


def _upright_axes(grading: list[int], normals: list[Vector]) -> Matrix:
    """A basis of the lattice whose first vector goes one slice up into the cone, while the others are level."""
    size = len(grading)
    if any(grading[1:]):
        *level, upwards = reducing_transform([[entry] for entry in grading])
    else:
        upwards, *level = identity(size)
    if (known := remembered(size, normals)) is not None:
        is_upright = dot(grading, upwards) * dot(grading, known.rays[0]) > 0
    else:
        is_upright = is_feasible(size - 1, pulled_back(normals, (upwards, *level)))
    return (upwards if is_upright else negated(upwards), *level)


def ehrhart_fraction(frame: Frame) -> tuple[fmpq_poly, Powers] | None:
    """The Ehrhart series of a frame's shape. None if its denominator has a high degree, or its cones are cheaper."""
    size = frame.shape.dimension + 1
    if not frame.shape.strict and has_lattice_vertices(frame):
        return lattice_numerator(frame), {1: size}
    heights = [ray[0] for ray in frame.cone()[0]]
    most = _MOST_DEGREE if size > _HIGH_DIMENSION else _MOST_COUNTS
    if max(heights) > most:
        return None
    # A simplicial cone of a triangulation has a factor 1 - z^h for the height h of each of its rays.
    powers = covering(Counter({k: min(order, size) for k, order in pole_orders(Counter(heights)).items()}))
    if degree_of(powers) > most:
        return None
    if degree_of(powers) <= _MOST_COUNTS:
        return _numerator(frame, powers), powers
    cones: dict[str, Callable[[Budget], fmpq_poly | None]] = {_CONES: partial(_price_of_cones, frame.shape)}
    triangulation: Steady[fmpq_poly | None] = _triangulation(frame, powers, 1)
    try:
        numerator = race(cones, MILLISECOND, triangulation)
    except UnsuitedError:
        return None
    return None if numerator is None else (numerator, powers)


def _numerator(frame: Frame, powers: Powers) -> fmpq_poly:
    """Counts are the likelier to win where the facets are fewer than the vertices. The likelier never starts over."""
    rays, facets = frame.cone()
    counting = partial(_by_counts, frame.shape, powers, [])
    if len(facets) < len(rays):
        counts = Steady(_COUNTS, counted(counting, 0), share=_GROWTH * _FAVOUR)
        triangulate = partial(_by_triangulation, frame, powers)
        return race({_TRIANGULATION: triangulate}, _GRACE, counts, _GROWTH)
    triangulation = _triangulation(frame, powers, Fraction(1, _FAVOUR))
    try:
        return race({_COUNTS: counted(counting, 0)}, MILLISECOND, triangulation, _GROWTH)
    except UnsuitedError:
        record(_COUNTS)
        return counting()


def _triangulation(frame: Frame, powers: Powers, price: Fraction | int) -> Steady[fmpq_poly]:
    return Steady(_TRIANGULATION, priced(partial(_by_triangulation, frame, powers), price, _GRACE), head_start=0)


def _price_of_cones(shape: Polyhedron, budget: Budget) -> None:
    """Spends what the terms of the cones at the vertices would cost at least."""
    rows = shape.inequalities + shape.strict
    for _ in vertex_bases(shape.dimension, rows):
        budget.spend(shape.dimension * (_TERM_COST + _PIVOT_COST * len(rows)))


def _by_triangulation(frame: Frame, powers: Powers, budget: Budget) -> fmpq_poly:
    rays, facets = frame.cone()
    towards = _beyond_the_open_sides(frame.shape, rays, facets)
    parts = (compiled("faces") or half_open).half_open_numerators(rays, facets, towards, budget, settings().jobs)
    if parts is None:
        raise UnsuitedError
    whole, total = times_factors(fmpq_poly([1]), powers), fmpq_poly()
    for heights, numerator in parts.items():
        total += fmpq_poly(list(numerator)) * (whole // times_factors(fmpq_poly([1]), Counter(heights)))
    return total


def _beyond_the_open_sides(shape: Polyhedron, rays: Matrix, facets: Matrix) -> Vector:
    """A vector that is negative on the open sides, which must be facets, and positive on the other facets."""
    inside = tuple(map(sum, zip(*rays, strict=True)))
    if not shape.strict or set(shape.strict) == set(facets):
        return scaled(-1 if shape.strict else 1, inside)
    turned = [(-1, *(negated(facet) if facet in shape.strict else facet)) for facet in facets]
    if not set(shape.strict) <= set(facets) or (point := integer_point(len(inside), turned)) is None:
        raise UnsuitedError
    return point


def _by_counts(shape: Polyhedron, powers: Powers, counts: list[int]) -> fmpq_poly:
    """The numerator over a known denominator. The list keeps the counts that an interrupted call has made.

    Its low half comes from the first slices. By Ehrhart's reciprocity the high half is that of the interior, backwards,
    if the polytope is closed.
    """

    def at(height: int, rows: Matrix, margin: int) -> Matrix:
        return tuple((height * row[0] - margin, *row[1:]) for row in rows)

    degree, is_closed = degree_of(powers), not shape.strict
    low = degree // 2 if is_closed else degree
    slices = [(height, 0) for height in range(1, low + 1)] + [(height, 1) for height in range(1, degree - low)]
    for height, margin in slices[len(counts) :]:
        checkpoint()
        rows = at(height, shape.inequalities, margin) + at(height, shape.strict, 1)
        counts.append(count_points(shape.dimension, rows))
    rising = times_factors(fmpq_poly([int(is_closed), *counts[:low]]), powers)
    sign = (-1) ** (shape.dimension + 1 + sum(powers.values()))
    falling = times_factors(fmpq_poly([0, *counts[low:]]), powers) * sign
    return fmpq_poly([rising[n] if n <= low else falling[degree - n] for n in range(degree + 1)])
