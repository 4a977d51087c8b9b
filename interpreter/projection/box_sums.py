"""The values of one affine form on a box, as a sum of arithmetic progressions added one at a time.

The cost grows with the coefficients or with the range of the values, and hardly with the number of variables. So this
serves subset sums and many small coins, where fibres have too high a dimension for the other methods.
"""

from __future__ import annotations

import re
from contextlib import suppress
from math import gcd

from ..cells.cell import Cell
from ..cells.geometry import box_bounds
from ..cells.normal_form import CellSum
from ..cells.tables import Progression, at_least, progressions, run_cell
from ..control import Budget, BudgetSpentError

_BITS_PER_STEP = 4096


def box_sums(piece: Cell, budget: Budget) -> CellSum:
    """Disjoint cells for the image of a bounded box in Z. Any other piece spends the budget."""
    sides = box_bounds(piece) if len(piece.mapping) == 1 else None
    bounded = [(low, high) for low, high in sides or () if low is not None and high is not None]
    if len(bounded) < piece.variables:
        raise BudgetSpentError
    origin, *factors = piece.mapping[0]
    summands = []  # (greatest multiple, step)
    for factor, (low, high) in zip(factors, bounded, strict=True):
        origin += min(factor * low, factor * high)
        if factor and low < high:
            summands.append((high - low, abs(factor)))
    with suppress(BudgetSpentError):
        return _by_bits(origin, summands, Budget(budget.steps))
    terms = {run_cell(1, origin, 0, 0): 1}
    for most, step in sorted(summands, key=lambda summand: (-summand[0], summand[1])):
        (runs,) = progressions([terms], budget)
        spread = (cell for run in runs for cell in _spread(run, most, step, budget))
        terms = at_least(1, [(1, dict.fromkeys(spread, 1))], budget)
    return terms


def _by_bits(origin: int, summands: list[tuple[int, int]], budget: Budget) -> CellSum:
    """One bit for each number of the range. Doubling adds a progression in as many shifts as its length has bits."""
    unit = gcd(*(step for _, step in summands)) or 1
    width = sum(most * step for most, step in summands) // unit
    budget.spend(width * (8 + sum(most.bit_length() for most, _ in summands)) // _BITS_PER_STEP)
    members = 1
    for most, step in summands:
        reached = 0
        while reached < most:
            stride = min(reached + 1, most - reached)
            members |= members << (stride * step // unit)
            reached += stride
    edges = members ^ (members << 1)
    budget.spend(edges.bit_count() // 2)
    packed = edges.to_bytes(edges.bit_length() // 8 + 1, "little")
    places = (found.start() for found in re.finditer(b"[^\0]", packed))
    ends = [8 * place + bit for place in places for bit in range(8) if packed[place] >> bit & 1]
    return {run_cell(unit, origin, first, after - 1): 1 for first, after in zip(ends[::2], ends[1::2], strict=True)}


def _spread(run: Progression, most: int, step: int, budget: Budget) -> list[Cell]:
    """Progressions of the new step whose union is run + step·{0..most}.

    The members of the run that agree modulo the step lie `gap` steps apart, and merge if `most` bridges that.
    """
    start, old_step, length, _ = run
    length, common = length or 1, gcd(old_step, step)
    classes, gap = step // common, old_step // common
    count = min(length, classes) if most + 1 >= gap else length
    budget.spend(count)
    if count == length:
        return [run_cell(step, start + old_step * k, 0, most) for k in range(count)]
    return [run_cell(step, start + old_step * k, 0, (length - 1 - k) // classes * gap + most) for k in range(count)]
