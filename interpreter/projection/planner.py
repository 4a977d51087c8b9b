"""Which method projects a piece: whichever finishes first.

A test set, families of moves, sums over a box, a list of points and a test of each value race each other. After a few
rounds flatness joins as the steady method, which makes the cost polynomial wherever flatness is.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from ..cells.cell import Cell
from ..cells.listing import tested_values, values
from ..control import Budget, record, settings
from ..limits import MAX_LIST_LENGTH
from ..linear import Vector
from ..race import Steady, race
from . import flatness
from .elimination import fibre_lattice
from .recent import Recent

FIRST_BUDGET = 4_000  # steps of a test set; 8 random generators need about 10^5, and 4 need 50
# By the dimension of a fibre: the rounds before flatness starts, and its steps for each step of the last round.
_FLATNESS_TURNS = {2: (1, 400), 3: (2, 400)}
_FLATNESS_TURNS_OTHERWISE = (5, 2)

SHIFT = "shift: a fibre is a line, whose first point is kept"
DIFFERENCES = "differences: the points of a fibre differ by few vectors"

Answer = TypeVar("Answer")

_partitions: Recent[Cell, flatness.Partition] = Recent(64)  # flatness answers both questions at once


@dataclass(frozen=True)
class Routes(Generic[Answer]):
    """One question about a piece, as each method answers it."""

    test_set: Callable[[Budget], Answer]
    families: Callable[[Budget], Answer]
    from_points: Callable[[list[Vector]], Answer]
    from_partition: Callable[[flatness.Partition], Answer]
    box_sums: Callable[[Budget], Answer]
    differences: Callable[[Budget], Answer] | None = None  # it gives no complement


def planned(piece: Cell, routes: Routes[Answer]) -> Answer:
    """The answer for a piece with bounded fibres."""
    rank, method = len(fibre_lattice(piece)), settings().method
    if rank == 1:
        record(SHIFT)
        return routes.test_set(Budget())
    if method == "testset":
        record(f"test set: forced, on fibres of dimension {rank}")
        return routes.test_set(Budget())
    if method == "families":
        record(f"families: forced, on fibres of dimension {rank}")
        return routes.families(Budget())

    def by_flatness(budget: Budget) -> Answer:
        return routes.from_partition(_partitions.found(piece, lambda: flatness.partition(piece, rank, budget)))

    def by_listing(budget: Budget) -> Answer:
        return routes.from_points(sorted(set(values(piece, Budget(min(budget.steps or 0, MAX_LIST_LENGTH))))))

    if method == "flatness":
        record(f"flatness: forced, on fibres of dimension {rank}")
        return by_flatness(Budget())
    methods: dict[str, Callable[[Budget], Answer]] = {
        f"test set: it is small, on fibres of dimension {rank}": routes.test_set,
        "progressions: a box has small coefficients or a short range": routes.box_sums,
        "listing: there are few points": by_listing,
        "testing: there are few possible values": lambda budget: routes.from_points(tested_values(piece, budget)),
        f"families: the test set lies on few lines and planes, on fibres of dimension {rank}": routes.families,
    }
    if routes.differences is not None:
        methods[DIFFERENCES] = routes.differences
    head_start, share = _FLATNESS_TURNS.get(rank, _FLATNESS_TURNS_OTHERWISE)
    name = f"flatness: the test set passed its budget, on fibres of dimension {rank}"
    return race(methods, FIRST_BUDGET, Steady(name, by_flatness, 0 if piece in _partitions else head_start, share))
