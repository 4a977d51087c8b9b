"""PolyLib's matrices, as barvinok's programs read them: a row has a flag first and its constant last."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..control import checkpoint
from ..dag import build, leaves
from ..dag.node import Node
from ..linear import Vector, identity_map, unit
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import from_generators
from .contents import Family
from .scanner import WORDS_AND_LINE_ENDS, Scanner, quoted

_HEADER = re.compile(r"^[^\S\n]*\d+[^\S\n]+\d+", re.MULTILINE)


class _Matrix(NamedTuple):
    """Rows `flag entries... constant`, the number of entries between, and the offset of the header."""

    rows: list[Vector]
    variables: int
    offset: int


def read_polylib(text: str, name: str) -> Polyhedron | Node | Family:
    """The set of one matrix. After it `E` and `P` count existential variables and parameters, or a context does."""
    scanner = Scanner(text, name, WORDS_AND_LINE_ENDS)
    matrix = _read_matrix(scanner)
    _refuse_other_layouts(scanner, matrix)
    hidden, context = _read_count(scanner, "E"), None
    if hidden is not None:
        if (parameters := _read_count(scanner, "P")) is None:
            raise scanner.error("a line `P` with the number of parameters must follow `E`")
    elif _HEADER.search(text, scanner.end):
        context = _read_matrix(scanner)
        parameters = context.variables
    else:
        is_hull = re.search(r"(?m)^\s*vertices\b", text[: matrix.offset])
        return _hull(scanner, matrix) if is_hull else _polyhedron(matrix.variables, matrix.rows, 0)
    kept = matrix.variables - (hidden or 0)
    if parameters > kept:
        raise scanner.error(f"the first matrix has only {matrix.variables} variables, parameters included")
    if re.search(r"(?m)^\s*vertices\b", text[: matrix.offset]):
        raise scanner.error_at(matrix.offset, "`vertices` with parameters is not supported", "give constraints")
    padding = (0,) * (matrix.variables - parameters)
    rows = matrix.rows + [(row[0], *padding, *row[1:]) for row in (context.rows if context else [])]
    shape = _polyhedron(matrix.variables, rows, parameters)
    whole = build.image(leaves.polyhedron(shape), identity_map(shape.dimension)[:kept]) if hidden else shape
    return Family(_read_names(scanner, parameters), whole) if parameters else whole


def _read_matrix(scanner: Scanner) -> _Matrix:
    """The next matrix. Lines before its header, and whatever follows the numbers of a line, are passed over."""
    header = _HEADER.search(scanner.text, scanner.end)
    if header is None:
        raise scanner.error("the file has no line `rows columns`")
    scanner.seek(header.start())
    count, columns = scanner.shape(least_columns=2)
    scanner.check_dimension(columns - 2)
    rows = []
    for index in range(count):
        checkpoint()
        scanner.skip_line()
        while scanner.accept("\n"):
            pass
        rows.append(tuple([_read_entry(scanner, index, column, columns) for column in range(columns)]))
    scanner.skip_line()
    return _Matrix(rows, columns - 2, header.start())


def _read_entry(scanner: Scanner, row: int, column: int, columns: int) -> int:
    word = "" if scanner.peek() == "\n" else scanner.take()
    if not isinstance(value := scanner.value(word), int) or not word.lstrip("+-").isdigit():
        found = quoted(word) if word else "the end of the line"
        raise scanner.error(f"expected an integer as entry {column + 1} of {columns} in row {row + 1}, found {found}")
    return value


def _refuse_other_layouts(scanner: Scanner, first: _Matrix) -> None:
    """Files of other programs, whose first two matrices could pass for a polytope and its context."""
    if union := re.search(r"(?m)^[^\S\n]*\d+[^\S\n]*(#.*)?$", scanner.text[: first.offset]):
        cause = "a union of polytopes, as barvinok_union reads it, is not supported"
        raise scanner.error_at(union.start(), cause, "give each its own file with the context, and join them with `|`")
    if pip := re.compile(r"(?:\s|#.*)*+(-1)[^\S\n]*(#.*)?$", re.MULTILINE).match(scanner.text, scanner.end):
        cause = "a PIP problem, which has its context first, is not supported"
        raise scanner.error_at(pip.start(1), cause, "delete this line, and put the context after the other matrix")


def _read_count(scanner: Scanner, letter: str) -> int | None:
    """The number on the next line that starts with the letter, unless a matrix comes first."""
    line = re.compile(rf"^{letter}[^\S\n]*(?=\d)", re.MULTILINE).search(scanner.text, scanner.end)
    if line is None or (letter == "E" and _HEADER.search(scanner.text, scanner.end, line.start())):
        return None
    scanner.seek(line.end())
    count = scanner.integer(f"the number after `{letter}`")
    scanner.skip_line()
    return count


def _read_names(scanner: Scanner, count: int) -> tuple[str, ...]:
    """The names on the next line. Many files go on with prose, so only a full list of distinct names counts."""
    line = re.compile(r"^[^#\n].*", re.MULTILINE).search(scanner.text, scanner.end)
    names = line[0].split()[:count] if line else []
    if len(set(names)) == count and all(name.isidentifier() for name in names):
        return tuple(names)
    return tuple(f"p{index + 1}" for index in range(count))


def _polyhedron(variables: int, rows: list[Vector], parameters: int) -> Polyhedron:
    """The constraints, with the parameters moved from the last coordinates to the first."""
    split = 1 + variables - parameters
    forms = [(row[0], (row[-1], *row[split:-1], *row[1:split])) for row in rows]
    return Polyhedron(
        variables, tuple(form for flag, form in forms if flag), tuple(form for flag, form in forms if not flag)
    )


def _hull(scanner: Scanner, matrix: _Matrix) -> Polyhedron:
    """Rows (1, p, q) for the point p / q, with q = 0 for a ray and the flag 0 for a line."""
    if any(row[-1] < 0 or (row[-1] and not row[0]) for row in matrix.rows):
        raise scanner.error_at(matrix.offset, "a vertex needs the flag 1 and a positive denominator at the end")
    vertices = [(row[-1], *row[1:-1]) for row in matrix.rows if row[-1]]
    rays = [row[1:-1] for row in matrix.rows if row[0] and not row[-1]]
    lines = [row[1:-1] for row in matrix.rows if not row[0]]
    origin = [unit(matrix.variables + 1, 0)] if matrix.rows else []
    return from_generators(matrix.variables, vertices or origin, rays, lines)
