"""What `pickle` stores of a set, series, formula or function: its definition, and nothing that was computed.

The stored form is a flat table of plain data, in which an entry names others by their position. The last is the value.
Nodes are interned again as they are read, and a function of a script is parsed again from its text.
"""

from __future__ import annotations

from dataclasses import fields, is_dataclass
from fractions import Fraction
from importlib import import_module
from typing import Any

from ..compiler.arithmetic.decimals import FixedPoint
from ..compiler.names import library
from ..compiler.names.definitions import Binding, Builtin, ScriptFunction, binding_of
from ..compiler.names.program import Namespace
from ..compiler.names.scopes import resolve
from ..compiler.values import Value
from ..dag.node import Node, interned
from ..errors import InputError
from ..syntax import tree
from ..syntax.parser import parse
from ..syntax.source import Source
from .session import Session

VERSION = 1
"""Raise it, and go on reading the older forms, when the payload of a node or the fields of a value change."""

Entry = tuple[Any, ...]


def stored(value: Value) -> tuple[int, list[Entry]]:
    """The arguments with which `restored` gives the value back."""
    writer = _Writer()
    writer.position(value)
    return VERSION, writer.table


def restored(version: int, table: list[Entry]) -> Any:
    """The Python object, in a new session. Pickles name this function, so it keeps its name and its module."""
    if version != VERSION:
        raise InputError(f"this value was pickled in form {version}, but this lps reads form {VERSION}", "upgrade lps")
    session, made = Session(), list[Any]()
    with session._computing():
        for entry in table:
            made.append(_read(entry, made))
        return session._to_python(made[-1])


def _is_plain(data: Any) -> bool:
    if type(data) in (tuple, list):
        return all(type(item) is int or _is_plain(item) for item in data)
    return data is None or type(data) in (int, bool, float, str, Fraction)


class _Writer:
    def __init__(self) -> None:
        self.table: list[Entry] = []
        self._positions: dict[int, tuple[int, Any]] = {}  # by identity; the object is held so that it keeps it

    def position(self, data: Any) -> int:
        """Where an object stands in the table. It is added if need be, after its parts."""
        if id(data) not in self._positions:
            self.table.append(self._entry(data))
            self._positions[id(data)] = len(self.table) - 1, data
        return self._positions[id(data)][0]

    def _entry(self, data: Any) -> Entry:
        if _is_plain(data):
            return "plain", data
        if isinstance(data, FixedPoint):
            return "decimal", Fraction(data), data.places
        if isinstance(data, tuple | list):
            return "list" if isinstance(data, list) else "tuple", [self.position(item) for item in data]
        if isinstance(data, Node):
            return "node", data.operation, self.position(data.children), self.position(data.payload), data.dimension
        if isinstance(data, Builtin) or (isinstance(data, ScriptFunction) and data.body.span.source.in_library):
            return "library", data.name
        if isinstance(data, ScriptFunction):
            return self._definition(data.signature, data.body, data)
        if isinstance(data, Binding):
            return self._entry(data.value) if data.body is None else self._definition(data.name, data.body, None)
        if is_dataclass(data):
            parts = {field.name: self.position(getattr(data, field.name)) for field in fields(data) if field.init}
            return "record", type(data).__module__, type(data).__qualname__, parts
        raise InputError(f"a value that holds a {type(data).__name__} cannot be pickled")

    def _definition(self, head: str, body: tree.Syntax, function: ScriptFunction | None) -> Entry:
        """The text, and what its names mean. Only a function's own name can lead back to it."""
        meanings = {name.name: name.meaning for name in tree.names_in(body) if isinstance(name.meaning, Binding)}
        used = {
            name: self.position(binding)
            for name, binding in meanings.items()
            if function is None or binding.value is not function
        }
        return "definition", f"{head} = {body.span.text}", body.span.source.folder, used


def _read(entry: Entry, made: list[Any]) -> Any:
    match entry:
        case "plain", data:
            return data
        case "decimal", number, places:
            return FixedPoint.of(number, places)
        case (("list" | "tuple") as kind, positions):
            return (list if kind == "list" else tuple)(made[position] for position in positions)
        case "node", operation, children, payload, dimension:
            return interned(operation, made[children], made[payload], dimension)
        case "library", name if binding := library.find(name):
            return binding.value
        case "definition", text, folder, used:
            return _defined(Source(text, "<pickled>", folder), {name: made[at] for name, at in used.items()})
        case "record", module, name, parts:
            return getattr(import_module(module), name)(**{field: made[at] for field, at in parts.items()})
    raise InputError(f"this lps cannot read the pickled {entry[0]} entry {entry[1]!r}", "upgrade lps")


def _defined(source: Source, meanings: dict[str, Any]) -> ScriptFunction | Binding:
    """A function, or else a definition that is still computed only when it is needed."""
    (definition,) = parse(source)
    assert isinstance(definition, tree.Definition)
    own, scope = binding_of(definition), Namespace()
    scope.bindings[own.name] = own
    scope.bindings |= {name: to if isinstance(to, Binding) else Binding(name, to) for name, to in meanings.items()}
    resolve(definition.body, scope, definition.parameters or ())
    return own.value if own.body is None else own
