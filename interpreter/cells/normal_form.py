"""Single cells: their normal form, their extent, and the conditions that describe them.

In this package a *cell* takes each value at most once, and a *piece* is a `Cell` with any fibres, which stands for its
image. A box is kept in its own coordinates, where every question about it has a closed form.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from math import ceil, floor, inf

from ..control import Budget, BudgetSpentError, checkpoint
from ..linear import (
    Matrix,
    Rows,
    Vector,
    apply,
    compose,
    dot,
    identity_map,
    negated,
    reducing_transform,
    tightened,
    to_flint,
    transposed,
    unimodular_inverse,
    unit,
)
from ..polyhedra.integer_programming import has_point
from ..polyhedra.linear_programming import ranges
from .cell import Cell
from .geometry import Bounds, box_bounds, full_dimensional, restricted

CellSum = dict[Cell, int]
"""A set as cells with non-zero weights. The weights of the cells that hold a point add up to 0 or 1."""

Span = tuple[int | float, int | float]
"""The least and greatest value of a form. The only floats are the infinities, which are compared and never added."""

_PRUNING_STEPS = 200  # a cell that this search does not prove empty is kept, which is always right


def point_cell(point: Iterable[int]) -> Cell:
    """The cell with one point."""
    return Cell(0, (), tuple([(entry,) for entry in point]))


def position(cell: Cell) -> Vector:
    """The value of a cell at its origin: for a cell without variables, its point."""
    return tuple([row[0] for row in cell.mapping])


def universe(dimension: int) -> Cell:
    """Z^dimension."""
    return Cell(dimension, (), identity_map(dimension))


def box_cell(sides: Bounds, mapping: Matrix) -> Cell | None:
    """The box with these sides under a map; None if it is empty."""
    size = len(sides)
    rows = []
    for axis, (low, high) in enumerate(sides):
        if low is not None:
            if high is not None and low > high:
                return None
            rows.append((-low, *unit(size, axis)))
        if high is not None:
            rows.append((high, *unit(size, axis, -1)))
    if all(low is not None and low == high for low, high in sides):
        return point_cell(apply(mapping, [low or 0 for low, _ in sides]))
    return Cell(size, tuple(rows), mapping)


def mapped(cell: Cell, mapping: Matrix) -> Cell:
    """The cell followed by an affine map."""
    return Cell(cell.variables, cell.inequalities, compose(mapping, cell.mapping, cell.variables))


def violation(row: Vector) -> Vector:
    """The inequality that holds at the lattice points where this one fails."""
    return (-row[0] - 1, *negated(row[1:]))


def normalised(cell: Cell | None) -> Cell | None:
    """The same points as a box, or without equations and redundant rows. None if there is no real point left."""
    if cell is None:
        return None
    strongest: dict[Vector, int] = {}
    for row in map(tightened, cell.inequalities):
        if any(normal := row[1:]):
            strongest[normal] = min(row[0], strongest.get(normal, row[0]))
        elif row[0] < 0:
            return None
    cell = Cell(cell.variables, tuple([(constant, *normal) for normal, constant in strongest.items()]), cell.mapping)
    sides = box_bounds(cell)
    if sides is None:
        if (full := full_dimensional(cell)) is None or (sides := box_bounds(full)) is None:
            return full
        cell = full
    return box_cell(sides, cell.mapping)


def pruned(cell: Cell | None) -> Cell | None:
    """The normal form; None also if a short search shows that there is no lattice point."""
    cell = normalised(cell)
    if cell is not None and box_bounds(cell) is None:
        with suppress(BudgetSpentError):
            return cell if has_point(cell.variables, cell.inequalities, Budget(_PRUNING_STEPS)) else None
    return cell


def is_inhabited(cell: Cell) -> bool:
    """Whether a cell in normal form has a lattice point."""
    return box_bounds(cell) is not None or has_point(cell.variables, cell.inequalities)


def spans(cell: Cell, forms: Rows) -> list[Span]:
    """Integer bounds on forms of the variables of a cell in normal form: exact on a box, else from the real points."""
    sides = box_bounds(cell)
    if sides is not None:
        return [span_on_box(sides, form) for form in forms]
    extremes = ranges(cell.variables, cell.inequalities, forms) or []
    return [(-inf if low is None else ceil(low), inf if high is None else floor(high)) for low, high in extremes]


def span_on_box(sides: Bounds, form: Sequence[int]) -> Span:
    """The least and greatest value of an affine form on a box."""
    least: int | None = form[0]
    most: int | None = form[0]
    for factor, (low, high) in zip(form[1:], sides, strict=True):
        if factor:
            if factor < 0:
                low, high = high, low
            least = None if least is None or low is None else least + factor * low
            most = None if most is None or high is None else most + factor * high
    return -inf if least is None else least, inf if most is None else most


@lru_cache(maxsize=1 << 14)
def extent(cell: Cell) -> tuple[Span, ...]:
    """A box around the values of a cell."""
    return tuple(spans(cell, cell.mapping))


def constrained(cell: Cell, rows: Rows) -> Cell | None:
    """The part of a cell in normal form on which further inequalities in its variables hold."""
    if box_bounds(cell) is not None:
        values = spans(cell, rows)
        if any(high < 0 for _, high in values):
            return None
        rows = [row for row, (low, _) in zip(rows, values, strict=True) if low < 0]
    if not rows:
        return cell
    return pruned(Cell(cell.variables, (*cell.inequalities, *map(tuple, rows)), cell.mapping))


def within(cell: Cell, conditions: Rows) -> Cell | None:
    """The part of a cell whose values satisfy some inequalities."""
    checkpoint()
    return constrained(cell, compose(conditions, cell.mapping, cell.variables))


def divided(cell: Cell, rows: Rows) -> tuple[Cell | None, list[Cell]]:
    """The part of a cell on which inequalities in its variables hold, and the rest of it in disjoint cells."""
    needed = [tuple(row) for row, (low, _) in zip(rows, spans(cell, rows), strict=True) if low < 0]
    common = constrained(cell, needed)
    if common is None:
        return None, [cell]
    parts = (constrained(cell, [*needed[:k], violation(row)]) for k, row in enumerate(needed))
    rest = [part for part in parts if part is not None]
    return common if rest else cell, rest


def conditions(cell: Cell) -> Matrix | None:
    """Inequalities that hold exactly at the values of the cell, if its map is a bijection onto an affine space."""
    inverse = _inverse(cell.mapping, cell.variables)
    if inverse is None:
        return None
    coordinates, equations = inverse
    rows = cell.inequalities if coordinates is None else compose(cell.inequalities, coordinates, len(cell.mapping))
    return (*equations, *rows)


@lru_cache(maxsize=4096)
def _inverse(mapping: Matrix, variables: int) -> tuple[Matrix | None, Matrix] | None:
    """The variables as affine forms of the values, None for the identity, and the equations of the affine space."""
    dimension = len(mapping)
    if variables > dimension:
        return None
    if variables == dimension and mapping == identity_map(dimension):
        return None, ()
    origin, *steps = transposed(mapping, variables + 1)
    basis = reducing_transform([row[1:] for row in mapping])
    forms = [(-dot(row, origin), *row) for row in basis]
    free = dimension - variables
    square = [[dot(row, step) for step in steps] for row in basis[free:]]
    if abs(int(to_flint(square, variables).det())) != 1:
        return None
    coordinates = compose([(0, *row) for row in unimodular_inverse(square)], forms[free:], dimension)
    return coordinates, tuple(side for form in forms[:free] for side in (form, negated(form)))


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
