"""Finds the part of a box in which a point with a high number lies, by counting the points of the parts before it."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence

from ..kernel.diagrams.gates import Span
from .merging.plan import alike_values
from .problem import Problem

FEW_SKIPPED = 1000
"""So many points are sooner passed one by one."""

Count = Callable[[Problem], Generator[int, None, int]]
Part = Generator[int, None, tuple[Problem, int]]
"""Yields its steps, and gives a part of the problem and the points that are left to skip in it."""


def narrowed(problem: Problem, skipped: int, count: Count) -> Part:
    """The part that holds the point after some that are skipped, in lexicographic order."""
    while skipped > FEW_SKIPPED and problem.variables:
        low, high = problem.box[0]
        classes = alike_values(problem._replace(outputs=()))
        runs = sorted([(a, b, k) for k, own in enumerate(classes) for a, b in own if low <= a and b <= high])
        singles = high - low + 1 - sum([b - a + 1 for a, b, _ in runs])
        if runs and singles + len({k for _, _, k in runs}) <= (high - low).bit_length():
            problem, skipped = yield from _one_value(problem, skipped, count, runs)
            continue
        lower = problem.with_first(low, middle := (low + high) // 2)
        if skipped < (points := (yield from count(lower))):
            problem = lower
        else:
            problem, skipped = problem.with_first(middle + 1, high), skipped - points
    return problem, skipped


def _one_value(problem: Problem, skipped: int, count: Count, runs: Sequence[tuple[int, int, int]]) -> Part:
    """Fixes the first variable, with one count for each class of values that are alike. A run names its class."""
    (value, high), ends = problem.box[0], {first: (last, number) for first, last, number in runs}
    counts: dict[int | Span, int] = {}
    while True:
        last, key = ends.get(value, (value, (value, value)))
        if key not in counts:
            counts[key] = yield from count(problem.with_first(value, value))
        passed = min(skipped // counts[key] if counts[key] else high - value, last - value + (last < high))
        value, skipped = value + passed, skipped - passed * counts[key]
        if value <= last:
            return problem.with_first(value, value), skipped
