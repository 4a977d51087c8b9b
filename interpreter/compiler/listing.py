"""The size and the points of a set. Those of a range or a written-out set are read off its node."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from ..dag import leaves
from ..dag.asking import ask
from ..dag.node import Node
from ..errors import InputError, UnsupportedError
from ..linear import Vector
from . import expect
from .values import SetValue, Value, point_of


@lru_cache(maxsize=1024)
def _as_range(node: Node) -> range | None:
    if leaves.is_plainly_empty(node):
        return range(0)
    if node.operation != "polyhedron" or node.dimension != 1 or node.payload.equations:
        return None
    rows = node.payload.lattice_inequalities()
    lower, upper = [-(c // a) for c, a in rows if a > 0], [c // -a for c, a in rows if a < 0]
    return range(max(lower), min(upper) + 1) if lower and upper else None


def plain_size(value: SetValue) -> int | None:
    """The size, if it can be seen without computing."""
    if (numbers := _as_range(value.node)) is not None:
        return max(numbers.stop - numbers.start, 0)
    return len(value.node.payload) if value.node.operation == "points" else None


def size(value: SetValue) -> int | None:
    """The number of points, or None if they are infinitely many."""
    plain = plain_size(value)
    result: int | None = ask("count", value.node) if plain is None else plain
    return result


def size_if_known(value: SetValue) -> int | None:
    """The same, and None also if no method can tell."""
    try:
        return size(value)
    except UnsupportedError:
        return None


def is_finite(value: SetValue) -> bool:
    """Whether a set is finite."""
    node = expect.known_set(value, "the set").node
    if node.operation in ("semigroup", "lattice"):
        return not node.payload
    return plain_size(value) is not None or bool(ask("is_finite", node))


def first_points(value: SetValue, most: int) -> list[Value]:
    """The first points in lexicographic order, as many as there are up to a bound."""
    if (numbers := _as_range(value.node)) is not None:
        return list(numbers[:most])
    node = value.node
    found: Sequence[Vector] = node.payload if node.operation == "points" else ask("first_points", node, payload=most)
    return [point_of(point, value.columns) for point in found[:most]]


def all_points(value: SetValue) -> list[Value]:
    """The points of a finite set in lexicographic order."""
    number = size(value)
    if number is None:
        raise InputError("an infinite set cannot be listed", "cut it first, or take its first points: `points(S, 10)`")
    expect.listable(number)
    return first_points(value, number) if number else []


def items_of(arguments: Sequence[Value], role: str) -> list[Value]:
    """What a function shown with `...` was given: separate arguments, one list, or one finite set."""
    if len(arguments) == 1 and isinstance(arguments[0], list):
        return arguments[0]
    if len(arguments) == 1 and isinstance(arguments[0], SetValue):
        return all_points(expect.known_set(arguments[0], role))
    return list(arguments)
