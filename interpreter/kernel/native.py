"""Finds the compiled modules, and says when the Python twins serve instead."""

from __future__ import annotations

import os
from functools import cache
from importlib import import_module
from types import ModuleType


def compiled(name: str) -> ModuleType | None:
    """The extension built from NAME_module.cpp; None if it was not built or LPS_KERNEL is `python`."""
    return None if os.environ.get("LPS_KERNEL") == "python" else _load(name)


@cache
def _load(name: str) -> ModuleType | None:
    try:
        return import_module(f"._{name}", __package__)
    except ImportError:
        return None
