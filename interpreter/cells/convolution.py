"""The sum of two sets of integers as a product of polynomials, where a short window shows all of each.

If A and B are bounded below and have the period p from a and b on, then A + B has it from a + b + p on: of two terms
that add up to n + p, one is large enough to lose p, and of two that add up to n, one is large enough to gain it.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import accumulate
from math import lcm, prod
from operator import add

from flint import nmod_poly

from ..control import Budget, BudgetSpentError
from ..linear import dot
from .cell import Cell
from .listing import as_cells, points_at_least
from .normal_form import CellSum, extent, mapped, summed
from .tables import Progression, progressions, run_cell, with_plain_tails

_PRIME = 2**31 - 1  # above any window, so that a positive number of sums is not 0 modulo it


def sum_of_integers(left: CellSum, right: CellSum, budget: Budget) -> CellSum:
    """A + B in disjoint cells. A step is a number of the window; sets that are endless both ways spend any budget."""
    operands = list(map(with_plain_tails, progressions([left, right], budget)))
    if not all(operands):
        return {}
    signs = {1 if step > 0 else -1 for runs in operands for _, step, length, _ in runs if length is None}
    if len(signs) > 1:
        raise BudgetSpentError
    if signs != {-1}:
        return _bounded_below(operands, budget)
    mirrored = [[_mirrored(run) for run in runs] for runs in operands]
    return {mapped(cell, ((0, -1),)): 1 for cell in _bounded_below(mirrored, budget)}


def box_of_sums(left: Sequence[Cell], right: Sequence[Cell], budget: Budget) -> list[range]:
    """The sides of a box around the sums of the values of some pieces, if the budget can pay for its points."""
    sides = []
    for ours, theirs in zip(zip(*map(extent, left), strict=True), zip(*map(extent, right), strict=True), strict=True):
        ends = [(min(low for low, _ in axis), max(high for _, high in axis)) for axis in (ours, theirs)]
        if not all(isinstance(end, int) for pair in ends for end in pair):
            raise BudgetSpentError
        sides.append(range(sum(int(low) for low, _ in ends), sum(int(high) for _, high in ends) + 1))
    Budget(budget.steps).spend(prod(side.stop - side.start for side in sides))
    return sides


def sum_in_a_box(sides: list[range], left: CellSum, right: CellSum, budget: Budget) -> CellSum:
    """A + B in any dimension, in disjoint cells. The box that holds it is laid out on a line, row after row."""
    strides = [prod(map(len, sides[axis + 1 :])) for axis in range(len(sides))]
    origin = dot(strides, (side.start for side in sides))
    left, right = (summed((mapped(cell, ((0, *strides),)), n) for cell, n in terms.items()) for terms in (left, right))
    numbers = points_at_least(1, [(1, sum_of_integers(left, right, budget))], Budget())
    points = [
        tuple([side[(number - origin) // stride % len(side)] for side, stride in zip(sides, strides, strict=True)])
        for (number,) in numbers
    ]
    return dict.fromkeys(as_cells(len(sides), points), 1)


def _mirrored(run: Progression) -> Progression:
    start, step, length, weight = run
    return (-start, -step, None, weight) if length is None else (-start - step * (length - 1), step, length, weight)


def _bounded_below(operands: list[list[Progression]], budget: Budget) -> CellSum:
    period = lcm(*(step for runs in operands for _, step, length, _ in runs if length is None))
    starts = [min(run[0] for run in runs) for runs in operands]
    settled = [max(start + step * ((length or 1) - 1) + 1 for start, step, length, _ in runs) for runs in operands]
    window = sum(settled) - sum(starts) + 2 * period
    budget.spend(window)
    first, second = (_indicator(runs, start, window, budget) for runs, start in zip(operands, starts, strict=True))
    sums = nmod_poly(first, _PRIME).mul_low(nmod_poly(second, _PRIME), window)
    members = bytes(map(bool, sums.coeffs())).ljust(window, b"\0")
    origin, head = sum(starts), window - period
    cells = [run_cell(1, origin, found.start(), found.end() - 1) for found in re.finditer(b"\1+", members[:head])]
    cells += [run_cell(period, origin + offset, 0, None) for offset in range(head, window) if members[offset]]
    return dict.fromkeys(cells, 1)


def _indicator(runs: list[Progression], origin: int, window: int, budget: Budget) -> list[int]:
    """The weights at origin, origin + 1, ...: for each step, the running sums of the changes in each class."""
    total = [0] * window
    by_step: dict[int, list[Progression]] = {}
    for run in runs:
        if run[2] == 1:
            total[run[0] - origin] += run[3]
        else:
            by_step.setdefault(run[1], []).append(run)
    for step, alike in by_step.items():
        budget.spend(window // 8)
        changes = [0] * window
        for start, _, length, weight in alike:
            changes[start - origin] += weight
            if length is not None and (end := start - origin + step * length) < window:
                changes[end] -= weight
        for residue in range(min(step, window)):
            changes[residue::step] = accumulate(changes[residue::step])
        total = list(map(add, total, changes))
    return total
