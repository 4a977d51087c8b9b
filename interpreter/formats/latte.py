"""LattE's files: a header `rows columns`, then rows with the constant, or a vertex's denominator, first."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ..linear import unit
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import from_generators
from .contents import Row
from .numbers import cleared
from .scanner import Scanner, quoted


def read_inequalities(text: str, name: str) -> Polyhedron:
    """Rows b + c·x >= 0, then `linearity` for the rows that are equations and `nonnegative` for signed variables."""
    scanner = Scanner(text, name)
    rows, _, columns = _read_rows(scanner)
    equations: set[int] = set()
    signed: set[int] = set()
    while word := scanner.take():
        if word == "linearity":
            equations |= scanner.indices(word, len(rows))
        elif word == "nonnegative":
            signed |= scanner.indices(word, columns - 1)
        else:
            raise scanner.error(f"expected `linearity`, `nonnegative` or the end of the file, found {quoted(word)}")
    return from_rows(columns - 1, rows + [unit(columns, index + 1) for index in sorted(signed)], equations)


def read_vertices(text: str, name: str) -> Polyhedron:
    """The convex hull of the points p / q, from rows (q, p)."""
    scanner = Scanner(text, name)
    rows, offsets, columns = _read_rows(scanner)
    scanner.expect("", "after the vertices")
    for row, offset in zip(rows, offsets, strict=True):
        if row[0] <= 0:
            cause = "a vertex starts with its denominator, which must be positive"
            raise scanner.error_at(offset, cause, 'if the rows are inequalities, give the format "latte"')
    return from_generators(columns - 1, [cleared(row) for row in rows])


def from_rows(dimension: int, rows: Sequence[Row], equations: Collection[int]) -> Polyhedron:
    """The polyhedron of rows b + c·x >= 0, of which those at some indices are equations."""
    return Polyhedron(
        dimension,
        tuple(cleared(row) for index, row in enumerate(rows) if index not in equations),
        tuple(cleared(row) for index, row in enumerate(rows) if index in equations),
    )


def _read_rows(scanner: Scanner) -> tuple[list[Row], list[int], int]:
    count, columns = scanner.shape(least_columns=2)
    scanner.check_dimension(columns - 1)
    rows, offsets = scanner.matrix(count, columns)
    scanner.expect_no_more_numbers(offsets, columns)
    return rows, offsets, columns
