"""The number of lattice points of polytopes, on the threads of this machine or on an executor's workers."""

from __future__ import annotations

from collections.abc import Sequence

from ..control import configured, settings
from ..kernel.counting import planner
from ..kernel.native import compiled
from ..linear import Matrix, Rows
from .cone_batches import count_by_batches

Polytope = tuple[int, Matrix]

_BATCHES = 32


def count_points(dimension: int, inequalities: Rows) -> int:
    """The number of lattice points of a polytope, which may be flat or empty."""
    delegate = None if settings().executor is None else count_by_batches
    return int((compiled("counting") or planner).count_points(dimension, inequalities, settings().jobs, delegate))


def count_all(polytopes: Sequence[Polytope]) -> list[int]:
    """The counts of polytopes given as (dimension, inequalities), in their order.

    An executor gets many polytopes in batches, and of few the cones of the large ones.
    """
    if not polytopes:
        return []
    executor = settings().executor
    if executor is None:
        return list((compiled("counting") or planner).count_all(polytopes, settings().jobs))
    if len(polytopes) < 2 * _BATCHES:
        return [count_points(*polytope) for polytope in polytopes]
    counts = [0] * len(polytopes)
    for first, part in enumerate(executor.map(count_batch, [polytopes[i::_BATCHES] for i in range(_BATCHES)])):
        counts[first::_BATCHES] = part
    return counts


def count_batch(polytopes: Sequence[Polytope]) -> list[int]:
    """A worker's task. The cluster decides how many run at once, so each keeps to one thread."""
    with configured(executor=None, jobs=1):
        return count_all(polytopes)
