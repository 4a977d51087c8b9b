"""The methods that state a set or a formula in pieces without quantifiers. Their answers are rows of integers."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ...control import Budget, BudgetSpentError, afresh, record
from ...dag.node import Node
from ...formulas.formula import Formula
from ...formulas.kind import Kind
from ...formulas.piecewise import Piecewise
from ...formulas.ratio import Ratio
from ...formulas.steps.forms import Form
from ...formulas.steps.regions import Lifting, Region
from ...formulas.steps.terms import Term
from ...quantifiers import cases, merging
from ...quantifiers.least_points import LeastPoint, least_value, point_formula
from ...quantifiers.notation import union_text
from ...quantifiers.points import PointFormula, graph_of
from ...quantifiers.thresholds import Threshold, minimum
from ...series.rational.sums import fraction
from ...sets.lattice_set import LatticeSet
from . import Method
from .formula import on_domain

_STEPS_FOR_CASES = 100_000  # small linear programs


def _rows(dimension: int, forms: Sequence[Form]) -> tuple[Any, ...]:
    """Forms as plain data: their floors, and rows in the variables and those."""
    lifting = Lifting(dimension, forms)
    floors = [(lifting.row(form)[: dimension + 1 + k], divisor) for k, (divisor, form) in enumerate(lifting.floors)]
    return tuple(floors), tuple(map(lifting.row, forms))


def _stated(dimension: int, regions: list[Region], names: Sequence[str]) -> tuple[Any, ...]:
    """A union as its text, and the text and the rows of each region."""
    return union_text(regions, names), tuple([(union_text([r], names), *_rows(dimension, r)) for r in regions])


def _simplified(node: Node, points: LatticeSet) -> tuple[Any, ...] | None:
    with afresh():
        regions = merging.few_regions(points)
    if regions is None:
        return None
    record(pieces=len(regions))
    return _stated(points.dimension, regions, node.payload)


def _polynomial(dimension: int, value: Term | float) -> int | tuple[Any, ...]:
    """The payload of a node `formula_polynomial`, or the sign of an infinity."""
    if isinstance(value, float):
        return 1 if value > 0 else -1
    _, forms, polynomial = value.lean()
    monomials = sorted((tuple(map(int, powers)), fraction(factor)) for powers, factor in polynomial.terms())
    return _rows(dimension, forms), tuple(monomials)


def _cases(node: Node, function: Kind) -> tuple[Any, ...] | None:
    dimension, found = function.domain.dimension, []
    try:
        with afresh():
            whole = function if isinstance(function, PointFormula) else PointFormula(function.domain, [function])
            listed = whole.find_cases(Budget(_STEPS_FOR_CASES))
    except BudgetSpentError:
        return None
    for regions, value in listed:
        stated = _stated(dimension, merging.shortest(dimension, regions) or regions, node.payload)
        found.append((stated, tuple([_polynomial(dimension, entry) for entry in value])))
    return tuple(found)


def _with_same_sign(function: Kind) -> Formula:
    if isinstance(function, Ratio):
        return Piecewise.product(function.domain, function.above, function.below).plain()
    return function.plain()


def _minimum(node: Node, function: Kind) -> Fraction | None:
    try:
        return minimum(function.plain())
    except BudgetSpentError:
        return None


METHODS: dict[str, Method] = {
    "quantifiers_point": on_domain(lambda domain, _, *parts: point_formula(domain, parts)),
    "quantifiers_least_point": on_domain(lambda domain, sign, pairs: LeastPoint(domain, pairs, sign)),
    "quantifiers_least": on_domain(lambda domain, _, pairs: Piecewise(least_value(domain, pairs))),
    "quantifiers_graph": lambda node, function: graph_of(function),
    "quantifiers_parts": lambda node, function: cases.parts_of(function.plain()),
    "quantifiers_threshold": lambda node, function: Threshold(_with_same_sign(function), node.payload),
    "quantifiers_coordinate": lambda node, _, function: function.coordinates()[node.payload],
}

QUERIES: dict[str, Method] = {
    "quantifiers_simplified": _simplified,
    "quantifiers_cases": _cases,
    "quantifiers_minimum": _minimum,
}
