"""The sum of a polynomial over the lattice points of a plane region under any Boolean combination of curves.

In each column the sum is a difference of a primitive at the highest points under two branches. So the whole is a signed
sum over the arcs at which the condition changes.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from ..control import MICROSECOND, charge, record
from .arcs import Arc, ArcSums
from .conditions import Condition, UnboundedError
from .polynomials import Polynomial, primitive
from .roots import Run
from .sectors import Sectors, column

_STEPS_PER_CURVE = 60 * MICROSECOND  # in each strip


def plane_total(condition: Condition, weight: Polynomial, columns: tuple[int, int]) -> fmpq:
    """The sum over the points in some columns that meet signs of polynomials."""
    record("hull walk: the region is plane, and too wide for a loop")
    sectors, sums, total = Sectors(condition), primitive(weight, 1), fmpq(0)
    arcs: list[tuple[Arc, int, int, int]] = []
    for first, last in sectors.strips(columns):
        assert first is not None and last is not None
        charge(_STEPS_PER_CURVE * (1 + len(sectors.curves)))
        if first == last:
            total += sum((sums(first, high) - sums(first, low - 1) for low, high in _ends(column(condition, first))), 0)
            continue
        branches, holds_below = sectors.branches(first)
        if holds_below or (branches and branches[-1].holds_above):
            raise UnboundedError
        for curve, rank, below, on, above in branches:
            for is_strict, change in ((True, below - on), (False, on - above)):
                if change:
                    arcs.append((Arc(curve, rank, is_strict), change, first, last))
    walks = ArcSums()
    return total + sum((sign * walks.total(arc, sums, first, last) for arc, sign, first, last in arcs), 0)


def _ends(runs: Sequence[Run]) -> list[tuple[int, int]]:
    ends = [(low, high) for low, high in runs if low is not None and high is not None]
    if len(ends) < len(runs):
        raise UnboundedError
    return ends
