"""Long counts: the gain from threads, and peak memory as the cones grow."""

from __future__ import annotations

from collections.abc import Iterator

from .. import polytopes
from ..model import Instance, Result


def instances() -> Iterator[Instance]:
    for digits in (6, 9):
        script = polytopes.count_script(polytopes.knapsack_equation(8, digits))
        yield Instance(f"knapsack equation, 8 weights of {digits} digits", script, timeout=20)


def summary(results: list[Result]) -> Iterator[str]:
    for result in results:
        if cones := result.ours.sizes.get("cones"):
            peak = max(run.megabytes for run in (result.ours, *result.threaded.values()))
            yield f"{cones} cones: {result.ours.seconds / cones * 1e6:.2f} microseconds each, at most {peak:.0f} MB."
