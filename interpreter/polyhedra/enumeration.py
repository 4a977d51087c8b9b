"""Listing the lattice points of a polytope, in coordinates that suit its shape."""

from __future__ import annotations

from ..control import Budget
from ..errors import LimitError
from ..kernel.counting import slicing
from ..kernel.native import compiled
from ..limits import MAX_LIST_LENGTH
from ..linear import Matrix, Rows, Vector


def list_points(dimension: int, inequalities: Rows, budget: Budget, limit: int | None = None) -> list[Vector]:
    """The lattice points of a polytope in no particular order, at most `limit` of them.

    Each slice visited and each point takes a step of the budget.
    """
    most = MAX_LIST_LENGTH + 1 if limit is None else min(limit, MAX_LIST_LENGTH + 1)
    points: list[Vector] = (compiled("cones") or slicing).list_points(dimension, inequalities, budget, most)
    if len(points) > MAX_LIST_LENGTH:
        raise LimitError(f"a list of more than {MAX_LIST_LENGTH} points is needed")
    return points


def flat_directions(dimension: int, inequalities: Rows) -> Matrix:
    """A unimodular basis of linear forms, LLL-reduced for the shape of a polytope, by increasing width.

    The first is within a factor of the lattice width that depends only on the size of the system, unless both are
    far below 1.
    """
    forms: Matrix = (compiled("cones") or slicing).flat_directions(dimension, inequalities)
    return forms
