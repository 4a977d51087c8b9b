"""The text of a script, and stretches of it."""

from __future__ import annotations

import os
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from ..errors import InputError, LimitError, Place
from ..formats.text import decode, load
from ..limits import MAX_SCRIPT_BYTES


class Source:
    """A script under the name by which errors call it. Paths in it are relative to `folder`.

    No error points into a source that is part of the library: it points at the user's call instead.
    """

    def __init__(self, text: str, name: str = "<script>", folder: str = "", in_library: bool = False) -> None:
        self.text = text.replace("\r\n", "\n").replace("\r", "\n")
        self.name = name
        self.folder = folder
        self.in_library = in_library

    @classmethod
    def from_bytes(cls, data: bytes, name: str, folder: str = "") -> Source:
        """A script in any encoding that an editor may have saved it in."""
        if len(data) > MAX_SCRIPT_BYTES:
            raise LimitError(f"{name} is larger than the limit of {MAX_SCRIPT_BYTES} bytes for a script")
        return cls(decode(data, name), name, folder)

    @classmethod
    def from_file(cls, path: str) -> Source:
        """The script in a file."""
        return cls.from_bytes(load(path, MAX_SCRIPT_BYTES), path, os.path.dirname(path))

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]

    def line_of(self, offset: int) -> int:
        """The number of the line, from 1, that holds the character at an offset."""
        return bisect_right(self._line_starts, offset)

    def offset(self, line: int, column: int) -> int:
        """The offset of a column, from 0, in a line, from 1."""
        return self._line_starts[line - 1] + column

    def place(self, start: int, end: int) -> Place:
        """The place of a stretch of the text, cut off at the end of its first line."""
        line = self.line_of(start)
        first, last = self._line_starts[line - 1], self._line_starts[line] - 1
        return Place(self.name, line, start - first + 1, max(1, min(end, last) - start), self.text[first:last])


class Span(NamedTuple):
    """The characters of a source from `start` up to, but without, `end`."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        """What was written."""
        return self.source.text[self.start : self.end]

    @property
    def place(self) -> Place:
        """Where it was written."""
        return self.source.place(self.start, self.end)

    def through(self, other: Span) -> Span:
        """From the start of this span to the end of a later one."""
        return Span(self.source, self.start, other.end)

    def error(self, cause: str, remedy: str | None = None) -> InputError:
        """An error that points here."""
        return InputError(cause, remedy, self.place)
