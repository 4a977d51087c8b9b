"""Projection by a test set: the best point of each fibre, as boxes of slacks.

The slacks s = c + Ax of a piece lie in N^m, and a fibre is a coset of the lattice A·(kernel of the map). The slacks
from which no vector of its Groebner basis can be taken are the lexicographically greatest of their fibres. They form a
staircase, and each of its boxes is a cell. No such vector lowers the first slack, so the same boxes with a negative
first slack are the values whose best point violates the first inequality.
"""

from __future__ import annotations

from fractions import Fraction
from math import inf

from ..cells.cell import Cell
from ..cells.geometry import Bounds
from ..cells.normal_form import box_cell, conditions, pruned, spans
from ..control import Budget, checkpoint, record
from ..kernel.completion.groebner import initial_ideal
from ..kernel.completion.staircase import staircase
from ..linear import Matrix, Vector, negated
from ..polyhedra.linear_programming import ranges
from .elimination import slopes
from .recent import Recent

_STEPS_PER_CELL = 20  # a cell that is no box is cut by linear programs now, and counted later

_test_sets: Recent[Matrix, Matrix] = Recent(256)


def corners(lattice: Matrix, budget: Budget) -> Matrix:
    """The least slacks that are not the best of their fibre. They depend on the lattice alone, and are remembered."""

    def leading_parts() -> Matrix:
        return tuple(tuple([max(entry, 0) for entry in move]) for move in initial_ideal(lattice, budget))

    return _test_sets.found(lattice, leading_parts)


def inside(piece: Cell, kernel: Matrix, budget: Budget) -> list[Cell]:
    """Disjoint cells for the image of a piece with bounded fibres."""
    return _best_points(piece, moving_rows(piece, kernel), kernel, False, budget)


def violating_first(piece: Cell, kernel: Matrix, budget: Budget) -> tuple[list[Cell], Cell]:
    """Disjoint cells for what the image gains when one inequality is dropped, and the piece without that one."""
    moving = moving_rows(piece, kernel)
    relaxed = piece._replace(inequalities=tuple(row for row in piece.inequalities if row != moving[0]))
    return _best_points(relaxed, moving, kernel, True, budget), relaxed


def moving_rows(piece: Cell, kernel: Matrix) -> list[Vector]:
    """The inequalities that vary on a fibre. On a line, first the one that grows fastest: the least generator."""
    changes = zip(*slopes(piece.inequalities, kernel), strict=True)
    moving = [row for row, change in zip(piece.inequalities, changes, strict=True) if any(change)]
    if len(piece.mapping) != 1:
        return moving
    direction = piece.mapping[0][1:]
    cone = [*((0, *row[1:]) for row in piece.inequalities), (1, *direction), (1, *negated(direction))]
    extremes = ranges(piece.variables, cone, [(0, *row[1:]) for row in moving]) or []
    growth = {row: high or Fraction(0) for row, (_, high) in zip(moving, extremes, strict=True)}
    return sorted(moving, key=lambda row: -growth[row])


def _best_points(piece: Cell, moving: list[Vector], kernel: Matrix, is_violated: bool, budget: Budget) -> list[Cell]:
    most = [high for _, high in spans(piece, moving)]
    reachable = tuple(
        corner
        for corner in corners(slopes(moving, kernel), budget)
        if all(entry <= high for entry, high in zip(corner[1:], most[1:], strict=True))
    )
    boxes: list[Bounds] = [list(zip(low, high, strict=True)) for low, high in staircase(reachable, len(moving), budget)]
    if is_violated:
        boxes = [[(None, -1), *sides[1:]] for sides in boxes]
    record(boxes=len(boxes))
    mapping = _in_slacks(piece, moving)
    if mapping is not None:
        return [cell for sides in boxes if (cell := box_cell(sides, mapping)) is not None]
    budget.spend(_STEPS_PER_CELL * len(boxes))
    cells = []
    for done, sides in enumerate(boxes):
        checkpoint("test set cells", done, len(boxes))
        rows = list(piece.inequalities)
        for row, (low, high), top in zip(moving, sides, most, strict=True):
            if low:
                rows.append((row[0] - low, *row[1:]))
            if high is not None and (top == inf or high < top):
                rows.append((high - row[0], *negated(row[1:])))
        if (cell := pruned(piece._replace(inequalities=tuple(rows)))) is not None:
            cells.append(cell)
    return cells


def _in_slacks(piece: Cell, moving: list[Vector]) -> Matrix | None:
    """The map as a function of the slacks, if those are coordinates and nothing else is asked of them."""
    if len(moving) != piece.variables or not set(piece.inequalities) <= set(moving):
        return None
    return conditions(Cell(piece.variables, piece.mapping, tuple(moving)))
