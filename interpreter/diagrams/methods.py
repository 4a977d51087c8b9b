"""The diagram and the search as methods of a race. Each yields the steps that it is charged, and returns a tally.

Neither cost is known in advance, but the search can guess what it has left, and the diagram sees whether its states
merge. The one that looks worse is charged more for a step, so it gets a small share of the time.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

from ..control import checkpoint, record, settings
from ..errors import LimitError
from ..kernel.diagrams import layers, search
from ..kernel.native import compiled
from ..limits import MAX_LIST_LENGTH
from ..linear import Vector
from ..race import UnsuitedError
from .accumulators import further_links
from .branches import Branches
from .digits import in_digits
from .extremes import with_extremes
from .guessing import with_guesses
from .merging.plan import merging_schedule
from .merging.spelling import looks_symmetric, without_repeats
from .ordering import narrow_order
from .problem import Problem, volume
from .schedule import Schedule, scheduled
from .skipping import FEW_SKIPPED, narrowed

Goal = Literal["count", "sum", "least", "values", "first", "shadow"]
"""As for a search. A shadow is the number and some of the values of outputs that are the first variables."""

ROOM = 1 << 26
"""The words that a layer may take. A sweep holds a few times as many."""

_SHORTEST_TURN = 10**6  # a step is about a nanosecond
_LONGEST_TURN = 5 * 10**7  # long enough that starting the threads costs nothing
_STEPS_TO_PLAN = 20_000  # for each gate and operand
_HANDICAP = 16
_PLANS_AHEAD = 8  # a likely symmetry gets the time of so many plans before the plain diagram is planned
_UNLIKELY = 32  # the odds against a symmetry that no glance shows, so that looking for one costs a few percent
_GOOD_GUESS = 1 / 4  # the price of a step once a value is guessed, which mostly helps (suite spellings)
_NEAR = 4  # a search that has only this many times its work so far before it is the favourite
_FAR = 10**4  # and one that has this many times is not, whatever the diagram does
_MERGING = 1.5  # edges for each state, from which on a diagram does better than a tree
_WORTH_SENDING = 10**8


@dataclass
class Tally:
    """The number of points; the sum or the least of the objective; the values of the outputs.

    A diagram says how often it takes each value, and if it was kept, gives some points after some others.
    """

    points: int = 0
    total: int = 0
    values: dict[Vector, int] = field(default_factory=dict)
    diagram: Callable[[int, int], list[Vector]] | None = None

    def add(self, goal: Goal, points: int, total: int) -> None:
        """Take in the numbers of another part of the box."""
        if goal != "least":
            self.points, self.total = self.points + points, self.total + total
        elif points and (not self.points or total < self.total):
            self.points, self.total = 1, total

    def add_values(self, values: Iterable[Vector]) -> None:
        """Take in its values."""
        self.values.update(dict.fromkeys(values, 0))
        if len(self.values) > MAX_LIST_LENGTH:
            raise LimitError(f"this needs a list of more points than the limit of {MAX_LIST_LENGTH}")


_Method = Generator[int, None, Tally]


class Contest:
    """A question to a problem, and what the two methods have learned about their chances."""

    def __init__(self, problem: Problem, goal: Goal, skipped: int = 0, wanted: int = 0) -> None:
        """For "first" and "shadow", some points are wanted after some that are skipped."""
        digits = None if goal == "shadow" else in_digits(problem)
        self._written, self._problem = problem, digits[0] if digits else problem
        self._order = digits[1] if digits else None
        self._goal, self._skipped, self._wanted = goal, skipped, wanted
        self._outlook = math.inf  # the work that the search has left, in multiples of what it has done
        self._is_merging, self._is_sweeping, self._is_sorting = True, True, False
        self._planning = _STEPS_TO_PLAN * sum(1 + len(gate.operands) for gate in self._problem.gates)

    def _favours_search(self) -> bool:
        return not self._is_sweeping or self._outlook < (_NEAR if self._is_merging else _FAR)

    def by_diagram(self) -> Generator[int, None, Tally]:
        """Layer by layer, with equal states merged. Sorted states get most of the time once they are likely to help."""
        plain = self.by_plain_states()
        sorting = self.by_sorted_states(lambda: odds.update({plain: _HANDICAP, sorting: 1}))
        is_likely = looks_symmetric(self._written)
        odds: dict[_Method, float] = {plain: _HANDICAP, sorting: 1} if is_likely else {plain: 1, sorting: _UNLIKELY}
        guessing = self.by_guesses(lambda: odds.update({guessing: _GOOD_GUESS}))
        odds[guessing] = 1
        waits = {plain: _PLANS_AHEAD * self._planning * is_likely, guessing: 2 * self._planning}
        try:
            return (yield from _shared(odds, waits))
        except UnsuitedError:
            self._is_sweeping = False
            raise

    def _paid_in_advance(self, steps: int) -> Generator[int, None, None]:
        """So a short search is over before the planning begins."""
        while steps > 0:
            steps -= _SHORTEST_TURN * (1 if self._favours_search() else _HANDICAP)
            yield _SHORTEST_TURN

    def by_sorted_states(self, on_success: Callable[[], None] | None = None) -> Generator[int, None, Tally]:
        """With interchangeable coordinates and values sorted. With a rival to tell, only if enough of them are."""
        if self._goal in ("first", "shadow"):
            raise UnsuitedError  # a kept diagram needs the true states
        yield from self._paid_in_advance(self._planning)
        yield 0 if looks_symmetric(self._written) else 2 * self._planning
        if self._goal == "count" and (others := without_repeats(self._written)):
            return Tally(volume(others.box) - (yield from Contest(others, "count").by_sorted_states(on_success)).points)
        schedule = yield from merging_schedule(self._written, self._goal in ("sum", "least"), on_success is None)
        if schedule is None:
            raise UnsuitedError
        if on_success is not None:
            on_success()
        self._is_sorting = True
        tally = self._tally(schedule, (yield from self._swept(schedule, self._goal)))
        record("sorted states: coordinates or values are interchangeable")
        return tally

    def by_guesses(self, on_success: Callable[[], None] = lambda: None) -> Generator[int, None, Tally]:
        """With extremes in place of many comparisons, and the values guessed first that would come too late."""
        if self._goal in ("first", "shadow"):
            raise UnsuitedError  # a kept diagram needs the variables in their order
        shorter = with_extremes(self._written)
        if (guessed := with_guesses(shorter or self._written)) is not None:
            on_success()
        if (better := guessed or shorter) is None:
            raise UnsuitedError
        tally = yield from Contest(better, self._goal).by_diagram()
        record("guesses: a sum or an extreme serves many comparisons")
        return tally

    def by_plain_states(self) -> Generator[int, None, Tally]:
        """With no use of symmetry."""
        problem, goal, tally = self._problem, self._goal, Tally()
        yield from self._paid_in_advance(self._planning + _STEPS_TO_PLAN * further_links(problem))
        if is_kept := goal in ("first", "shadow"):
            schedule = scheduled(problem._replace(outputs=()), range(problem.variables), is_objective=False)
        else:
            is_objective = goal in ("sum", "least")
            schedule = scheduled(problem, self._order or narrow_order(problem, is_objective), is_objective)
        if schedule is None:
            return tally
        sweep = yield from self._swept(schedule, "paths" if is_kept else goal)
        if not is_kept:
            return self._tally(schedule, sweep)
        shown = sum(output < problem.variables for output in problem.outputs)
        tally.points = sweep.count_paths(shown if goal == "shadow" else problem.variables)
        tally.diagram = partial(_points_on_paths, problem, sweep)
        tally.add_values(tally.diagram(self._skipped, self._wanted))
        return tally

    def _tally(self, schedule: Schedule, sweep: Any) -> Tally:
        tally = Tally()
        for state, points, gained in sweep.ends:
            tally.add(self._goal, points, gained + points * schedule.least_gain)
            value = schedule.read(state)
            tally.values[value] = tally.values.get(value, 0) + points
        return tally

    def _swept(self, schedule: Schedule, goal: str) -> Generator[int, None, Any]:
        kernel = (schedule.is_narrow and compiled("diagrams")) or layers
        sweep, spent = kernel.Sweep(schedule.layers, schedule.words, "count" if goal == "values" else goal, ROOM), 0
        while True:
            try:
                steps = sweep.advance(_turn(spent), settings().jobs)
            except (OverflowError, MemoryError):
                raise UnsuitedError from None
            if sweep.is_done:
                record(states=sweep.states)
                return sweep
            spent, self._is_merging = spent + steps, self._is_sorting or sweep.edges > _MERGING * sweep.states
            checkpoint(None if self._favours_search() else "states of a diagram", sweep.states)
            yield steps * (_HANDICAP if self._favours_search() else 1)

    def by_search(self) -> Generator[int, None, Tally]:
        """Depth first, with propagation."""
        goal, end = self._goal, self._skipped + self._wanted
        if goal == "first" and self._skipped > FEW_SKIPPED:
            return (yield from self._by_skipping())
        tally = yield from self._searched("values" if goal == "shadow" else goal)
        if goal in ("first", "shadow"):
            return Tally(len(tally.values), values=dict.fromkeys(sorted(tally.values)[self._skipped : end], 0))
        return tally

    def _searched(self, goal: search.Goal) -> Generator[int, None, Tally]:
        problem, tally, spent = self._problem, Tally(), 0
        branches = Branches(problem, goal)
        bound = problem.spans()[problem.outputs[0]][1] + 1 if goal == "least" else self._skipped + self._wanted
        while True:
            before, steps = branches.share, 0
            may_send = goal != "first" and spent > _WORTH_SENDING and self._favours_search()
            for points, total, values, _, taken in branches.explore(bound, _turn(spent), may_send):
                tally.add(goal, points, total)
                tally.add_values(values)
                steps += taken
            if goal == "first":
                bound = self._skipped + self._wanted - len(tally.values)
            elif goal == "least" and tally.points:
                bound = tally.total
            if not branches or (goal == "first" and bound <= 0):
                return tally
            left, spent = branches.share, spent + steps
            guess = left / (before - left) * steps / spent if before > left else math.inf
            self._outlook = min(guess, 2 * self._outlook)  # one turn without progress says little
            checkpoint("thousandths of a search" if self._favours_search() else None, int(1000 * (1 - left)), 1000)
            yield steps * (1 if self._favours_search() else _HANDICAP)

    def _by_skipping(self) -> Generator[int, None, Tally]:
        """Skips points by counting them."""

        def count(problem: Problem) -> Generator[int, None, int]:
            part = Contest(problem._replace(outputs=()), "count")
            tally = yield from part._by_either()
            self._outlook = 0 if part._is_sorting else self._outlook  # a kept diagram cannot sort its states
            return tally.points

        problem, skipped = yield from narrowed(self._problem, self._skipped, count)
        found = yield from Contest(problem, "first", min(skipped, FEW_SKIPPED), self._wanted)._by_either()
        return Tally(values=found.values)

    def _by_either(self) -> Generator[int, None, Tally]:
        """Both methods as one, for a question that is only a step of another."""
        return _shared({self.by_search(): 1, self.by_diagram(): 1})


def _shared(odds: dict[_Method, float], waits: Mapping[_Method, int] = {}) -> _Method:
    """Several methods as one. Each pays for a step as its odds say, which may change on the way. Some wait at first."""
    charged: dict[_Method, float] = {method: waits.get(method, 0) for method in sorted(odds, key=odds.__getitem__)}
    while charged:
        method = min(charged, key=charged.__getitem__)
        try:
            steps = next(method)
        except UnsuitedError:
            del charged[method]
        except StopIteration as end:
            tally: Tally = end.value
            return tally
        else:
            charged[method] += steps * odds[method]
            yield steps
    raise UnsuitedError


def _points_on_paths(problem: Problem, sweep: Any, skipped: int, wanted: int) -> list[Vector]:
    paths: list[Vector] = sweep.paths(skipped, min(wanted, MAX_LIST_LENGTH))
    if not paths or problem.outputs == tuple(range(len(paths[0]))):
        return paths
    hidden = [low for low, _ in problem.box[len(paths[0]) :]]
    return [problem.outputs_at([*path, *hidden]) for path in paths]


def _turn(spent: int) -> int:
    return min(max(spent // 4, _SHORTEST_TURN), _LONGEST_TURN)
