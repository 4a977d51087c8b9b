"""Values as text and as JSON. Sets and series are computed here, so a driver must be active."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import Any

from flint import fmpz

from ..control import checkpoint
from ..dag.asking import ask
from ..errors import InputError
from ..symmetry.groups import Group
from . import expect, listing
from .arithmetic.decimals import FixedPoint
from .values import FormulaValue, Function, SeriesValue, SetValue, Value, is_sequence, point_of

_LISTED = 100
_FIRST = 8

_noted: ContextVar[dict[str, FormulaValue] | None] = ContextVar("noted_formulas", default=None)


class Line(str):
    """What `print` gives: a string that is shown without quotes."""


def shown(value: Value) -> str:
    """The value on one line."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return str(value if value.bit_length() < 2000 else fmpz(value))
    if isinstance(value, FixedPoint):
        return value.text
    if isinstance(value, Fraction):
        return f"{shown(value.numerator)}/{shown(value.denominator)}"
    if isinstance(value, float):
        return "infinity" if value > 0 else "-infinity"
    if isinstance(value, tuple):
        return f"({_items(value)})"
    if isinstance(value, list):
        checkpoint()
        return f"[{_items(value)}]"
    if isinstance(value, str):
        return str(value) if isinstance(value, Line) else f'"{value}"'
    if isinstance(value, Function):
        return f"the function {value.signature}"
    if isinstance(value, SetValue):
        return value.expression or _set_text(value)
    if isinstance(value, Group):
        return _group_text(value)
    if isinstance(value, SeriesValue):
        return str(ask("series_text", value.node))
    text = str(ask("formula_text", expect.known(value, "what is printed").node, payload=value.names))
    if (noted := _noted.get()) is not None:
        noted[text] = value
    return text


@contextmanager
def noting_formulas() -> Iterator[dict[str, FormulaValue]]:
    """Within the block each formula that is shown is entered under its text."""
    noted: dict[str, FormulaValue] = {}
    token = _noted.set(noted)
    try:
        yield noted
    finally:
        _noted.reset(token)


def _group_text(group: Group) -> str:
    """Its generators, as they are read."""
    has_none = group.dimension and not group.permutations and not group.maps
    permutations = [tuple(range(group.dimension or 0))] if has_none else group.permutations
    parts = [shown(point_of([place + 1 for place in permutation])) for permutation in permutations]
    for mapping in group.maps:
        matrix, shift = shown([list(row[1:]) for row in mapping]), [row[0] for row in mapping]
        parts.append(f"affine_group({matrix}, {shown(point_of(shift))})" if any(shift) else matrix)
    for alphabet in group.alphabets:
        is_range = alphabet[-1] - alphabet[0] < len(alphabet)
        text = f"{shown(alphabet[0])}..{shown(alphabet[-1])}" if is_range else f"{{{_items(alphabet)}}}"
        parts.append(f"value_group({text})")
    return f"group({', '.join(parts)})"


def _items(values: Any) -> str:
    return ", ".join([shown(value) for value in values])


def _size_and_points(value: SetValue) -> tuple[int | None, list[Value]]:
    """The size, and all points of a small set or the first of a larger one, if it has first ones."""
    size = listing.size(expect.any_set(value, "printing a set"))
    if size is not None:
        return size, listing.first_points(value, size if size <= _LISTED else _FIRST) if size else []
    try:
        return None, listing.first_points(value, _FIRST)
    except InputError:
        return None, []


def _set_text(value: SetValue) -> str:
    size, points = _size_and_points(value)
    if size == len(points):
        return f"{{{_items(points)}}}"
    space = "Z" if value.dimension == 1 else f"Z^{value.dimension}"
    description = f"an infinite set in {space}" if size is None else f"a set of {shown(size)} points in {space}"
    return f"{description}: {{{_items(points)}, ...}}" if points else f"{description}, with no first point"


def as_json(value: Value) -> Any:
    """The value as JSON data. Numbers are strings, so that no reader rounds them."""
    if isinstance(value, bool | str):
        return value
    if is_sequence(value):
        return [as_json(item) for item in value]
    if isinstance(value, SetValue):
        size, points = _size_and_points(value)
        return {
            "dimension": value.dimension,
            "size": "infinity" if size is None else shown(size),
            "points": as_json(points),
        } | ({"expression": value.expression} if value.expression else {})
    return shown(value)
