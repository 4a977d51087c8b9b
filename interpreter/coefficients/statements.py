"""Expressions from plain data, which is how a node holds them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from . import expressions as ex
from .conversion import choice, of_set
from .kinds import term_of


def read(data: Any, named: Sequence[Any]) -> Any:
    """The expression of a tuple that holds the name of its class and then its fields.

    "InSet" and "Called" have the position of a set or a formula among the `named` ones, and a point.
    """
    if not isinstance(data, tuple):
        return data
    parts = [read(part, named) for part in data]
    match parts:
        case "InSet", position, point:
            return of_set(named[position], point)
        case "Called", position, point:
            is_whole = [ex.Sign(ex.Remainder(entry, ex.number(1)), "==") for entry in point]
            is_inside = ex.all_of([*is_whole, of_set(named[position].domain.points, point)])
            outside = ex.Undefined("the argument is outside the domain of the formula that is called")
            return choice(is_inside, term_of(named[position], point), outside)
        case str(name), *fields:
            return getattr(ex, name)(*fields)
    return tuple(parts)
