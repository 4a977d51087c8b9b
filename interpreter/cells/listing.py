"""Small sets as lists of points, and lists of points as cells."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby, product, starmap
from math import factorial, floor, prod

from ..control import Budget, BudgetSpentError
from ..linear import Matrix, Vector, apply, identity_map
from ..polyhedra.enumeration import flat_directions, list_points
from ..polyhedra.integer_programming import bounded_part
from ..polyhedra.linear_programming import ranges
from .cell import Cell
from .geometry import Bounds, box_bounds
from .normal_form import CellSum, box_cell, extent, holds, point_cell, position

_STEPS_PER_PROGRAM = 50
_WORTH_A_LOOK = 5000  # steps that cost more than a basis reduction


def polytope_points(dimension: int, inequalities: Matrix, budget: Budget) -> list[Vector]:
    """The lattice points. A polytope whose widths show it to be far beyond the budget spends it without a search."""
    if dimension and budget.steps is not None and budget.steps > _WORTH_A_LOOK:
        forms = [(0, *form) for form in flat_directions(dimension, inequalities)]
        widths = [floor((high or 0) - (low or 0)) for low, high in ranges(dimension, inequalities, forms) or ()]
        if prod(width for width in widths if width) > factorial(dimension) ** 2 * budget.steps:
            raise BudgetSpentError
    return list_points(dimension, inequalities, budget)


def values(piece: Cell, budget: Budget) -> list[Vector]:
    """The value at each lattice point of a piece, a step each. An unbounded piece spends any budget."""
    if not piece.variables:
        return [position(piece)]
    points: Iterable[Vector]
    if (sides := box_bounds(piece)) is not None:
        ends = [(low, high + 1) for low, high in sides if low is not None and high is not None]
        if len(ends) < piece.variables:
            raise BudgetSpentError
        budget.spend(prod(end - start for start, end in ends))
        points = product(*(range(start, end) for start, end in ends))
    elif bounded_part(piece.variables, piece.inequalities).unbounded:
        raise BudgetSpentError
    else:
        points = polytope_points(piece.variables, piece.inequalities, budget)
    if piece.variables == len(piece.mapping) and piece.mapping == identity_map(piece.variables):
        return list(points)
    return [apply(piece.mapping, point) for point in points]


def tested_values(piece: Cell, budget: Budget) -> list[Vector]:
    """The sorted image of a piece, by an integer program for each point of the box around it."""
    ends = [(low, high + 1) for low, high in extent(piece) if isinstance(low, int) and isinstance(high, int)]
    if len(ends) < len(piece.mapping):
        raise BudgetSpentError
    if any(end <= start for start, end in ends):
        return []
    budget.spend(_STEPS_PER_PROGRAM * prod(end - start for start, end in ends))
    return [point for point in product(*starmap(range, ends)) if holds(piece, point, budget)]


def points_at_least(threshold: int, operands: Sequence[tuple[int, CellSum]], budget: Budget) -> list[Vector]:
    """The sorted points at which a weighted sum of sets reaches a positive threshold."""
    totals: Counter[Vector] = Counter()
    for factor, terms in operands:
        for cell, weight in terms.items():
            for point in values(cell, budget):
                totals[point] += factor * weight
    return sorted(point for point, total in totals.items() if total >= threshold)


def as_cells(dimension: int, points: Sequence[Vector]) -> list[Cell]:
    """Sorted distinct points as disjoint cells: the runs along the last coordinate."""
    if not dimension:
        return [point_cell(point) for point in points]
    cells = []
    for _, group in groupby(enumerate(points), lambda item: (item[1][:-1], item[1][-1] - item[0])):
        first, *rest = (point for _, point in group)
        line = (*((entry, 0) for entry in first[:-1]), (0, 1))
        cells.append(Cell(1, ((-first[-1], 1), (rest[-1][-1], -1)), line) if rest else point_cell(first))
    return cells


def around(dimension: int, points: Sequence[Vector], prefix: Vector = ()) -> list[Cell]:
    """Disjoint boxes that hold all that starts with the prefix but for some sorted points, which start with it."""
    axis = len(prefix)
    if axis == dimension:
        return [] if points else [point_cell(prefix)]
    fixed: Bounds = [(entry, entry) for entry in prefix]
    free: Bounds = [(None, None)] * (dimension - axis - 1)
    mapping = identity_map(dimension)
    cells: list[Cell | None] = []
    start = None
    for value, group in groupby(points, lambda point: point[axis]):
        cells.append(box_cell([*fixed, (start, value - 1), *free], mapping))
        cells += around(dimension, list(group), (*prefix, value))
        start = value + 1
    cells.append(box_cell([*fixed, (start, None), *free], mapping))
    return [cell for cell in cells if cell is not None]
