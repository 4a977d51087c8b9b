"""Cutting from a cell the points over which a system in a few more unknowns has an integer solution.

A row of a system is an affine form of the cell's variables followed by the coefficients of the unknowns. Over each
point the real solutions are bounded. Every step is taken relative to the cell, so rows that it makes redundant cost
nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd, prod
from operator import add
from typing import NamedTuple

from ..cells.cell import Cell
from ..cells.normal_form import conditions, divided, is_inhabited, mapped
from ..cells.slicing import sliced
from ..control import Budget
from ..linear import (
    Matrix,
    Vector,
    dot,
    identity_map,
    matrix_product,
    minus,
    negated,
    plus,
    primitive,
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


def unsolvable(cell: Cell, rows: Matrix, budget: Budget) -> list[Cell]:
    """Disjoint cells for exactly the points of a cell in normal form that have no solution, by flatness."""
    size, rank = cell.variables, _unknowns(cell, rows)
    joint = Cell(size + rank, joint_system(cell, rows), identity_map(size + rank)[:size])
    found = flatness.partition(joint, rank, budget)
    if not found.shadow:
        return [cell]
    shadow = conditions(found.shadow[0])
    assert shadow is not None, "the map of the joint system is onto"
    return divided(cell, shadow)[1] + [mapped(hole, cell.mapping) for hole in found.holes]


def trimmed(cell: Cell, rows: Matrix, budget: Budget) -> list[Cell]:
    """Disjoint parts of a cell that hold its points without a solution, and not all of those with one.

    One polyhedron in which solutions are sure to exist is cut out, if it has a point. That leaves thin parts along its
    facets, where the caller often knows a simpler system. Only otherwise are floors brought in.
    """
    budget.spend(_STEPS_PER_SYSTEM)
    if not _unknowns(cell, rows):
        return divided(cell, rows)[1]
    if (system := _needed(cell, rows)) is None:
        return [cell]
    sure, rest = divided(cell, _surely_solvable(cell, system))
    if sure is not None and is_inhabited(sure):
        return rest
    rows, rank = system.rows, _unknowns(cell, system.rows)
    if not rank or not has_point(cell.variables + rank, joint_system(cell, rows)):
        return [cell]
    shadow, is_exact = _without_one_unknown(cell, system)
    if is_exact:
        return trimmed(cell, shadow, budget)
    start = cell.variables + 1
    if congruences := [equation for equation in system.equations if any(equation[start:])]:
        return _with_a_floor(cell, rows, congruences[0], budget)
    if rank == 1:
        sides = ([row for row in rows if sign * row[-1] > 1] for sign in (1, -1))
        return _with_a_floor(cell, rows, min(sides, key=lambda side: prod(abs(row[-1]) for row in side))[0], budget)
    return unsolvable(cell, rows, budget)


def joint_system(cell: Cell, rows: Matrix) -> Matrix:
    """The inequalities of the cell, in the unknowns too, and then the rows."""
    blank = (0,) * _unknowns(cell, rows)
    return (*(row + blank for row in cell.inequalities), *rows)


class _System(NamedTuple):
    rows: Matrix
    equations: Matrix  # that hold for all real solutions


def _unknowns(cell: Cell, rows: Matrix) -> int:
    return len(rows[0]) - cell.variables - 1 if rows else 0


def _needed(cell: Cell, rows: Matrix) -> _System | None:
    """The system without the rows that the others and the cell imply; None if it has no real solution.

    Of equivalent rows, that stays whose unknowns have the least common factor, so that no floor is taken twice.
    """
    simplest_first = tuple(sorted(map(tightened, rows), key=lambda row: gcd(*row[cell.variables + 1 :])))
    joint = joint_system(cell, simplest_first)
    if (found := irredundant(cell.variables + _unknowns(cell, rows), joint)) is None:
        return None
    own, (inequalities, equations) = joint[: len(cell.inequalities)], found
    kept = (*inequalities, *equations, *map(negated, equations))
    return _System(tuple(row for row in kept if row not in own), equations)


def _surely_solvable(cell: Cell, system: _System | None) -> Matrix:
    """Inequalities in the variables of the cell under which there is a solution."""
    while system is not None and _unknowns(cell, system.rows):
        shadow, _ = _without_one_unknown(cell, system)
        system = _needed(cell, shadow)
    return (unit(cell.variables + 1, 0, -1),) if system is None else system.rows


def _without_one_unknown(cell: Cell, system: _System) -> tuple[Matrix, bool]:
    """A system whose solutions extend to the given one, and whether all solutions arise so."""
    for equation in system.equations:
        if gcd(*equation[cell.variables + 1 :]) == 1:
            return _substituted(system.rows, equation, cell.variables), True
    views = list(_with_each_last(system.rows, cell.variables, _unknowns(cell, system.rows)))
    exact = [view for view in views if all(row[-1] <= 1 for row in view) or all(row[-1] >= -1 for row in view)]
    return _dark_shadow((exact or views)[0]), bool(exact)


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


def _with_a_floor(cell: Cell, rows: Matrix, bound: Vector, budget: Budget) -> list[Cell]:
    """The common factor of the unknowns in one row goes into a floor, which becomes a variable of the cell.

    The forms of the rows ride along as further coordinates of the cell's map, while slicing changes its variables.
    """
    size, dimension = cell.variables + 1, len(cell.mapping)
    divisor = gcd(*bound[size:])
    remainder = (*bound[:size], -divisor)
    ends = remainder, minus(unit(size + 1, 0, divisor - 1), remainder)
    others = [row for row in rows if row != bound]
    forms = (*((*row[:size], 0) for row in (*cell.mapping, *others)), unit(size + 1, size))
    tails = (*(row[size:] for row in others), primitive(bound[size:]))
    found = []
    for part in sliced(Cell(size, (*((*row, 0) for row in cell.inequalities), *ends), forms), _MOST_SLICES, size - 1):
        moved = tuple(map(add, part.mapping[dimension:], tails))
        found += trimmed(part._replace(mapping=part.mapping[:dimension]), moved, budget)
    return found
