"""Methods take turns under growing budgets of steps, and the first to finish gives the answer.

So the cost is within a constant factor of the best method's, with no need to foresee which that is. Steps are not
seconds, so every run chooses alike. A method is named by the line that `explain` prints, as "name: reason".
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from .control import Budget, BudgetSpentError, checkpoint, record
from .errors import InternalError

Answer = TypeVar("Answer")

_GROWTH = 6  # the rounds that a method loses then cost a fifth of the one that it wins


class UnsuitedError(BudgetSpentError):
    """No budget would let a method finish, so it leaves the race."""


@dataclass(frozen=True)
class Steady(Generic[Answer]):
    """A method that always finishes. It is paused while the others have their round, and never starts over.

    It begins after `head_start` rounds, and then gets `share` steps for each step of the last round.
    """

    name: str
    run: Callable[[Budget], Answer]
    head_start: int = 1
    share: int = 1


def race(
    methods: Mapping[str, Callable[[Budget], Answer]], first_budget: int, steady: Steady[Answer] | None = None
) -> Answer:
    """The answer of the first method to finish, whose name is recorded. Each of `methods` starts over in each round.

    Without a steady method, one of them must finish under some budget.
    """
    rounds = _Rounds(methods, first_budget, steady.share if steady else 0)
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


class _WonError(Exception):
    """A round gave the answer, and the steady method can stop."""


class _Rounds(Budget, Generic[Answer]):
    """The budget of the steady method. When it runs out, the others have their next round, and it is filled again."""

    def __init__(self, methods: Mapping[str, Callable[[Budget], Answer]], first_budget: int, share: int) -> None:
        super().__init__()
        self.methods = dict(methods)
        self.answers: list[Answer] = []  # the winner's, once there is one
        self._round, self._share, self._left = first_budget, share, 0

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
        self._left, self._round = self._share * self._round, _GROWTH * self._round

    def spend(self, steps: int = 1) -> None:
        checkpoint()
        self._left -= steps
        if self._left < 0 and self.methods:
            self.play()
