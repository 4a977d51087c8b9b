"""How the compiler asks the evaluator for a value that it needs, as for the end of `0..frobenius(S)`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from ..dag.node import Node, interned
from ..evaluator.walk import Evaluator, Store

_current: ContextVar[tuple[Evaluator, list[Node]]] = ContextVar("evaluator")


@contextmanager
def answered_by(evaluator: Evaluator, asked: list[Node]) -> Iterator[None]:
    """Within the block, questions go to this evaluator, and their nodes are appended to a list."""
    token = _current.set((evaluator, asked))
    try:
        yield
    finally:
        _current.reset(token)


def value_of(node: Node) -> Any:
    """The value of a node."""
    evaluator, asked = _current.get()
    asked.append(node)
    return evaluator.value(node)


def ask(operation: str, *children: Node, payload: Any = None) -> Any:
    """The answer to a query."""
    return value_of(interned(operation, children, payload))


def store() -> Store | None:
    """Where answers are kept from one run to the next, if anywhere."""
    return _current.get()[0].store
