"""What `pickle` stores of a set, series, formula or function: its definition, and nothing that was computed.

The stored form is a flat table of plain data, in which an entry names others by their position. The last is the value.
Nodes are interned again as they are read, and a function of a script is parsed again from its text.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import fields, is_dataclass
from fractions import Fraction
from importlib import import_module
from typing import Any

from ..compiler.arithmetic.decimals import FixedPoint
from ..compiler.file_values import FibreFunction
from ..compiler.names import library
from ..compiler.names.definitions import Binding, Builtin, ScriptFunction, binding_of
from ..compiler.names.program import Namespace
from ..compiler.names.scopes import resolve
from ..compiler.values import Factored, FormulaValue, QuasiValue, SeriesValue, SetValue, Value
from ..dag.node import Node, interned
from ..diagrams.problem import Problem
from ..errors import InputError
from ..kernel.diagrams.gates import Gate
from ..polyhedra.polyhedron import Polyhedron
from ..syntax import tree
from ..syntax.parser import parse
from ..syntax.source import Source

VERSION = 1
"""Raise it, and go on reading the older forms, when the payload of a node or the fields of a value change."""

_RELEASED_RECORDS: dict[tuple[str, str], type] = {
    ("lps.compiler.values", "Factored"): Factored,
    ("lps.compiler.values", "FormulaValue"): FormulaValue,
    ("lps.compiler.values", "QuasiValue"): QuasiValue,
    ("lps.compiler.values", "SeriesValue"): SeriesValue,
    ("lps.compiler.values", "SetValue"): SetValue,
    ("lps.polyhedra.polyhedron", "Polyhedron"): Polyhedron,
}
"""The classes that the pickles of a release name, by the module that they had then. So a class is free to move."""

Entry = tuple[Any, ...]


def stored(value: Value) -> tuple[int, list[Entry]]:
    """The arguments with which `value_of` gives the value back."""
    writer = _Writer()
    writer.position(value)
    return VERSION, writer.table


def value_of(version: int, table: list[Entry]) -> Value:
    """The value that was stored."""
    if version != VERSION:
        raise InputError(f"this value was pickled in form {version}, but this lps reads form {VERSION}", "upgrade lps")
    made: list[Any] = []
    for entry in table:
        made.append(_read(entry, made))
    return made[-1]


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
        if is_dataclass(data) and not isinstance(data, Node | Binding):
            return self._record(data, [field.name for field in fields(data) if field.init])
        if hasattr(data, "_fields"):  # a named tuple
            return self._record(data, data._fields)
        if isinstance(data, tuple | list):
            return "list" if isinstance(data, list) else "tuple", [self.position(item) for item in data]
        if isinstance(data, Node):
            return "node", data.operation, self.position(data.children), self.position(data.payload), data.dimension
        if isinstance(data, FibreFunction):
            return "fibres", data.parameters, self.position(data.whole)
        if isinstance(data, Builtin) or (isinstance(data, ScriptFunction) and data.body.span.source.in_library):
            return "library", data.name
        if isinstance(data, ScriptFunction):
            return self._definition(data.signature, data.body, data)
        if isinstance(data, Binding):
            return self._entry(data.value) if data.body is None else self._definition(data.name, data.body, None)
        raise InputError(f"a value that holds a {type(data).__name__} cannot be pickled")

    def _record(self, data: Any, names: Iterable[str]) -> Entry:
        parts = {name: self.position(getattr(data, name)) for name in names}
        return "record", type(data).__module__, type(data).__qualname__, parts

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
            return interned(operation, made[children], _payload(operation, made[payload]), dimension)
        case "library", name if binding := library.find(name):
            return binding.value
        case "library", "S":
            raise InputError("lps 0.2.0 pickled this function of a data file without its data", "read the file again")
        case "fibres", parameters, whole:
            return FibreFunction(parameters, made[whole])
        case "definition", text, folder, used:
            return _defined(Source(text, "<pickled>", folder), {name: made[at] for name, at in used.items()})
        case "record", module, name, parts:
            kind = _RELEASED_RECORDS.get((module, name)) or getattr(import_module(module), name)
            return kind(**{field: made[at] for field, at in parts.items()})
    raise InputError(f"this lps cannot read the pickled {entry[0]} entry {entry[1]!r}", "upgrade lps")


def _payload(operation: str, data: Any) -> Any:
    """The payload of a node as it is today. Release 0.2.0 stored a circuit and its gates as plain tuples."""
    if operation == "where" and type(data) is tuple:
        variables, gates, conditions, outputs = data
        return Problem(variables, tuple([Gate(*gate) for gate in gates]), conditions, outputs)
    return data


def _defined(source: Source, meanings: dict[str, Any]) -> ScriptFunction | Binding:
    """A function, or else a definition that is still computed only when it is needed."""
    (definition,) = parse(source)
    assert isinstance(definition, tree.Definition)
    own, scope = binding_of(definition), Namespace()
    scope.bindings[own.name] = own
    scope.bindings |= {name: to if isinstance(to, Binding) else Binding(name, to) for name, to in meanings.items()}
    resolve(definition.body, scope, definition.parameters or ())
    return own.value if own.body is None else own
