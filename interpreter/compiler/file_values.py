"""From what a data file holds to a value of the language."""

from __future__ import annotations

from ..dag import build, leaves
from ..dag.logic import conditions, piecewise, terms
from ..dag.logic.lowering import fresh_point
from ..dag.node import Node
from ..errors import InputError
from ..formats import presburger
from ..formats.contents import Contents, Family, StatedSet, Table
from ..linear import Vector, identity_map
from ..polyhedra.polyhedron import Polyhedron
from ..rationals import simplest
from . import expect
from .arithmetic.set_algebra import from_shape
from .membership import member, set_where
from .names.definitions import Builtin
from .values import LoneRow, SetValue, Value


def file_value(found: Contents) -> Value:
    """A matrix, a set, or a function from parameters to sets."""
    if isinstance(found, Table):
        matrix = [[simplest(entry) for entry in row] for row in found.rows] or [[0] * found.width]
        return LoneRow(matrix) if found.may_be_column else matrix
    if isinstance(found, Family):
        return FibreFunction(found.parameters, file_value(found.whole))
    if isinstance(found, Polyhedron):
        return from_shape(found)
    if isinstance(found, Node):
        return SetValue(found)
    if isinstance(found, StatedSet):
        variables, point = fresh_point(found.dimension)
        return SetValue(set_where(variables, _condition(found.statement, dict(enumerate([1, *point])))).node)
    congruences = [_divisible(form, modulus) for form, modulus in found.congruences]
    return SetValue(build.intersection([from_shape(found.polyhedron).node, *congruences]))


class FibreFunction(Builtin):
    """The function from the first coordinates of a set to the set of the others. It takes them as one point too."""

    def __init__(self, parameters: tuple[str, ...], whole: SetValue) -> None:
        super().__init__(f"S({', '.join(parameters)})", lambda *arguments: self._fibre(arguments), None)
        self.parameters, self.whole, self.most = parameters, whole, None

    def _fibre(self, arguments: tuple[Value, ...]) -> SetValue:
        given = expect.coordinates(arguments[0] if len(arguments) == 1 else arguments, "the parameters")
        if len(given) != len(self.parameters):
            raise InputError(f"this file has the parameters ({', '.join(self.parameters)}), but {len(given)} are given")
        if any(terms.denominator(term) > 1 for term in given):
            expect.lattice_point(given, "the parameters")
        variables, point = fresh_point(self.whole.dimension - len(given))
        found = set_where(variables, member([*given, *point], self.whole))
        return SetValue(found.node, found.is_polyhedron and self.whole.is_polyhedron, parameters=found.parameters)


def _divisible(form: Vector, modulus: int) -> Node:
    """The points at which the modulus divides an affine form."""
    dimension = len(form) - 1
    exact = leaves.polyhedron(Polyhedron(dimension + 1, equations=((*form, -modulus),)))
    return build.preimage(exact, dimension, identity_map(dimension + 1), [(form, modulus)])


_Meanings = dict[int | presburger.Rounded | presburger.Greatest, terms.Term]
"""What the keys of forms stand for. Floors and maxima are added as they are met."""


def _condition(statement: presburger.Statement, meanings: _Meanings) -> conditions.Condition:
    if isinstance(statement, presburger.Comparison):
        return piecewise.sign_condition(_term(statement.form, meanings), statement.relation)
    if isinstance(statement, presburger.Denial):
        return conditions.negation(_condition(statement.body, meanings))
    if isinstance(statement, presburger.ForSome):
        variables, point = fresh_point(len(statement.variables))
        meanings.update(zip(statement.variables, point, strict=True))
        return conditions.exists(variables, _condition(statement.body, meanings))
    join = conditions.conjunction if isinstance(statement, presburger.AllOf) else conditions.disjunction
    return join([_condition(part, meanings) for part in statement.parts])


def _term(form: presburger.Form, meanings: _Meanings) -> terms.Term:
    sums: dict[terms.Monomial, Value] = {}
    for key, factor in form.items():
        if key not in meanings and isinstance(key, presburger.Rounded):
            meanings[key] = piecewise.floor(_term(key.form, meanings))
        elif key not in meanings and isinstance(key, presburger.Greatest):
            meanings[key] = piecewise.largest([_term(option, meanings) for option in key.options])
        for monomial, entry in terms.coefficients_of(meanings[key]).items():
            sums[monomial] = sums.get(monomial, 0) + factor * entry
    return terms.from_coefficients(sums)
