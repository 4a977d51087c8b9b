"""The corners of a set in N^size that holds every point above one of its own, found by asking about boxes."""

from __future__ import annotations

from collections.abc import Callable
from operator import le

from ...control import Budget, checkpoint
from ...linear import Matrix, Vector
from .staircase import staircase

Bounds = tuple[int | None, ...]
Witness = Callable[[Bounds], Vector | None]
"""Gives a point of the set that is below the bounds, where None is no bound, or None if there is no such point."""


def corners_of(size: int, witness: Witness, phase: str, given: Matrix = ()) -> Matrix:
    """Some given points, and the minimal points that are above none of these, sorted.

    They are complete once no box under their staircase holds a point of the set.
    """
    corners = list(given)
    empty: set[Bounds] = set()
    while True:
        fresh: list[Vector] = []
        for _, high in staircase(tuple(corners), size, Budget()):
            if high in empty or any(_is_below(corner, high) for corner in reversed(fresh)):
                continue
            checkpoint(phase, len(corners) + len(fresh))
            if (point := witness(high)) is None:
                empty.add(high)
            else:
                fresh.append(_lowered(point, witness))
        if not fresh:
            return tuple(sorted(corners))
        corners += fresh


def _is_below(point: Vector, high: Bounds) -> bool:
    return all(map(le, point, (entry if bound is None else bound for entry, bound in zip(point, high, strict=True))))


def _lowered(point: Vector, witness: Witness) -> Vector:
    """A minimal point below this one. Each bisection step follows a test of whether the entry is least already."""
    for j in range(len(point)):
        least, halve = 0, False
        while least < point[j]:
            tried = (least + point[j]) // 2 if halve else point[j] - 1
            if (lower := witness((*point[:j], tried, *point[j + 1 :]))) is None:
                least = tried + 1
            else:
                point = lower
            halve = not halve
    return point
