"""Sets and formulas in pieces without quantifiers."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...control import warn
from ...dag import build, leaves
from ...dag.asking import ask
from ...dag.node import Node, interned
from ...errors import LimitError
from ...linear import Matrix, Vector, identity_map, negated
from ...polyhedra.polyhedron import Polyhedron
from .. import expect
from ..arithmetic.series_algebra import as_series
from ..values import FormulaValue, SeriesValue, SetValue, Value
from .registry import builtin

_NO_SHORT_FORM = "no short form of this set was found within the budget of `simplify`"


@builtin("simplify(S)")
def simplify(value: Value) -> SetValue | SeriesValue:
    """The same set, which prints and exports as an expression without quantifiers; or the same series as one fraction.

    If a budget of some seconds finds no short form of a set, there is a warning, and the set stays as it is. So does a
    series whose fraction would be too long to print.

    simplify({ (n, i + j) for (n, i, j) in N^3 if i < n and j < n })  #=> { (x, y) : 0 <= y <= 2x - 2 }
    simplify(gf(N) - gf(N + 1)) == 1  #=> true
    """
    if isinstance(value, FormulaValue):
        remedy = "a formula prints in its shortest form anyway; `pieces(F)` lists its cases"
        raise expect.wrong(value, "the argument of `simplify`", "a set or a series", remedy)
    if not isinstance(value, SetValue):
        series = as_series(value, "the argument of `simplify`")
        return SeriesValue(interned("simplify", [series.node], None, series.node.dimension), series.factored)
    points = value
    if points.parameters or points.fits_any_dimension or points.fills_any_dimension:
        return points
    if (found := _short_form(points)) is None:
        warn(f"{_NO_SHORT_FORM}, so it stays as it is", "counts, membership and all other questions are still exact")
        return points
    return replace(_stated_set(points.dimension, *found), columns=points.columns)


@builtin("pieces(S)")
def pieces(value: Value) -> list[Any]:
    """The pieces of `simplify(S)`, as a list of disjoint sets. Of a formula, a list of `[set, formula]` without cases.

    pieces((0..9) \\ (3..4))  #=> [0..2, 5..9]
    pieces(formula(count({ x in 1..n : n > 3 }) for n in 1..9))  #=> [[1..3, 0], [4..9, n]]
    """
    if isinstance(value, FormulaValue):
        return _cases(value)
    if not isinstance(value, SetValue):
        raise expect.wrong(value, "the argument of `pieces`", "a set or a formula")
    points = expect.known_set(value, "the argument of `pieces`")
    if (found := _short_form(points)) is None:
        raise LimitError(_NO_SHORT_FORM, "ask about the set itself, or cut it down, as in `S & (0..100)`")
    return [replace(_stated_set(points.dimension, part[0], [part]), columns=points.columns) for part in found[1]]


def _short_form(points: SetValue) -> Any:
    from ...formats.writing.notation import coordinate_names

    return ask("quantifiers_simplified", points.node, payload=tuple(coordinate_names(points.dimension)))


def _cases(formula: FormulaValue) -> list[list[Value]]:
    size, found = len(formula.names), ask("quantifiers_cases", formula.node, payload=formula.names)
    if found is None:
        raise LimitError("this formula has too many pieces to list", "give some parameters a value, or a smaller range")
    cases: list[list[Value]] = []
    for stated, values in found:
        domain = _stated_set(size, *stated)
        parts = [
            interned(f"formula_{'infinity' if isinstance(v, int) else 'polynomial'}", [domain.node], v, size)
            for v in values
        ]
        node = parts[0] if len(parts) == 1 else interned("quantifiers_point", [domain.node, *parts], None, size)
        cases.append([domain, FormulaValue(node, domain.node, formula.names)])
    return cases


def _stated_set(dimension: int, text: str, parts: Any) -> SetValue:
    """The set that prints as a text, and is the union of some pieces."""
    nodes = [_piece(dimension, *part[1:]) for part in parts]
    node = build.union(nodes) if nodes else leaves.empty(dimension)
    return SetValue(node, len(nodes) < 2 and node.operation == "polyhedron", wording=(node, text))


def _piece(dimension: int, floors: tuple[tuple[Vector, int], ...], rows: Matrix) -> Node:
    size = dimension + len(floors)
    equations = tuple([row for row in rows if negated(row) in rows])
    node = leaves.polyhedron(Polyhedron(size, tuple([row for row in rows if row not in equations]), equations))
    return build.preimage(node, dimension, identity_map(size), floors)
