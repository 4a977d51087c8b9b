"""Lattice-point sets, counted, cut and summed exactly without being listed.

>>> import lps
>>> lps.evaluate("count(1..n)", n=10)
10
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import AssertionFailedError, InputError, InternalError, LimitError, LpsError, LpsWarning, UnsupportedError

if TYPE_CHECKING:
    from .api.functions import Function, QuasiPolynomial
    from .api.series import Series
    from .api.session import Session, evaluate
    from .api.sets import Set

__all__ = [
    "AssertionFailedError", "Function", "InputError", "InternalError", "LimitError", "LpsError", "LpsWarning",
    "QuasiPolynomial", "Series", "Session", "Set", "UnsupportedError", "evaluate",
]  # fmt: skip

_MODULES = {
    "Function": "functions",
    "QuasiPolynomial": "functions",
    "Series": "series",
    "Session": "session",
    "Set": "sets",
    "evaluate": "session",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """The API is imported on first use, so that the command does not wait for it."""
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".api.{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext lps` calls."""
    from .cli.notebook import register

    register(shell)
