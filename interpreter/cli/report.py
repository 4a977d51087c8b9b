"""Errors as the user sees them: the place, the cause, the marked line, and a remedy."""

from __future__ import annotations

import os
import sys
import unicodedata

from ..errors import InternalError, LimitError, LpsError, LpsWarning, Place
from .terminal import has_colour

_CONTEXT = 70
"""Characters of a long line that are shown on each side of the place."""


def report(error: LpsError | LpsWarning) -> None:
    """Write an error or a warning to standard error, in colour on a terminal."""
    if sys.stderr is not None:
        print(formatted(error, has_colour(sys.stderr)), file=sys.stderr, flush=True)


def as_lps_error(error: Exception) -> LpsError:
    """Any exception as one to report. With LPS_DEBUG set, a fault of lps itself is raised again instead."""
    if isinstance(error, LpsError):
        return error
    if isinstance(error, MemoryError):
        return LimitError("the memory has run out")
    if os.environ.get("LPS_DEBUG"):
        raise error
    remedy = "please report it with the script; LPS_DEBUG=1 shows where it happened"
    return InternalError(f"a fault in lps itself: {type(error).__name__}: {error}", remedy)


def warn(message: str) -> None:
    """Write a line to standard error about something that does not stop the run."""
    if sys.stderr is not None:
        print(f"lps: warning: {_printable(message)}", file=sys.stderr, flush=True)


def formatted(error: LpsError | LpsWarning, coloured: bool = False) -> str:
    """The lines of the message."""
    red, blue, plain = ("\x1b[1;31m", "\x1b[1;36m", "\x1b[0m") if coloured else ("", "", "")
    kind, notes = ("error", error.notes) if isinstance(error, LpsError) else ("warning", [])
    lines = _paragraph(error.place, f"{red}{kind}:{plain} {_printable(error.cause)}", red, plain)
    if error.remedy:
        lines.append(f"  {blue}hint:{plain} {_printable(error.remedy)}")
    for note, place in notes:
        lines += _paragraph(place, f"{blue}note:{plain} {note}", blue, plain)
    return "\n".join(lines)


def _paragraph(place: Place | None, message: str, colour: str, plain: str) -> list[str]:
    if place is None:
        return [f"lps: {message}"]
    start, text = place.column - 1, place.text
    end = start + min(place.width, _CONTEXT)
    before = ("..." if start > _CONTEXT else "") + _printable(text[max(start - _CONTEXT, 0) : start])
    marked = _printable(text[start:end])
    after = _printable(text[end : end + _CONTEXT]) + ("..." if len(text) > end + _CONTEXT else "")
    return [
        f"{_printable(place.file)}:{place.line}:{place.column}: {message}",
        f"    {before}{marked}{after}",
        f"    {' ' * _width(before)}{colour}{'^' * max(_width(marked), 1)}{plain}",
    ]


def _printable(text: str) -> str:
    """A user's text on one line, without the characters that would steer a terminal."""
    return "".join([c if c.isprintable() else " " if c.isspace() else "?" for c in text])


def _width(text: str) -> int:
    """The columns that a text takes on a terminal."""
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
