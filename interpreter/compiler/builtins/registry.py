"""The tables of built-in functions and constants."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TypeVar

from ...polyhedra.polyhedron import Polyhedron
from ..arithmetic.set_algebra import from_shape
from ..loops import Loop
from ..names.definitions import Builtin
from ..values import Value

Run = TypeVar("Run", bound=Callable[..., Value])

BUILTINS: dict[str, Builtin] = {}

CONSTANTS: dict[str, tuple[Value, str]] = {
    "N": (from_shape(Polyhedron(1, ((0, 1),))), "The integers from 0 on; `ℕ` means them even if `N` is redefined."),
    "Z": (from_shape(Polyhedron(1)), "All integers; `ℤ` means them even if `Z` is redefined."),
    "true": (True, "The value of a condition that holds."),
    "false": (False, "The value of a condition that fails."),
    "infinity": (math.inf, "The size of an infinite set, and the end of an unbounded one. It can be compared."),
}


def builtin(signature: str, over_loop: Callable[[Loop], Value] | None = None) -> Callable[[Run], Run]:
    """Add a function to the library, under the name in its signature."""

    def register(run: Run) -> Run:
        function = Builtin(signature, run, over_loop)
        BUILTINS[function.name] = function
        return run

    return register
