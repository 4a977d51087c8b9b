"""What decides a condition or a weight: the signs of some linear forms, and the remainders of the variables."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product
from math import lcm

from ...control import checkpoint
from ...dag.logic import terms
from ...dag.logic.anatomy import expressions_in
from ...dag.logic.columns import Columns
from ...dag.logic.conditions import And, Constraint, Distinct, Not, OpenCondition, Or, Relation, Unsplit
from ...dag.logic.piecewise import Choice, Floor, Largest
from ...dag.logic.terms import Atom, Polynomial, Term, Variable
from ...linear import Vector, negated, primitive, tightened
from ...race import UnsuitedError

_MOST_VALUES = 200  # different linear terms that one term with cases may be


class Deciders:
    """Collects forms and a modulus. Each method raises UnsuitedError if no such data decide what it is given.

    Among points with the same remainders, all that was added depends only on which forms are 0 or at least 0.
    """

    def __init__(self, variables: Sequence[Variable]) -> None:
        self.columns = Columns(variables)
        self.forms: dict[Vector, None] = {}
        self.modulus = 1
        self._known: dict[Atom, list[Term]] = {}  # the options of each atom, which many terms may share

    def add_condition(self, condition: OpenCondition) -> None:
        """Those that decide whether a condition holds."""
        if isinstance(condition, And | Or):
            for part in condition.parts:
                self.add_condition(part)
        elif isinstance(condition, Not):
            self.add_condition(condition.body)
        elif isinstance(condition, Distinct):
            self._add_pairs(condition.terms)
        elif isinstance(condition, Constraint | Unsplit):
            self._add_comparison(condition.term, condition.relation)
        else:
            raise UnsuitedError

    def add_weight(self, weight: Term) -> None:
        """Those that decide which polynomial a weight is."""
        for part in expressions_in(weight):
            if isinstance(part, Largest | Choice):
                self._add_cases(part)
            elif not isinstance(part, Variable | OpenCondition):
                raise UnsuitedError

    def row(self, term: Term, relation: Relation) -> Vector:
        """The row of a comparison with 0 that is linear in the variables alone. It is never strict."""
        if not terms.is_affine(term):
            raise UnsuitedError
        row = self.columns.row(term)
        return primitive(row) if relation == "==" else tightened((row[0] - (relation == ">"), *row[1:]))

    def _add_cases(self, atom: Largest | Choice) -> None:
        if isinstance(atom, Choice):
            self.add_condition(atom.condition)
        else:
            self._add_pairs(atom.options)

    def _add_pairs(self, items: Sequence[Term]) -> None:
        for first, second in combinations(items, 2):
            self._add_comparison(terms.minus(first, second), "==")

    def _add_comparison(self, term: Term, relation: Relation) -> None:
        """Of an inequality and its negation, that with the smaller constant is taken."""
        for value in self._values(term):
            if isinstance(value, Polynomial) and terms.is_affine(value):
                row = self.row(value, relation)
                self.forms[(-row[0] - 1, *negated(row[1:])) if relation != "==" and row[0] < 0 else row] = None
            elif (period := _period(value)) is not None:
                self.modulus = lcm(self.modulus, period)
            else:
                raise UnsuitedError

    def _values(self, term: Term) -> list[Term]:
        """The terms without cases that a term may be. What chooses among them is added."""
        if not terms.is_linear(term):
            raise UnsuitedError
        found: list[Term] = [0]
        for monomial, factor in terms.coefficients_of(term).items():
            checkpoint()
            own = [terms.product([factor, *factors]) for factors in product(*map(self._options, monomial))]
            found = list(dict.fromkeys(terms.total(pair) for pair in product(found, own)))
            if len(found) > _MOST_VALUES:
                raise UnsuitedError
        return found

    def _options(self, atom: Atom) -> list[Term]:
        if not isinstance(atom, Largest | Choice):
            return [terms.of_atom(atom)]
        if atom not in self._known:
            self._add_cases(atom)
            self._known[atom] = [value for option in atom.options for value in self._values(option)]
        return self._known[atom]


def _period(term: Term) -> int | None:
    """A number by which each variable may grow and leave a term as it is, if that is a sum of remainders."""
    floors = [atom for atom in terms.atoms_in([term]) if isinstance(atom, Floor)]
    for floor in floors:
        if not terms.is_affine(floor.numerator):
            return None
        term = terms.substituted(term, floor, terms.scaled(Fraction(1, floor.divisor), floor.numerator))
    return None if isinstance(term, Polynomial) else lcm(*[floor.divisor for floor in floors])
