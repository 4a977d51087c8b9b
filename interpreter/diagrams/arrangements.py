"""The number of points with distinct entries and no other condition, which no diagram or search finds fast."""

from __future__ import annotations

from itertools import pairwise

from ..kernel.diagrams.gates import Gate
from .problem import Problem, volume


def arrangements(problem: Problem) -> int | None:
    """The count, if the one condition is a `distinct` that `_distinct_points` can count, or its negation."""
    if len(problem.conditions) != 1:
        return None
    gate = problem.gates[problem.conditions[0]]
    if gate.operation != "linear" or gate.numbers != (1, -1):
        return _distinct_points(problem, gate)
    others = _distinct_points(problem, problem.gates[gate.operands[0]])
    return None if others is None else volume(problem.box) - others


def _distinct_points(problem: Problem, gate: Gate) -> int | None:
    """For variables with nested spans, and constants.

    Taken from the shortest span on, each variable has all its values but those of the earlier ones.
    """
    if gate.operation != "distinct" or any(problem.gates[operand].operands for operand in gate.operands):
        return None
    box, total = problem.box, 1
    taken = {problem.gates[operand].numbers[0] for operand in gate.operands if operand >= problem.variables}
    spans = sorted(
        [box[operand] for operand in gate.operands if operand < problem.variables], key=lambda s: s[1] - s[0]
    )
    if any(a < c or b > d for (a, b), (c, d) in pairwise(spans)):
        return None
    for earlier, (low, high) in enumerate(spans):
        total *= max(high - low + 1 - earlier - sum(low <= number <= high for number in taken), 0)
    return total * volume([ends for variable, ends in enumerate(box) if variable not in gate.operands])
