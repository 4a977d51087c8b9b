"""Finds the compiled modules, and says when the Python twins serve instead."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import cache, wraps
from importlib import import_module
from types import ModuleType
from typing import Any, TypeVar, cast

from ..control import MILLISECOND, listeners, settings, warn

Twin = TypeVar("Twin", bound=Callable[..., Any])

_SLOW = 500 * MILLISECOND  # of work without the kernel, after which the user is told; it takes a second or two


def compiled(name: str) -> ModuleType | None:
    """The extension built from NAME_module.cpp; None if it was not built or LPS_KERNEL is `python`."""
    return None if os.environ.get("LPS_KERNEL") == "python" else _load(name)


def twin_of(name: str) -> Callable[[Twin], Twin]:
    """Marks a function that gives way to its namesake in an extension, if that is in use. It takes no keywords."""

    def mark(twin: Twin) -> Twin:
        function = twin.__name__

        @wraps(twin)
        def either(*arguments: Any) -> Any:
            module = compiled(name)
            return twin(*arguments) if module is None else getattr(module, function)(*arguments)

        return cast(Twin, either)

    return mark


@cache
def _load(name: str) -> ModuleType | None:
    try:
        return import_module(f"._{name}", __package__)
    except ImportError:
        _watch_for_slowness()
        return None


@cache
def _watch_for_slowness() -> None:
    """Has the first slow query say that the kernel is missing."""
    steps = 0

    def count(more: int) -> None:
        nonlocal steps
        steps += more
        if steps > _SLOW and settings().hear is not None:
            listeners.remove(count)
            warn(
                "the compiled kernel is missing, so lps computes in Python, which can be hundreds of times slower",
                "install lps from a wheel, or again with GCC or Clang at hand; `pip install -v` shows what fails",
            )

    listeners.append(count)
