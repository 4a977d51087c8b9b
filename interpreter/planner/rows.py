"""The form of a row in the table of methods."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple


class Row(NamedTuple):
    """A method, which answers some kinds of question.

    `applies` reads facts, and must be cheap, since every question of those kinds meets it. `estimate` gives the steps
    that the method is likely to take, or None if a closer look shows that it does not apply. `run` gives the answer. It
    leaves the race by raising UnsuitedError, or by an UnsupportedError or a LimitError, which the user sees if no other
    method answers. Any other error is the answer.

    A run counts its work by `control.charge`, and may be stopped and started again. If the row `is_stepwise`, the run
    is a generator that yields the steps that it has taken and returns the answer, and it is only ever paused.
    """

    name: str  # for --method. Several rows may share one.
    reason: str | None  # what `explain` prints after "by"; None if the engine records its own
    kinds: tuple[str, ...]
    applies: Callable[[Any], bool]
    estimate: Callable[[Any], int | None]
    run: Callable[[Any], Any]
    is_stepwise: bool = False
    is_alone: bool = False  # whether the questions that it applies to hold something that no other method reads
    is_far_ahead: bool = False  # of all others, wherever it has an estimate: they join late, and at a high price


def method(name: str) -> Callable[[Any], Any]:
    """The function "file.function" of the folder methods/, which is loaded at its first call."""
    return lambda question: _loaded(name)(question)


@cache
def _loaded(name: str) -> Any:
    file, function = name.split(".")
    return getattr(import_module(f"{__package__}.methods.{file}"), function)
