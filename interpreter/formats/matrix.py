"""Rows of numbers separated by blanks, as NumPy saves them. There is no line of sizes, and `#` starts a comment."""

from __future__ import annotations

from ..control import checkpoint
from .contents import Row, Table
from .scanner import WORDS_AND_LINE_ENDS, Scanner


def read_rows(text: str, name: str) -> Table:
    """One row for each line that is not empty."""
    scanner, rows = Scanner(text, name, WORDS_AND_LINE_ENDS), list[Row]()
    while scanner.peek():
        if scanner.accept("\n"):
            continue
        checkpoint()
        row = []
        while scanner.peek() not in ("\n", ""):
            row.append(scanner.number())
        if rows and len(row) != len(rows[0]):
            raise scanner.error(f"this row has {len(row)} entries, and the first has {len(rows[0])}")
        rows.append(tuple(row))
        scanner.check_size(len(rows), len(row))
    if not rows:
        raise scanner.error("the file has no row of numbers")
    return Table(tuple(rows), len(rows[0]))
