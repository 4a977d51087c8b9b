"""What the REPL has run, and `:save`: the same as a script, which defines each name once and has no `_`."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count

from ...compiler.names import library
from ...compiler.names.definitions import Binding, comment_above
from ...syntax import tree
from ...syntax.source import Span


@dataclass(frozen=True)
class _Step:
    statement: tree.Statement
    binding: Binding | None  # what a definition defined, or the `_` that a query left
    value: str | None


class Transcript:
    """The statements that succeeded, in order. Their names have been tied to definitions."""

    def __init__(self) -> None:
        self._steps: list[_Step] = []
        self._imported: set[str] = set()

    def add(self, statement: tree.Statement, binding: Binding | None = None, value: str | None = None) -> None:
        """Note a statement with what it defined and printed."""
        self._steps.append(_Step(statement, binding, value))

    def add_import(self, statement: tree.Import, names: set[str]) -> None:
        """Note an import. The names that it brought cannot be changed, so other definitions give way to them."""
        self._imported |= names
        self.add(statement)

    def script(self, folder: str) -> str:
        """The text of a script in a folder, with each printed value as a `#=>` comment."""
        names, lines = self._final_names(), []
        for step in self._steps:
            text = _rewritten(step, names, folder)
            if isinstance(step.statement, tree.Query) and step.binding in names:
                lines.append(f"{names[step.binding]} = {text}")
                text = names[step.binding]
            elif isinstance(step.statement, tree.Definition):
                lines += [f"# {line}".rstrip() for line in comment_above(step.statement.span).splitlines()]
            lines.append(text if step.value is None else f"{text}  #=> {step.value}")
        return "".join(line + "\n" for line in lines)

    def _final_names(self) -> dict[Binding, str]:
        """The first definition of a name keeps it, later ones are numbered, and a `_` that was used gets a name."""
        written = [name for step in self._steps for name in tree.names_in(step.statement)]
        used = {name.meaning for name in written}
        taken = {name.name for name in written} | self._imported | set(library.names())
        names, defined = {}, set(self._imported)
        for step in self._steps:
            is_query = isinstance(step.statement, tree.Query)
            if step.binding is None or (is_query and step.binding not in used):
                continue
            name = step.binding.name
            if is_query or name in defined:
                numbered = (f"result_{n - 1}" if is_query else f"{name}_{n}" for n in count(2))
                name = next(candidate for candidate in numbered if candidate not in taken)
            names[step.binding] = name
            taken.add(name)
            defined.add(name)
        return names


def _rewritten(step: _Step, names: Mapping[Binding, str], folder: str) -> str:
    statement, span = step.statement, step.statement.span
    if isinstance(statement, tree.Import):
        return f"import {_moved(span, statement.path, folder)}"
    edits = dict(_edits(statement, names, folder))
    if isinstance(statement, tree.Definition) and step.binding is not None:
        edits[statement.name.span] = names[step.binding]
    pieces, position = [], span.start
    for place in sorted(edits, key=lambda place: place.start):
        pieces += [span.source.text[position : place.start], edits[place]]
        position = place.end
    return "".join([*pieces, span.source.text[position : span.end]])


def _edits(statement: tree.Syntax, names: Mapping[Binding, str], folder: str) -> Iterator[tuple[Span, str]]:
    """The new names, and the paths of files as seen from the folder."""
    pending = [statement]
    while pending:
        syntax = pending.pop()
        pending += syntax.parts()
        if isinstance(syntax, tree.Name) and isinstance(syntax.meaning, Binding) and syntax.meaning in names:
            yield syntax.span, names[syntax.meaning]
        path = syntax.value if isinstance(syntax, tree.Literal) else None
        if isinstance(path, str) and os.path.isfile(os.path.join(syntax.span.source.folder, path)):
            yield syntax.span, _moved(syntax.span, path, folder)


def _moved(origin: Span, path: str, folder: str) -> str:
    if not os.path.isabs(path):
        path = os.path.relpath(os.path.realpath(os.path.join(origin.source.folder, path)), os.path.realpath(folder))
    return f'"{path}"'
