"""Frozen, interned nodes. Equal nodes are one object, with a digest that is the same in every run."""

from __future__ import annotations

import marshal
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass
from fractions import Fraction
from hashlib import blake2b
from typing import Any
from weakref import WeakValueDictionary

_LONG = 200  # items, such as the facets of a polytope, from which on a tuple is encoded at once
_AT_ONCE = 16
_WITHOUT_REFERENCES = 2  # the last version of `marshal` in which equal data give equal bytes


@dataclass(frozen=True, eq=False, repr=False, slots=True, weakref_slot=True)
class Node:
    """An operation on the values of its children. Make one with `interned`; compare with `is`.

    The payload holds the arguments that are plain data. The dimension is that of a set or a series, and 0 for a query.
    """

    operation: str
    children: tuple[Node, ...]
    payload: Any
    dimension: int
    digest: str

    def __repr__(self) -> str:
        return f"<{self.operation} {self.digest[:8]}>"


_nodes: WeakValueDictionary[str, Node] = WeakValueDictionary()
_last_plain: tuple[object, str] = (None, "")  # a polyhedron that gains an equation keeps its inequalities


def interned(operation: str, children: Iterable[Node] = (), payload: Any = None, dimension: int = 0) -> Node:
    """The one node with these parts."""
    children = tuple(children)
    text = " ".join([operation, str(dimension), _encoded(payload), *[child.digest for child in children]])
    digest = blake2b(text.encode(), digest_size=20).hexdigest()
    node = _nodes.get(digest)
    if node is None:
        node = _nodes[digest] = Node(operation, children, payload, dimension, digest)
    return node


def _digest_of_plain(items: tuple[Any, ...]) -> str:
    """A few items at a time, since fresh memory for the bytes of a large matrix takes longer than its hash."""
    global _last_plain
    if (known := _last_plain)[0] is not items:
        digest = blake2b()
        for start in range(0, len(items), _AT_ONCE):
            digest.update(marshal.dumps(items[start : start + _AT_ONCE], _WITHOUT_REFERENCES))
        known = _last_plain = items, digest.hexdigest()
    return known[1]


def _encoded(data: Any) -> str:
    """A text that determines the data. Numbers are in hexadecimal, which takes linear time at any length."""
    if type(data) is int:
        return f"{data:x}"
    if data is None:
        return "None"
    if isinstance(data, tuple):
        if not data:
            return "()"
        if len(data) >= _LONG:
            with suppress(ValueError):  # unless it holds only plain data
                return f"<{_digest_of_plain(data)}>"
        return f"({','.join([f'{item:x}' if type(item) is int else _encoded(item) for item in data])})"
    if isinstance(data, Fraction):
        return f"{data.numerator:x}/{data.denominator:x}"
    if isinstance(data, str | bool):
        return ascii(data)
    if is_dataclass(data):
        return type(data).__name__ + _encoded(tuple(getattr(data, field.name) for field in fields(data)))
    raise TypeError(f"a payload cannot hold a {type(data).__name__}")
