"""4ti2's files: a header `rows columns` and the entries. Files with the same stem describe one problem."""

from __future__ import annotations

import os

from ..errors import UnsupportedError
from ..limits import MAX_DATA_BYTES
from .contents import Table
from .scanner import Scanner
from .text import decode, load

_COMPANIONS = {  # extension: what it gives, and the entries that say no more than its absence
    ".rel": ("relations", {"=", "0"}),
    ".rhs": ("a right-hand side", {"0"}),
    ".sign": ("signs", set()),
    ".lat": ("a lattice", set()),
    ".lb": ("lower bounds", {"*"}),
    ".ub": ("upper bounds", {"*"}),
}


def read_matrix(text: str, name: str) -> Table:
    """The matrix in one file, whatever lies beside it."""
    scanner = Scanner(text, name)
    count, columns = scanner.shape()
    rows, offsets = scanner.matrix(count, columns)
    scanner.expect_no_more_numbers(offsets, columns)
    scanner.expect("", "after the rows")
    return Table(tuple(rows), columns)


def read_project(text: str, name: str) -> Table:
    """The matrix, unless a file beside it would make 4ti2 solve another problem."""
    table = read_matrix(text, name)
    stem, own = os.path.splitext(name)
    for extension, (meaning, defaults) in _COMPANIONS.items():
        path = stem + extension
        if own.lower() not in _COMPANIONS and os.path.isfile(path):
            entries = decode(load(path, MAX_DATA_BYTES), path).split()[2:]
            if not defaults.issuperset(entries):
                raise UnsupportedError(
                    f"{path} gives {meaning} for this matrix, which `read` does not apply",
                    'give the format "4ti2-matrix" to read the matrix alone, and state the rest in the script',
                )
    return table
