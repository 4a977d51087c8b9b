"""What the Python objects for sets, series and functions share."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from importlib import import_module
from typing import Any, ClassVar, Protocol, Self

from ..compiler.printing import shown
from ..compiler.values import Value
from .tracebacks import with_brief_methods


class Owner(Protocol):
    """The session, as its objects see it."""

    def _computing(self, patience: float | None = None) -> AbstractContextManager[None]: ...

    def _apply(self, operation: Callable[..., Value], *operands: object) -> Any: ...

    def _reduced(self, value: Value) -> tuple[Any, ...]: ...

    def evaluate(self, text: str, /) -> Any: ...

    def call(self, function: str | Handle, /, *arguments: object) -> Any: ...


@with_brief_methods
class Handle:
    """A value that is computed when it is asked about, by the session that made it."""

    __array_ufunc__ = None  # NumPy and SymPy leave `matrix * S` to S
    _op_priority = 100.0

    _new_session: ClassVar[Callable[[], Owner]]  # set by session.py, since a session is what makes these objects
    _session: Owner
    _value: Value

    def __init_subclass__(cls) -> None:
        with_brief_methods(cls)

    def __init__(self, *_: object) -> None:
        raise TypeError(f"an lps.{type(self).__name__} comes from lps.evaluate or from a function of the library")

    @classmethod
    def _of(cls, session: Owner, value: Value) -> Self:
        handle = object.__new__(cls)
        handle._session, handle._value = session, value
        return handle

    def export(self, format: str) -> str:
        """The whole value as text in a format of `lps export`, such as "lps", "isl" or "latex"."""
        from .export import exported

        with self._session._computing():
            return exported(self._value, format)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._session._reduced(self._value)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __repr__(self) -> str:
        with self._session._computing():
            return shown(self._value)

    def _sympy_(self) -> Any:
        """What `sympy.sympify` calls."""
        if not hasattr(self, "to_sympy"):
            raise import_module("sympy").SympifyError(self)
        return self.to_sympy()
