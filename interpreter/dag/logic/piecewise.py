"""Floors, extremes and choices of terms, and the case splits that turn conditions on them into linear ones."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from fractions import Fraction
from weakref import WeakValueDictionary

from ... import rationals
from ...control import checkpoint
from . import terms
from .computed import computed
from .conditions import Condition, OpenCondition, Relation, Unsplit, conjunction, constraint, disjunction, negation
from .terms import Atom, Polynomial, Term, Variable

FEW_CASES = 64
"""Up to this many cases are split as they come. More wait until it is known whether cells will need them."""

_SOME_CASES, _SOME_VARIABLES = 5, 6  # more cases in so many variables are best left whole (suite spellings)


class Floor(Atom):
    """floor(numerator / divisor), for a numerator that is an integer combination of variables and floors."""

    def __init__(self, numerator: Term, divisor: int) -> None:
        super().__init__(terms.variables_in([numerator]))
        self.numerator = numerator
        self.divisor = divisor


class Piecewise(Atom):
    """At each point one of several terms."""

    def __init__(self, options: Sequence[Term], variables: frozenset[Variable] = frozenset()) -> None:
        super().__init__(variables | terms.variables_in(options))
        self.options = options
        self.cases: int = sum(map(number_of_cases, options))
        self.degree = max(map(terms.degree_in_cases, options))
        self._inherit(terms.atoms_in(options))

    def regions(self) -> list[Condition]:
        """For each option, where it is the value. The regions are disjoint and cover everything."""
        raise NotImplementedError


class Largest(Piecewise):
    """The largest of its options."""

    def __init__(self, options: Sequence[Term]) -> None:
        super().__init__(options)
        if self.degree > 1 and not all(terms.is_linear(terms.minus(option, options[0])) for option in options):
            self.has_linear_cases = False

    def regions(self) -> list[Condition]:
        pairs = list(enumerate(self.options))
        return [
            conjunction([sign_condition(terms.minus(a, b), ">" if j < i else ">=") for j, b in pairs]) for i, a in pairs
        ]


class Choice(Piecewise):
    """`if condition then yes else no`."""

    def __init__(self, condition: OpenCondition, yes: Term, no: Term) -> None:
        super().__init__((yes, no), condition.variables)
        self.condition = condition
        self._inherit([condition])

    def regions(self) -> list[Condition]:
        return [self.condition, negation(self.condition)]


class FloorOfCases(Piecewise):
    """The floor of its one option, which has too many cases to move the floor into each."""

    def __init__(self, term: Term) -> None:
        super().__init__([term])


_atoms: WeakValueDictionary[Hashable, Atom] = WeakValueDictionary()


def largest(options: Sequence[Term]) -> Term:
    """The maximum of one or more terms."""
    numbers = [option for option in options if not isinstance(option, Polynomial)]
    distinct: list[Term] = list({option: None for option in options if isinstance(option, Polynomial)})
    distinct += [max(numbers)] if numbers else []
    if len(distinct) == 1:
        return distinct[0]
    return terms.of_atom(_atoms.setdefault(frozenset(distinct), Largest(distinct)))


def smallest(options: Sequence[Term]) -> Term:
    """The minimum of one or more terms."""
    return terms.scaled(-1, largest([terms.scaled(-1, option) for option in options]))


def choice(condition: Condition, yes: Term, no: Term) -> Term:
    """`if condition then yes else no`."""
    if not isinstance(condition, OpenCondition):
        return yes if condition else no
    return yes if yes == no and not condition.may_fail else terms.of_atom(Choice(condition, yes, no))


def floor(term: Term) -> Term:
    """The floor of a term. It is monotone, so it moves inside extremes as well as choices."""
    if not isinstance(term, Polynomial):
        return rationals.floor(term)
    if any(variable.is_real for variable in term.variables) or not terms.is_polynomial(term):
        return computed("floor", [term])
    if atom := first_piecewise(term):
        return _floor_of_cases(term, atom)
    whole = terms.from_coefficients({key: c for key, c in term.coefficients.items() if c.denominator == 1})
    rest = terms.minus(term, whole)
    if not isinstance(rest, Polynomial):
        return terms.total([whole, math.floor(rest)])
    if not terms.is_linear(rest):
        return computed("floor", [term])
    divisor = terms.denominator(rest)
    return terms.total([whole, terms.of_atom(_atoms.setdefault(rest, Floor(terms.scaled(divisor, rest), divisor)))])


def _floor_of_cases(term: Polynomial, atom: Piecewise) -> Term:
    checkpoint()
    if number_of_cases(term) > FEW_CASES:
        if not terms.is_linear(term):
            return computed("floor", [term])
        return terms.of_atom(_atoms.setdefault((term,), FloorOfCases(term)))
    options = [floor(terms.substituted(term, atom, option)) for option in atom.options]
    if isinstance(atom, Choice):
        return choice(atom.condition, *options)
    if not _stands_alone(atom, term) or not terms.is_linear(term):
        return computed("floor", [term])
    return largest(options) if term.coefficients[atom,] > 0 else smallest(options)


def _stands_alone(atom: Atom, term: Polynomial) -> bool:
    """Whether an atom occurs only as a monomial of its own, so that the term is monotone in it."""
    return [monomial for monomial in term.coefficients if atom in monomial] == [(atom,)]


def remainder(term: Term, modulus: Term) -> Term:
    """`term mod modulus`, which has the sign of the modulus."""
    if isinstance(modulus, Polynomial) or not modulus:
        return computed("remainder", [term, modulus])
    quotient = floor(terms.scaled(1 / Fraction(modulus), term))
    if not terms.is_polynomial(quotient):
        return computed("remainder", [term, modulus])
    return terms.minus(term, terms.scaled(modulus, quotient))


def sign_condition(term: Term, relation: Relation) -> Condition:
    """`term relation 0`. A bound on a convex term with few cases, such as abs(x) <= 3, is a conjunction."""
    if not isinstance(term, Polynomial):
        return constraint(term, relation)
    if not terms.is_linear(term):
        return Unsplit(term, relation)
    if first_piecewise(term) is None:
        return constraint(term, relation)
    if (cases := number_of_cases(term)) > FEW_CASES or (cases > _SOME_CASES and _would_tangle(term, relation)):
        return Unsplit(term, relation)
    return by_cases(term, relation)


def by_cases(term: Term, relation: Relation) -> Condition:
    """The same with all cases written out, for a term that is linear in each."""
    if (atom := first_piecewise(term)) is None:
        return constraint(term, relation)
    assert isinstance(term, Polynomial)
    checkpoint()
    is_extreme = isinstance(atom, Largest) and _stands_alone(atom, term)
    is_wide = len(atom.variables) >= _SOME_VARIABLES and number_of_cases(term) == atom.cases
    if relation == "==" and is_extreme and is_wide:
        return conjunction([by_cases(side, ">=") for side in (term, terms.scaled(-1, term))])  # and compare no pairs
    parts = [by_cases(terms.substituted(term, atom, option), relation) for option in atom.options]
    if relation == "==" and _is_size_of_number(term, atom):
        return disjunction(parts)
    if is_extreme and relation != "==":
        return disjunction(parts) if term.coefficients[atom,] > 0 else conjunction(parts)
    return disjunction([conjunction(pair) for pair in zip(atom.regions(), parts, strict=True)])


def _would_tangle(term: Polynomial, relation: Relation) -> bool:
    """Whether the cases of a condition would compare many variables with each other, and give no polyhedron."""
    if len(term.variables) < _SOME_VARIABLES:
        return False
    atoms = [atom for atom in term.atoms if isinstance(atom, Piecewise)]
    if relation == "==" or not all(isinstance(atom, Largest) and _stands_alone(atom, term) for atom in atoms):
        return True
    return len(term.atoms) > 1 and any(term.coefficients[atom,] > 0 for atom in atoms)


def _is_size_of_number(term: Polynomial, atom: Piecewise) -> bool:
    """Whether the term is 0 where abs(x) is a positive number. Then x is that number or its negative."""
    is_absolute = isinstance(atom, Largest) and len(atom.options) == 2 and terms.total(atom.options) == 0
    factor, constant = term.coefficients.get((atom,), 0), term.coefficients.get((), 0)
    return is_absolute and len(term.coefficients) == 2 and factor * constant < 0


def equal_points(left: Sequence[Term], right: Sequence[Term]) -> Condition:
    """That two points of one dimension are the same."""
    return conjunction([sign_condition(terms.minus(a, b), "==") for a, b in zip(left, right, strict=True)])


def first_piecewise(term: Term) -> Piecewise | None:
    """The newest such atom: none of the others holds it, so it does not come back once it is replaced."""
    found = [atom for atom in term.atoms if isinstance(atom, Piecewise)] if isinstance(term, Polynomial) else []
    return max(found, key=lambda atom: atom.serial, default=None)


def number_of_cases(*point: Term) -> int:
    """The combinations of the options of all piecewise atoms, be they empty or not; at most 2^64."""
    atoms = {atom for term in point if isinstance(term, Polynomial) for atom in term.atoms}
    return min(math.prod(atom.cases for atom in atoms if isinstance(atom, Piecewise)), 1 << 64)
