"""From Python's, NumPy's, SymPy's and islpy's values to those of the language."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator, KeysView, ValuesView
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any

from ..compiler import expect
from ..compiler.arithmetic import set_algebra
from ..compiler.values import SetValue, Value, is_matrix, is_number, is_sequence, point_of
from ..errors import InputError, LimitError
from ..formats.numbers import parse_number
from ..limits import MAX_DATA_NESTING, MAX_LIST_LENGTH
from ..rationals import simplest
from .handle import Handle
from .islpy_objects import from_islpy, is_islpy_set


class ForeignError(InputError):
    """Data of a type that stands for no value of the language."""


def from_python(data: Any, depth: int = 0) -> Value:
    """The value of the language that some data stands for. Nothing is rounded."""
    if type(data) in (int, bool):
        return data
    if depth > MAX_DATA_NESTING:
        raise LimitError(f"this value is nested more deeply than the limit of {MAX_DATA_NESTING}")
    if isinstance(data, Handle):
        return data._value
    if isinstance(data, str | os.PathLike):
        return str(os.fsdecode(data))
    if is_islpy_set(data):
        return from_islpy(data)
    if isinstance(data, range):
        return _from_range(data)
    if isinstance(data, set | frozenset) or getattr(data, "is_FiniteSet", False) is True:
        return set_algebra.finite_set([from_python(item, depth + 1) for item in data])
    if hasattr(data, "tolist"):  # NumPy's arrays and scalars, and the matrices of SymPy and FLINT
        is_column = getattr(data, "is_Matrix", False) and data.cols == 1
        return from_python(list(data) if is_column else data.tolist(), depth + 1)
    if isinstance(data, list | tuple) or type(data).__name__ == "Tuple":
        return _from_items([from_python(item, depth + 1) for item in data], is_list=isinstance(data, list))
    if isinstance(data, Iterator | KeysView | ValuesView):
        expect.listable(len(items := list(islice(data, MAX_LIST_LENGTH + 1))))
        return from_python(items, depth)
    return _from_number(data)


def set_from_python(data: Any) -> SetValue:
    """A set, or the set of the items of any collection."""
    value = from_python(list(data) if isinstance(data, tuple) else data)
    return set_algebra.finite_set(value) if is_sequence(value) else expect.any_set(value, "the argument")


def point_from_python(data: Any, dimension: int | None) -> Value | None:
    """The point that some data stands for, or None if it is no point of this dimension. None fits any."""
    if isinstance(data, float) and not data.is_integer():
        return None
    try:
        value = from_python(data)
    except ForeignError:
        return None
    entries = (
        [entry for row in value for entry in row] if is_matrix(value) else value if is_sequence(value) else [value]
    )
    return point_of(entries) if all(map(is_number, entries)) and dimension in (None, len(entries)) else None


def _from_items(items: list[Value], is_list: bool) -> Value:
    """A tuple of numbers is a point, and a tuple of rows is a matrix."""
    return items if is_list or not items or any(map(is_sequence, items)) else point_of(items)


def _from_range(numbers: range) -> Value:
    if not numbers:
        return set_algebra.between([1], [0])
    first, last = sorted((numbers[0], numbers[-1]))
    if (step := abs(numbers.step)) == 1:
        return set_algebra.between([first], [last])
    return set_algebra.shifted(set_algebra.scaled(step, set_algebra.between([0], [(last - first) // step])), first)


def _from_number(data: Any) -> Value:
    if hasattr(data, "__index__"):
        return int(data)
    if hasattr(data, "numerator") and hasattr(data, "denominator"):
        return simplest(Fraction(int(data.numerator), int(data.denominator)))
    if isinstance(data, Decimal) and data.is_finite():
        return parse_number(str(data))
    if isinstance(data, float | Decimal) or type(data).__name__ in ("Float", "Infinity", "NegativeInfinity"):
        return _from_float(float(data), is_lossless=float(data) == data or isinstance(data, float))
    kinds = "numbers, tuples, lists, arrays, sets, ranges, strings, islpy's sets and maps, and its own objects"
    raise ForeignError(f"lps cannot take a value of type {type(data).__name__}", f"it takes {kinds}")


def _from_float(number: float, is_lossless: bool) -> Value:
    """A float counts only if it is exactly the decimal that it prints as, like 0.25 and unlike 0.1."""
    if is_lossless and math.isinf(number):
        return number
    if is_lossless and not math.isnan(number) and Fraction(repr(float(number))) == number:
        return simplest(Fraction(number))
    raise InputError(f"the float {number} is not exact", "pass an int or a fractions.Fraction")
