"""4ti2's files: a header `rows columns` and the entries. Files with the same stem describe one problem."""

from __future__ import annotations

import os
from collections.abc import Mapping

from ..control import warn
from ..errors import InputError, UnsupportedError
from ..linear import Matrix, Vector, negated, unit
from ..polyhedra.polyhedron import Polyhedron
from .contents import CongruentPolyhedron, Table
from .lattices import coset_conditions, with_congruences
from .numbers import cleared
from .scanner import Scanner, quoted
from .text import plain_text

_COMPANIONS = {  # extension: what it gives, and the entries that say no more than its absence
    ".rel": ("relations", {"=", "0"}),
    ".rhs": ("a right-hand side", {"0"}),
    ".sign": ("signs", set()),
    ".lat": ("a lattice", set()),
    ".lb": ("lower bounds", {"*"}),
    ".ub": ("upper bounds", {"*"}),
}
_RELATIONS = {"=": 0, "<": -1, ">": 1, "0": 0, "-1": -1, "1": 1}
_SIGNS = {"0": 0, "1": 1, "-1": -1, "2": 2}  # 0 and 2 restrict nothing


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
            entries = plain_text(path).split()[2:]
            if not defaults.issuperset(entries):
                raise UnsupportedError(
                    f"{path} gives {meaning} for this matrix, which `read` does not apply",
                    'give the format "4ti2-zsolve" or "4ti2-hilbert" for the solutions of the whole system, '
                    'or "4ti2-matrix" for the matrix alone',
                )
    return table


def read_free_system(text: str, name: str) -> Polyhedron | CongruentPolyhedron:
    """The integer solutions of a project as `zsolve` takes it: without signs, every variable is free."""
    return _read_system(text, name, default_sign=0)


def read_nonnegative_system(text: str, name: str) -> Polyhedron | CongruentPolyhedron:
    """The same as `hilbert` takes it: without signs, every variable is at least 0."""
    return _read_system(text, name, default_sign=1)


def _read_system(text: str, name: str, default_sign: int) -> Polyhedron | CongruentPolyhedron:
    stem, own = os.path.splitext(name)
    if own.lower() in _COMPANIONS.keys() - {".lat"}:
        raise InputError(f"{name} is only a companion", "give the `.mat` or `.lat` file of the project")
    first = read_matrix(text, name)
    is_lattice, width = own.lower() == ".lat", first.width
    other = _read_other(stem + (".mat" if is_lattice else ".lat"), width)
    matrix, lattice = (other, first) if is_lattice else (first, other)
    rows = matrix.rows if matrix else ()
    relations = _read_row(stem + ".rel", len(rows), _RELATIONS) or [0] * len(rows)
    sides = _read_row(stem + ".rhs", len(rows)) or [0] * len(rows)
    forms = [cleared((-(side or 0), *row)) for row, side in zip(rows, sides, strict=True)]
    equations = [form for form, relation in zip(forms, relations, strict=True) if not relation]
    inequalities = [form if sign == 1 else negated(form) for form, sign in zip(forms, relations, strict=True) if sign]
    signs = _read_row(stem + ".sign", width, _SIGNS) or [default_sign] * width
    inequalities += _bounds(stem + ".lb", signs, 1) + _bounds(stem + ".ub", signs, -1)
    span, congruences = coset_conditions(_integers(lattice, stem), (0,) * width) if lattice else ((), [])
    return with_congruences(Polyhedron(width, tuple(inequalities), (*equations, *span)), congruences)


def _read_other(path: str, width: int) -> Table | None:
    table = read_matrix(plain_text(path), path) if os.path.isfile(path) else None
    if table is not None and table.width != width:
        raise InputError(f"{path} has {table.width} columns where {width} are expected")
    return table


def _integers(lattice: Table, stem: str) -> Matrix:
    if any(entry.denominator != 1 for row in lattice.rows for entry in row):
        raise InputError(f"{stem}.lat holds a fraction, but a lattice takes integers only")
    return tuple(map(cleared, lattice.rows))


def _read_row(path: str, length: int, words: Mapping[str, int | None] | None = None) -> list[int | None] | None:
    """The one row of a companion, if that exists. Its entries are the given words, or integers if `*` is one."""
    if not os.path.isfile(path):
        return None
    scanner, row = Scanner(plain_text(path), path), list[int | None]()
    if scanner.shape(least_columns=0) != (1, length):
        raise scanner.error(f"to fit the matrix, this file needs the sizes `1 {length}`")
    takes_integers = words is None or "*" in words
    for _ in range(length):
        word = scanner.take()
        if words is not None and word in words:
            row.append(words[word])
        elif takes_integers and isinstance(value := scanner.value(word), int):
            row.append(value)
        else:
            wanted = ["an integer"] * takes_integers + [quoted(word) for word in words or ()]
            raise scanner.error(f"expected {' or '.join(wanted)}, found {quoted(word)}")
    scanner.expect("", "after the row")
    return row


def _bounds(path: str, signs: list[int | None], side: int) -> list[Vector]:
    """The lower bounds for side 1, the upper ones for -1.

    As in `zsolve`, a file of bounds replaces the signs on its side, a bound that cuts off 0 is none, and so is a bound
    on a variable of sign 0.
    """
    by_sign = [0 if sign == side else None for sign in signs]
    if (given := _read_row(path, len(signs), {"*": None})) is None:
        bounds = by_sign
    else:
        given = [None if bound is None or side * bound > 0 else bound for bound in given]
        bounds = [bound if sign else None for bound, sign in zip(given, signs, strict=True)]
        if bounds != given:
            warn(f"{path} bounds a free variable, which 4ti2 leaves free", "give it the sign 2 in the `.sign` file")
        if any(old is not None and bound != 0 for old, bound in zip(by_sign, bounds, strict=True)):
            warn(f"{path} lifts the sign of a variable, as in 4ti2", "give the bound 0 to keep the sign")
    return [(-side * bound, *unit(len(signs), index, side)) for index, bound in enumerate(bounds) if bound is not None]
