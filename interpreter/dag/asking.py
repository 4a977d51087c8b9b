"""How the compiler and the planner ask the evaluator for a value, as for the end of `0..frobenius(S)`."""

from __future__ import annotations

from contextvars import ContextVar
from typing import Any, NamedTuple, Protocol

from .node import Node, interned


class Store(Protocol):
    """Keeps the answers of queries from one run to the next. An answer is wrapped in a tuple of one item."""

    def load(self, node: Node) -> Any:
        """What was saved for a node, or None."""

    def save(self, node: Node, value: Any) -> None:
        """Keep the answer for a node."""


class Answerer(Protocol):
    """What computes nodes: the evaluator, as the layers below it see it."""

    store: Store | None

    def value(self, root: Node) -> Any:
        """The value of a node."""


class Decision(NamedTuple):
    """A question to the planner in a few words, the methods that applied, and the one that answered."""

    question: str
    candidates: tuple[str, ...]
    winner: str


Trace = list[Node | Decision]
"""What was asked on the way to one answer, in order. `explain` shows it."""

_current: ContextVar[tuple[Answerer, Trace]] = ContextVar("evaluator")


class answered_by:
    """Within the block, questions go to this evaluator, and are appended to the trace."""

    __slots__ = ("_pair", "_token")

    def __init__(self, evaluator: Answerer, trace: Trace) -> None:
        self._pair = evaluator, trace

    def __enter__(self) -> None:
        self._token = _current.set(self._pair)

    def __exit__(self, *_: object) -> None:
        _current.reset(self._token)


def answerer() -> Answerer:
    """The evaluator in force, for a lazy value that will ask it later."""
    return _current.get()[0]


def value_of(node: Node) -> Any:
    """The value of a node."""
    evaluator, trace = _current.get()
    trace.append(node)
    return evaluator.value(node)


def ask(operation: str, *children: Node, payload: Any = None) -> Any:
    """The answer to a query."""
    return value_of(interned(operation, children, payload))


def note(decision: Decision) -> None:
    """Add a decision of the planner to the trace."""
    _current.get()[1].append(decision)
