"""The methods for formulas and Ehrhart functions. A node that makes a formula has its domain as its first child."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ...control import record
from ...dag.node import Node
from ...formulas import formula, generating, growth, sums
from ...formulas.ehrhart import QuasiPolynomial
from ...formulas.equality import are_same_function
from ...formulas.formula import Domain, Formula
from ...formulas.steps.forms import Form, combination, coordinates, floor_of
from ...formulas.steps.regions import tidied, within
from ...formulas.steps.terms import Term, ring
from ...formulas.writing import printing
from ...linear import Matrix, Vector, negated
from ...series.rational.sums import fraction, rational
from ...sets import order
from ...sets.lattice_set import LatticeSet
from . import Method


def _domain(node: Node, points: LatticeSet) -> Domain:
    """A set with the inequalities that its node shows."""
    return Domain(points, within(tidied(map(Form, _inequalities(node))) or (), ()) or ())


def _inequalities(node: Node) -> list[Vector]:
    if node.operation == "polyhedron":
        return [*node.payload.lattice_inequalities(), *node.payload.equations, *map(negated, node.payload.equations)]
    holding = {"intersection": node.children, "difference": node.children[:1]}.get(node.operation, ())
    return [row for child in holding for row in _inequalities(child)]


def _on_domain(make: Method) -> Method:
    """The method that calls make(domain, payload, values of the other children)."""
    return lambda node, points, *rest: make(_domain(node.children[0], points), node.payload, *rest)


def _forms(dimension: int, floors: Sequence[tuple[Vector, int]], rows: Matrix) -> tuple[Form, ...]:
    """Rows in the parameters and in floors, each of which is given by such a row and a divisor."""
    atoms = list(coordinates(dimension))

    def form(row: Vector) -> Form:
        return combination(Form((row[0], *(0,) * dimension)), zip(row[1:], atoms, strict=False))

    for row, divisor in floors:
        atoms.append(floor_of(form(row), divisor))
    return tuple(map(form, rows))


def _polynomial(domain: Domain, payload: Any) -> Formula:
    forms = _forms(domain.dimension, *payload[0])
    polynomial = ring(len(forms)).from_dict({exponent: rational(factor) for exponent, factor in payload[1]})
    return formula.from_terms(domain, [Term((), forms, polynomial)])


def _combination(domain: Domain, factors: Sequence[Fraction], *parts: Formula) -> Formula:
    return formula.combination(domain, list(zip(map(rational, factors), parts, strict=True)))


def _plain(value: Fraction | float) -> Fraction | tuple[int]:
    """A number as the cache can keep it: an infinity as its sign, alone in a tuple."""
    return (1 if value > 0 else -1,) if isinstance(value, float) else value


def _size(function: Formula) -> int:
    record(terms=len(function.terms))
    return len(function.terms)


def _are_equal(left: Formula, right: Formula) -> bool:
    if isinstance(left, QuasiPolynomial) and isinstance(right, QuasiPolynomial):
        return left.is_same(right)
    return are_same_function(left, right)


def _witness(points: LatticeSet) -> Vector | None:
    """The least point of a set if it has one, else any; None if it is empty."""
    point = formula.some_point(points)
    return point and (order.least_point(points) or point)


def _constant_coefficient(tail: growth.Tail, power: int) -> Fraction | None:
    value = tail.constant_coefficient(power)
    return None if value is None else fraction(value)


def _exported(node: Node, function: Formula) -> str:
    from ...formulas.writing.export import exported

    return exported(function, *node.payload)


METHODS: dict[str, Method] = {
    "formula_polynomial": _on_domain(_polynomial),
    "formula_infinity": _on_domain(lambda domain, sign: Formula(domain, list, infinite=[(sign, domain.points)])),
    "formula_count": _on_domain(lambda domain, _, pairs: sums.count(domain, pairs)),
    "formula_sum": _on_domain(lambda domain, _, pairs, body: sums.total(domain, pairs, body)),
    "formula_least": _on_domain(lambda domain, _, pairs: sums.least(domain, pairs)),
    "formula_of_series": _on_domain(lambda domain, _, series: sums.coefficients(domain, series)),
    "formula_combination": _on_domain(_combination),
    "formula_product": _on_domain(lambda domain, _, left, right: formula.product(domain, left, right)),
    "formula_call": _on_domain(
        lambda domain, rows, called: formula.composition(domain, called, _forms(domain.dimension, *rows))
    ),
    "formula_gf": lambda node, function: generating.series_of(function),
    "formula_tail": lambda node, function: growth.Tail(function),
    "formula_coefficient": lambda node, tail: tail.coefficient(node.payload),
}

QUERIES: dict[str, Method] = {
    "formula_size": lambda node, function: _size(function),
    "formula_value": lambda node, function: _plain(function.at(node.payload)),
    "formula_witness": lambda node, points: _witness(points),
    "formula_equal": lambda node, left, right: _are_equal(left, right),
    "formula_degree": lambda node, tail: tail.degree,
    "formula_period": lambda node, tail: tail.period,
    "formula_constant_coefficient": lambda node, tail: _constant_coefficient(tail, node.payload),
    "formula_limit": lambda node, above, below: _plain(growth.limit(above, below)),
    "formula_text": lambda node, function: printing.formula_text(function, node.payload),
    "formula_domain_text": lambda node, points: printing.domain_text(_domain(node.children[0], points), node.payload),
    "formula_export": _exported,
}
