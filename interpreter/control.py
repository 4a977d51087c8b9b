"""What a running computation may ask of its caller: settings, the clock, budgets, progress and a record of work."""

from __future__ import annotations

import os
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol, TypeVar

from .errors import LimitError, LpsWarning, Place

Method = str
"""One of the planner's METHOD_NAMES."""

Task = TypeVar("Task")
Result = TypeVar("Result")
Memo = TypeVar("Memo", bound="Clearable")

MICROSECOND, MILLISECOND = 10**3, 10**6
"""Work is counted in steps, and never timed. A step is what takes about a nanosecond."""

CHECKPOINT_STEPS = 30 * MICROSECOND
"""What a checkpoint is worth: a typical round of a loop in Python."""


class Executor(Protocol):
    """Somewhere else to run independent tasks, such as a cluster."""

    def map(self, function: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Result]:
        """The results in the order of the tasks. `function` is importable and has no side effects."""


class Clearable(Protocol):
    """A memo, such as a function under `lru_cache`."""

    def cache_clear(self) -> None:
        """Forget everything."""


@dataclass(slots=True)
class Work:
    """What a computation did, for `explain` and the benchmarks. It never affects an answer."""

    methods: Counter[str] = field(default_factory=Counter)  # "method: why it was chosen" -> times
    sizes: Counter[str] = field(default_factory=Counter)  # "cones", "cells", ... -> how many
    steps: int = 0  # all that was charged, by the methods that lost too


class Settings(NamedTuple):
    """How to compute. No setting changes an answer."""

    jobs: int = os.cpu_count() or 1
    method: Method = "auto"
    deadline: float | None = None  # on the clock of time.monotonic
    executor: Executor | None = None
    progress: Callable[[str, int, int | None], None] | None = None  # phase, done, total if known
    work: Work | None = None
    pause: Callable[[int], None] | None = None  # is told each charge, to give the rivals of a method their turn
    hear: Callable[[LpsWarning], None] | None = None
    is_afresh: bool = False  # whether `afresh` is in force


_DEFAULT = Settings()
_POSITIONS = {name: position for position, name in enumerate(Settings._fields)}
_current: ContextVar[Settings] = ContextVar("settings", default=_DEFAULT)
_memos: list[Callable[[], None]] = []  # how to empty each

listeners: list[Callable[[int], None]] = []
"""They are told each charge of this process."""


def settings() -> Settings:
    """The settings in force."""
    return _current.get()


class configured:
    """Run a block with some fields of the settings replaced. It is a class because that is quicker to enter."""

    __slots__ = ("_changes", "_token")

    def __init__(self, **changes: Any) -> None:
        self._changes = changes

    def __enter__(self) -> Settings:
        fields = list(_current.get())
        for name, value in self._changes.items():
            fields[_POSITIONS[name]] = value
        self._token = _current.set(changed := tuple.__new__(Settings, fields))
        return changed

    def __exit__(self, *_: object) -> None:
        _current.reset(self._token)


def forgettable(memo: Memo) -> Memo:
    """Marks a memo that saves charged work, so that `afresh` empties it."""
    _memos.append(memo.cache_clear)
    return memo


@contextmanager
def afresh() -> Iterator[None]:
    """Run a block whose races have the same winners in every run, because the form of its result will be shown.

    Remembered work is free, and threads that share a search do a little more or less of it by chance. So the memos are
    emptied first, and races run in this process on one thread.
    """
    for clear in _memos:
        clear()
    with configured(is_afresh=True):
        yield


def poll(phase: str | None = None, done: int = 0, total: int | None = None) -> None:
    """Raise once the time is up, and report progress if a phase is named. It charges nothing: a clock may drive it."""
    current = _current.get()
    if current.deadline is not None and time.monotonic() > current.deadline:
        raise LimitError("the time allowed has run out", "raise --timeout")
    if phase is not None and current.progress is not None:
        current.progress(phase, done, total)


def charge(steps: int) -> None:
    """Count work, and poll. Here a race may pause the running method, or stop it by an exception.

    The steps must follow from the input alone: not from a clock, and not from the number of threads.
    """
    current = _current.get()
    if current.deadline is not None:
        poll()
    if current.work is not None:
        current.work.steps += steps
    for listener in listeners:
        listener(steps)
    if current.pause is not None:
        current.pause(steps)


def checkpoint(phase: str | None = None, done: int = 0, total: int | None = None) -> None:
    """Called by every long loop that does not know its work better. It polls, and charges a fixed number of steps."""
    if phase is not None:
        poll(phase, done, total)
    charge(CHECKPOINT_STEPS)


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
    """A number of steps, or None for no limit.

    A routine may count in coarser units of its own, such as entries of a table. `race.priced` converts them to steps.
    """

    def __init__(self, steps: int | None = None) -> None:
        self.steps = steps

    def spend(self, steps: int = 1) -> None:
        """Take steps from the budget; also a checkpoint."""
        checkpoint()
        self.take(steps)

    def take(self, steps: int) -> None:
        """Take steps from the budget for work that has been charged already."""
        if self.steps is not None:
            self.steps -= steps
            if self.steps < 0:
                raise BudgetSpentError
