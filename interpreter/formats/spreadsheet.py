"""A matrix from CSV as spreadsheets save it: any usual separator, titles and headers above, empty rows and margins."""

from __future__ import annotations

import csv
import re

from ..control import checkpoint, warn
from ..errors import InputError, LimitError, Place
from ..limits import MAX_LIST_LENGTH
from .contents import Number, Table
from .numbers import parse_number
from .scanner import quoted

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[ ,.'’])\d{3}(?:(?P=mark)\d{3})*(?:(?!(?P=mark))[.,]\d+)?")
_GROUP_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL_COMMA = re.compile(r"[+-]?\d[\d.'’ ]*(?:(?<=\d),\d+(?:[eE][+-]?\d+)?)?")
_ROUNDED = re.compile(r"[+-]?\d[.,]\d{2,5}E\+[1-9]\d+")
_MISSING = re.compile(r"nan|n/?a|null|none|inf(inity)?|#[A-Z/0]+[!?]?", re.IGNORECASE)
_PANDAS = "in pandas, save with `header=False, index=False`"
_TELLING_WIDTH = 3  # a first row 0, 1 is too common to be doubted

_Line = tuple[Place, list[str]]


def read_csv(text: str, name: str) -> Table:
    """The numbers below the titles and headers. A cell that could be read in two ways is an error."""
    separator = _separator(text)
    lines = _split(text, name, separator)
    first = next((index for index, (_, cells) in enumerate(lines) if not _is_heading(cells)), len(lines))
    body = lines[first:]
    if not body:
        raise InputError(f"{name} has no row of numbers")
    used = sorted({column for _, cells in body for column, cell in enumerate(cells) if cell})
    if len(used) * len(body) > MAX_LIST_LENGTH:
        raise LimitError(f"{name} has more than the limit of {MAX_LIST_LENGTH} entries")
    if first:
        _check_decimal_commas(lines[first - 1], body, separator)
        _check_header(lines[first - 1], used, body)
    elif len(body) > 1:
        _check_numeric_header(body, used)
    rows = tuple(tuple(_cell(line, column, separator) for column in used) for line in body)
    return Table(rows, len(used), may_be_column=len(rows) == 1)


def _check_decimal_commas(header: _Line, body: list[_Line], separator: str) -> None:
    """Under a single name, lines such as 2,25 may be one column or two."""
    if separator != "," or len(header[1]) > 1 or header[1][0].startswith("# "):
        return
    if all(_DECIMAL_COMMA.fullmatch(place.text.strip()) for place, _ in body):
        raise InputError(
            "the header names one column, so this comma may start the decimals or separate two columns",
            "for one column put a first line `sep=;` above the header; for two, name both",
            next(place for place, cells in body if len(cells) > 1),
        )


def _check_numeric_header(body: list[_Line], used: list[int]) -> None:
    """pandas numbers the columns that have no names, and by default the rows too."""
    place, cells = body[0]
    if not cells[0] and used[0] == 0 and all(cells[1:]):
        remedy = f"if it is one, delete it, and the first column if that numbers the rows ({_PANDAS}); else fill it in"
        raise InputError("this line has an empty corner, like a header above a column of row numbers", remedy, place)
    if len(cells) >= _TELLING_WIDTH and cells == [str(number) for number in range(len(cells))]:
        cause = f"{place.file}:{place.line}: this is read as a row, but it may be a header that numbers the columns"
        warn(cause, f"delete it if it is one ({_PANDAS}), or else put a line of names above it")


def _check_header(header: _Line, used: list[int], body: list[_Line]) -> None:
    """Refuse a line of names that leaves open which columns belong to the matrix."""
    place, cells = header
    named = [column for column, cell in enumerate(cells) if cell and cell != "Unnamed: 0"]
    is_counted = [row[0] for _, row in body] == [str(number + 1) for number in range(len(body))]
    is_one_short = is_counted and len(cells) > 1 and named == used[:-1] == list(range(len(cells)))  # as R writes it
    if is_one_short or (used[0] == 0 and named == used[1:]):
        remedy = "delete it if it does (in pandas, save with `index=False`); give it a name only if it is data"
        raise InputError("the first column has no header: it may number the rows", remedy, place)
    if len(cells) == len(body[0][1]) and set(named) > set(used):
        empty = min(set(named) - set(used))
        raise InputError(f"column {empty + 1} has a header but no numbers", "fill it in or delete it", place)


def _separator(text: str) -> str:
    """The one that a first line `sep=;` declares, or else the one in the last line with a digit; "" for one column."""
    if declared := re.match(r'"?sep=([^"\n])', text):
        return declared[1]
    last = next((line for line in reversed(text.split("\n")) if re.search(r"\d", line)), "")
    bare = re.sub(r"\s*,\s*", ",", re.sub(r'"[^"]*"', "0", last).strip())
    return next((mark for mark in ";\t|," if mark in bare), "")


def _split(text: str, name: str, separator: str) -> list[_Line]:
    """The records that are not empty, as trimmed cells."""
    lines = text.split("\n")
    records = csv.reader((line + "\n" for line in lines), delimiter=separator or "\0", skipinitialspace=True)
    result = []
    try:
        for record in records:
            checkpoint()
            if any(cells := [cell.strip() for cell in record]):
                line = lines[records.line_num - 1]
                result.append((Place(name, records.line_num, 1, max(1, len(line)), line), cells))
    except csv.Error as error:
        raise InputError(f"this is not CSV: {error}", place=Place(name, records.line_num, 1, 1, "")) from None
    return result


def _is_heading(cells: list[str]) -> bool:
    """Whether no cell is a number, a slip for one, or a mark for a missing one."""
    filled = [cell for cell in cells if cell]
    if filled[0].startswith("# "):
        return True
    return all(re.search(r"^[^-+.\d]|\s[^\W\d]", cell) and not _MISSING.fullmatch(cell) for cell in filled) and any(
        re.search(r"[^\W\d]", cell) for cell in filled
    )


def _cell(line: _Line, column: int, separator: str) -> Number:
    place, cells = line
    cell = cells[column] if column < len(cells) else ""
    if not cell:
        raise InputError(f"column {column + 1} is empty in this row", "write 0 where 0 is meant", place)
    try:
        return _value(cell, separator)
    except (InputError, LimitError) as error:
        raise type(error)(f"column {column + 1}: {error.cause}", error.remedy, place) from None


def _value(cell: str, separator: str) -> Number:
    """A number with a decimal point or comma, and perhaps groups of three digits."""
    if _GROUP_OR_DECIMALS.fullmatch(cell) and ("," in cell or separator == ";"):
        raise InputError(
            f"the mark in {quoted(cell)} may group thousands or start the decimals",
            "save the numbers without grouping, or write a fraction",
        )
    if _ROUNDED.fullmatch(cell):
        raise InputError(f"{quoted(cell)} looks rounded by a spreadsheet", "save the number with all its digits")
    grouped = _GROUPED.fullmatch(cell)
    plain = cell.removeprefix("=")  # as `export` writes a fraction
    if grouped and not _GROUP_OR_DECIMALS.fullmatch(cell) and (separator or grouped["mark"] != " "):
        plain = cell.replace(grouped["mark"], "")
    if (value := parse_number(plain.replace(",", "."))) is None:
        raise InputError(f"{quoted(cell)} is not a number", _remedy(cell, separator))
    return value


def _remedy(cell: str, separator: str) -> str:
    if _MISSING.fullmatch(cell):
        return "put in the value that is missing"
    if re.fullmatch(r"\([\d.,]+\)|[\d.,]+-", cell):
        return "if it is negative, write it with a minus sign in front"
    if not separator and " " in cell:
        return 'if blanks separate the entries, give the format "matrix"'
    return "below the header keep only plain numbers: delete a column of labels, and write 50% as 0.5"
