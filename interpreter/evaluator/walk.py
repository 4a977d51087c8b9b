"""The walk over the DAG that computes each node once."""

from __future__ import annotations

import time
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from ..control import Work, afresh, checkpoint, configured, settings
from ..dag.asking import Store, Trace, answered_by
from ..dag.node import Node
from .methods import method_for

_SHOWN_CHILD = {"gf": 0, "formula_count": 1, "formula_least": 1, "formula_sum": 1, "formula_domain_text": 0}
"""The child of an operation whose cells show in what is printed: in the terms of a series, or of a formula."""


@dataclass(slots=True)
class Record:
    """How the value of a node came about. Sets are lazy, so their work is done while a query above them runs."""

    work: Work
    seconds: float = 0.0
    hits: int = 0  # how often the value was used again
    from_store: bool = False
    trace: Trace = field(default_factory=list)  # what the planner asked and decided for it


def needed(node: Node) -> tuple[Node, ...]:
    """The children whose values a node takes. The planner reads a condition, and the sets in it, as nodes."""
    return () if node.operation in ("condition", "polyhedron") else node.children


def _shown(node: Node) -> Node | None:
    """The set that a node must get afresh, since its cells depend on the winners of races and on what is known."""
    if node.operation not in _SHOWN_CHILD or settings().is_afresh:
        return None
    child = node.children[_SHOWN_CHILD[node.operation]]
    return None if child.operation in ("polyhedron", "points") else child


class Evaluator:
    """Computes nodes and remembers their values. An interrupted walk keeps all that it had finished."""

    def __init__(self, store: Store | None = None) -> None:
        self.store = store
        self.records: dict[Node, Record] = {}
        self.evaluations: Counter[str] = Counter()
        self._values: dict[Node, Any] = {}

    def value(self, root: Node) -> Any:
        """The value of a node: a LatticeSet, a Series, a quasi-polynomial or the answer of a query."""
        pending = [(root, False)]
        while pending:
            node, is_ready = pending.pop()
            if node in self._values:
                self.records[node].hits += 1
            elif is_ready:
                (self._compute_afresh if _shown(node) else self._compute)(node)
            elif not self._load(node):
                pending.append((node, True))
                shown = _shown(node)
                pending += [(child, False) for child in reversed(needed(node)) if child is not shown]
        return self._values[root]

    def known(self, node: Node) -> Any:
        """The value of a node that has a record. Looking does not count as a use."""
        return self._values[node]

    def _load(self, node: Node) -> bool:
        if self.store is None or not method_for(node.operation).is_query or (found := self.store.load(node)) is None:
            return False
        self.records[node] = Record(Work(), from_store=True)
        (self._values[node],) = found
        return True

    def _compute_afresh(self, node: Node) -> None:
        """A new evaluator finds the set, so that no earlier query, asked or cached, changes its cells."""
        other, shown = Evaluator(), _shown(node)
        for child in needed(node):
            if child is not shown:
                other._values[child], other.records[child] = self._values[child], Record(Work())
        with afresh():
            other.value(node)
        for found, value in other._values.items():
            if found not in self._values:
                self._values[found], self.records[found] = value, other.records[found]
        self.evaluations.update(other.evaluations)
        if self.store is not None and method_for(node.operation).is_query:
            self.store.save(node, (self._values[node],))

    def _compute(self, node: Node) -> None:
        checkpoint()
        method, is_query = method_for(node.operation)  # before the clock starts, since it may import a module
        work, trace, start = Work(), Trace(), time.perf_counter()
        with configured(work=work), answered_by(self, trace):
            value = method(node, *[self._values[child] for child in needed(node)])
        self.records[node] = Record(work, time.perf_counter() - start, trace=trace)
        self._values[node] = value
        self.evaluations[node.operation] += 1
        if self.store is not None and is_query:
            self.store.save(node, (value,))
