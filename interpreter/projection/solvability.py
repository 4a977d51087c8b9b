"""The part of a cell over which a system in a few more unknowns has no integer solution.

A row of a system is an affine form of the cell's variables followed by the coefficients of the unknowns. Each step is
taken relative to the cell, so that rows which the cell makes redundant cost nothing. One unknown goes at a time: by an
equation, by its real shadow where that is exact, or after floors have made it exact. What is left goes to flatness.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import gcd, prod

from ..cells.cell import Cell
from ..cells.normal_form import conditions, divided, is_inhabited, mapped
from ..cells.slicing import sliced
from ..control import Budget
from ..linear import (
    Matrix,
    Rows,
    Vector,
    dot,
    identity_map,
    matrix_product,
    negated,
    plus,
    reducing_transform,
    scaled,
    tightened,
    transposed,
    unit,
)
from ..polyhedra.integer_programming import has_point
from ..polyhedra.linear_programming import irredundant
from . import flatness

_STEPS_PER_SYSTEM = 1000
_MOST_SLICES = 8  # a floor that splits a cell into more parts stays as a variable


def unsolvable(cell: Cell, rows: Rows, budget: Budget) -> list[Cell]:
    """Disjoint parts of a cell in normal form. Over each of its points the real solutions are bounded."""
    budget.spend(_STEPS_PER_SYSTEM)
    size = cell.variables
    rank = len(rows[0]) - size - 1 if rows else 0
    if not rank:
        return divided(cell, rows)[1]
    own = [row + (0,) * rank for row in cell.inequalities]
    simplest_first = sorted(map(tightened, rows), key=lambda row: gcd(*row[size + 1 :]))
    if (system := irredundant(size + rank, [*own, *simplest_first])) is None:
        return [cell]
    inequalities, equations = system
    needed = tuple(row for row in (*inequalities, *equations, *map(negated, equations)) if row not in own)
    for equation in equations:
        if gcd(*equation[size + 1 :]) == 1:
            return unsolvable(cell, _substituted(needed, equation, size), budget)
    for view in _with_each_last(needed, size, rank):
        if all(row[-1] <= 1 for row in view) or all(row[-1] >= -1 for row in view):
            return unsolvable(cell, _dark_shadow(view), budget)
    if not has_point(size + rank, [*own, *needed]):
        return [cell]
    if rank == 1:
        return _on_a_line(cell, needed, budget)
    found = flatness.partition(Cell(size + rank, (*own, *needed), identity_map(size + rank)[:size]), rank, budget)
    beyond = divided(cell, conditions(found.shadow[0]) or ())[1] if found.shadow else [cell]
    return beyond + [mapped(hole, cell.mapping) for hole in found.holes]


def _substituted(rows: Matrix, equation: Vector, size: int) -> Matrix:
    """The system without the unknown that an equation gives, whose coefficients have no common factor."""
    start = size + 1
    *level, step = reducing_transform([(entry,) for entry in equation[start:]])
    sign = dot(step, equation[start:])
    cleared = [plus(row, scaled(-sign * dot(row[start:], step), equation)) for row in rows]
    return tuple((*row[:start], *(dot(row[start:], axis) for axis in level)) for row in cleared)


def _with_each_last(rows: Matrix, size: int, rank: int) -> Iterator[Matrix]:
    """The system in the unknowns that make its coefficients small, with each of them in turn as the last."""
    columns = transposed([row[size + 1 :] for row in rows], rank)
    if rank > 1:
        columns = matrix_product(reducing_transform(columns), columns)
    for k in range(rank):
        tails = zip(*columns[:k], *columns[k + 1 :], columns[k], strict=True)
        yield tuple(row[: size + 1] + tail for row, tail in zip(rows, tails, strict=True))


def _dark_shadow(rows: Matrix) -> Matrix:
    """Rows under which the last unknown has an integer value (Pugh). If one side's coefficients are 1, only there."""
    shadow = [row[:-1] for row in rows if not row[-1]]
    for lower in (row for row in rows if row[-1] > 0):
        for upper in (row for row in rows if row[-1] < 0):
            a, b = lower[-1], -upper[-1]
            room = plus(scaled(b, lower), scaled(a, upper))
            shadow.append(tightened((room[0] - (a - 1) * (b - 1), *room[1:-1])))
    return tuple(shadow)


def _on_a_line(cell: Cell, rows: Matrix, budget: Budget) -> list[Cell]:
    """For one unknown: cuts out the dark shadow, and in the thin rest gives one bound the coefficient 1 by a floor."""
    wide, rest = divided(_carrying(cell, rows), _dark_shadow(rows))
    if wide is not None and is_inhabited(wide):
        return _resumed(rest, rows, budget)
    sides = ([row for row in rows if sign * row[-1] > 1] for sign in (1, -1))
    bound = min(sides, key=lambda side: prod(abs(row[-1]) for row in side))[0]
    others = tuple(row for row in rows if row != bound)
    size, sign = cell.variables + 1, 1 if bound[-1] > 0 else -1
    tight = (abs(bound[-1]) - 1 - bound[0], *negated(bound[1:]))
    with_floor = Cell(
        size,
        (*((*row, 0) for row in cell.inequalities), bound, tight),
        (*((*row, 0) for row in _carrying(cell, others).mapping), unit(size + 1, size, -sign)),
    )
    return _resumed(sliced(with_floor, _MOST_SLICES, cell.variables), (*others, (sign,)), budget)


def _carrying(cell: Cell, rows: Matrix) -> Cell:
    """The cell with the rows' affine forms as further coordinates, which follow it through changes of variables."""
    return cell._replace(mapping=(*cell.mapping, *(row[:-1] for row in rows)))


def _resumed(parts: Iterable[Cell], rows: Matrix, budget: Budget) -> list[Cell]:
    """The answer on the parts of a cell that carried these rows."""
    found = []
    for part in parts:
        kept = len(part.mapping) - len(rows)
        moved = [(*form, row[-1]) for form, row in zip(part.mapping[kept:], rows, strict=True)]
        found += unsolvable(part._replace(mapping=part.mapping[:kept]), moved, budget)
    return found
