"""Cells whose union is one cell: the plain twin of merging.hpp.

Move each inequality of two polyhedra out until it holds on both. That hull is their union unless one of its lattice
points violates a moved row of each, which is an integer program for each such pair of rows.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from math import inf
from typing import NamedTuple

from ...control import checkpoint
from ...linear import Matrix, Vector, identity_map
from .cell import Cell, Span, native, violation
from .normal_form import conditions, normalised, spans
from .points import may_have_point

_TRIALS_PER_CELL = 8  # of touching pairs, so that the time for cells that do not merge is linear in their number


class _Member(NamedTuple):
    cell: Cell
    shared: Cell  # the same in the variables in which it is compared: the coordinates, if inequalities describe it
    extent: list[Span]


@native
def merged(cells: Sequence[Cell]) -> list[Cell]:
    """Pieces in normal form with the same union, and no more of them. Disjoint cells give disjoint cells."""
    kept: list[_Member] = []
    trials = 0
    for cell in cells:
        checkpoint()
        rows, dimension = conditions(cell), len(cell.mapping)
        shared = cell if rows is None else Cell(dimension, rows, identity_map(dimension))
        member, place = _Member(cell, shared, spans(cell, cell.mapping)), len(kept)
        trials += _TRIALS_PER_CELL
        while (place := place - 1) >= 0 and trials:
            if _may_touch(member, kept[place]):
                trials -= 1
                if (hull := _united(kept[place].shared, member.shared)) and (whole := normalised(hull)):
                    del kept[place]
                    member, place = _Member(whole, hull, spans(whole, whole.mapping)), len(kept)
        kept.append(member)
    return [member.cell for member in kept]


def _may_touch(first: _Member, second: _Member) -> bool:
    """Whether two members have one map, and their values come within a step of each other."""
    if (first.shared.variables, first.shared.mapping) != (second.shared.variables, second.shared.mapping):
        return False
    strides = (sum(map(abs, row[1:])) for row in first.shared.mapping)
    ends = zip(strides, first.extent, second.extent, strict=True)
    return not any(_is_past(a, d, stride) or _is_past(c, b, stride) for stride, (a, b), (c, d) in ends)


def _is_past(start: int | float, end: int | float, stride: int) -> bool:
    return start != -inf and start - stride > end


def _united(first: Cell, second: Cell) -> Cell | None:
    """The union of two pieces with one map, if it is their hull."""
    hull: list[Vector] = []
    walls: list[Matrix] = []
    for own, other in ((first, second), (second, first)):
        values = list(zip(own.inequalities, spans(other, own.inequalities), strict=True))
        if any(high < -1 for _, (_, high) in values):
            return None
        walls.append(tuple(violation(row) for row, (low, _) in values if low < 0))
        if not walls[-1]:
            return own
        hull += [(row[0] - min(low, 0), *row[1:]) for row, (low, _) in values if isinstance(low, int)]
    if any(may_have_point(first.variables, (*hull, *pair)) for pair in product(*walls)):
        return None
    return first._replace(inequalities=tuple(dict.fromkeys(hull)))
