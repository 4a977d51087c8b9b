"""A script that is being typed: its statements, as far as they can be read, and all the errors that show unrun."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from itertools import islice

from ...api.driver import Driver
from ...compiler.names.definitions import Binding, binding_of
from ...compiler.names.program import Loader, Namespace
from ...errors import LpsError, LpsWarning, Place
from ...syntax import tree
from ...syntax.parser import parse
from ...syntax.source import Source
from ..guide.topics import KEYWORDS

_MOST_SYNTAX_ERRORS = 20
_STARTS_STATEMENT = re.compile(r"(?!then\b|else\b)[^\s#)\]}]")
_HEAD = re.compile(r"([^\W\d]\w*)(\([\w ,.]*\))? *=(?!=)")


@dataclass(frozen=True)
class Finding:
    """An error or a warning, placed in the document."""

    place: Place
    message: str
    is_error: bool


class Document:
    """A statement that cannot be parsed is blanked out. If it began a definition, the name stays defined."""

    def __init__(self, text: str, path: str) -> None:
        self.path = path
        self.text = Source(text).text
        self.lines = self.text.split("\n")
        self.findings: list[Finding] = []
        self.sound: list[tree.Statement] = []  # those that neither have an error nor depend on one
        self.defined: list[tuple[int, Binding]] = []  # each with the line from which it is in force
        self._blanked: set[int] = set()  # line numbers
        with Driver(report=lambda warning: self.findings.append(self.finding(warning, 1))).active():
            self.statements = self._parsed()
            self._check_names()

    def finding(self, error: LpsError | LpsWarning, line: int) -> Finding:
        """A message at its place. One that lies in another file goes to the place that led there, or else to a line."""
        message, is_error = error.cause + (f"\nhint: {error.remedy}" if error.remedy else ""), False
        places = [error.place]
        if isinstance(error, LpsError):
            places, is_error = places + [place for _, place in error.notes], True
        if error.place and error.place.file != self.path:
            message = f"{error.place.file}:{error.place.line}:{error.place.column}: {message}"
        whole_line = Place(self.path, line, 1, len(self.lines[line - 1]), self.lines[line - 1])
        return Finding(next((p for p in places if p and p.file == self.path), whole_line), message, is_error)

    def _parse(self, lines: list[str]) -> list[tree.Statement] | LpsError:
        try:
            with Driver().active():
                return parse(Source("\n".join(lines), self.path, os.path.dirname(self.path)))
        except LpsError as error:
            return error

    def _parsed(self) -> list[tree.Statement]:
        """Lines that were read once are left out of the search for the next error, so the time is linear."""
        lines, settled = list(self.lines), 0
        while isinstance(parsed := self._parse([""] * settled + lines[settled:]), LpsError):
            finding = self.finding(parsed, 1)
            if finding.place.line not in self._blanked and all(finding.place != f.place for f in self.findings):
                self.findings.append(finding)
            start, end = self._statement_around(lines, finding.place.line - 1, settled)
            if start + 1 in self._blanked or len(self.findings) >= _MOST_SYNTAX_ERRORS:
                start, end = (start, len(lines)) if any(lines[start:]) else (0, len(lines))
            head = "" if start + 1 in self._blanked else self._stand_in(lines[start])
            lines[start:end], settled = [head] + [""] * (end - start - 1), start
            self._blanked.update(range(start + 1, end + 1))
        whole = self._parse(lines) if settled else parsed
        return whole if isinstance(whole, list) else parsed

    def _statement_around(self, lines: list[str], index: int, settled: int) -> tuple[int, int]:
        """The lines, from 0 and without the last, of the statement in which the parser went wrong."""
        starts = islice(
            (s for s in range(index, settled, -1) if _STARTS_STATEMENT.match(lines[s])), _MOST_SYNTAX_ERRORS
        )
        start = next((s for s in starts if isinstance(self._parse(lines[settled:s]), list)), settled)
        return start, next((e for e in range(start + 1, len(lines)) if _STARTS_STATEMENT.match(lines[e])), len(lines))

    def _stand_in(self, line: str) -> str:
        """A definition with the same head, if the line has one."""
        if not (head := _HEAD.match(line)) or head[1] in KEYWORDS:
            return ""
        return next((text for text in (f"{head[0]} 0", f"{head[1]} = 0") if isinstance(self._parse([text]), list)), "")

    def _check_names(self) -> None:
        namespace, loader, unsound = Namespace(), Loader({}, {}, {}), set[str]()
        namespace.statements, is_import_missing = self.statements, False
        for statement in self.statements:
            line, before = statement.span.place.line, dict(namespace.bindings)
            uses = {name.name for name in tree.names_in(statement)}
            is_sound = line not in self._blanked and not is_import_missing and unsound.isdisjoint(uses)
            try:
                if isinstance(statement, tree.Import):
                    _refuse_device(statement)
                loader.take(statement, namespace)
            except LpsError as error:
                is_sound = False
                if not is_import_missing:  # which may define any name
                    self.findings.append(self.finding(error, line))
                is_import_missing |= isinstance(statement, tree.Import)
                if isinstance(statement, tree.Definition):
                    namespace.bindings[statement.name.name] = binding_of(statement)
            new = [binding for name, binding in namespace.bindings.items() if before.get(name) is not binding]
            self.defined += [(line, binding) for binding in new]
            if is_sound:
                self.sound.append(statement)
            else:
                unsound.update(binding.name for binding in new)


def _refuse_device(statement: tree.Import) -> None:
    """Reading a pipe could wait for ever, and reading standard input would take the editor's messages."""
    path = os.path.join(statement.span.source.folder, statement.path)
    if os.path.exists(path) and not os.path.isfile(path):
        raise statement.span.error(f"cannot read {path}: it is not a plain file")
