"""What the names at a place in a document mean: their help, and where they are defined. Lines count from 1."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from importlib import import_module
from itertools import groupby

from ...api.labels import shortened
from ...compiler.names import library
from ...compiler.names.definitions import Binding, Builtin
from ...compiler.names.scopes import local_names
from ...errors import Place
from ...syntax import tree
from ...syntax.source import Source
from ..guide.colours import pieces
from ..guide.topics import topic_of
from .document import Document

Meaning = Binding | tree.Name
"""A definition, or the place at which a local name is bound."""


def in_scope(document: Document, line: int, column: int) -> dict[str, Meaning]:
    """The script's own names that are in force at a place. Columns count from 0."""
    found: dict[str, Meaning] = {binding.name: binding for start, binding in document.defined if start <= line}
    for statement in document.statements:
        span = statement.span
        if span.source.line_of(span.start) <= line <= span.source.line_of(span.end):
            found |= local_names(statement, span.source.offset(line, column))
    return found


def meaning_of(document: Document, name: str, line: int, column: int) -> Meaning | None:
    """What a name means at a place."""
    return in_scope(document, line, column).get(name) or library.find(name)


def piece_at(document: Document, line: int, column: int) -> tuple[str, str, int]:
    """The kind, the text and the column of the token under a cursor, or of the word that ends there."""
    found, start = ("space", "", column), 0
    for kind, text in pieces(document.lines[line - 1]):
        is_word = kind in ("name", "library", "keyword")
        if start <= column < start + len(text) + is_word and (is_word or found[0] == "space"):
            found = kind, text, start
        start += len(text)
    return found


def help_at(document: Document, line: int, column: int) -> str | None:
    """The help for the name, keyword or operator under a cursor, in Markdown."""
    kind, text, start = piece_at(document, line, column)
    if kind in ("keyword", "operator"):
        return markdown(topic.doc, topic.heading) if (topic := topic_of(text)) else None
    meaning = meaning_of(document, text, line, start) if kind in ("name", "library") else None
    if isinstance(meaning, tree.Name):
        return f"`{meaning.name}`: bound at line {meaning.span.place.line}"
    return markdown(library.entry(meaning).doc, _heading(document, meaning)) if meaning else None


def _heading(document: Document, binding: Binding) -> str:
    """The signature of a name of the library, and the definition of a script's own."""
    if (span := binding.span) is None or span.source.in_library:
        return library.entry(binding).signature
    is_as_typed = span.source.name != document.path or span.place.text == document.lines[span.place.line - 1]
    return shortened(span.text if is_as_typed else document.lines[span.place.line - 1], 200)


def markdown(doc: str, heading: str | None = None) -> str:
    """A doc comment, whose indented lines are examples."""
    return "\n\n".join([*([f"```lps\n{heading}\n```"] if heading else []), *_paragraphs(doc)])


def _paragraphs(doc: str) -> Iterator[str]:
    for is_example, lines in groupby(doc.splitlines(), lambda line: line.startswith(" ")):
        if text := "\n".join(line.strip() for line in lines).strip():
            yield f"```lps\n{text}\n```" if is_example else text


def definition_at(document: Document, line: int, column: int) -> Place | None:
    """Where the name under a cursor is defined; for a string, the start of the file that it names."""
    kind, text, start = piece_at(document, line, column)
    if kind == "string":
        path = os.path.join(os.path.dirname(document.path), text[1:-1])
        return Place(path, 1, 1, 0, "") if os.path.isfile(path) else None
    meaning = meaning_of(document, text, line, start) if kind in ("name", "library") else None
    if isinstance(meaning, Binding) and isinstance(meaning.value, Builtin):
        code = meaning.value.run.__code__
        return Place(code.co_filename, code.co_firstlineno, 1, 0, "")
    if meaning is None or meaning.span is None:
        return None
    source, offset = meaning.span.source, meaning.span.start
    if source.in_library:
        source = Source.from_file(os.path.join(import_module("lps.stdlib").__path__[0], source.name))
        offset = next(re.finditer(rf"(?m)^{meaning.name}\b", source.text)).start()
    return source.place(offset, offset + len(meaning.name))
