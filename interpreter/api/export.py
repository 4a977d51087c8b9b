"""A value, whole, in the format of another tool or as a script. It is computed here, so a driver must be active."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from ..compiler import expect, listing
from ..compiler.arithmetic.vectors import as_matrix
from ..compiler.formulas.algebra import FORMULA_FORMATS, exported_formula
from ..compiler.printing import shown
from ..compiler.values import FormulaValue, SeriesValue, SetValue, Value, described, is_matrix, is_sequence
from ..dag import build, leaves, structure
from ..dag.asking import ask, value_of
from ..dag.node import Node
from ..errors import InputError
from ..formats.contents import Row
from ..formats.writing import circuits, matrices
from ..formats.writing.isl import isl_text
from ..formats.writing.notation import within_limit
from ..formats.writing.script import script_text
from ..linear import Vector
from ..planner.lowering.forms import prepared
from ..polyhedra.polyhedron import Polyhedron
from ..symmetry.groups import Group

FORMATS = ("lps", "isl", "latte", "cdd", "normaliz", "csv", "4ti2", "latex", "python", "c")
"""Every format that some value can be written in."""

_FOR_SHAPES: dict[str, Callable[[Polyhedron], str]] = {
    "latte": matrices.latte_text,
    "cdd": matrices.cdd_text,
    "normaliz": matrices.normaliz_text,
}
_FOR_ROWS = ("csv", "4ti2")
_FOR_SETS = ("lps", "isl", *_FOR_ROWS)
_FOR_SERIES = ("lps", "latex")
_BASIC = {"polyhedron", "points", "semigroup", "lattice", "union", "intersection", "difference", "complement"}
_BASIC |= {"product", "sumset", "image", "preimage"}
_LISTED = 10_000  # a set that is no basic operation is written as its points up to this size, and else as its cover


def exported(value: Value, format: str) -> str:
    """The text of a file, with its last line end, that holds a set, a matrix, a series or a formula."""
    format = format.lower()
    if isinstance(value, SetValue):
        return within_limit(_set_text(value, format))
    if isinstance(value, SeriesValue):
        _check_format(format, "a series", *_FOR_SERIES)
        return within_limit(ask("series_text", value.node, payload=format)) + "\n"
    if isinstance(value, FormulaValue):
        _check_format(format, "a formula", *FORMULA_FORMATS)
        return within_limit(exported_formula(value, format))
    if isinstance(value, Group):
        _check_format(format, "a group", "lps")
        return within_limit(shown(value)) + "\n"
    if format == "latex":
        from .latex_values import latex_of

        return within_limit(latex_of(value, lambda entry: exported(entry, format))) + "\n"
    if is_sequence(value) and value:
        _check_format(format, "a list", *_FOR_ROWS, "latex")
        rows = expect.rows(value if is_matrix(as_matrix(value)) else [[item] for item in value], "what is exported")
        return _rows_text([expect.rational_point(row, "an entry") for row in rows], len(rows[0]), format)
    raise InputError(f"{described(value)} cannot be exported", "export a set, a matrix, a series or a formula")


def _check_format(format: str, what: str, *allowed: str) -> None:
    if format not in allowed:
        raise _wrong_format(format, what, *allowed)


def _wrong_format(format: str, what: str, *allowed: str) -> InputError:
    cause = f'{what} cannot be exported to "{format}"' if format in FORMATS else f'"{format}" is not a format'
    return InputError(cause, f"the formats for {what} are " + ", ".join(f'"{name}"' for name in allowed))


def _set_text(value: SetValue, format: str) -> str:
    if format == "lps" and value.expression and not leaves.is_plainly_empty(value.node):
        return value.expression + "\n"
    if format == "lps":
        return script_text(value.node, cache(_spelled_out), value.columns)
    if format == "isl":
        return isl_text(value.node, cache(_spelled_out))
    if format in _FOR_ROWS:
        return _rows_text(_points(value), value.dimension, format)
    cut = structure.cut_polyhedron(value.node) if value.dimension else None
    if cut is None:
        raise _wrong_format(format, "a set that is no polyhedron", *_FOR_SETS)
    shape, lattice = cut
    if lattice is None:
        _check_format(format, "a polyhedron", *_FOR_SHAPES, *_FOR_SETS)
        return _FOR_SHAPES[format](shape)
    _check_format(format, "a polyhedron with a lattice", "normaliz", *_FOR_SETS)
    return matrices.normaliz_text(shape, lattice)


def _points(value: SetValue) -> list[Vector]:
    return [point if is_sequence(point) else (point,) for point in listing.all_points(value)]


def _rows_text(rows: Sequence[Row], width: int, format: str) -> str:
    if format == "csv":
        return matrices.csv_text(rows)
    if any(entry.denominator != 1 for row in rows for entry in row):
        raise InputError("4ti2 takes integers only, and this matrix holds a fraction", 'export it to "csv"')
    return matrices.four_ti_two_text(rows, width)


def _spelled_out(node: Node) -> Node:
    """An equal node with an operation that the writers know. A Hilbert basis, for one, has to be computed."""
    node = prepared(node)
    if node.operation == "polyhedron":
        return leaves.polyhedron(node.payload)
    if node.operation in _BASIC or (node.operation == "where" and node.dimension and circuits.is_linear(node.payload)):
        return node
    size = listing.size(SetValue(node))
    if size is not None and (size <= _LISTED or node.operation == "where"):
        return leaves.points(node.dimension, _points(SetValue(node)))
    pieces = [
        build.image(leaves.polyhedron(Polyhedron(cell.variables, cell.inequalities)), cell.mapping)
        for cell in value_of(node).cover()
        if cell.variables
    ]
    points = [tuple(row[0] for row in cell.mapping) for cell in value_of(node).cover() if not cell.variables]
    return build.union([*pieces, leaves.points(node.dimension, points)])
