"""Methods take turns under growing budgets of steps, and the first to finish gives the answer.

So the cost is within a constant factor of the best method's, with no need to foresee which that is. Steps are not
seconds, so every run chooses alike. A method is named by the line that `explain` prints, as "name: reason".
"""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from .control import Budget, BudgetSpentError, checkpoint, configured, record, settings
from .errors import InternalError

Answer = TypeVar("Answer")
Answer_co = TypeVar("Answer_co", covariant=True)

_GROWTH = 6  # the rounds that a method loses then cost a fifth of the one that it wins
_TICK = 10**6  # nanoseconds between two looks at the processor's clock, which is slow to read


class UnsuitedError(BudgetSpentError):
    """No budget would let a method finish, so it leaves the race."""


@dataclass(frozen=True)
class Steady(Generic[Answer_co]):
    """A method that always finishes. It is paused while the others have their round, and never starts over.

    It begins after `head_start` rounds, and then gets `share` steps for each step of the last round.
    """

    name: str | None  # None for one that records its own
    run: Callable[[Budget], Answer_co]
    head_start: int = 1
    share: int = 1


def race(
    methods: Mapping[str, Callable[[Budget], Answer]],
    first_budget: int,
    steady: Steady[Answer] | None = None,
    growth: int = _GROWTH,
) -> Answer:
    """The answer of the first method to finish, whose name is recorded. Each of `methods` starts over in each round.

    Without a steady method, one of them must finish under some budget. Methods that are `resumed` do not start over,
    and take equal turns under a growth of 1.
    """
    rounds = _Rounds(methods, first_budget, steady.share if steady else 0, growth)
    try:
        while steady is None:
            if not rounds.methods:
                raise InternalError("no method suits this question")
            rounds.play()
        for _ in range(steady.head_start):
            rounds.play()
        answer: Answer = steady.run(rounds)
    except _WonError:
        if not rounds.answers:  # this race runs inside the steady method of another, which has been won
            raise
        (answer,) = rounds.answers
    else:
        record(steady.name)
    return answer


def resumed(run: Generator[int, None, Answer]) -> Callable[[Budget], Answer]:
    """A method that goes on where its last round ended. It yields the steps that it has taken, and may overdraw."""
    debt = 0

    def go_on(budget: Budget) -> Answer:
        nonlocal debt
        try:
            while True:
                budget.spend(debt)
                debt = next(run)
        except StopIteration as end:
            answer: Answer = end.value
            return answer
        finally:
            debt = -(budget.steps or 0)

    return go_on


def counted(run: Callable[[], Answer], grace: int) -> Callable[[Budget], Answer]:
    """A steady method made of one that counts no steps. It spends a step for each nanosecond of processor time.

    The first `grace` steps are free. Unlike other races, a close one may have another winner in the next run.
    """

    def charged(budget: Budget) -> Answer:
        outer, paid, looked = settings(), time.process_time_ns() + grace, time.monotonic_ns()

        def pause(_: int) -> None:
            nonlocal paid, looked
            if time.monotonic_ns() < looked + _TICK:
                return
            if (ticks := (time.process_time_ns() - paid) // _TICK) > 0:
                with configured(pause=outer.pause, work=outer.work):
                    for _ in range(ticks):
                        budget.spend(_TICK)
                paid = time.process_time_ns()
            looked = time.monotonic_ns()

        with configured(pause=pause):
            return run()

    return charged


class _WonError(Exception):
    """A round gave the answer, and the steady method can stop."""


class _Rounds(Budget, Generic[Answer]):
    """The budget of the steady method. When it runs out, the others have their next round, and it is filled again."""

    def __init__(
        self, methods: Mapping[str, Callable[[Budget], Answer]], first_budget: int, share: int, growth: int
    ) -> None:
        super().__init__()
        self.methods = dict(methods)
        self.answers: list[Answer] = []  # the winner's, once there is one
        self._round, self._share, self._growth, self._left = first_budget, share, growth, 0

    def play(self) -> None:
        for name, method in list(self.methods.items()):
            try:
                self.answers.append(method(Budget(self._round)))
            except UnsuitedError:
                del self.methods[name]
            except BudgetSpentError:
                continue
            else:
                record(name)
                raise _WonError
        self._left, self._round = self._share * self._round, self._growth * self._round

    def spend(self, steps: int = 1) -> None:
        checkpoint()
        self._left -= steps
        if self._left < 0 and self.methods:
            self.play()
