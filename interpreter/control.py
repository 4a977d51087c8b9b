"""What a running computation may ask of its caller: settings, the clock, budgets, progress and a record of work."""

from __future__ import annotations

import os
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol, TypeVar

from .errors import LimitError, LpsWarning, Place

Method = Literal["auto", "testset", "families", "flatness"]
Task = TypeVar("Task")
Result = TypeVar("Result")


class Executor(Protocol):
    """Somewhere else to run independent tasks, such as a cluster."""

    def map(self, function: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Result]:
        """The results in the order of the tasks. `function` is importable and has no side effects."""


@dataclass(slots=True)
class Work:
    """What a computation did, for `explain` and the benchmarks. It never affects an answer."""

    methods: Counter[str] = field(default_factory=Counter)  # "method: why it was chosen" -> times
    sizes: Counter[str] = field(default_factory=Counter)  # "cones", "cells", ... -> how many


class Settings(NamedTuple):
    """How to compute. No setting changes an answer."""

    jobs: int = os.cpu_count() or 1
    method: Method = "auto"
    deadline: float | None = None  # on the clock of time.monotonic
    executor: Executor | None = None
    progress: Callable[[str, int, int | None], None] | None = None  # phase, done, total if known
    work: Work | None = None
    pause: Callable[[], None] | None = None  # called at each checkpoint, to give the rivals of a method their turn
    hear: Callable[[LpsWarning], None] | None = None


_DEFAULT = Settings()
_current: ContextVar[Settings] = ContextVar("settings", default=_DEFAULT)


def settings() -> Settings:
    """The settings in force."""
    return _current.get()


@contextmanager
def configured(**changes: Any) -> Iterator[Settings]:
    """Run a block with some fields of the settings replaced."""
    token = _current.set(_current.get()._replace(**changes))
    try:
        yield _current.get()
    finally:
        _current.reset(token)


def checkpoint(phase: str | None = None, done: int = 0, total: int | None = None) -> None:
    """Called by every long loop: raises once the time is up, and reports progress if a phase is named."""
    current = _current.get()
    if current.deadline is not None and time.monotonic() > current.deadline:
        raise LimitError("the time allowed has run out", "raise --timeout")
    if phase is not None and current.progress is not None:
        current.progress(phase, done, total)
    if current.pause is not None:
        current.pause()


def record(method: str | None = None, **sizes: int) -> None:
    """Note the method chosen, as "name: reason", and add to named sizes, if someone keeps a record."""
    work = _current.get().work
    if work is not None:
        if method is not None:
            work.methods[method] += 1
        work.sizes.update(sizes)


def warn(cause: str, remedy: str, place: Place | None = None) -> None:
    """Tell the user of a doubt, if someone listens. Without a place, the compiler points it at the user's call."""
    if (hear := _current.get().hear) is not None:
        hear(LpsWarning(cause, remedy, place))


class BudgetSpentError(Exception):
    """A method used up its steps. The planner that gave the budget catches this and tries another."""


class Budget:
    """A number of steps, or None for no limit. Steps, not seconds, so that the choice of method is repeatable."""

    def __init__(self, steps: int | None = None) -> None:
        self.steps = steps

    def spend(self, steps: int = 1) -> None:
        """Take steps from the budget; also a checkpoint."""
        checkpoint()
        if self.steps is not None:
            self.steps -= steps
            if self.steps < 0:
                raise BudgetSpentError
