"""The values of the language.

A number is an int or a Fraction that is not whole, and the only floats are the two infinities. A point is a tuple and
a list is a list; neither is ever changed. Under a binder, a Polynomial stands for a number and an OpenCondition for a
boolean.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any, TypeVar

from ..dag import leaves
from ..dag.layouts import Layout, inner_sides, space_text, with_parts
from ..dag.logic.conditions import OpenCondition
from ..dag.logic.obstacles import BOUND_THEM
from ..dag.logic.terms import Polynomial, Term, Variable
from ..dag.logic.words import IsWord
from ..dag.node import Node
from ..errors import InputError, LpsError
from ..linear import Vector
from ..polyhedra.polyhedron import Polyhedron
from ..rationals import Number
from ..symmetry.groups import Group
from .arithmetic.decimals import FixedPoint

Value = Any
Fact = TypeVar("Fact")

_LONG_LIST, _MOST_LISTS = 32, 64
_facts: dict[tuple[int, object], tuple[object, Any]] = {}


@dataclass(frozen=True, slots=True)
class SetValue:
    """A subset of Z^dimension.

    A set that depends on bound variables, such as `0..i`, has them as parameters: they are the first coordinates of
    its node.
    """

    node: Node
    is_polyhedron: bool = False  # then the payload of the node is its shape
    columns: Layout = None  # if its points are matrices, arrays, or those of a product
    fits_any_dimension: bool = False  # only `{}` does
    parameters: tuple[Variable, ...] = ()
    fills_any_dimension: bool = False  # only `complement({})` does; by itself it is Z
    wording: tuple[Node, str] | None = None  # an expression that `simplify` found, and the node that it describes

    @property
    def expression(self) -> str | None:
        """The text by which the set prints, if it has been simplified."""
        if self.wording is None or self.wording[0] is not self.node:
            return None
        text = self.wording[1]
        return f"{space} & ({text})" if (space := space_text(self.dimension, self.columns)) else text

    @property
    def dimension(self) -> int:
        """The number of coordinates of a point."""
        return self.node.dimension - len(self.parameters)


@dataclass(frozen=True, slots=True)
class Factored:
    """A series as it was written: factor * x^shift * the product of (1 - x^b)^power."""

    factor: Number
    shift: Vector
    powers: tuple[tuple[Vector, int], ...] = ()


@dataclass(frozen=True, slots=True)
class SeriesValue:
    """A series, and its factors if it was written as a product that can be divided by."""

    node: Node
    factored: Factored | None = None


@dataclass(frozen=True, slots=True)
class FormulaValue:
    """A piecewise quasi-polynomial on the set `domain`, with a name for each parameter."""

    node: Node
    domain: Node
    names: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class QuasiValue(FormulaValue):
    """An Ehrhart function: a formula on N that can also be called at negative integers."""

    domain: Node = leaves.polyhedron(Polyhedron(1, ((0, 1),)))
    names: tuple[str, ...] = ("t",)


class OpenValueError(InputError):
    """Something needs the values of bound variables, and has no form as a term, a condition or a set.

    The loop that binds one of them notes this as a gap, which the planner fills by tables or by listing.
    """

    def __init__(self, cause: str, variables: Iterable[Variable], remedy: str | None = None) -> None:
        super().__init__(cause, remedy or BOUND_THEM)
        self.variables = frozenset(variables)

    @staticmethod
    def unless_unreached(error: LpsError, variables: Iterable[Variable]) -> OpenValueError:
        """An error that stands only if some values of the variables lead to it."""
        result = OpenValueError(error.cause, variables)
        result.remedy, result.place = error.remedy, error.place
        return result


class Function:
    """A built-in function or one that a script defines."""

    name: str
    signature: str
    least: int  # arguments
    most: int | None


class FlatMatrix(tuple[Value, ...]):
    """A point of `N^(3, 4)`. It holds the entries row by row, and takes two indices as well as one.

    A point of `N^(2, 3, 4)` is one too, whose rows are matrices.
    """

    columns: Layout

    @property
    def rows(self) -> list[list[Value]]:
        """The matrix."""
        items = list(self)
        for side in reversed(inner_sides(self.columns)):
            items = [items[start : start + side] for start in range(0, len(items), side)]
        return items


class ProductPoint(tuple[Value, ...]):
    """A point of `N^2 * N^3`. It is a plain point, but for a pattern that has one name for each factor."""

    columns: Layout

    def parts(self, number: int) -> list[Value] | None:
        """The point in each factor, if there are so many."""
        rest = iter(self)
        found = with_parts(self.columns, number)
        return None if found is None else [point_of(list(islice(rest, size)), layout) for size, layout in found]


@dataclass(frozen=True, slots=True, eq=False)
class Word:
    """A point or a matrix of which one side is a term or is very large. `at` gives the entry at some indices."""

    sides: tuple[Term, ...]
    at: Callable[..., Value]
    variables: frozenset[Variable]
    lengths: frozenset[Variable]  # those of its length. Once they have values, it is an ordinary point.
    shape: IsWord | None = None  # if it is a whole member of a set


class LoneRow(list[Value]):
    """The matrix of a spreadsheet with one row. As generators of a semigroup it is that row's numbers."""


