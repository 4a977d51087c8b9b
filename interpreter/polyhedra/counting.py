"""The number of lattice points of polytopes, on the threads of this machine or on an executor's workers."""

from __future__ import annotations

from collections.abc import Sequence

from ..control import settings
from ..kernel import count_planner
from ..kernel.native import compiled
from ..linear import Matrix, Rows


def count_points(dimension: int, inequalities: Rows) -> int:
    """The number of lattice points of a polytope, which may be flat or empty."""
    return int((compiled("cones") or count_planner).count_points(dimension, inequalities, settings().jobs, None))


def count_all(polytopes: Sequence[tuple[int, Matrix]]) -> list[int]:
    """The counts of polytopes given as (dimension, inequalities), in their order."""
    return list((compiled("cones") or count_planner).count_all(polytopes, settings().jobs))
