"""What half-typed text says at its end: the word that is being written, and the calls that are open."""

from __future__ import annotations

import re
from typing import NamedTuple

_LOOK_BACK = 2000
_STRING_OR_COMMENT = r"""["“”„][^"“”\n]*["“”]?|['‘’][^'‘’\n]*['‘’]?|#.*"""
_PIECES = re.compile(rf"{_STRING_OR_COMMENT}|(?:(?P<name>[^\W\d]\w*)[ \t]*)?(?P<opener>[(\[{{])|[)\]}},]")


class OpenCall(NamedTuple):
    """A call whose bracket is not closed yet, and how many of its arguments are finished."""

    name: str
    finished: int


def open_calls(before: str) -> list[OpenCall]:
    """The calls around a cursor, given the text before it. The innermost is first."""
    brackets: list[OpenCall] = []
    for piece in _PIECES.finditer(before[-_LOOK_BACK:]):
        if piece["opener"]:
            brackets.append(OpenCall(piece["name"] or "" if piece["opener"] == "(" else "", 0))
        elif brackets and piece[0] in ")]}":
            brackets.pop()
        elif brackets and piece[0] == ",":
            brackets[-1] = OpenCall(brackets[-1].name, brackets[-1].finished + 1)
    return [call for call in reversed(brackets) if call.name]


def is_in_code(line_before: str) -> bool:
    """Whether a cursor is outside strings and comments, given its line up to it."""
    return not any(piece.end() > len(line_before) for piece in re.finditer(_STRING_OR_COMMENT, line_before + " "))


def word_begun(line_before: str) -> str:
    """The start of the name that ends at a cursor, or nothing."""
    found = re.search(r"[^\W\d]\w*$", line_before[-200:])
    return found[0] if found else ""
