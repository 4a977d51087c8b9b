"""Long counts: the gain from threads, and peak memory as the cones grow."""

from __future__ import annotations

from collections.abc import Iterator

from .. import polytopes
from ..model import Instance, Result


def instances() -> Iterator[Instance]:
    for side in (2000, 20000):
        simplex = polytopes.simplex_in_cube(6, side)
        yield polytopes.count_instance(f"simplex in Z^6, coordinates below {side}", simplex, timeout=90)


def summary(results: list[Result]) -> Iterator[str]:
    for result in results:
        if cones := result.ours.sizes.get("cones"):
            peak = max(run.megabytes for run in (result.ours, *result.threaded.values()))
            yield f"{cones} cones: {result.ours.seconds / cones * 1e6:.2f} microseconds each, at most {peak:.0f} MB."
