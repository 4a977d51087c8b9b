"""Finds the method that computes a node from the values of its children.

Each subject has a module with a table METHODS. It is imported when an operation is not found in those before it,
so a plain count loads no code for series.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

from ...errors import InternalError

STORED = frozenset(
    """count contains is_empty is_finite is_subset are_equal sum minimum least_point greatest_point first_points nth
    hull_points coefficient evaluate equal_series equal_quasi_polynomials quasi_value period volume lattice_width
    terms series_exists series_text quasi_text vertices from_generators dilate interior
    """.split()  # noqa: SIM905
)
"""The queries whose answers are plain data: None, booleans, numbers, text, polyhedra, and sequences of them."""

Method = Callable[..., Any]

_SUBJECTS = ("sets", "shapes", "series", "algebra")


@cache
def method_for(operation: str) -> Method:
    """The function that takes a node and the values of its children to the value of the node."""
    for subject in _SUBJECTS:
        if method := import_module(f".{subject}", __package__).METHODS.get(operation):
            found: Method = method
            return found
    raise InternalError(f"no method computes `{operation}`")
