"""A cursor over the words and numbers of a data file, whose errors name the line."""

from __future__ import annotations

import re

from ..control import checkpoint, warn
from ..errors import InputError, LimitError, Place, UnsupportedError
from ..limits import MAX_DATA_NESTING, MAX_DIMENSION, MAX_LIST_LENGTH
from .contents import Number, Row
from .numbers import parse_number
from .text import place_in

_WORDS = r"\s*(\S*)"
WORDS_AND_LINE_ENDS = r"(?:[^\S\n]|#.*)*+([^\s#\]]+|[]\n]|)"
"""For formats that go by lines: the end of a line is a word, and `#` starts a comment."""


def quoted(word: str) -> str:
    """A word of a file as a message shows it."""
    return f"`{word if len(word) <= 40 else word[:37] + '...'}`" if word else "the end of the file"


class Scanner:
    """Reads `text` word by word. `pattern` skips what lies before a word and captures it, or nothing at the end."""

    def __init__(self, text: str, name: str, pattern: str = _WORDS) -> None:
        self.text = text
        self.name = name
        self._pattern = re.compile(pattern)
        self.start = 0  # of the last word taken
        self._depth = 0
        self.seek(0)

    def seek(self, offset: int) -> None:
        """Go on reading from an offset."""
        self.end = offset
        ahead = self._pattern.match(self.text, offset)
        assert ahead is not None
        self._ahead, self._word = ahead, ahead[1]

    def peek(self) -> str:
        """The next word, or "" at the end."""
        return self._word

    def take(self) -> str:
        """Move past the next word and return it. At the end, errors go on pointing at the last word."""
        if word := self._word:
            self.start, end = self._ahead.span(1)
            self.seek(end)
        return word

    def accept(self, word: str) -> bool:
        """Move past the next word if it is this one."""
        return self._word == word and bool(self.take())

    def expect(self, word: str, where: str) -> None:
        """Move past a word that must come next."""
        if (found := self.take()) != word:
            raise self.error(f"expected {quoted(word)} {where}, found {quoted(found)}")

    def skip_line(self) -> None:
        """Move past the rest of the line."""
        end = self.text.find("\n", self.end)
        self.seek(len(self.text) if end < 0 else end)

    def starts_line(self) -> bool:
        """Whether the last word is the first of its line."""
        before = self.start
        while before and self.text[before - 1] != "\n" and self.text[before - 1].isspace():
            before -= 1
        return not before or self.text[before - 1] == "\n"

    def place(self) -> Place:
        """Where the last word stands."""
        return place_in(self.text, self.name, self.start, self.end)

    def error(self, cause: str, remedy: str | None = None) -> InputError:
        """An error at the last word."""
        return InputError(cause, remedy, self.place())

    def warn(self, cause: str, remedy: str, offset: int | None = None) -> None:
        """Tell of a doubt about the line of the last word, or of an offset."""
        line = self.text.count("\n", 0, self.start if offset is None else offset) + 1
        warn(f"{self.name}:{line}: {cause}", remedy)

    def unsupported(self, what: str, remedy: str | None = None) -> UnsupportedError:
        """A refusal of the last word, which has a meaning in its format."""
        return UnsupportedError(f"{what} is not supported", remedy, self.place())

    def value(self, word: str) -> Number | None:
        """The number that a word spells, if any."""
        try:
            return parse_number(word)
        except LimitError as error:
            raise LimitError(error.cause, place=self.place()) from None

    def number(self, what: str = "a number") -> Number:
        """The next word as a rational number."""
        word = self.take()
        if (value := self.value(word)) is None:
            raise self.error(f"expected {what}, found {quoted(word)}")
        return value

    def integer(self, what: str, least: int = 0, most: int | None = None) -> int:
        """The next word as an integer within bounds."""
        value = self.number(what)
        if not isinstance(value, int) or value < least or (most is not None and value > most):
            bounds = f"of at least {least}" if most is None else f"from {least} to {most}"
            raise self.error(f"{what} must be an integer {bounds}, not {quoted(self.text[self.start : self.end])}")
        return value

    def check_size(self, rows: int, columns: int) -> None:
        """Refuse a matrix past the limit before any of it is read."""
        if max(rows, 1) * max(columns, 1) > MAX_LIST_LENGTH:
            raise LimitError(f"this matrix has more than the limit of {MAX_LIST_LENGTH} entries", place=self.place())

    def check_dimension(self, dimension: int) -> None:
        """Refuse a space past the limit."""
        if dimension > MAX_DIMENSION:
            raise LimitError(f"the dimension is above the limit of {MAX_DIMENSION}", place=self.place())

    def check_nesting(self, depth: int) -> None:
        """Refuse a depth past the limit."""
        if depth > MAX_DATA_NESTING:
            raise LimitError(f"this is nested more deeply than the limit of {MAX_DATA_NESTING}", place=self.place())

    def descend(self) -> None:
        """Enter a level of a recursive reader."""
        self._depth += 1
        self.check_nesting(self._depth)

    def ascend(self) -> None:
        """Leave the level."""
        self._depth -= 1

    def shape(self, least_columns: int = 1) -> tuple[int, int]:
        """A header `rows columns`."""
        rows = self.integer("the number of rows")
        columns = self.integer("the number of columns", least_columns)
        self.check_size(rows, columns)
        return rows, columns

    def matrix(self, rows: int, columns: int) -> tuple[list[Row], list[int]]:
        """Rows with free line breaks, and the offset at which each starts."""
        self.check_size(rows, columns)
        first, result, offsets = self.end, list[Row](), []
        plain_row = re.compile(rf"(?:\s+-?(?:0|[1-9][0-9]{{0,99}})(?!\S)){{{columns}}}" if columns else "(?!)")
        for index in range(rows):
            checkpoint()
            offsets.append(self._ahead.start(1))
            if integers := plain_row.match(self.text, self.end):
                words = integers[0].split()
                result.append(tuple(map(int, words)))
                self.start = integers.end() - len(words[-1])
                self.seek(integers.end())
                continue
            row = []
            for column in range(columns):
                word = self.take()
                if (value := self.value(word)) is None:
                    cause = (
                        f"expected entry {column + 1} of {columns} in row {index + 1} of {rows}, found {quoted(word)}"
                    )
                    raise ((word[:1].isalpha() or not word) and self._odd_line(first, columns)) or self.error(cause)
                row.append(value)
            result.append(tuple(row))
        return result, offsets

    def expect_no_more_numbers(self, offsets: list[int], columns: int) -> None:
        """After `matrix`: complain of entries that the header did not announce."""
        if self.value(self.peek()) is not None:
            self.take()
            cause = f"more numbers than the {len(offsets)} rows of {columns} that the header announces"
            raise (offsets and self._odd_line(offsets[0], columns)) or self.error(cause, "correct the header")

    def _odd_line(self, first: int, columns: int) -> InputError | None:
        """Where the other lines read hold one row each, the line of numbers that does not: the likely slip."""
        lines = re.compile(r"\S.*").finditer(self.text, first, self.text.find("\n", self.end) % (len(self.text) + 1))
        numeric = [line for line in lines if not re.search(r"[^-+./\deE\s]", line[0])]
        odd = [line for line in numeric if len(line[0].split()) != columns]
        if not odd or 2 * len(odd) > len(numeric):
            return None
        self.start, self.end = odd[0].span()
        return self.error(f"this row has {len(odd[0][0].split())} entries where {columns} are expected")

    def indices(self, keyword: str, most: int) -> set[int]:
        """A list `k i_1 ... i_k` of indices from 1 to `most`, as indices from 0."""
        count = self.integer(f"the length of the `{keyword}` list")
        return {self.integer(f"an index of `{keyword}`", 1, most) - 1 for _ in range(count)}

    def error_at(self, offset: int, cause: str, remedy: str | None = None) -> InputError:
        """An error at the row that starts at an offset."""
        return InputError(cause, remedy, place_in(self.text, self.name, offset, len(self.text)))
