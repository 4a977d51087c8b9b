"""What the Python objects for sets, series and functions share."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, Protocol

from ..compiler.printing import shown
from ..compiler.values import Value


class Owner(Protocol):
    """The session, as its objects see it."""

    def _computing(self, patience: float | None = None) -> AbstractContextManager[None]: ...

    def _apply(self, operation: Callable[..., Value], *operands: object) -> Any: ...

    def call(self, function: str | Handle, /, *arguments: object) -> Any: ...


class Handle:
    """A value that is computed when it is asked about, by the session that made it."""

    __array_ufunc__ = None  # NumPy and SymPy leave `matrix * S` to S
    _op_priority = 100.0

    def __init__(self, session: Owner, value: Value) -> None:
        self._session = session
        self._value = value

    def __repr__(self) -> str:
        with self._session._computing():
            return shown(self._value)
