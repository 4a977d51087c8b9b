"""A term as the input of the package `coefficients`: nested tuples, each the name of a class and then its fields."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import lcm
from typing import Any

from ...dag.logic import piecewise, terms
from ...dag.logic.anatomy import apart
from ...dag.logic.computed import Computed
from ...dag.logic.conditions import (
    Condition,
    Constraint,
    Member,
    OpenCondition,
    Unsplit,
    conjunction,
    conjuncts,
    disjunction,
    exists,
)
from ...dag.logic.folds import Least, Place
from ...dag.logic.obstacles import scale_of
from ...dag.logic.opening import opened
from ...dag.logic.rules import without_solved
from ...dag.logic.spans import Spanned
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Atom, Term, Variable
from ...dag.node import Node
from .forms import prepared

Data = tuple[Any, ...]


class NoStatementError(Exception):
    """The term holds something that the package does not know, such as a power with a variable exponent."""


class Statement:
    """Numbers the variables, from the parameters on, and the `nodes` of the sets and formulas that are named."""

    def __init__(self, parameters: Sequence[Variable]) -> None:
        self._numbers = {variable: number for number, variable in enumerate(parameters)}
        self.nodes: dict[Node, int] = {}

    def _number(self, variable: Variable) -> int:
        return self._numbers.setdefault(variable, len(self._numbers))

    def _node(self, node: Node) -> int:
        return self.nodes.setdefault(node, len(self.nodes))

    def _terms(self, items: Sequence[Term]) -> Data:
        return tuple(map(self.term, items))

    def term(self, term: Term) -> Data:
        """A term that divides by no variable, except under a floor."""
        monomials = sorted(terms.coefficients_of(term).items(), key=lambda pair: -len(pair[0]))
        stated = tuple([(Fraction(factor), tuple(map(self._atom, atoms))) for atoms, factor in monomials])
        is_atom = len(stated) == 1 and stated[0][0] == 1 and len(stated[0][1]) == 1
        return stated[0][1][0] if is_atom else ("Polynomial", stated)

    def _atom(self, atom: Atom) -> Data:
        if isinstance(atom, Variable):
            return "Variable", self._number(atom)
        if isinstance(atom, Least):
            return self._least(atom)
        if isinstance(atom, Place):
            return self.term(_entry(atom))
        kind, items, data, nodes, bound = apart(atom)
        numbers = tuple(map(self._number, bound))
        match data[0] if kind == "computed" else kind:
            case "floor":
                above, below = _as_quotient(items[0])
                return "Floor", self.term(above), self.term(terms.scaled(data if kind == "floor" else 1, below))
            case "remainder":
                return "Remainder", *self._terms(items)
            case "gcd":
                return "Gcd", self._terms(items)
            case "largest":
                return self._chain(
                    [conjunction(_at_least(a, b) for b in items[k + 1 :]) for k, a in enumerate(items)], items
                )
            case "element":
                places = [piecewise.sign_condition(terms.minus(items[0], k), "==") for k in range(1, len(items))]
                return self._chain(places, items[1:])
            case "choice":
                return self._chain([items[0], True], items[1:])
            case "sum":
                return "Sum", numbers, self.condition(items[0]), *self._terms(items[1:])
            case "call":
                return "Called", self._node(nodes[0]), self._terms(items)
            case "infinity":
                return "Infinity", 1
        raise NoStatementError

    def _chain(self, conditions: Sequence[Condition], options: Sequence[Term]) -> Data:
        """The first option whose condition holds."""
        result: Data = ("Undefined", "this index is outside its list")
        for condition, option in reversed(list(zip(conditions, options, strict=True))):
            stated = self.term(option)
            result = stated if condition is True else ("Choice", self.condition(condition), stated, result)
        return result

    def _least(self, least: Least) -> Data:
        if len(least.options) == 1:
            ((bound, condition, term),) = least.options
        else:
            level, scale = Variable(), lcm(*[scale_of(term) or 1 for _, _, term in least.options])
            bound, term = [level], terms.scaled(Fraction(1, scale), terms.of_atom(level))
            condition = disjunction(
                exists(own, conjunction([given, _at_least(term, value)])) for own, given, value in least.options
            )
        return "Least", tuple(map(self._number, bound)), self.condition(condition), self.term(term)

    def condition(self, condition: Condition) -> Data:
        """A condition."""
        if not isinstance(condition, OpenCondition):
            return "All" if condition else "Some", ()
        if isinstance(condition, Member):
            return self._member(condition)
        if isinstance(condition, Spanned):
            return self._spanned(condition)
        kind, items, data, _, bound = apart(condition)
        match kind:
            case "comparison" | "unsplit":
                return "Sign", self._cleared(items)[0], data
            case "and" | "or":
                return "All" if kind == "and" else "Some", tuple(map(self.condition, items))
            case "not":
                return "Not", self.condition(items[0])
            case "exists" if (found := _as_semigroup(*without_solved(bound, items[0], [])[:2])) is not None:
                return "InSemigroup", self.term(found[0]), self._terms(found[1])
            case "exists":
                return "Exists", tuple(map(self._number, bound)), self.condition(items[0])
            case "distinct":
                return "All", tuple(
                    [("Not", ("Sign", self.term(terms.minus(*pair)), "==")) for pair in combinations(items, 2)]
                )
        raise NoStatementError

    def _cleared(self, vector: Sequence[Term]) -> Data:
        """A positive multiple of a vector, which divides by no variable."""
        quotients = list(map(_as_quotient, vector))
        divisors = list(dict.fromkeys(below for _, below in quotients))
        entries = self._terms(
            [terms.product([above, *[d for d in divisors if d != below]]) for above, below in quotients]
        )
        if (divisor := terms.product(divisors)) == 1:
            return entries
        sign = self._chain([piecewise.sign_condition(divisor, ">="), True], [1, -1])
        return tuple([("Polynomial", ((Fraction(1), (sign, entry)),)) for entry in entries])

    def _member(self, member: Member) -> Data:
        point = [term if scale_of(term) == 1 else piecewise.floor(term) for term in member.point]
        inner = opened(member.node, point)
        is_whole = self.condition(piecewise.equal_points(member.point, point))
        if isinstance(inner, Member) and inner.node is member.node:
            return "All", (is_whole, ("InSet", self._node(prepared(member.node)), self._terms(point)))
        return "All", (is_whole, self.condition(inner))

    def _spanned(self, spanned: Spanned) -> Data:
        point, generators = spanned.point, spanned.generators
        if spanned.span == "cone":
            return "InCone", self._cleared(point), tuple(map(self._cleared, generators))
        if len(point) == 1:
            return "InSemigroup", self.term(point[0]), self._terms(spanned.entries)
        factors = [Variable() for _ in generators]
        multiples = list(map(terms.of_atom, factors))
        sums = [terms.total(map(terms.times, column, multiples)) for column in zip(*generators, strict=True)]
        parts = [piecewise.equal_points(point, sums), *[_at_least(multiple, 0) for multiple in multiples]]
        return self.condition(exists(factors, conjunction(parts)))


def _as_semigroup(factors: Sequence[Variable], body: Condition) -> tuple[Term, list[Term]] | None:
    """A number and some generators, if a body says that the number is their sum with factors that are not negative."""
    bounds = [part for part in conjuncts(body) if isinstance(part, Constraint) and part.relation == ">="]
    equations = [part for part in conjuncts(body) if isinstance(part, Unsplit) and part.relation == "=="]
    if len(equations) != 1 or len(bounds) + 1 != len(conjuncts(body)):
        return None
    if {part.term for part in bounds} != set(map(terms.of_atom, factors)):
        return None
    term = equations[0].term
    rest = substituted(term, dict.fromkeys(factors, 0))
    generators = [terms.minus(substituted(term, {f: int(f is own) for f in factors}), rest) for own in factors]
    whole = terms.total([rest, *map(terms.times, generators, map(terms.of_atom, factors))])
    if whole != term or scale_of(term) != 1 or not all(map(terms.is_polynomial, generators)):
        return None
    leading = max(terms.coefficients_of(generators[0]).items(), key=lambda pair: len(pair[0]), default=((), 1))
    sign = 1 if leading[1] > 0 else -1
    return terms.scaled(-sign, rest), [terms.scaled(sign, generator) for generator in generators]


def _entry(place: Place) -> Term:
    """Each key is the least among the points at which the keys before it are least."""
    options = [(bound, condition, list(keys)) for bound, condition, keys in place.options]
    for axis in range(place.axis + 1):
        least = terms.of_atom(Least([(bound, condition, keys[axis]) for bound, condition, keys in options], False))
        options = [(b, conjunction([condition, _at_least(least, keys[axis])]), keys) for b, condition, keys in options]
    return terms.scaled(place.sign, least)


def _at_least(large: Term, small: Term) -> Condition:
    return piecewise.sign_condition(terms.minus(large, small), ">=")


def _as_quotient(term: Term) -> tuple[Term, Term]:
    """A numerator and a denominator that hold no reciprocal."""
    atom = next((a for a in terms.atoms_in([term]) if isinstance(a, Computed) and a.operation == "reciprocal"), None)
    if atom is None:
        return term, 1
    divisor, monomials = atom.arguments[0], terms.coefficients_of(term)
    most = max(monomial.count(atom) for monomial in monomials)
    cleared = terms.total(
        terms.product([c, *[terms.of_atom(a) for a in m if a is not atom], *[divisor] * (most - m.count(atom))])
        for m, c in monomials.items()
    )
    (a, b), (c, d) = _as_quotient(cleared), _as_quotient(terms.product([divisor] * most))
    return terms.times(a, d), terms.times(b, c)
