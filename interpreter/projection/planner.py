"""Which method projects a piece: whichever finishes first.

A test set, sums over a box, a list of points and a test of each possible value get a budget of steps in turn, and the
budgets grow until one is enough. After a few rounds flatness starts, and pauses for each further round. So the cost is
within a constant factor of the best method's, which makes it polynomial wherever flatness is. Steps are not seconds,
so every run chooses alike.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, TypeVar

from ..cells.cell import Cell
from ..cells.listing import tested_values, values
from ..control import Budget, BudgetSpentError, checkpoint, record, settings
from ..limits import MAX_LIST_LENGTH
from ..linear import Matrix, Vector
from . import flatness

_FIRST_BUDGET = 4_000  # steps of a test set; 8 random generators need about 10^5, and 4 need 50
_GROWTH = 6
# By the dimension of a fibre: the rounds before flatness starts, and its steps for each step of the last round.
_FLATNESS_TURNS = {2: (1, 400), 3: (2, 400), 4: (3, 400)}
_FLATNESS_TURNS_OTHERWISE = (5, 2)
_MOST_REMEMBERED = 64

Answer = TypeVar("Answer")

_partitions: dict[Cell, flatness.Partition] = {}


@dataclass(frozen=True)
class Routes(Generic[Answer]):
    """One question about a piece, as each method answers it."""

    test_set: Callable[[Budget], Answer]
    from_points: Callable[[list[Vector]], Answer]
    from_partition: Callable[[flatness.Partition], Answer]
    box_sums: Callable[[Budget], Answer]


def planned(piece: Cell, kernel: Matrix, routes: Routes[Answer]) -> Answer:
    """The answer for a piece with bounded fibres, of whose lattice `kernel` is a basis."""
    rank, method = len(kernel), settings().method
    if rank == 1:
        record("shift: a fibre is a line, whose first point is kept")
        return routes.test_set(Budget())
    if method == "testset":
        record(f"test set: forced, on fibres of dimension {rank}")
        return routes.test_set(Budget())
    if method == "flatness":
        record(f"flatness: forced, on fibres of dimension {rank}")
        return routes.from_partition(_partition(piece, rank, Budget()))
    race = _Race(piece, rank, routes)
    try:
        for _ in range(0 if piece in _partitions else race.head_start):
            race.next_round()
        found = _partition(piece, rank, race)
    except _WonError:
        return race.answer
    record(f"flatness: the test set passed its budget, on fibres of dimension {rank}")
    return routes.from_partition(found)


def _partition(piece: Cell, rank: int, budget: Budget) -> flatness.Partition:
    """Flatness answers both questions at once, so its answer is remembered."""
    if piece not in _partitions:
        if len(_partitions) >= _MOST_REMEMBERED:
            del _partitions[next(iter(_partitions))]
        _partitions[piece] = flatness.partition(piece, rank, budget)
    return _partitions[piece]


class _WonError(Exception):
    """A round gave the answer, and flatness can stop."""


class _Race(Budget, Generic[Answer]):
    """The budget of flatness. When it runs out, the other methods have their next round, and it is filled again."""

    answer: Answer

    def __init__(self, piece: Cell, rank: int, routes: Routes[Answer]) -> None:
        super().__init__()
        self.head_start, self._share = _FLATNESS_TURNS.get(rank, _FLATNESS_TURNS_OTHERWISE)
        self._round, self._left = _FIRST_BUDGET, 0

        def by_listing(budget: Budget) -> Answer:
            return routes.from_points(sorted(set(values(piece, Budget(min(self._round, MAX_LIST_LENGTH))))))

        def by_testing(budget: Budget) -> Answer:
            return routes.from_points(tested_values(piece, budget))

        self._methods = {
            f"test set: it is small, on fibres of dimension {rank}": routes.test_set,
            "progressions: a box has small coefficients or a short range": routes.box_sums,
            "listing: there are few points": by_listing,
            "testing: there are few possible values": by_testing,
        }

    def next_round(self) -> None:
        for reason, method in self._methods.items():
            with suppress(BudgetSpentError):
                self.answer = method(Budget(self._round))
                record(reason)
                raise _WonError
        self._left, self._round = self._share * self._round, _GROWTH * self._round

    def spend(self, steps: int = 1) -> None:
        checkpoint()
        self._left -= steps
        if self._left < 0:
            self.next_round()
