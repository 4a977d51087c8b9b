"""The names that are always in scope: the built-ins, and the definitions in stdlib/.

A definition in stdlib/ is parsed when a script first names it, so the size of the library does not slow the start.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from typing import NamedTuple

from ...errors import InputError
from ...syntax import tree
from ...syntax.builder import FIXED_NAMES
from ...syntax.parser import parse
from ...syntax.source import Source
from ..builtins import BUILTINS, CONSTANTS
from ..values import Function
from .definitions import Binding, binding_of, comment_above
from .scopes import resolve


class Entry(NamedTuple):
    """What the manual and `:help` say of a name."""

    name: str
    signature: str
    doc: str
    subject: str


@cache
def _written() -> dict[str, Source]:
    """Each definition in stdlib/ with the comment above it. Its further lines are indented or close a bracket."""
    folder, found = import_module("...stdlib", __package__).__path__[0], {}
    for file in sorted(name for name in os.listdir(folder) if name.endswith(".lps")):
        text = Source.from_file(os.path.join(folder, file)).text + "\n"
        for match in re.finditer(r"(?m)^(?:#.*\n)*(\w+)(?:\(.*?\))? *=.*\n(?:[ \t)\]}].*\n)*", text):
            found[match[1]] = Source(match[0], file, in_library=True)
    return found


class _Library:
    """The scope in which the library's own definitions are read. It also holds the names that start with `_`."""

    def __init__(self) -> None:
        self._bindings = {name: Binding(name, value) for name, (value, _) in CONSTANTS.items()}

    def find(self, name: str) -> Binding | None:
        name = FIXED_NAMES.get(name, name)
        if name not in self._bindings:
            if name in BUILTINS:
                self._bindings[name] = Binding(name, BUILTINS[name])
            elif name in _written():
                self._load(name)
        return self._bindings.get(name)

    def _load(self, name: str) -> None:
        (definition,) = parse(_written()[name])
        assert isinstance(definition, tree.Definition)
        known = dict(self._bindings)
        try:
            self._bindings[name] = binding_of(definition)
            resolve(definition.body, self, definition.parameters or ())
        except BaseException:  # such as Ctrl-C: keep nothing that is half resolved
            self._bindings = known
            raise

    def unknown(self, name: tree.Name, local_names: Iterable[str]) -> InputError:
        return name.span.error(f"the library uses `{name.name}`, which is not defined")


_LIBRARY = _Library()


def find(name: str) -> Binding | None:
    """The library's definition of a public name."""
    return None if name.startswith("_") else _LIBRARY.find(name)


def names() -> list[str]:
    """The public names."""
    return [name for name in dict.fromkeys([*CONSTANTS, *BUILTINS, *_written()]) if not name.startswith("_")]


def entry(binding: Binding) -> Entry:
    """The signature and the doc comment of a definition, in the library or in a script."""
    from inspect import cleandoc

    name, value = binding.name, binding.value
    signature = value.signature if isinstance(value, Function) else name
    if binding.span is not None:
        return Entry(name, signature, comment_above(binding.span), binding.span.source.name.removesuffix(".lps"))
    if name in BUILTINS and value is BUILTINS[name]:
        doc = re.sub(r"(?m)^ *(?=.*#=>)", "  ", cleandoc(value.run.__doc__ or ""))  # examples are indented
        return Entry(name, signature, doc, value.run.__module__.rpartition(".")[2])
    is_constant = name in CONSTANTS and binding is find(name)
    return Entry(name, signature, CONSTANTS[name][1] if is_constant else "", "constants")


def entries() -> list[Entry]:
    """The whole library, subject by subject."""
    return [entry(binding) for binding in map(find, names()) if binding is not None]
