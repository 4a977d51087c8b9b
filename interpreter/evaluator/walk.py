"""The walk over the DAG that computes each node once."""

from __future__ import annotations

import time
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from ..control import Work, checkpoint, configured
from ..dag.asking import Store, Trace, answered_by
from ..dag.node import Node
from .methods import method_for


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
                self._compute(node)
            elif not self._load(node):
                pending.append((node, True))
                pending.extend((child, False) for child in reversed(needed(node)))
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
