"""The Ehrhart series Σ count(t·P) z^t of a rational polytope."""

from __future__ import annotations

from math import gcd
from typing import NamedTuple

from ..cells.cell import Cell
from ..errors import InputError, InternalError
from ..linear import compose, integer_kernel, solve_equations, unit
from ..polyhedra.dilation import dilate, normalised
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import generators
from .from_cells import series_of_cells
from .series import Series


class Dilates(NamedTuple):
    """The multiples of a polytope P. Those by stride · s have as many points as s · shape, the others have none.

    The shape is full-dimensional, and has only open sides that touch it.
    """

    stride: int
    shape: Polyhedron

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
    _, rays, lines = generators(shape)
    if rays or lines:
        raise InputError("the polyhedron is unbounded, so its multiples have infinitely many points")
    return Dilates(stride, shape)


def ehrhart_series(polytope: Polyhedron) -> Series:
    """The series of the cone over the polytope, graded by height. An open side takes away the term for t = 0."""
    dilates = dilates_of(polytope)
    return series_of_cells(1, [] if dilates is None else [(1, dilates.cell())])
