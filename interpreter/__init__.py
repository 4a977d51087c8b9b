"""Lattice-point sets, counted, cut and summed exactly without being listed.

>>> import lps
>>> lps.evaluate("count(1..n)", n=10)
10
>>> lps.frobenius(6, 9, 20)
43
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import AssertionFailedError as AssertionFailedError
from .errors import InputError as InputError
from .errors import InternalError as InternalError
from .errors import LimitError as LimitError
from .errors import LpsError as LpsError
from .errors import LpsWarning as LpsWarning
from .errors import UnsupportedError as UnsupportedError

_MODULES = {
    "Formula": "functions",
    "Function": "functions",
    "Group": "groups",
    "QuasiPolynomial": "functions",
    "Series": "series",
    "Session": "session",
    "Set": "session",
    "evaluate": "session",
}

if TYPE_CHECKING:
    from .api.functions import Formula as Formula
    from .api.functions import Function as Function
    from .api.functions import QuasiPolynomial as QuasiPolynomial
    from .api.groups import Group as Group
    from .api.library_stub import *  # noqa: F403
    from .api.series import Series as Series
    from .api.session import Session as Session
    from .api.session import evaluate as evaluate
    from .api.sets import Set as Set

    __version__: str
else:
    # The library is left out, so that `from lps import *` does not replace Python's `sum`, `min` and `print`.
    __all__ = sorted([*_MODULES, *(name for name in globals() if name.endswith(("Error", "Warning")))])

    def __getattr__(name: str) -> Any:
        """The API is imported on first use, so that the command does not wait for it."""
        if name in _MODULES:
            return getattr(import_module(f".api.{_MODULES[name]}", __name__), name)
        if name == "__version__":
            return import_module("importlib.metadata").version("lps-lang")
        if name.startswith("_") or import_module("importlib.util").find_spec(f"{__name__}.{name}"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return import_module(".api.library", __name__).member(name)

    def __dir__() -> list[str]:
        return sorted([*__all__, "__version__", *import_module(".api.library", __name__).members()])


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext lps` calls."""
    from .cli.notebook import register

    register(shell)
