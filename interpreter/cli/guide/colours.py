"""Any text, cut by the grammar's own tokens into the pieces that are coloured alike."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from ...compiler.names import library
from ...syntax.builder import FIXED_NAMES
from ...syntax.tables import lalr_parser
from .topics import KEYWORDS

_PUNCTUATION = ("COMMA", "COLON", "SEMICOLON", "LPAR", "RPAR", "LSQB", "RSQB", "LBRACE", "RBRACE")


@cache
def _pattern() -> re.Pattern[str]:
    """All tokens in the order in which the parser tries them, then a string that is not closed, then anything."""
    terminals = sorted(lalr_parser().terminals, key=lambda terminal: (-terminal.priority, -terminal.pattern.max_width))
    known = "|".join(f"(?P<{terminal.name}>{terminal.pattern.to_regexp()})" for terminal in terminals)
    return re.compile(rf'{known}|(?P<OPEN_STRING>".*)|(?P<WRONG>.)')


@cache
def _library() -> frozenset[str]:
    return frozenset([*library.names(), *FIXED_NAMES])


def pieces(text: str) -> Iterator[tuple[str, str]]:
    """The kind and the text of each piece. No piece but a space spans two lines."""
    for found in _pattern().finditer(text):
        yield _kind(found.lastgroup or "", found[0]), found[0]


def _kind(terminal: str, text: str) -> str:
    if terminal.startswith("__IGNORE") or terminal == "NEWLINE":
        return "comment" if text.startswith("#") else "space"
    if terminal == "NAME":
        return "library" if text in _library() else "name"
    if terminal in ("NUMBER", "STRING", "OPEN_STRING", "WRONG"):
        return terminal.removeprefix("OPEN_").lower()
    return "keyword" if text in KEYWORDS else "punctuation" if terminal in _PUNCTUATION else "operator"
