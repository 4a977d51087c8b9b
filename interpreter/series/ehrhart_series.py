"""The Ehrhart series Σ count(t·P) z^t of a rational polytope."""

from __future__ import annotations

from math import lcm
from typing import NamedTuple

from flint import fmpz

from ..cells.cell import Cell
from ..errors import InputError, LimitError
from ..limits import MAX_LIST_LENGTH
from ..linear import Vector, unit
from ..polyhedra.geometry.frames import Lattice, frame_of
from ..polyhedra.geometry.products import has_lattice_vertices
from ..polyhedra.polyhedron import Polyhedron
from .from_cells import series_of_cells
from .graded_cones import lattice_numerator
from .rational.sums import ONE
from .rational.univariate import leading_coefficients, times_factors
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
    """The numerator of the series of a polytope of dimension k over (1 - z^q)^(k + 1), without trailing zeros.

    q is the least common denominator of the vertices.
    """
    if (frame := frame_of(polytope, lattice)) is None:
        return ()
    if frame.shape.strict or not frame.is_bounded():
        raise InputError(f"`h_star` needs a polytope, but this one is {'open' if frame.is_bounded() else 'unbounded'}")
    if has_lattice_vertices(frame):
        return tuple(int(entry.p) for entry in lattice_numerator(frame).coeffs())
    size, step = frame.shape.dimension + 1, lcm(*[ray[0] for ray in frame.cone()[0]])
    if frame.stride * step * size > MAX_LIST_LENGTH:
        raise LimitError(
            f"the vertices have the denominator {fmpz(frame.stride * step)}, "
            f"so `h_star` would be longer than the limit of {MAX_LIST_LENGTH} items",
            "`ehrhart_series(P)` takes any rational polytope",
        )
    terms = ehrhart_series(frame.shape).terms
    start = min(p for numerator in terms.values() for (p,) in numerator)
    counts = leading_coefficients(terms, start, step * size - start)
    counts = counts.right_shift(-start) if start < 0 else counts.left_shift(start)
    entries = times_factors(counts, {step: size}).truncate(step * size).numer().inflate(frame.stride).coeffs()
    return tuple(map(int, entries))
