"""Reads the statements of a script in order: binds its definitions, follows its imports and checks its names."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping

from ...errors import InputError, LpsError
from ...syntax import tree
from ...syntax.parser import parse
from ...syntax.source import Source
from . import library
from .definitions import Binding, binding_of
from .scopes import resolve

Action = tree.Query | tree.Assertion


class Namespace:
    """The definitions of one file or session, in front of the library."""

    def __init__(self, may_redefine: bool = False) -> None:
        self.bindings: dict[str, Binding] = {}
        self.may_redefine = may_redefine
        self.statements: list[tree.Statement] = []  # of the text that is being read

    def find(self, name: str) -> Binding | None:
        """The definition in force."""
        return self.bindings.get(name) or library.find(name)

    def add(self, binding: Binding, statement: tree.Syntax) -> None:
        """Put a definition in force."""
        earlier = self.bindings.get(binding.name, binding)
        if earlier is not binding and earlier.span is not None and not self.may_redefine:
            place = earlier.span.place
            file = "" if earlier.span.source is statement.span.source else f" of {place.file}"
            raise statement.span.error(
                f"`{binding.name}` is already defined, at line {place.line}{file}",
                "a script defines a name once: choose another name, or write `==` to compare",
            )
        self.bindings[binding.name] = binding

    def unknown(self, name: tree.Name, local_names: Iterable[str]) -> InputError:
        """The error for a name without a definition, with the likeliest cure."""
        from .suggestions import suggestion

        for later in self.statements:
            if isinstance(later, tree.Definition) and later.name.name == name.name:
                if later.span.start <= name.span.start < later.span.end and later.span.source is name.span.source:
                    return name.span.error(f"`{name.name}` is used in its own definition", "only a function can recur")
                return name.span.error(
                    f"`{name.name}` is not defined until line {later.span.place.line}, below this use",
                    "a definition is in force from its line down: move it up",
                )
        is_called = name.span.source.text.startswith("(", name.span.end)
        remedy = suggestion(name.name, set(local_names), self.bindings, library.names(), is_called)
        return name.span.error(f"unknown name: `{name.name}` is not defined", remedy)


class Loader:
    """Reads one script with all that it imports. Some definitions are replaced: by text, or by `given` values."""

    def __init__(
        self, overrides: Mapping[str, str], imported: dict[str, dict[str, Binding]], given: Mapping[str, Binding]
    ) -> None:
        self._overrides = overrides
        self._given = given
        self._imported = imported  # by real path
        self._open: dict[str, str] = {}  # real path -> name, for the files that are being read
        self.replaced: set[str] = set()

    def load(self, source: Source, namespace: Namespace, only: tree.Statement | None = None) -> list[Action]:
        """Add the definitions to a namespace, and return the queries and assertions."""
        self._open[path := os.path.realpath(source.name)] = source.name
        namespace.statements = statements = [only] if only else parse(source)
        self._supply_undefined(statements, namespace)
        for statement in statements:
            self.take(statement, namespace)
        del self._open[path]
        return [statement for statement in statements if isinstance(statement, Action)]

    def take(self, statement: tree.Statement, namespace: Namespace) -> None:
        """Check the names of one statement, and put in force what it defines."""
        if isinstance(statement, tree.Definition):
            self._define(statement, namespace)
        elif isinstance(statement, tree.Import):
            for binding in self._import(statement).values():
                namespace.add(binding, statement)
        else:
            resolve(statement.body, namespace)

    def _supply_undefined(self, statements: list[tree.Statement], namespace: Namespace) -> None:
        """An override of a name that the script uses but does not define is in force from the top."""
        if len(self._open) > 1 or not self._overrides:
            return
        defined = {statement.name.name for statement in statements if isinstance(statement, tree.Definition)}
        used = {name.name for statement in statements for name in tree.names_in(statement)}
        for name in self._overrides:
            if name not in defined and name not in namespace.bindings and (name in used or namespace.may_redefine):
                namespace.bindings[name] = Binding(name, body=self._override(name, namespace))

    def _override(self, name: str, namespace: Namespace) -> tree.Syntax:
        statements = parse(Source(self._overrides[name], f"-D {name}"))
        if len(statements) != 1 or not isinstance(statements[0], tree.Query):
            raise InputError(f"-D {name} must be given one expression", f"write `-D {name}=10`")
        resolve(statements[0].body, namespace)
        self.replaced.add(name)
        return statements[0].body

    def _define(self, definition: tree.Definition, namespace: Namespace) -> None:
        binding = binding_of(definition)
        if binding.name in self._given and definition.parameters is None:
            binding.value, binding.body = self._given[binding.name].value, None
        elif binding.name in self._overrides:
            if definition.parameters is not None:
                raise definition.name.span.error(f"`{binding.name}` is a function, which -D cannot replace")
            binding.body = self._override(binding.name, namespace)
        elif definition.parameters is None:
            resolve(definition.body, namespace)
        namespace.add(binding, definition.name)
        if definition.parameters is not None:
            resolve(definition.body, namespace, definition.parameters)

    def _import(self, statement: tree.Import) -> dict[str, Binding]:
        name = os.path.join(statement.span.source.folder, statement.path)
        path = name if "\0" in name else os.path.realpath(name)
        if path in self._open:
            cycle = [*list(self._open.values())[list(self._open).index(path) :], name]
            raise statement.span.error(
                f"the imports form a cycle: {' -> '.join(cycle)}", "move what they share to a new file"
            )
        if path not in self._imported:
            namespace = Namespace()
            try:
                self.load(Source.from_file(name), namespace)
            except LpsError as error:
                if error.place is None:
                    error.place = statement.span.place
                else:
                    error.notes.append(("imported here", statement.span.place))
                raise
            self._imported[path] = namespace.bindings
        return self._imported[path]
