"""Two cells at a time: products, fibre products (Lemma 3.4, before any cone is split) and subtraction."""

from __future__ import annotations

from collections.abc import Sequence

from ..control import Budget, BudgetSpentError, checkpoint
from ..linear import Matrix, Vector, apply, compose, identity_map, minus
from ..polyhedra.enumeration import list_points
from ..polyhedra.integer_programming import bounded_part
from .cell import Cell
from .geometry import Bounds, box_bounds, restricted
from .normal_form import box_cell, conditions, constrained, divided, extent, holds, position, span_on_box, within
from .slicing import sliced

_MOST_SLICES = 24
_GOLDEN = 2654435769  # 2^32 over the golden ratio, whose multiples spread evenly
_MOST_SHIFTS = 16  # two boxes that meet in more places are better served by one fibre product


def product(cells: Sequence[Cell]) -> Cell:
    """The Cartesian product."""
    size = sum(cell.variables for cell in cells)
    inequalities: list[Vector] = []
    mapping: list[Vector] = []
    start = 0
    for cell in cells:
        before, after = (0,) * start, (0,) * (size - start - cell.variables)
        inequalities += [(row[0], *before, *row[1:], *after) for row in cell.inequalities]
        mapping += [(row[0], *before, *row[1:], *after) for row in cell.mapping]
        start += cell.variables
    return Cell(size, tuple(inequalities), tuple(mapping))


def joined(cell: Cell, forms: Matrix, other: Cell, is_piece: bool = False) -> list[Cell]:
    """The part of a cell on which some forms of its variables give a value of another. The parts are disjoint.

    Pieces are not cut into several slices, since the images of those would have to be united again.
    """
    if (rows := conditions(other)) is not None:
        part = constrained(cell, compose(rows, forms, cell.variables))
        return [] if part is None else [part]
    dimension, count = len(cell.mapping), len(forms)
    both = product([Cell(cell.variables, cell.inequalities, (*cell.mapping, *forms)), other])
    equations = list(map(minus, both.mapping[dimension : dimension + count], both.mapping[dimension + count :]))
    fibre_product = restricted(both._replace(mapping=both.mapping[:dimension]), equations)
    return sliced(fibre_product, 1 if is_piece else _slices_worth_a_variable(fibre_product), dimension)


def _slices_worth_a_variable(cell: Cell | None) -> int:
    """Each variable multiplies the cones by about the number of digits of the normals."""
    largest = max((abs(entry) for row in (cell.inequalities if cell else ()) for entry in row[1:]), default=0)
    return max(2, min(_MOST_SLICES, largest.bit_length() - 4))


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
    if (copies := shifted_copies(cell, other)) is not None:
        return [part for rows in copies if (part := constrained(cell, rows)) is not None]
    return joined(cell, cell.mapping, other, is_piece)


def shifted_copies(cell: Cell, other: Cell) -> list[Matrix] | None:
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


def partitioned(cell: Cell, holes: list[Matrix]) -> tuple[list[Cell], list[Cell]]:
    """Disjoint parts of a cell: those in some of the polyhedra, and those in none.

    Each part takes along the polyhedra that may meet it. They are taken in a scrambled order, which balances the work.
    """
    dimension = len(cell.mapping)
    tracked = cell._replace(mapping=(*cell.mapping, *identity_map(cell.variables)))
    scrambled = sorted(range(len(holes)), key=lambda k: k * _GOLDEN % (1 << 32))
    pending, inside, outside = [(tracked, [holes[k] for k in scrambled])], [], []
    while pending:
        checkpoint()
        part, left = pending.pop()
        variables, box = part.mapping[dimension:], extent(part)[dimension:]
        sides: Bounds = [(_finite(low), _finite(high)) for low, high in box]
        left = [rows for rows in left if all(span_on_box(sides, row)[1] >= 0 for row in rows)]
        while left:
            common, rest = divided(part, compose(left.pop(), variables, part.variables))
            if common is not None:
                inside.append(common._replace(mapping=common.mapping[:dimension]))
                pending += [(other, left) for other in rest]
                break
        else:
            outside.append(part._replace(mapping=part.mapping[:dimension]))
    return inside, outside


def _finite(end: int | float) -> int | None:
    return end if isinstance(end, int) else None
