"""PolyLib's matrices, as barvinok's programs read them: a row has a flag first and its constant last."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..control import checkpoint, warn
from ..dag import build, leaves
from ..dag.node import Node
from ..errors import InputError
from ..kernel.cells.points import is_bounded
from ..linear import Vector, identity_map, negated, unit
from ..polyhedra.linear_programming import is_feasible
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import from_generators
from .contents import Family
from .scanner import WORDS_AND_LINE_ENDS, Scanner, quoted

_HEADER = re.compile(r"^[^\S\n]*\d+[^\S\n]+\d+", re.MULTILINE)
_LONE_NUMBER = re.compile(r"^[^\S\n]*(\d{1,9})[^\S\n]*(#.*)?$", re.MULTILINE)
_NAME_THE_FORMAT = 'give "polylib" as the second argument of `read`, or another format such as "latte-vrep"'


class _Matrix(NamedTuple):
    """Rows `flag entries... constant`, the number of entries between, and the offset of the header."""

    rows: list[Vector]
    variables: int
    offset: int


def read_polylib(text: str, name: str) -> Polyhedron | Node | Family:
    """The set of a matrix. After it `E` and `P` count existential variables and parameters, or a context does.

    A line with one number before the first matrix says how many there are, and their sets are united.
    """
    scanner = Scanner(text, name, WORDS_AND_LINE_ENDS)
    first = _read_matrix(scanner)
    _refuse_pip(scanner)
    announced = _LONE_NUMBER.search(text, 0, first.offset)
    matrices = [first, *(_read_matrix(scanner) for _ in range(int(announced[1]) - 1 if announced else 0))]
    if other := next((matrix for matrix in matrices if matrix.variables != first.variables), None):
        raise scanner.error_at(other.offset, f"a matrix of this union needs {first.variables + 2} columns")
    hidden, parameters, context = _read_roles(scanner)
    kept = first.variables - hidden
    if parameters > kept:
        raise scanner.error(f"the first matrix has only {first.variables} variables, parameters included")
    if re.search(r"(?m)^\s*vertices\b", text[: first.offset]):
        if hidden or parameters or len(matrices) > 1:
            raise scanner.error_at(first.offset, "`vertices` is supported only for one matrix without parameters")
        return _hull(scanner, first)
    bounds = [(row[0], *(0,) * (first.variables - parameters), *row[1:]) for row in context]
    shapes = [_polyhedron(first.variables, matrix.rows + bounds, parameters) for matrix in matrices]
    whole: Polyhedron | Node = shapes[0]
    if hidden or len(shapes) > 1:
        whole = build.image(build.union(list(map(leaves.polyhedron, shapes))), identity_map(first.variables)[:kept])
    return Family(_read_names(scanner, parameters), whole) if parameters else whole


def is_polylib(text: str, name: str, has_no_rival: bool) -> bool:
    """Whether a text starts with a matrix whose rows have the flag 0 or 1, and cannot be meant for another tool.

    A lone matrix could be LattE's or 4ti2's, which allow no context and no comments. But if its rows give a polytope
    here, they give none for LattE; that reading comes with a warning.
    """
    scanner = Scanner(text, name, WORDS_AND_LINE_ENDS)
    try:
        first = _read_matrix(scanner)
    except InputError:
        return False
    if any(row[0] not in (0, 1) for row in first.rows) or re.fullmatch(r"\s*\d+\s*", text[scanner.end :]):
        return False
    if has_no_rival or text[: first.offset].strip() or re.search(r"[#A-Za-z]", text):
        return True
    if _HEADER.search(text, scanner.end):
        try:
            return all(row[0] in (0, 1) for row in _read_matrix(scanner).rows)
        except InputError:
            return False
    shape = _polyhedron(first.variables, first.rows, 0)
    rows = (*shape.inequalities, *shape.equations, *map(negated, shape.equations))
    if shape.inequalities and is_feasible(first.variables, rows) and is_bounded(first.variables, rows):
        warn(f"{name} is read as a matrix of PolyLib, since its rows then give a polytope", _NAME_THE_FORMAT)
        return True
    return False


def _read_matrix(scanner: Scanner) -> _Matrix:
    """The next matrix. Lines before its header, and whatever follows the numbers of a line, are passed over."""
    header = _HEADER.search(scanner.text, scanner.end)
    if header is None:
        raise scanner.error("expected a matrix, but no line `rows columns` follows")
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


def _refuse_pip(scanner: Scanner) -> None:
    """A file of PIP has the context first, and its two matrices could pass for a polytope and its context."""
    if pip := re.compile(r"(?:\s|#.*)*+(-1)[^\S\n]*(#.*)?$", re.MULTILINE).match(scanner.text, scanner.end):
        raise scanner.error_at(pip.start(1), "a problem of PIP, which has its context first, is not supported")


def _read_roles(scanner: Scanner) -> tuple[int, int, list[Vector]]:
    """The numbers of existential variables and of parameters, and the rows of the context."""
    hidden = re.compile(r"(?m)^E[^\S\n]*(\d{1,9})").search(scanner.text, scanner.end)
    if hidden and (parameters := re.compile(r"(?m)^P[^\S\n]*(\d{1,9}).*").search(scanner.text, hidden.end())):
        scanner.start = parameters.start()
        scanner.seek(parameters.end())
        return int(hidden[1]), int(parameters[1]), []
    if _HEADER.search(scanner.text, scanner.end, hidden.start() if hidden else len(scanner.text)):
        context = _read_matrix(scanner)
        return 0, context.variables, context.rows
    if hidden:
        raise scanner.error_at(hidden.start(), "a line `P` with the number of parameters must follow `E`")
    return 0, 0, []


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
