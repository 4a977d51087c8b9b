"""Which method projects a piece: whichever finishes first.

The differences within a fibre, a test set, families of moves, sums over a box, a list of points and a test of each
value race each other. Flatness joins as the steady method, which makes the cost polynomial wherever flatness is.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NoReturn, TypeVar

from ..cells.cell import Cell
from ..cells.listing import tested_values, values
from ..control import MICROSECOND, Budget, record, settings
from ..kernel.cells.shifts import differences
from ..limits import MAX_LIST_LENGTH
from ..linear import Vector
from ..race import Steady, UnsuitedError, priced, race
from . import flatness
from .elimination import fibre_lattice
from .recent import Recent

FIRST_BUDGET = 4_000
"""In microseconds, as the routes spend. The test set of 8 random generators needs 10^5, and that of 4 needs 50."""

# By the dimension of a fibre: the rounds before flatness starts, and its steps for each step of the last round. Its
# cells are the dearest to count, the more so the larger the fibre.
_FLATNESS_TURNS = {2: (1, 6.0), 3: (1, 1.0), 4: (3, 0.6)}
_FLATNESS_TURNS_OTHERWISE = (5, 0.4)
_FLATNESS_PRICE = 200  # steps for each unit that it spends
# A unit of the progressions takes 8 microseconds. On larger fibres they are often the only way, and pay for one.
_PROGRESSION_PRICES = {2: 8, 3: 8}

SHIFT = "shift: a fibre is a line, whose first point is kept"
DIFFERENCES = "differences: the points of a fibre differ by few vectors"

Answer = TypeVar("Answer")

_partitions: Recent[Cell, flatness.Partition] = Recent(64)  # flatness answers both questions at once


def _unsuited(budget: Budget) -> NoReturn:
    raise UnsuitedError


@dataclass(frozen=True)
class Routes(Generic[Answer]):
    """One question about a piece, as each method answers it."""

    test_set: Callable[[Budget], Answer]
    families: Callable[[Budget], Answer]
    from_points: Callable[[list[Vector]], Answer]
    from_partition: Callable[[flatness.Partition], Answer]
    box_sums: Callable[[Budget], Answer]
    differences: Callable[[Budget], Answer] = _unsuited  # they give no complement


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

    def by_progressions(budget: Budget) -> Answer:
        return routes.box_sums(Budget((budget.steps or 0) // _PROGRESSION_PRICES.get(rank, 1)))

    if method == "flatness":
        record(f"flatness: forced, on fibres of dimension {rank}")
        return by_flatness(Budget())
    methods: dict[str, Callable[[Budget], Answer]] = {
        DIFFERENCES: routes.differences,
        f"test set: it is small, on fibres of dimension {rank}": routes.test_set,
        "progressions: a box has small coefficients or a short range": by_progressions,
        "listing: there are few points": by_listing,
        "testing: there are few possible values": lambda budget: routes.from_points(tested_values(piece, budget)),
        f"families: the test set lies on few lines and planes, on fibres of dimension {rank}": routes.families,
    }
    is_nearly_a_cell = differences(piece).variables < 2  # then nearly every fibre is thin, whatever its dimension
    head_start, share = _FLATNESS_TURNS.get(2 if is_nearly_a_cell else rank, _FLATNESS_TURNS_OTHERWISE)
    name = f"flatness: the test set passed its budget, on fibres of dimension {rank}"
    steady = Steady(name, priced(by_flatness, _FLATNESS_PRICE), 0 if piece in _partitions else head_start, share)
    return race({way: priced(run) for way, run in methods.items()}, FIRST_BUDGET * MICROSECOND, steady)
