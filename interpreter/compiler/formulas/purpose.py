"""Whether the text that is being evaluated is the body of a `formula`, where no loop can go value by value."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_is_for_formula: ContextVar[bool] = ContextVar("is_for_formula", default=False)


@contextmanager
def for_formula() -> Iterator[None]:
    """Within the block an optimum is more likely wanted as a formula than for a condition, and a list as a term."""
    token = _is_for_formula.set(True)
    try:
        yield
    finally:
        _is_for_formula.reset(token)


def is_for_formula() -> bool:
    """Whether such a block is open."""
    return _is_for_formula.get()
