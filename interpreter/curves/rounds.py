"""Feeds the kernel's loops in rounds, between which the work is charged, progress is shown and Ctrl-C is heard."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeVar

from ..control import MILLISECOND

Task = TypeVar("Task")

TASK_STEPS = MILLISECOND
"""The work after which a task hands back what is left of it."""

_TASKS = 32  # in a round; it is no matter of the threads, so that all machines count the same work


def rounds(pile: list[Task]) -> Iterator[list[Task]]:
    """Takes tasks off the top of a pile, to which the caller may add, until none is left."""
    while pile:
        taken = pile[-_TASKS:]
        del pile[-_TASKS:]
        yield taken


def halves(first: int, last: int) -> list[tuple[int, int]]:
    """A run of integers in two parts, without those that are empty."""
    middle = (first + last) // 2
    return [(low, high) for low, high in ((middle + 1, last), (first, middle)) if low <= high]


def slowness(bits: int) -> int:
    """How many times longer the kernel takes with numbers of that length than with words."""
    return 1 if bits < 63 else 4 if bits < 127 else 20 + bits * bits // 20_000
