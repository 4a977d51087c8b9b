"""The Ehrhart series Σ count(t·P) z^t of a rational polytope."""

from __future__ import annotations

from collections import Counter
from math import gcd
from typing import NamedTuple

from flint import fmpq_poly

from ..control import record
from ..errors import InputError, InternalError
from ..linear import Matrix, compose, integer_kernel, solve_equations, unit
from ..polyhedra.cell import Cell
from ..polyhedra.counting import count_all
from ..polyhedra.dilation import dilate, normalised
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import generators
from .from_cells import series_of_cells
from .series import Series
from .specialisation import specialised
from .terms import Terms
from .univariate import covering, degree_of, pole_orders, reduced_fraction, times_factors

_MOST_COUNTS = 300  # the kernel counts a cone about so many times sooner than Python turns it into terms


class Dilates(NamedTuple):
    """The multiples of a polytope P. Those by stride · s have as many points as s · shape, the others have none.

    The shape is full-dimensional, and has only open sides that touch it.
    """

    stride: int
    shape: Polyhedron
    vertices: Matrix

    def cell(self, ahead: int = 0) -> Cell:
        """The cell that takes the value t as often as (t + stride · ahead)·P has points, for t >= 0."""
        size = self.shape.dimension + 1
        rows = [(row[0] * ahead, *row) for row in self.shape.inequalities]
        rows += [(row[0] * ahead - 1, *row) for row in self.shape.strict]
        return Cell(size, (unit(size + 1, 1), *rows), (unit(size + 1, 1, self.stride),))


def dilates_of(polytope: Polyhedron) -> Dilates | None:
    """A polytope in the coordinates of the first lattice that a multiple of its affine hull meets; None if empty."""
    shape = normalised(polytope)
    if shape is None:
        return None
    stride = 1
    if shape.equations:
        stride = gcd(*(vector[0] for vector in integer_kernel(shape.equations, shape.dimension + 1)))
        shape = dilate(shape, stride)
        solutions = solve_equations(shape.equations, shape.dimension)
        if solutions is None:
            raise InternalError("a multiple of an affine hull has lost its lattice points")
        size, inner = solutions
        shape = Polyhedron(size, compose(shape.inequalities, inner, size), (), compose(shape.strict, inner, size))
    corners, rays, lines = generators(shape)
    if rays or lines:
        raise InputError("the polyhedron is unbounded, so its multiples have infinitely many points")
    return Dilates(stride, shape, corners)


def ehrhart_series(polytope: Polyhedron) -> Series:
    """The series of the cone over the polytope, graded by height. An open side takes away the term for t = 0."""
    dilates = dilates_of(polytope)
    if dilates is None:
        return series_of_cells(1, [])
    powers = _denominator(dilates)
    if powers is None:
        record("cone over the polytope: its vertices have large denominators")
        return series_of_cells(1, [(1, dilates.cell())])
    record("numerator from counts and reciprocity: the denominator has a small degree")
    terms = specialised(_over(powers, dilates.shape).items(), ((0, dilates.stride),))
    return Series(1, frozenset({(1,)}), terms, nonnegative=True)


def _denominator(dilates: Dilates) -> dict[int, int] | None:
    """A denominator of the series of the shape, if its degree is small.

    A simplex of a triangulation has a factor 1 - z^q for each of its vertices, with q the denominator of the vertex.
    """
    heights = Counter(vertex[0] for vertex in dilates.vertices)
    if max(heights) > _MOST_COUNTS:
        return None
    most = dilates.shape.dimension + 1
    powers = covering(Counter({k: min(order, most) for k, order in pole_orders(heights).items()}))
    return powers if degree_of(powers) <= _MOST_COUNTS else None


def _over(powers: dict[int, int], shape: Polyhedron) -> Terms:
    """The series over a known denominator.

    The low half of the numerator comes from the first multiples. By Ehrhart's reciprocity the high half is that of
    the interior, backwards.
    """
    degree = degree_of(powers)
    low = degree if shape.strict else degree // 2
    inside = Polyhedron(shape.dimension, strict=shape.inequalities)
    multiples = [dilate(shape, t) for t in range(1, low + 1)] + [dilate(inside, t) for t in range(1, degree - low)]
    counts = count_all([(shape.dimension, multiple.lattice_inequalities()) for multiple in multiples])
    rising = times_factors(fmpq_poly([int(not shape.strict), *counts[:low]]), powers)
    falling = times_factors(fmpq_poly([0, *counts[low:]]), powers) * (-1) ** (
        shape.dimension + 1 + sum(powers.values())
    )
    numerator = [rising[n] if n <= low else falling[degree - n] for n in range(degree + 1)]
    return reduced_fraction(fmpq_poly(numerator), powers)
