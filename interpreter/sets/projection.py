"""The planner: the image of a piece, or its complement, by whichever method finishes first.

After the exact eliminations, a test set, a list and flatness each get a budget of steps in turn, and the budgets grow
until one is enough. So the cost is within a constant factor of the best method's, which makes it polynomial wherever
flatness is. Budgets count steps, not seconds, so the choice is the same on every run.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, TypeVar

from ..control import Budget, BudgetSpentError, record, settings
from ..limits import MAX_LIST_LENGTH
from ..linear import Matrix, Vector
from ..polyhedra.cell import Cell
from . import flatness, staircases
from .cells import Terms, divided, is_inhabited, mapped, point_cell, universe
from .cosets import off_the_lattice
from .elimination import eliminated, fibre_lattice
from .listing import around, as_cells, values

_FIRST_BUDGET = 4_000  # steps of a test set; 8 random generators need about 10^5, and 4 need 50
_GROWTH = 6
_FLATNESS_FROM = {2: 4_000, 3: 24_000, 4: 144_000}  # by fibre dimension, the budget after which flatness gets turns
_FLATNESS_OTHERWISE = 5_000_000
_FLATNESS_SHARE = 1000  # each of its turns starts anew, and it is sure to end, so they are long


Answer = TypeVar("Answer")


@dataclass(frozen=True)
class _Routes(Generic[Answer]):
    """One question about a piece, as each method answers it."""

    test_set: Callable[[Budget], Answer]
    from_points: Callable[[list[Vector]], Answer]
    from_partition: Callable[[flatness.Partition], Answer]


def image_terms(given: Cell) -> Terms:
    """The image of a piece."""
    if not given.variables:
        return {given: 1}
    if not given.mapping:
        return {point_cell(()): 1} if is_inhabited(given) else {}
    if (piece := eliminated(given)) is None:
        return {}
    if not (kernel := fibre_lattice(piece)):
        record("elimination: every fibre is removed exactly")
        return {piece: 1}
    routes = _Routes(
        lambda budget: dict.fromkeys(staircases.inside(piece, kernel, budget), 1),
        lambda points: dict.fromkeys(as_cells(len(piece.mapping), points), 1),
        flatness.Partition.terms,
    )
    return _planned(piece, kernel, routes)


def complement_cells(given: Cell) -> list[Cell]:
    """Disjoint cells for the lattice points outside the image of a piece."""
    dimension = len(given.mapping)
    if not dimension:
        return [] if is_inhabited(given) else [point_cell(())]
    if (piece := eliminated(given)) is None:
        return [universe(dimension)]
    if not (kernel := fibre_lattice(piece)):
        violating = divided(universe(piece.variables), piece.inequalities)[1]
        return [mapped(cell, piece.mapping) for cell in violating] + off_the_lattice(piece.mapping, piece.variables)

    def by_test_set(budget: Budget) -> list[Cell]:
        violating, relaxed = staircases.violating_first(piece, kernel, budget)
        return violating + complement_cells(relaxed)

    return _planned(
        piece,
        kernel,
        _Routes(by_test_set, lambda points: around(dimension, points), lambda found: found.holes + found.beyond),
    )


_partitions: dict[Cell, flatness.Partition] = {}
_MOST_REMEMBERED = 64


def _planned(piece: Cell, kernel: Matrix, routes: _Routes[Answer]) -> Answer:
    rank, method = len(kernel), settings().method
    if rank == 1:
        record("shift: a fibre is a line, whose first point is kept")
        return routes.test_set(Budget())
    if method != "auto":
        record(f"{'test set' if method == 'testset' else method}: forced, on fibres of dimension {rank}")
        return (
            routes.test_set(Budget())
            if method == "testset"
            else routes.from_partition(_partition(piece, rank, Budget()))
        )
    steps = _FIRST_BUDGET
    while piece not in _partitions:
        with suppress(BudgetSpentError):
            cells = routes.test_set(Budget(steps))
            record(f"test set: it is small, on fibres of dimension {rank}")
            return cells
        with suppress(BudgetSpentError):
            points = values(piece, Budget(min(steps, MAX_LIST_LENGTH)))
            record("listing: there are few points")
            return routes.from_points(sorted(set(points)))
        if steps >= _FLATNESS_FROM.get(rank, _FLATNESS_OTHERWISE):
            with suppress(BudgetSpentError):
                _partition(piece, rank, Budget(steps * (_FLATNESS_SHARE if rank in _FLATNESS_FROM else 1)))
        steps *= _GROWTH
    record(f"flatness: the test set passed its budget, on fibres of dimension {rank}")
    return routes.from_partition(_partitions[piece])


def _partition(piece: Cell, rank: int, budget: Budget) -> flatness.Partition:
    """Flatness answers both questions at once, so its answer is remembered."""
    if piece not in _partitions:
        if len(_partitions) >= _MOST_REMEMBERED:
            del _partitions[next(iter(_partitions))]
        _partitions[piece] = flatness.partition(piece, rank, budget)
    return _partitions[piece]