def point_of(coordinates: Sequence[Value], columns: Layout = None) -> Value:
    """The point with these coordinates. A point of Z^1 is a plain number."""
    if columns and (len(coordinates) > 1 or inner_sides(columns)):
        point = FlatMatrix(coordinates) if inner_sides(columns) else ProductPoint(coordinates)
        point.columns = columns
        return point
    return coordinates[0] if len(coordinates) == 1 else tuple(coordinates)


def is_number(value: Value) -> bool:
    """Whether a value is a finite number."""
    return type(value) in (int, Fraction, FixedPoint)


def is_term(value: Value) -> bool:
    """Whether a value is a finite number, or stands for one."""
    return type(value) in (int, Fraction, Polynomial, FixedPoint)


def is_condition(value: Value) -> bool:
    """Whether a value is a boolean, or stands for one."""
    return isinstance(value, bool | OpenCondition)


def is_sequence(value: Value) -> bool:
    """Whether a value is a point or a list."""
    return isinstance(value, tuple | list)


def is_matrix(value: Value) -> bool:
    """Whether a value is a list of rows."""
    return isinstance(value, list) and bool(value) and all(map(is_sequence, value))


_KINDS: dict[Any, str] = {
    bool | OpenCondition: "boolean",
    int | Fraction | float | Polynomial: "number",
    tuple | Word: "point",
    list: "list",
    str: "string",
    SetValue: "set",
    SeriesValue: "series",
    QuasiValue: "quasi-polynomial",
    FormulaValue: "formula",
    Function: "function",
    Group: "group",
}


def kind_of(value: Value) -> str:
    """The name of a value's type."""
    return next(kind for types, kind in _KINDS.items() if isinstance(value, types))


def described(value: Value) -> str:
    """How a message speaks of a value."""
    if isinstance(value, float):
        return "infinity"
    if isinstance(value, Function):
        return f"the function `{value.signature}`"
    if isinstance(value, FixedPoint):
        return "a decimal"
    return "a fraction" if isinstance(value, Fraction) else f"a {kind_of(value)}"


def variables_of(value: Value) -> frozenset[Variable]:
    """The bound variables that a value depends on."""
    if isinstance(value, Polynomial | OpenCondition | Word):
        return value.variables
    if isinstance(value, SetValue):
        return frozenset(value.parameters)
    if not is_sequence(value):
        return frozenset()
    return _remembered(value, _variables_in) if len(value) >= _LONG_LIST else _variables_in(value)


def _variables_in(items: Sequence[Value]) -> frozenset[Variable]:
    return frozenset().union(*[variables_of(item) for item in items if type(item) not in (int, Fraction)])


def _remembered(items: Sequence[Value], fact: Callable[[Sequence[Value]], Fact]) -> Fact:
    """A fact about a long list, which is worked out once however often the list is passed to a function."""
    if (found := _facts.get(key := (id(items), fact))) is None:
        if len(_facts) >= _MOST_LISTS:
            _facts.clear()
        found = _facts[key] = (items, fact(items))  # the list is held, so that no other gets its id
    result: Fact = found[1]
    return result


def key_of(value: Value) -> Hashable:
    """What a value is remembered by. Unlike Python, it tells `true` from 1.

    A long integer goes with its length, since Python has only 61 hashes for all powers of 2.
    """
    if type(value) is int:
        return value if value.bit_length() < 61 else (int, value.bit_length(), value)
    if is_sequence(value):
        return _remembered(value, _sealed_key) if len(value) >= _LONG_LIST else _key_of_items(value)
    if isinstance(value, FixedPoint):
        return (FixedPoint, value.text)
    return (bool, value) if isinstance(value, bool) else value


def _key_of_items(value: Sequence[Value]) -> Hashable:
    items: list[Any] = [item if type(item) is int and item.bit_length() < 61 else key_of(item) for item in value]
    return (type(value).__name__, getattr(value, "columns", None), *items)


def _sealed_key(value: Sequence[Value]) -> Hashable:
    """Unlike a tuple, a frozenset keeps its hash."""
    return frozenset([_key_of_items(value)])
