"""`--cache` for loops that go value by value. They make no node, so their key is their text and all it names."""

from __future__ import annotations

import time
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ..dag import leaves
from ..dag.asking import Store
from ..dag.node import interned
from ..syntax import tree
from .binders import Locals
from .names.definitions import Binding, Builtin, ScriptFunction
from .values import SetValue, Value

_WORTH_KEEPING = 0.01  # seconds


class _NotPlainError(Exception):
    """A value or a loop is more than plain data can say."""


def kept(store: Store, syntax: tree.Syntax, local: Locals, compute: Callable[[], Value]) -> Value:
    """The value of a loop from the store; or else computed, and saved if it is plain and took a while."""
    try:
        node = interned("loop", (), _key(syntax, local))
    except _NotPlainError:
        return compute()
    if (found := store.load(node)) is not None:
        return _value(found[0])
    start, value = time.perf_counter(), compute()
    try:
        if time.perf_counter() - start > _WORTH_KEEPING:
            store.save(node, (_data(value),))
    except _NotPlainError:
        pass
    return value


def _key(syntax: tree.Syntax, local: Locals) -> tuple[Any, ...]:
    """The text, the local values, and for each name in turn which definition it means, each with its own text."""
    key: list[Any] = [syntax.span.text, *[(name, _data(value)) for name, value in local.items()]]
    numbers: dict[Binding, int] = {}
    pending = [syntax]
    while pending:
        for name in tree.names_in(pending.pop()):
            if isinstance(binding := name.meaning, Binding):
                if binding not in numbers:
                    numbers[binding] = len(numbers)
                    body, description = _definition(binding)
                    pending += [body] if body else []
                    key.append(description)
                key.append(numbers[binding])
    return tuple(key)


def _definition(binding: Binding) -> tuple[tree.Syntax | None, Any]:
    value = binding.value
    if binding.body is not None:
        return binding.body, ("value", binding.body.span.text)
    if isinstance(value, ScriptFunction):
        return value.body, ("function", value.signature, value.body.span.text)
    if isinstance(value, Builtin) and value.name != "read":  # a file may change
        return None, ("builtin", value.name)
    if isinstance(value, SetValue) and not value.parameters:
        return None, ("node", value.node.digest, value.is_polyhedron, value.columns, value.fits_any_dimension)
    return None, _data(value)


def _data(value: Value) -> Any:
    if type(value) in (int, bool, Fraction, str):
        return value
    if type(value) in (tuple, list):
        return (type(value).__name__, *map(_data, value))
    if type(value) is float:
        return ("infinity", value > 0)
    if isinstance(value, SetValue) and value.node.operation == "points" and not value.parameters:
        return ("points", value.dimension, value.columns, value.node.payload)
    raise _NotPlainError


def _value(data: Any) -> Value:
    match data:
        case ("points", dimension, columns, points):
            return SetValue(leaves.points(dimension, points), columns=columns)
        case ("infinity", is_positive):
            return float("inf" if is_positive else "-inf")
        case (kind, *items):
            return (tuple if kind == "tuple" else list)(map(_value, items))
    return data
