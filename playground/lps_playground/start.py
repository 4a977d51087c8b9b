"""Fits lps to the browser, once, before the first script."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable

from . import reduction, runner


class _LateSympy:
    """Has SymPy fetched when it is first imported. It is large, and few scripts need it."""

    def __init__(self, fetch: Callable[[], None]) -> None:
        self._fetch = fetch

    def find_spec(self, name: str, *_: object) -> None:
        if name == "sympy":
            self._fetch()
            importlib.invalidate_caches()


def prepare(fetch_sympy: Callable[[], None]) -> None:
    """The small count at the end builds the parser's tables, while the user is still reading."""
    sys.set_int_max_str_digits(0)
    sys.meta_path.insert(0, _LateSympy(fetch_sympy))
    reduction.install()
    runner.run("count(1..2)", lambda message: None)
