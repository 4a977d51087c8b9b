"""The diagram and the search as methods of a race. Each yields the steps that it is charged, and returns a tally.

Neither cost is known in advance, but the search can guess what it has left, and the diagram sees whether its states
merge. The one that looks worse is charged more for a step, so it gets a small share of the time.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ..control import checkpoint, record, settings
from ..errors import LimitError
from ..kernel.diagrams import layers, search
from ..kernel.diagrams.search import Branch, Findings, Goal
from ..kernel.native import compiled
from ..limits import MAX_LIST_LENGTH
from ..linear import Vector
from ..race import UnsuitedError
from .digits import in_digits
from .ordering import narrow_order
from .problem import Problem, fits_words, volume
from .schedule import Schedule, scheduled

ROOM = 1 << 26
"""The words that a layer may take. A sweep holds a few times as many."""

_SHORTEST_TURN = 10**6  # a step is about a nanosecond
_LONGEST_TURN = 10**8  # long enough that starting the threads costs nothing
_STEPS_TO_PLAN = 50_000  # for each gate and operand
_HANDICAP = 16
_NEAR = 4  # a search that has only this many times its work so far before it is the favourite
_FAR = 10**4  # and one that has this many times is not, whatever the diagram does
_MERGING = 1.5  # edges for each state, from which on a diagram does better than a tree
_FEW_SKIPPED = 1000
_WORTH_SENDING = 10**8
_STEPS_ON_A_WORKER = 2 * 10**9
_BATCHES = 64


@dataclass
class Tally:
    """The number of points; the sum or the least of the objective; the values of the outputs. See `search.Goal`."""

    points: int = 0
    total: int = 0
    values: dict[Vector, None] = field(default_factory=dict)
    diagram: Callable[[int, int], list[Vector]] | None = None  # if one was kept: some points after some others

    def add(self, goal: Goal, points: int, total: int, values: Sequence[Vector]) -> None:
        """Take in what was found in another part of the box."""
        if goal != "least":
            self.points, self.total = self.points + points, self.total + total
        elif points and (not self.points or total < self.total):
            self.points, self.total = 1, total
        self.values.update(dict.fromkeys(values))
        if len(self.values) > MAX_LIST_LENGTH:
            raise LimitError(f"this needs a list of more points than the limit of {MAX_LIST_LENGTH}")


class Contest:
    """A question to a problem, and what the two methods have learned about their chances."""

    def __init__(self, problem: Problem, goal: Goal, skipped: int = 0, wanted: int = 0) -> None:
        """For the goal "first", some points are wanted after some that are skipped."""
        self._problem, self._order = in_digits(problem) or (problem, None)
        self._goal, self._skipped, self._wanted = goal, skipped, wanted
        self._outlook = math.inf  # the work that the search has left, in multiples of what it has done
        self._is_merging, self._is_sweeping = True, True

    def _favours_search(self) -> bool:
        return not self._is_sweeping or self._outlook < (_NEAR if self._is_merging else _FAR)

    def by_diagram(self) -> Generator[int, None, Tally]:
        """Layer by layer, with equal states merged."""
        problem, goal, tally = self._problem, self._goal, Tally()
        planning = _STEPS_TO_PLAN * sum(1 + len(gate.operands) for gate in problem.gates)
        yield min(planning // 8, volume(problem.box) * _STEPS_TO_PLAN)
        while self._favours_search() and planning > 0:
            planning -= _SHORTEST_TURN // _HANDICAP * 4
            yield _SHORTEST_TURN
        is_objective = goal in ("sum", "least")
        if goal == "first":
            schedule = scheduled(problem._replace(outputs=()), range(problem.variables), False)
        else:
            schedule = scheduled(problem, self._order or narrow_order(problem, is_objective), is_objective)
        if schedule is None:
            return tally
        sweep = yield from self._swept(schedule)
        if goal == "first":
            tally.diagram = partial(_points_on_paths, problem, sweep)
            tally.add(goal, 0, 0, tally.diagram(self._skipped, self._wanted))
        elif goal == "values":
            tally.add(goal, 0, 0, [schedule.read(state) for state, _, _ in sweep.ends])
        else:
            for _, points, gained in sweep.ends:
                tally.add(goal, points, gained + points * schedule.least_gain, ())
        return tally

    def _swept(self, schedule: Schedule) -> Generator[int, None, Any]:
        kernel = (schedule.is_narrow and compiled("diagrams")) or layers
        goal = {"first": "paths", "values": "count"}.get(self._goal, self._goal)
        sweep, spent = kernel.Sweep(schedule.layers, schedule.words, goal, ROOM), 0
        while True:
            try:
                steps = sweep.advance(_turn(spent), settings().jobs)
            except OverflowError:
                self._is_sweeping = False
                raise UnsuitedError from None
            if sweep.is_done:
                record(states=sweep.states)
                return sweep
            checkpoint("states", sweep.states)
            spent, self._is_merging = spent + steps, sweep.edges > _MERGING * sweep.states
            yield steps * (_HANDICAP if self._favours_search() else 1)

    def by_search(self) -> Generator[int, None, Tally]:
        """Depth first, with propagation."""
        problem, goal, tally = self._problem, self._goal, Tally()
        if self._skipped > _FEW_SKIPPED:
            return (yield from self._by_halving())
        network, spent, left = _network(problem), 0, 1.0
        branches: list[Branch] = [([search.whole(*ends) for ends in problem.box], left)]
        beyond = problem.spans()[problem.outputs[0]][1] + 1 if goal == "least" else 0
        while True:
            bound = self._skipped + self._wanted - len(tally.values) if goal == "first" else beyond
            bound = tally.total if goal == "least" and tally.points else bound
            if settings().executor and goal != "first" and spent > _WORTH_SENDING and self._favours_search():
                found = _on_cluster(network, problem, branches, goal, bound)
            else:
                found = [network.explore(branches, goal, bound, _turn(spent), settings().jobs)]
            for points, total, values, _, _ in found:
                tally.add(goal, points, total, values)
            branches, steps = [branch for part in found for branch in part[3]], sum(part[4] for part in found)
            if not branches or (goal == "first" and len(tally.values) >= self._skipped + self._wanted):
                tally.values = dict.fromkeys(list(tally.values)[self._skipped :])
                return tally
            before, left, spent = left, math.fsum(share for _, share in branches), spent + steps
            guess = left / (before - left) * steps / spent if before > left else math.inf
            self._outlook = min(guess, 2 * self._outlook)  # one turn without progress says little
            checkpoint("per mille of the search", int(1000 * (1 - left)), 1000)
            yield steps * (1 if self._favours_search() else _HANDICAP)

    def _by_halving(self) -> Generator[int, None, Tally]:
        """Skips points by counting them, in one half of a variable's values after another."""
        problem, skipped = self._problem, self._skipped
        while skipped > _FEW_SKIPPED and problem.variables:
            low, high = problem.box[0]
            lower = problem.with_first(low, middle := (low + high) // 2)
            points = (yield from Contest(lower._replace(outputs=()), "count").by_either()).points
            problem, skipped = (
                (lower, skipped) if skipped < points else (problem.with_first(middle + 1, high), skipped - points)
            )
        found = yield from Contest(problem, "first", min(skipped, _FEW_SKIPPED), self._wanted).by_either()
        return Tally(values=found.values)

    def by_either(self) -> Generator[int, None, Tally]:
        """Both methods as one, for a question that is only a step of another."""
        charged = {self.by_search(): 0, self.by_diagram(): 0}
        while True:
            method = min(charged, key=charged.__getitem__)
            try:
                charged[method] += (steps := next(method))
            except UnsuitedError:
                del charged[method]
            except StopIteration as end:
                tally: Tally = end.value
                return tally
            else:
                yield steps


def _points_on_paths(problem: Problem, sweep: Any, skipped: int, wanted: int) -> list[Vector]:
    paths: list[Vector] = sweep.paths(skipped, wanted)
    return paths if problem.is_its_own_point else [problem.outputs_at(path) for path in paths]


def _turn(spent: int) -> int:
    return min(max(spent // 4, _SHORTEST_TURN), _LONGEST_TURN)


def _network(problem: Problem) -> Any:
    spans = problem.spans()
    is_narrow = all(fits_words(gate, own, spans) for gate, own in zip(problem.gates, spans, strict=True))
    return ((is_narrow and compiled("diagrams")) or search).Network(problem.gates, problem.conditions, problem.outputs)


def _on_cluster(network: Any, problem: Problem, branches: list[Branch], goal: Goal, bound: int) -> list[Findings]:
    """One round of the workers. The largest branches are first split here, until there are enough to go round."""
    executor, found = settings().executor, []
    assert executor is not None
    while 0 < len(branches) < 4 * _BATCHES and len(found) < 16 * _BATCHES:
        branches.sort(key=lambda branch: branch[1])
        points, total, values, parts, steps = network.explore([branches.pop()], goal, bound, 0, 1)
        found.append((points, total, values, list[Branch](), steps))
        branches += parts
    batches = [(problem, branches[first::_BATCHES], goal, bound) for first in range(min(_BATCHES, len(branches)))]
    record(batches=len(batches))
    return found + executor.map(search_batch, batches)


def search_batch(batch: tuple[Problem, list[Branch], Goal, int]) -> Findings:
    """A worker's task, on one thread. What it leaves after some seconds is shared out again."""
    problem, branches, goal, bound = batch
    findings: Findings = _network(problem).explore(branches, goal, bound, _STEPS_ON_A_WORKER, 1)
    return findings
