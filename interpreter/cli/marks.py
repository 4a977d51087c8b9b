"""The `#=> value` comments of a script: finding them, and writing them without touching anything else."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from ..errors import InputError
from ..formats.text import encoding_of
from ..syntax.tables import lalr_parser

_LINE_END = re.compile(r"(\r\n|\r|\n|\x1a+\Z)")
_VALUE = re.compile(r'#=>[^\S\n]*((?:"[^"]*"|[^#\s]|\s+(?![#\s]|$))*)')


class Mark(NamedTuple):
    """A comment `#=> value`, from column `start` up to `end`, counted from 0. A `# remark` may follow it."""

    start: int
    end: int
    value: str
    stands_alone: bool
    rest: str  # the value with the remark

    def gives(self, printed: str) -> bool:
        """Whether this marks what a query printed. Text that needs quotes may also stand bare, with no remark."""
        return self.value == written(printed) or self.rest == printed.strip() != written(printed)


def written(printed: str) -> str:
    """A value as a mark holds it: in quotes, if it has a `#` or outer blanks, which a mark would lose."""
    if (found := _VALUE.match(f"#=> {printed}")) and found[1] == printed:
        return printed
    return '"' + json.dumps(printed, ensure_ascii=False)[1:-1].replace('\\"', "\\u0022") + '"'


@cache
def _up_to_comment() -> re.Pattern[str]:
    return re.compile(f"(?:{lalr_parser().get_terminal('STRING').pattern.to_regexp()}|[^#])*+")


def mark_in(line: str) -> Mark | None:
    """The mark of a line. One inside a comment of a whole line is only text, as in a doc comment's example."""
    if "#=>" not in line or not (code := _up_to_comment().match(line)):
        return None
    stands_alone = not code[0].lstrip("\ufeff").strip()
    found = _VALUE.match(line, code.end()) if stands_alone else _VALUE.search(line, code.end())
    return found and Mark(found.start(), found.end(), found[1], stands_alone, line[found.start(1) :].strip())


def with_marks(data: bytes, values: Mapping[int, str]) -> bytes:
    """A script in its own encoding and line ends, with these values marked on the lines of these numbers."""
    codec = encoding_of(data)
    pieces = _LINE_END.split(data.decode(codec))
    for number, printed in values.items():
        line, value = pieces[2 * number - 2], written(printed)
        if mark := mark_in(line):
            line = f"{line[: mark.start]}#=> {value}{line[mark.end :]}"
        else:
            line += f"{'' if line[-1:].isspace() else '  '}#=> {value}"
        pieces[2 * number - 2] = line
    try:
        return "".join(pieces).encode(codec)
    except UnicodeEncodeError:
        raise InputError(f"a value cannot be written in {codec}", "save the script as UTF-8") from None
