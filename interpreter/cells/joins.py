"""Two cells at a time: products, fibre products (Lemma 3.4, before any cone is split) and subtraction."""

from __future__ import annotations

from ..control import Budget, BudgetSpentError
from ..kernel.cells.cutting import partitioned as partitioned
from ..kernel.cells.fibre_products import joined as joined
from ..kernel.cells.fibre_products import overlap
from ..kernel.cells.fibre_products import product as product
from ..linear import Matrix, Vector, apply, compose, identity_map
from ..polyhedra.enumeration import list_points
from ..polyhedra.integer_programming import bounded_part
from .cell import Cell
from .geometry import Bounds, box_bounds, restricted
from .normal_form import box_cell, conditions, constrained, divided, holds, position, within

_MOST_SHIFTS = 16  # two boxes that meet in more places are better served by one fibre product


def common(cell: Cell, other: Cell, is_piece: bool = False) -> list[Cell]:
    """The intersection."""
    if cell == other:
        return [cell]
    for point, rest in ((cell, other), (other, cell)):
        if not point.variables:
            return [point] if holds(rest, position(point)) else []
    for plain, rest in ((other, cell), (cell, other)):
        if (rows := conditions(plain)) is not None:
            part = within(rest, rows)
            return [] if part is None else [part]
    if (copies := _copies_of_box(cell, other)) is not None:
        return [part for rows in copies if (part := constrained(cell, rows)) is not None]
    return joined(cell, cell.mapping, other, is_piece)


def as_holes(cell: Cell, other: Cell) -> list[Matrix] | None:
    """Disjoint polyhedra in the variables of a cell that hold its points in another cell; None unless they are few."""
    rows = conditions(other)
    return shifted_copies(cell, other) if rows is None else [compose(rows, cell.mapping, cell.variables)]


def shifted_copies(cell: Cell, other: Cell) -> list[Matrix] | None:
    """Disjoint polyhedra in the variables of a cell that hold its points in another cell; None unless they are few."""
    copies = _copies_of_box(cell, other)
    return overlap(cell, other) if copies is None else copies


def _copies_of_box(cell: Cell, other: Cell) -> list[Matrix] | None:
    """For two boxes under one linear map, the copies of the other that meet the cell, in the variables of the cell.

    They are its shifts by the few solutions of the linear system in the difference of the boxes. This is how the
    staircases of S and S + n meet. None if the cells are of another kind, or if there are many copies.
    """
    if any(row[1:] != twin[1:] for row, twin in zip(cell.mapping, other.mapping, strict=True)):
        return None
    sides, other_sides = box_bounds(cell), box_bounds(other)
    if sides is None or other_sides is None:
        return None
    gaps: Bounds = [
        (_less(low, other_high), _less(high, other_low))
        for (low, high), (other_low, other_high) in zip(sides, other_sides, strict=True)
    ]
    equations = [(row[0] - twin[0], *row[1:]) for row, twin in zip(cell.mapping, other.mapping, strict=True)]
    differences = box_cell(gaps, identity_map(cell.variables))
    if differences is None or differences.variables != cell.variables:
        return None
    shifts = restricted(differences, equations)
    if shifts is None:
        return []
    if bounded_part(shifts.variables, shifts.inequalities).unbounded:
        return None
    try:
        found = list_points(shifts.variables, shifts.inequalities, Budget(100 * _MOST_SHIFTS), _MOST_SHIFTS + 1)
    except BudgetSpentError:
        return None
    if len(found) > _MOST_SHIFTS:
        return None
    return [_shifted(other.inequalities, shift) for shift in sorted(apply(shifts.mapping, point) for point in found)]


def _less(value: int | None, amount: int | None) -> int | None:
    return None if value is None or amount is None else value - amount


def _shifted(rows: Matrix, shift: Vector) -> Matrix:
    return tuple([(2 * row[0] - value, *row[1:]) for row, value in zip(rows, apply(rows, shift), strict=True)])


def punched(cell: Cell, holes: list[Matrix]) -> list[Cell]:
    """Disjoint parts that hold a cell without some polyhedra in its variables, which may overlap."""
    if len(holes) < 2:
        return divided(cell, holes[0])[1] if holes else [cell]
    return partitioned(cell, holes)[1]
