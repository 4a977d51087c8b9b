"""Projection by families of moves: the points of a piece whose slacks no vector of the fibre makes greater.

These are the points that a test set keeps (staircases.py), in the same lexicographic order. But the test set is never
listed, so it may be as large as the entries, as it is for generators with a short relation.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..cells.cell import Cell
from ..cells.normal_form import mapped, normalised, violation, within
from ..control import Budget
from ..linear import Matrix, Vector, identity_map, integer_kernel, matrix_product, negated, transposed
from .elimination import slopes
from .families import Moves, Search
from .recent import Recent
from .staircases import moving_rows

_STEPS_PER_MOVE = 200  # of a test set that is large enough to matter

_searches: Recent[tuple[Cell, Matrix], Search] = Recent(64)  # each goes on where its last budget ended


def inside(piece: Cell, kernel: Matrix, budget: Budget) -> list[Cell]:
    """Disjoint cells for the image of a piece with bounded fibres."""
    moving = moving_rows(piece, kernel)
    return _best_where(moving[0], _relaxed(piece, moving[0]), moving, kernel, budget)


def violating_first(piece: Cell, kernel: Matrix, budget: Budget) -> tuple[list[Cell], Cell]:
    """Disjoint cells for what the image gains when one inequality is dropped, and the piece without that one."""
    moving = moving_rows(piece, kernel)
    relaxed = _relaxed(piece, moving[0])
    return _best_where(violation(moving[0]), relaxed, moving, kernel, budget), relaxed


def _relaxed(piece: Cell, dropped: Vector) -> Cell:
    return piece._replace(inequalities=tuple(row for row in piece.inequalities if row != dropped))


def _best_where(side: Vector, relaxed: Cell, moving: list[Vector], kernel: Matrix, budget: Budget) -> list[Cell]:
    """If the slacks are independent, the first has no bearing on the moves, and one search serves both its sides."""
    size = relaxed.variables
    rows = relaxed.inequalities if len(moving) <= size else (*relaxed.inequalities, side)
    if (start := normalised(Cell(size, rows, identity_map(size)))) is None:
        return []
    search = _searches.found(
        (start, (*moving, *kernel)), lambda: Search([(start, tuple(_improving(moving, kernel)))], _STEPS_PER_MOVE)
    )
    parts = (within(cell, [side]) for cell in search.finished(budget))
    return [mapped(part, relaxed.mapping) for part in parts if part is not None]


def _improving(moving: list[Vector], kernel: Matrix) -> Iterator[Moves]:
    """For each slack, the vectors of the fibre that raise it and keep the earlier ones."""
    while kernel:
        first, *changes = transposed(slopes(moving, kernel), len(moving))
        moving = moving[1:]
        if any(first):
            room = tuple(row for row, change in zip(moving, changes, strict=True) if any(change))
            yield Moves(room, tuple(negated(change) for change in changes if any(change)), ((-1, *first),))
            kernel = matrix_product(integer_kernel([first], len(kernel)), kernel)
