"""The least gain of a word as a function of its length: the walk over the states with (min, +) for (+, ·).

From some length on, each state's least gain grows by its own amount in each period. The period is read off the values,
and then proved: one period is walked with lines value + k · slope in place of numbers, and every minimum must be
taken by one line for all k >= 0.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...control import charge, poll
from ...diagrams.methods import ROOM
from ...errors import LimitError
from .answers import Transfer
from .automaton import Automaton

Value = int | None
"""A least gain; None where there is no word."""

Line = tuple[int, int] | None
Edges = Sequence[Sequence[tuple[int, int, tuple[int, ...]]]]

_STEPS_PER_EDGE = 150


class Optima(NamedTuple):
    """The values for the first lengths. After them, length len(first) + k · len(lines) + r has lines[r] at k."""

    first: list[Value]
    lines: list[Line]


class _CrossingError(Exception):
    """Two lines cross, so the values have not settled yet."""


def least_gains(transfer: Transfer) -> Optima:
    """The least gain for each length, for a question with one gain and the weight 1."""
    automaton, history = transfer.automaton, [_ends(transfer.automaton)]
    edges = sum([len(out) for layer in automaton.layers for out in layer])
    while True:
        for _ in range(max(len(history) // 4, 2)):
            poll("lengths", len(history))
            charge(edges * _STEPS_PER_EDGE)
            history.append(_column(automaton, history[-1]))
        if len(history) * (len(history[0]) + 8) * 5 > ROOM:
            raise LimitError(f"this optimum has not become periodic up to the length {len(history)}")
        if len(history) > transfer.least and (lines := _proved(automaton, history)) is not None:
            break
    first = [_least([automaton.start], vector)[0] for vector in history[:-1]]
    for length, short in transfer.short.items():
        vector = _ends(short)
        for _ in range(length):
            vector = _column(short, vector)
        first[length] = _least([short.start], vector)[0]
    return Optima(first, lines)


def _ends(automaton: Automaton) -> list[Value]:
    return [gains[0] if factor else None for factor, gains in automaton.ends]


def _least(layer: Edges, vector: list[Value]) -> list[Value]:
    return [min([g[0] + v for t, _, g in out if (v := vector[t]) is not None], default=None) for out in layer]


def _column(automaton: Automaton, vector: list[Value]) -> list[Value]:
    for layer in reversed(automaton.layers):
        vector = _least(layer, vector)
    return vector


def _through(earlier: Sequence[Value], later: Sequence[Value]) -> list[Line]:
    """The lines that start at the later values."""
    return [None if a is None or b is None else (b, b - a) for a, b in zip(earlier, later, strict=True)]


def _proved(automaton: Automaton, history: list[list[Value]]) -> list[Line] | None:
    """The lines of the start from the last length on, for the least period that can be proved."""
    for period in range(1, (len(history) + 1) // 2):
        triples = zip(history[-1], history[-1 - period], history[-1 - 2 * period], strict=True)
        if not all(a == b == c if a is None or b is None or c is None else a + c == 2 * b for a, b, c in triples):
            continue
        lines = claimed = _through(history[-1 - period], history[-1])
        found = []
        try:
            for _ in range(period):
                found += _least_lines([automaton.start], lines)
                for layer in reversed(automaton.layers):
                    charge(len(layer) * 4 * _STEPS_PER_EDGE)
                    lines = _least_lines(layer, lines)
        except _CrossingError:
            return None
        if lines == [line and (line[0] + line[1], line[1]) for line in claimed]:
            return found
    return None


def _least_lines(layer: Edges, lines: list[Line]) -> list[Line]:
    least: list[Line] = []
    for out in layer:
        options = [(gains[0] + line[0], line[1]) for target, _, gains in out if (line := lines[target])]
        least.append(best := min(options, default=None))
        if best and any(slope < best[1] for _, slope in options):
            raise _CrossingError
    return least
