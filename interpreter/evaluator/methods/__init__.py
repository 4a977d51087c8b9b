"""Finds the method that computes a node from the values of its children.

Each subject has a module with two tables. The answers of its QUERIES are plain data, which `--cache` keeps: None,
booleans, numbers, text, polyhedra, and sequences of them. Its METHODS make sets, series and the like. A module is
imported only when an operation starts with its name or is not found before it, so a count loads no code for series.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from ...errors import InternalError

Method = Callable[..., Any]

_SUBJECTS = (
    "sets",
    "shapes",
    "series",
    "algebra",
    "diagram",
    "symmetry",
    "formula",
    "moves",
    "quantifiers",
    "constructions",
    "sequence",
)


class Found(NamedTuple):
    """The function that takes a node and the values of its children to the value of the node."""

    method: Method
    is_query: bool


def for_any_series(name: str, method: Method) -> Method:
    """A method for short series that leaves those with another denominator to `sequences`, which is slow to load."""

    def either(node: Any, *operands: object) -> object:
        if not any(hasattr(operand, "is_series") for operand in operands):
            return method(node, *operands)
        return import_module(".sequence", __package__).ON_RATIONAL_SERIES[name](node, *operands)

    return either


@cache
def method_for(operation: str) -> Found:
    """How an operation is computed."""
    for subject in sorted(_SUBJECTS, key=lambda subject: not operation.startswith(subject)):
        tables = import_module(f".{subject}", __package__)
        if operation in tables.QUERIES:
            return Found(tables.QUERIES[operation], is_query=True)
        if operation in tables.METHODS:
            return Found(tables.METHODS[operation], is_query=False)
    raise InternalError(f"no method computes `{operation}`")
