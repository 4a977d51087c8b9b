"""The Ehrhart series Σ count(t·P) z^t of a rational polytope."""

from __future__ import annotations

from typing import NamedTuple

from ..cells.cell import Cell
from ..errors import InputError
from ..linear import Vector, unit
from ..polyhedra.geometry.frames import Lattice, frame_of
from ..polyhedra.geometry.products import has_lattice_vertices
from ..polyhedra.polyhedron import Polyhedron
from .from_cells import series_of_cells
from .graded_cones import lattice_numerator
from .rational.sums import ONE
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
    if (frame := frame_of(polytope)) is None:
        return None
    if not frame.is_bounded():
        raise InputError(
            "the polyhedron is unbounded, so its multiples have infinitely many points",
            "if a coordinate is meant as the parameter, write `formula(count({ x : ... }) for t in N)`",
        )
    return Dilates(frame.stride, frame.shape)


def ehrhart_series(polytope: Polyhedron) -> Series:
    """The series of the cone over the polytope, graded by height. An open side takes away the term for t = 0."""
    if (dilates := dilates_of(polytope)) is None:
        return series_of_cells(1, [])
    cell = dilates.cell()
    if dilates.shape.strict or not dilates.shape.dimension:
        return series_of_cells(1, [(1, cell)])
    by_facets = cell._replace(inequalities=tuple(sorted(cell.inequalities[1:])))  # they imply the first row, t >= 0
    return Series(1, frozenset({(1,)}), {}, {by_facets: ONE}, nonnegative=True, members=[(1, cell)])


def h_star(polytope: Polyhedron, lattice: Lattice = None) -> Vector:
    """The numerator over (1 - z)^(k + 1) of the series of a lattice polytope of dimension k, without trailing zeros."""
    if (frame := frame_of(polytope, lattice)) is None:
        return ()
    if frame.shape.strict or not frame.is_bounded():
        raise InputError(f"`h_star` needs a polytope, but this one is {'open' if frame.is_bounded() else 'unbounded'}")
    if not has_lattice_vertices(frame):
        raise InputError(
            "`h_star` needs a lattice polytope, but a vertex of this one is no lattice point",
            "`ehrhart_series(P)` takes any rational polytope",
        )
    return tuple(int(entry.p) for entry in lattice_numerator(frame).coeffs())
