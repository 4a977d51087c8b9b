"""Methods take turns under growing budgets of steps, and the first to finish gives the answer.

So the cost is within a constant factor of the best method's, with no need to foresee which that is. All budgets are in
the steps of `control.charge`, which are counted and never timed. A method pays in one of three ways: it spends from its
budget (`priced`), it yields its steps (`resumed`), or it is billed for all that is charged while it runs (`counted`).
A method is named by the line that `explain` prints, as "name: reason".
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Generic, TypeVar

from .control import MICROSECOND, Budget, BudgetSpentError, configured, record, settings
from .errors import InternalError

Answer = TypeVar("Answer")
Answer_co = TypeVar("Answer_co", covariant=True)

_GROWTH = 6  # the rounds that a method loses then cost a fifth of the one that it wins
_LEAST_BILL = 250 * MICROSECOND  # a counted method runs up so many steps before it pays, since paying takes time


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
    share: float = 1


def race(
    methods: Mapping[Any, Callable[[Budget], Answer]],
    first_budget: int,
    steady: Steady[Answer] | None = None,
    growth: int = _GROWTH,
) -> Answer:
    """The answer of the first method to finish, whose name is recorded. Each of `methods` starts over in each round.

    Without a steady method, one of them must finish under some budget. Methods that are `resumed` do not start over,
    and take equal turns under a growth of 1. A key that is no text is not recorded.
    """
    if (current := settings()).is_afresh and (current.jobs > 1 or current.executor is not None):
        with configured(jobs=1, executor=None):
            return race(methods, first_budget, steady, growth)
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


def priced(
    run: Callable[[Budget], Answer], price: int | Fraction = MICROSECOND, grace: int = 0
) -> Callable[[Budget], Answer]:
    """A method that spends in units of its own, each worth `price` steps. Its first `grace` units are free."""
    return lambda budget: run(_Priced(budget, price, grace))


def counted(run: Callable[[], Answer], grace: int) -> Callable[[Budget], Answer]:
    """A method made of a function that takes no budget. It pays for all that is charged while it runs.

    The first `grace` steps are free. The function is paused or stopped inside a call of `control.charge`.
    """

    def billed(budget: Budget) -> Answer:
        outer, owed = settings(), -grace

        def pause(steps: int) -> None:
            nonlocal owed
            if outer.pause is not None:
                outer.pause(steps)
            owed += steps
            if owed >= _LEAST_BILL:
                bill, owed = owed, 0
                try:
                    with configured(**outer._asdict()):  # the rivals' work is not this method's
                        budget.take(bill)
                except BudgetSpentError:
                    raise _TurnOverError(budget) from None

        try:
            with configured(pause=pause):
                return run()
        except _TurnOverError as error:
            if error.args[0] is not budget:
                raise
            raise BudgetSpentError from None

    return billed


class _TurnOverError(Exception):
    """Stops a counted method. A BudgetSpentError would be caught by a routine inside it with a budget of its own."""


class _Priced(Budget):
    """Another budget, in other units."""

    def __init__(self, outer: Budget, price: int | Fraction, grace: int) -> None:
        self._outer, self._price, self._free = outer, price, grace
        super().__init__(None if outer.steps is None else grace + outer.steps // price)
        self._used = self._paid = 0

    def take(self, steps: int) -> None:
        self._used += steps
        due = (self._used - self._free) * self._price.numerator // self._price.denominator
        if self.steps is not None:
            self.steps -= steps
        if due > 0 or self._paid:
            bill, self._paid = due - self._paid, due
            self._outer.take(bill)


class _WonError(Exception):
    """A round gave the answer, and the steady method can stop."""


class _Rounds(Budget, Generic[Answer]):
    """The budget of the steady method. When it runs out, the others have their next round, and it is filled again."""

    def __init__(
        self, methods: Mapping[Any, Callable[[Budget], Answer]], first_budget: int, share: float, growth: int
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
                record(name if isinstance(name, str) else None)
                raise _WonError
        self._left += max(1, int(self._share * self._round))
        self._round *= self._growth

    def take(self, steps: int) -> None:
        """The rounds that are played depend on the sum of the steps, and not on the portions in which they come."""
        self._left -= steps
        while self._left < 0 and self.methods:
            self.play()
