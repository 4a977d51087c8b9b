"""Any text, cut by the grammar's own tokens into the pieces that are coloured alike."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from ...compiler.names import library
from ...syntax.builder import FIXED_NAMES
from ...syntax.scanning import token_pattern
from .topics import KEYWORDS

_KINDS = {"NUMBER": "number", "STRING": "string", "NEWLINE": "space", "_STRAY": "wrong"}
_PUNCTUATION = ("COMMA", "COLON", "SEMICOLON", "LPAR", "RPAR", "LSQB", "RSQB", "LBRACE", "RBRACE")


@cache
def _library() -> frozenset[str]:
    return frozenset([*library.names(), *FIXED_NAMES])


def pieces(text: str) -> Iterator[tuple[str, str]]:
    """The kind and the text of each piece. A line end is a piece of its own."""
    position = 0
    while position < len(text) and (found := token_pattern().match(text, position)):
        terminal, end = found.lastgroup, found.end()
        start = found.start(terminal) if terminal else end
        blanks, mark, comment = text[position:start].partition("#")
        yield from [piece for piece in (("space", blanks), ("comment", mark + comment)) if piece[1]]
        if text[start:end] == '"':  # a string that is still open
            terminal, end = "STRING", (text + "\n").index("\n", start)
        if terminal:
            yield _kind(terminal, text[start:end]), text[start:end]
        position = end


def _kind(terminal: str, text: str) -> str:
    if terminal == "NAME":
        return "library" if text in _library() else "name"
    return (
        "keyword"
        if text in KEYWORDS
        else "punctuation"
        if terminal in _PUNCTUATION
        else _KINDS.get(terminal, "operator")
    )
