"""Sets that are given outright: by their points, or as a union of pieces."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import groupby

from ..cells.cell import Cell
from ..cells.geometry import box_bounds, cell_rays, restricted
from ..cells.listing import around, as_cells
from ..cells.normal_form import CellSum, holds, normalised, point_cell
from ..linear import Vector, identity_map
from ..polyhedra.counting import count_points
from ..polyhedra.polyhedron import Polyhedron
from ..projection import covers
from ..projection.elimination import is_injective
from .lattice_set import LatticeSet


class Points(LatticeSet):
    """A finite set that is listed. `members` is sorted."""

    def __init__(self, dimension: int, points: Iterable[Vector]) -> None:
        super().__init__(dimension)
        self.members = [point for point, _ in groupby(sorted(points))]  # most lists come sorted, and then this is quick

    @cached_property
    def _lookup(self) -> frozenset[Vector]:
        return frozenset(self.members)

    def count(self) -> int | None:
        return len(self.members)

    def listed(self) -> list[Vector]:
        return self.members

    def _find_cells(self) -> CellSum:
        return dict.fromkeys(as_cells(1, self.members) if self.dimension == 1 else map(point_cell, self.members), 1)

    def _find_cover(self) -> list[Cell]:
        return list(self.cells())

    def _find_cocover(self) -> list[Cell]:
        return around(self.dimension, self.members)

    def _holds(self, point: Vector) -> bool:
        return point in self._lookup


class Pieces(LatticeSet):
    """The union of the images of some pieces. They are `disjoint` if no value is taken twice, by one or by two."""

    def __init__(self, dimension: int, pieces: Iterable[Cell], disjoint: bool) -> None:
        self._given = list(pieces)
        self._disjoint = disjoint
        super().__init__(dimension, (), all(is_injective(piece.mapping, piece.variables) for piece in self._given))

    def count(self) -> int | None:
        """One bounded cell that is no box is counted as it was given: removing redundant rows can cost more."""
        if len(self._given) == 1 and self._disjoint and self.is_plain:
            (cell,) = self._given
            if cell.variables and box_bounds(cell) is None and not cell_rays(cell):
                return count_points(cell.variables, cell.inequalities)
        return super().count()

    def _find_cells(self) -> CellSum:
        pieces = self._find_cover()
        return dict.fromkeys(pieces, 1) if self._disjoint else covers.as_cell_sum(self.dimension, pieces)

    def _find_cover(self) -> list[Cell]:
        return [piece for piece in map(normalised, self._given) if piece is not None]

    def _find_cocover(self) -> list[Cell]:
        return covers.complement(self.dimension, self.cover())

    def _holds(self, point: Vector) -> bool:
        return any(holds(piece, point) for piece in self._given)


class Solutions(Pieces):
    """The lattice points of a polyhedron. Its equations are solved only when its cell is needed."""

    def __init__(self, shape: Polyhedron) -> None:
        LatticeSet.__init__(self, shape.dimension)
        self.shape, self._disjoint = shape, True

    @cached_property
    def _given(self) -> list[Cell]:  # type: ignore[override]
        shape = self.shape
        cell = Cell(shape.dimension, shape.lattice_inequalities(), identity_map(shape.dimension))
        solved = restricted(cell, shape.equations) if shape.equations else cell
        return [] if solved is None else [solved]
