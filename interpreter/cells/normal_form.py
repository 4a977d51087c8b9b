"""Single cells: their normal form, their extent, and the conditions that describe them.

In this package a *cell* takes each value at most once, and a *piece* is a `Cell` with any fibres, which stands for its
image. A box is kept in its own coordinates, where every question about it has a closed form.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from ..control import Budget, forgettable
from ..kernel.cells.cell import Span as Span
from ..kernel.cells.cell import box_cell as box_cell
from ..kernel.cells.cell import point_cell as point_cell
from ..kernel.cells.cell import span_on_box as span_on_box
from ..kernel.cells.cell import violation as violation
from ..kernel.cells.cutting import constrained as constrained
from ..kernel.cells.cutting import divided as divided
from ..kernel.cells.cutting import within as within
from ..kernel.cells.normal_form import conditions as conditions
from ..kernel.cells.normal_form import normalised as normalised
from ..kernel.cells.normal_form import pruned as pruned
from ..kernel.cells.normal_form import spans as spans
from ..linear import (
    Matrix,
    Rows,
    Vector,
    apply,
    compose,
    identity_map,
)
from ..polyhedra.integer_programming import has_point
from .cell import Cell
from .geometry import box_bounds, restricted

CellSum = dict[Cell, int]
"""A set as cells with non-zero weights. The weights of the cells that hold a point add up to 0 or 1."""


def position(cell: Cell) -> Vector:
    """The value of a cell at its origin: for a cell without variables, its point."""
    return tuple([row[0] for row in cell.mapping])


def universe(dimension: int) -> Cell:
    """Z^dimension."""
    return Cell(dimension, (), identity_map(dimension))


def mapped(cell: Cell, mapping: Matrix) -> Cell:
    """The cell followed by an affine map."""
    return Cell(cell.variables, cell.inequalities, compose(mapping, cell.mapping, cell.variables))


def is_inhabited(cell: Cell) -> bool:
    """Whether a cell in normal form has a lattice point."""
    return box_bounds(cell) is not None or has_point(cell.variables, cell.inequalities)


@forgettable
@lru_cache(maxsize=1 << 14)
def extent(cell: Cell) -> tuple[Span, ...]:
    """A box around the values of a cell."""
    return tuple(spans(cell, cell.mapping))


def holds(piece: Cell, point: Vector, budget: Budget | None = None) -> bool:
    """Whether a point is a value of a piece."""
    if (rows := conditions(piece)) is not None:
        return all(value >= 0 for value in apply(rows, point))
    fibre = restricted(piece, [(row[0] - entry, *row[1:]) for row, entry in zip(piece.mapping, point, strict=True)])
    return fibre is not None and has_point(fibre.variables, fibre.inequalities, budget)


def add_cells(total: CellSum, cells: Iterable[Cell], weight: int = 1) -> CellSum:
    """Add cells with one weight to a sum, in place."""
    for cell in cells:
        if merged := total.get(cell, 0) + weight:
            total[cell] = merged
        else:
            del total[cell]
    return total


def summed(weighted: Iterable[tuple[Cell, int]]) -> CellSum:
    """A sum of weighted cells, with equal ones merged."""
    total: CellSum = {}
    for cell, weight in weighted:
        add_cells(total, (cell,), weight)
    return total


def cells_within(terms: CellSum, walls: Rows) -> CellSum:
    """The part of a set that satisfies some inequalities."""
    parts = ((within(cell, walls), weight) for cell, weight in terms.items())
    return summed((part, weight) for part, weight in parts if part is not None)


def is_positive(terms: CellSum) -> bool:
    """Whether nothing is subtracted, so that the cells are disjoint parts of the set."""
    return all(weight > 0 for weight in terms.values())
