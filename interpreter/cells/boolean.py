"""Union, intersection and difference of signed sums of cells (Corollary 3.7).

The indicator of A & B is the product of the indicators, and the other two follow. A cell that plain inequalities
describe is cut out of another along those inequalities, which keeps all weights positive and avoids the 2^n terms of
inclusion and exclusion. Where cells with hidden variables would meet in many pairs, a table or a list is tried first.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from ..control import Budget, BudgetSpentError, checkpoint, record
from ..linear import Matrix
from . import tables
from .cell import Cell
from .joins import as_holes, common, punched
from .listing import as_cells, points_at_least
from .normal_form import CellSum, add_cells, conditions, extent, is_positive, summed, universe, within
from .overlaps import OverlapIndex, do_meet
from .plain_unions import plain_union, union_by_cutting

MOST_TALLIED = 10**6
"""Entries of a table, or points of a list, that may stand in for fibre products. A step takes a few microseconds."""

_FEW_MEMBERS = 8
_FEW_WALLS = 32  # cells that are tried in turn sooner than an index is built (suite stack_distances)
_ENTRIES_PER_PAIR = 8  # what two plain cells cost to intersect; each hidden variable costs 4 times as much again


def union(dimension: int, operands: Sequence[CellSum]) -> CellSum:
    """The sum of each operand without the earlier ones."""
    operands = [terms for terms in operands if terms]
    if len(operands) < 2:
        return operands[0] if operands else {}
    if all(not cell.variables for terms in operands for cell in terms):
        return {cell: 1 for terms in operands for cell in terms}
    if any(_hidden(cell) for terms in operands for cell in terms) and (parts := union_by_cutting(operands)) is not None:
        return dict.fromkeys(parts, 1)
    if (tallied := _tallied(dimension, 1, [(1, terms) for terms in operands])) is not None:
        return tallied
    if len(operands) > _FEW_MEMBERS and all(map(is_positive, operands)):
        members = list(dict.fromkeys(cell for terms in operands for cell in terms))
        if (parts := plain_union(dimension, members)) is not None:
            return dict.fromkeys(parts, 1)
    operands = sorted(operands, key=lambda terms: max(_hidden(cell) if cell.variables else 99 for cell in terms))
    owned = [(owner, cell, weight) for owner, terms in enumerate(operands) for cell, weight in terms.items()]
    index = OverlapIndex([cell for _, cell, _ in owned])
    found: list[tuple[Cell, int]] = []
    for done, (owner, cell, weight) in enumerate(owned):
        checkpoint("union", done, len(owned))
        rest = {cell: weight}
        earlier = (owned[near] for near in index.near(cell) if owned[near][0] < owner)
        for _, group in groupby(earlier, lambda item: item[0]):
            removed = [(other, other_weight) for _, other, other_weight in group]
            rest = summed(term for part, factor in rest.items() for term in _without(part, factor, removed).items())
        found += rest.items()
    return summed(found)


def intersection(dimension: int, kept: Sequence[CellSum], removed: Sequence[CellSum] = ()) -> CellSum:
    """The points of all of one or more sets that are in none of some others."""
    kept = sorted(kept, key=lambda terms: (len(terms), sum(map(_hidden, terms))))
    operands = [*((1, terms) for terms in kept), *((-1, terms) for terms in removed if terms)]
    if kept[0] and len(operands) > 2 and (tallied := _tallied(dimension, len(kept), operands)) is not None:
        return tallied
    total = kept[0]
    for sign, terms in operands[1:]:
        if not total:
            break
        tallied = _tallied(dimension, 2 if sign > 0 else 1, [(1, total), (sign, terms)])
        total = _pairwise(total, terms, sign) if tallied is None else tallied
    return total


def walls_of(terms: CellSum) -> list[Matrix] | None:
    """A set as disjoint polyhedra, if it has few cells and inequalities describe each."""
    if len(terms) > _FEW_WALLS or not is_positive(terms):
        return None
    walls = [rows for cell in terms if (rows := conditions(cell)) is not None]
    return walls if len(walls) == len(terms) else None


def cut_by(kept: CellSum, walls: Sequence[Matrix]) -> CellSum:
    """The parts of some cells, or of some pieces, that lie in one of some disjoint polyhedra."""
    found = []
    for cell, weight in kept.items():
        for rows in walls:
            if (part := within(cell, rows)) is not None:
                found.append((part, weight))
            if part == cell:
                break
    return summed(found)


def complement_as_table(operands: Sequence[CellSum]) -> CellSum | None:
    """The integers in none of some sets as disjoint cells, if their table is of moderate size."""
    cells = sum(map(len, operands))
    steps = max(MOST_TALLIED // 10, min(MOST_TALLIED, _ENTRIES_PER_PAIR * _pairs(1, operands)))
    signed = [(1, {universe(1): 1}), *((-1, terms) for terms in operands)]
    try:
        return tables.at_least(1, signed, Budget(steps + _ENTRIES_PER_PAIR * cells))
    except BudgetSpentError:
        return None


def _pairwise(left: CellSum, right: CellSum, sign: int) -> CellSum:
    """left & right, or left without right if the sign is negative."""
    others = list(right.items())
    index = OverlapIndex(list(right)) if len(left) > 1 and len(right) > 1 else None
    found: list[tuple[Cell, int]] = []
    for done, (cell, weight) in enumerate(left.items()):
        checkpoint("intersection" if sign > 0 else "difference", done, len(left))
        near = others if index is None else [others[k] for k in index.near(cell)]
        if sign < 0:
            found += _without(cell, weight, near).items()
        else:
            for other, other_weight in near:
                checkpoint()
                found += [(part, weight * other_weight) for part in common(cell, other)]
    return summed(found)


def _without(cell: Cell, weight: int, removed: Sequence[tuple[Cell, int]]) -> CellSum:
    """A weighted cell without a set, of which all cells that may meet it are given."""
    box = extent(cell)
    removed = [(other, factor) for other, factor in removed if do_meet(box, extent(other))]
    can_cut = cell.variables and all(factor > 0 for _, factor in removed)  # then the removed cells are disjoint
    holes: list[Matrix] = []
    total: CellSum = {}
    for other, factor in removed:
        checkpoint()
        copies = as_holes(cell, other) if can_cut and other.variables else None
        if copies is None:
            add_cells(total, common(cell, other), -weight * factor)
        else:
            holes += copies
    return add_cells(total, punched(cell, holes), weight)


def _hidden(cell: Cell) -> int:
    """How many variables a cell has beyond the dimension of its values."""
    return max(0, cell.variables - len(cell.mapping))


def _pairs(dimension: int, operands: Sequence[CellSum]) -> int:
    """What it costs to meet the cells of different sets, in pairs of plain cells."""
    costs = [sum(4 ** _hidden(cell) for cell in terms) for terms in operands]
    if dimension != 1:  # an index finds the few pairs of plain cells that meet
        costs = [cost - len(terms) for cost, terms in zip(costs, operands, strict=True)]
    pairs: int = (sum(costs) ** 2 - sum(cost * cost for cost in costs)) // 2
    return min(pairs, sum(map(len, operands))) if len(operands) == 2 and min(costs) <= 1 else pairs


def _tallied(dimension: int, threshold: int, operands: Sequence[tuple[int, CellSum]]) -> CellSum | None:
    """Where a weighted sum of sets reaches a threshold, if a table or list is cheaper than the pairs of cells."""
    cells, pairs = sum(len(terms) for _, terms in operands), _pairs(dimension, [terms for _, terms in operands])
    if not pairs or not MOST_TALLIED:
        return None
    budget = Budget(min(_ENTRIES_PER_PAIR * pairs * (len(operands) - 1), MOST_TALLIED + _ENTRIES_PER_PAIR * cells))
    try:
        if dimension == 1:
            result = tables.at_least(threshold, operands, budget)
        else:
            result = dict.fromkeys(as_cells(dimension, points_at_least(threshold, operands, budget)), 1)
    except BudgetSpentError:
        return None
    record(
        "table: fewer entries than pairs of cells" if dimension == 1 else "listing: fewer points than pairs of cells"
    )
    return result
