"""Runs the methods that apply to a question until one answers. Only counted work decides, so every run chooses alike.

The method with the lowest estimate begins. Another joins once as many steps have been spent as it is estimated to need,
and from then on they take equal turns. One whose estimate is far above the rest joins early all the same, but pays more
for its steps. So a bad estimate costs a constant factor, and never the answer.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from ..control import MILLISECOND, Budget, BudgetSpentError, poll, record
from ..dag.asking import Decision, note
from ..errors import LimitError, LpsError, UnsupportedError
from ..race import Steady, UnsuitedError, counted, race, resumed
from .questions import Question
from .rows import Row

_LONGEST_WAIT = 1000 * MILLISECOND
_LEAST_BUDGET = 10 * MILLISECOND  # of a method that must start over when its budget is spent
_FAR_BEHIND, _HANDICAP = 4, 8  # an estimate of over 4 times the lowest makes each step cost 8


class _Result(NamedTuple):
    """What a method ended with. An error travels as a result, so that it passes no handler of a paused method."""

    row: Row
    answer: Any = None
    error: LpsError | None = None


def first_to_finish(question: Question, rows: list[Row], forced: str) -> Any:
    """The answer. Rows with the forced name run first, and the others only if those leave the race.

    The choice is noted for `explain`, unless cells answered before any other method began.
    """
    reasons: list[LpsError] = []
    estimates = _estimates(question, rows)
    first = {row: steps for row, steps in estimates.items() if row.name == forced}
    rest = {row: steps for row, steps in estimates.items() if row not in first}
    for group in (first, rest):
        if group and (result := (contest := _Race(question, group, reasons)).result()) is not None:
            if result.error is not None:
                raise result.error
            record(result.row.reason)
            if len(estimates) > 1 and (contest.was_joined or result.row.name != "cells"):
                note(Decision(question.kind, tuple(dict.fromkeys(row.name for row in estimates)), result.row.name))
            return result.answer
    raise next((error for error in reasons if isinstance(error, LimitError)), None) or (
        reasons[-1] if reasons else question.refusal()
    )


def _estimates(question: Question, rows: list[Row]) -> dict[Row, int]:
    """Those of the rows that apply. Behind a row that is far ahead, the others are looked at only when they join."""
    ahead = {row: steps for row in rows if row.is_far_ahead and (steps := row.estimate(question)) is not None}
    others = [row for row in rows if not row.is_far_ahead]
    if ahead:
        return ahead | {row._replace(run=partial(_if_it_applies, row)): 2 * _LONGEST_WAIT for row in others}
    return {row: steps for row in others if (steps := row.estimate(question)) is not None}


def _if_it_applies(row: Row, question: Question) -> Any:
    def step_by_step() -> Generator[int, None, Any]:
        return (yield from whole())

    def whole() -> Any:
        if row.estimate(question) is None:
            raise UnsuitedError
        return row.run(question)

    return step_by_step() if row.is_stepwise else whole()


class _Race:
    """One race among some rows. Why a row has left goes to `reasons`."""

    def __init__(self, question: Question, estimates: dict[Row, int], reasons: list[LpsError]) -> None:
        self._question, self._reasons = question, reasons
        self._estimates = dict(sorted(estimates.items(), key=lambda pair: pair[1]))
        self._lowest = min(estimates.values(), default=0)
        self._has_rivals = len(estimates) > 1
        self.was_joined = False  # whether a second method has begun

    def result(self) -> _Result | None:
        """That of the winner; None if all rows leave. The first row that cannot pause itself is the steady one."""
        rivals: dict[Row, Callable[[Any], _Result | None]] = {}
        while self._estimates:
            steady = next((row for row in self._estimates if not row.is_stepwise), None)
            others = [row for row in self._estimates if row is not steady]
            if steady is not None and not others:
                found = self._outcome(steady)
            else:
                grace = min(map(self._wait, others)) if steady and not self._wait(steady) and not rivals else 0
                rivals = {row: rivals.get(row) or resumed(self._rival(row, grace)) for row in others}
                runner = steady and Steady(
                    None, counted(partial(self._outcome, steady), grace), self._wait(steady) // MILLISECOND
                )
                found = race(rivals, MILLISECOND, runner, growth=1)
            if found is not None:
                return found
        return None

    def _wait(self, row: Row) -> int:
        steps = self._estimates[row]
        return 0 if row is next(iter(self._estimates)) else min(steps, _LONGEST_WAIT)

    def _outcome(self, row: Row) -> _Result | None:
        """Run a row to its end. None if it leaves."""
        try:
            answer = row.run(self._question)
            if self._has_rivals:
                self._question.finish(answer)
        except (UnsuitedError, LpsError) as error:
            return self._ended(row, error)
        return _Result(row, answer)

    def _ended(self, row: Row, error: UnsuitedError | LpsError) -> _Result | None:
        if isinstance(error, LpsError) and not isinstance(error, UnsupportedError | LimitError):
            return _Result(row, error=error)
        poll()  # if it is the time that has run out, no other row gets a turn
        self._reasons += [error] if isinstance(error, LpsError) else []
        self._estimates.pop(row, None)
        return None

    def _rival(self, row: Row, grace: int) -> Generator[int, None, _Result | None]:
        estimate, wait = self._estimates[row], max(self._wait(row) - grace, 0)
        price = _HANDICAP if estimate > max(_LONGEST_WAIT, _FAR_BEHIND * self._lowest) else 1
        if row.is_stepwise:
            yield wait
            self.was_joined = True
            found = yield from self._step_by_step(row, price)
        else:
            found = yield from self._in_attempts(row, max(2 * min(estimate, _LONGEST_WAIT), _LEAST_BUDGET), price)
        if found is None and self._estimates:
            raise UnsuitedError
        return found

    def _step_by_step(self, row: Row, price: int) -> Generator[int, None, _Result | None]:
        run = row.run(self._question)
        try:
            while True:
                yield price * next(run)
        except StopIteration as end:
            return _Result(row, end.value)
        except (UnsuitedError, LpsError) as error:
            return self._ended(row, error)

    def _in_attempts(self, row: Row, budget: int, price: int) -> Generator[int, None, _Result | None]:
        """Each attempt is paid for in advance, and has twice the budget of the last."""
        while True:
            yield price * budget
            self.was_joined = True
            with suppress(BudgetSpentError):
                return counted(partial(self._outcome, row), 0)(Budget(budget))
            budget *= 2
