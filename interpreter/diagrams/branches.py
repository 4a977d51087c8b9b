"""The open branches of a depth-first search, which threads or the workers of a cluster explore in turns."""

from __future__ import annotations

import math
from typing import Any

from ..control import Executor, record, settings
from ..kernel.diagrams import search
from ..kernel.diagrams.search import Branch, Findings, Goal
from ..kernel.native import compiled
from .problem import Problem, fits_words

_STEPS_ON_A_WORKER = 2 * 10**9  # about two seconds
_BATCHES = 64
_BRANCHES_A_BATCH = 4  # their sizes differ widely
_MOST_SPLITS = 1000


class Branches:
    """What is left of a search."""

    def __init__(self, problem: Problem, goal: Goal) -> None:
        self._problem, self._goal, self._network = problem, goal, _network(problem)
        self._open: list[Branch] = [([search.whole(*ends) for ends in problem.box], 1.0)]

    def __len__(self) -> int:
        return len(self._open)

    @property
    def share(self) -> float:
        """Which part of the tree is left, by a rough guess."""
        return math.fsum(share for _, share in self._open)

    def explore(self, bound: int, steps: int, may_send: bool) -> list[Findings]:
        """One turn, of so many steps on this machine; see `search.Network.explore`."""
        if may_send and (executor := settings().executor) is not None:
            found = self._on_cluster(executor, bound)
        else:
            found = [self._network.explore(self._open, self._goal, bound, steps, settings().jobs)]
        self._open = [branch for _, _, _, branches, _ in found for branch in branches]
        return found

    def _on_cluster(self, executor: Executor, bound: int) -> list[Findings]:
        """The largest branches are first split here, until there are enough to go round."""
        branches, found = self._open, list[Findings]()
        while 0 < len(branches) < _BRANCHES_A_BATCH * _BATCHES and len(found) < _MOST_SPLITS:
            branches.sort(key=lambda branch: branch[1])
            points, total, values, parts, steps = self._network.explore([branches.pop()], self._goal, bound, 0, 1)
            found.append((points, total, values, [], steps))
            branches += parts
        firsts = range(min(_BATCHES, len(branches)))
        record(batches=len(firsts))
        return found + executor.map(
            search_batch, [(self._problem, branches[k::_BATCHES], self._goal, bound) for k in firsts]
        )


def _network(problem: Problem) -> Any:
    spans = problem.spans()
    is_narrow = all(fits_words(gate, own, spans) for gate, own in zip(problem.gates, spans, strict=True))
    return ((is_narrow and compiled("diagrams")) or search).Network(problem.gates, problem.conditions, problem.outputs)


def search_batch(batch: tuple[Problem, list[Branch], Goal, int]) -> Findings:
    """A worker's task, on one thread. What it leaves after some seconds is shared out again."""
    problem, branches, goal, bound = batch
    findings: Findings = _network(problem).explore(branches, goal, bound, _STEPS_ON_A_WORKER, 1)
    return findings
