"""The methods for formulas, whose values are instances of `Kind`. A node that makes one has its domain first."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ...dag.node import Node
from ...formulas import formula, sums
from ...formulas.formula import Domain, Formula
from ...formulas.kind import Kind, leader
from ...formulas.piecewise import Piecewise
from ...formulas.steps.forms import Form, combination, coordinates, floor_of
from ...formulas.steps.regions import tidied, within
from ...formulas.steps.terms import Term, ring
from ...linear import Matrix, Vector, negated
from ...series.rational.sums import fraction, rational
from ...sets import operations, order
from ...sets.lattice_set import LatticeSet
from . import Method, for_any_series


def _domain(node: Node, points: LatticeSet) -> Domain:
    """A set with the inequalities that its node shows."""
    return Domain(points, within(tidied(map(Form, _inequalities(node))) or (), ()) or ())


def _inequalities(node: Node) -> list[Vector]:
    if node.operation == "polyhedron":
        return [*node.payload.lattice_inequalities(), *node.payload.equations, *map(negated, node.payload.equations)]
    holding = {"intersection": node.children, "difference": node.children[:1]}.get(node.operation, ())
    return [row for child in holding for row in _inequalities(child)]


def on_domain(make: Method) -> Method:
    """The method that calls make(domain, payload, values of the other children)."""
    return lambda node, points, *rest: make(_domain(node.children[0], points), node.payload, *rest)


def forms_of(dimension: int, floors: Sequence[tuple[Vector, int]], rows: Matrix) -> tuple[Form, ...]:
    """Rows in the parameters and in floors, each of which is given by such a row and a divisor."""
    atoms = list(coordinates(dimension))

    def form(row: Vector) -> Form:
        return combination(Form((row[0], *(0,) * dimension)), zip(row[1:], atoms, strict=False))

    for row, divisor in floors:
        atoms.append(floor_of(form(row), divisor))
    return tuple(map(form, rows))


def _polynomial(domain: Domain, payload: Any) -> Formula:
    forms = forms_of(domain.dimension, *payload[0])
    polynomial = ring(len(forms)).from_dict({exponent: rational(factor) for exponent, factor in payload[1]})
    return formula.from_terms(domain, [Term((), forms, polynomial)])


def _piecewise(make: Method) -> Method:
    """The same for a `make` that gives a piecewise quasi-polynomial."""
    return on_domain(lambda *arguments: Piecewise(make(*arguments)))


def _combination(domain: Domain, factors: Sequence[Fraction], *parts: Kind) -> Kind:
    return leader(parts).combination(domain, list(zip(map(rational, factors), parts, strict=True)))


def _quotient(domain: Domain, _: None, above: Kind, below: Kind) -> Kind:
    from ...formulas.ratio import quotient

    return quotient(domain, above, below)


def _floor(domain: Domain, _: None, function: Kind) -> Kind:
    from ...formulas.deferred import floor_of_kind

    return floor_of_kind(domain, function)


def _family(domain: Domain, statement: object, *named: Kind | LatticeSet) -> Kind:
    from ...coefficients import kinds, statements

    return kinds.family(domain, statements.read(statement, named))


def _round(domain: Domain, _: None, function: Kind) -> Kind:
    from ...formulas.deferred import nearest_integer

    return nearest_integer(domain, function)


def _of_system(domain: Domain, payload: Any) -> Formula:
    from ...formulas.counts.methods import formula_by

    return formula_by(domain, *payload)


def _of_values(domain: Domain, payload: Any) -> Formula:
    from ...formulas.counts.interpolation import Values, interpolated

    return formula.from_terms(domain, interpolated(Values(*payload[:3]), payload[3]))


def _where_infinite(node: Node, function: Kind) -> LatticeSet:
    return function.plain().infinite.get(1) or operations.from_points(node.dimension, [])


def _storable(value: Fraction | float | Vector) -> Fraction | Vector:
    """A value as the cache can keep it: an infinity as its sign, alone in a tuple."""
    return (1 if value > 0 else -1,) if isinstance(value, float) else value


def _witness(points: LatticeSet) -> Vector | None:
    """The least point of a set if it has one, else any; None if it is empty."""
    point = formula.some_point(points)
    return point and (order.least_point(points) or point)


def _constant_coefficient(function: Kind, power: int) -> Fraction | None:
    value = function.constant_coefficient(power)
    return None if value is None else fraction(value)


def _domain_text(node: Node, points: LatticeSet) -> str:
    from ...formulas.writing.printing import domain_text

    return domain_text(_domain(node.children[0], points), node.payload)


METHODS: dict[str, Method] = {
    "formula_polynomial": _piecewise(_polynomial),
    "formula_infinity": _piecewise(lambda domain, sign: Formula(domain, list, infinite=[(sign, domain.points)])),
    "formula_count": _piecewise(lambda domain, _, pairs: sums.count(domain, pairs)),
    "formula_least": _piecewise(lambda domain, _, pairs: sums.least(domain, pairs)),
    "formula_of_series": for_any_series(
        "formula_of_series", _piecewise(lambda domain, _, f: sums.coefficients(domain, f))
    ),
    "formula_sum": on_domain(lambda domain, _, pairs, body: body.summed(domain, pairs)),
    "formula_combination": on_domain(_combination),
    "formula_product": on_domain(lambda domain, _, *factors: leader(factors).product(domain, *factors)),
    "formula_call": on_domain(lambda domain, rows, called: called.composed(domain, forms_of(domain.dimension, *rows))),
    "formula_quotient": on_domain(_quotient),
    "formula_floor": on_domain(_floor),
    "formula_where_infinite": _where_infinite,
    "formula_family": on_domain(_family),
    "formula_round": on_domain(_round),
    "formula_of_system": _piecewise(_of_system),
    "formula_of_values": _piecewise(_of_values),
    "formula_factored": lambda node, function: function.factored(),
    "formula_side": lambda node, function: function.side(node.payload),
    "formula_gf": lambda node, function: function.gf(),
    "formula_coefficient": lambda node, function: function.coefficient(node.payload),
    "formula_tail": lambda node, function: function,  # only in pickles of the release 0.2.0
}

QUERIES: dict[str, Method] = {
    "formula_size": lambda node, function: function.derive(),
    "formula_is_whole": lambda node, function: (
        isinstance(function, Piecewise) and not function.rank and function.plain().is_whole
    ),
    "formula_width": lambda node, function: len(function.coordinates()),
    "formula_value": lambda node, function: _storable(function.at(node.payload)),
    "formula_witness": lambda node, points: _witness(points),
    "formula_equal": lambda node, *sides: leader(sides).are_equal(*sides),
    "formula_degree": lambda node, function: function.degree(),
    "formula_period": lambda node, function: function.period(),
    "formula_constituents": lambda node, function: [[*map(fraction, p.coeffs())] for p in function.constituents()],
    "formula_threshold": lambda node, function: _storable(function.threshold()),
    "formula_constant_coefficient": lambda node, function: _constant_coefficient(function, node.payload),
    "formula_limit": lambda node, *sides: _storable(leader(sides).limit(*sides)),
    "formula_text": lambda node, function: function.text(node.payload),
    "formula_domain_text": _domain_text,
    "formula_export": lambda node, function: function.exported(*node.payload),
}
