"""Writes a condition as a region of the engine for curves: polynomials in the variables and in further ones.

Each floor, root, maximum and the like becomes a further variable, with conditions that give it exactly one value. So
the points of the region and those of the set correspond one to one, and come in the same lexicographic order.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import lcm
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from ...curves import conditions as engine
from ...curves.conditions import Region, all_of, any_of, between, compared, coprime
from ...curves.polynomials import Polynomial, composed, constant, constant_term, denominator, fixing, variables
from ...dag.asking import value_of
from ...dag.facts import facts_of
from ...dag.logic import terms
from ...dag.logic.anatomy import expressions_in
from ...dag.logic.computed import Computed
from ...dag.logic.conditions import (
    And,
    Condition,
    Constraint,
    Distinct,
    Exists,
    Junction,
    Member,
    Not,
    Relation,
    Unsplit,
    conjunction,
    conjuncts,
    constraint,
    linear_part,
)
from ...dag.logic.lowering import lowered, satisfiable
from ...dag.logic.obstacles import scale_of
from ...dag.logic.opening import opened
from ...dag.logic.piecewise import Choice, Floor, FloorOfCases, Largest
from ...dag.logic.terms import Atom, Term, Variable
from ...dag.node import Node
from .readings import is_negative, lone_divisor, operands, without_rounding

if TYPE_CHECKING:
    from ...formulas.steps.forms import Form

_MOST_ALTERNATIVES = 64  # of a linear set that is written out
_FEW_DIVISORS = 3  # up to here each value of a gcd is a condition of its own
_MOST_FURTHER = 64  # variables


class _Ratio(NamedTuple):
    above: Polynomial
    below: Polynomial


class _UntoldError(Exception):
    """No polynomials tell this part of a condition."""


class Translation:
    """A region that holds the points at which a condition does. Its first coordinates are the given variables.

    `left_out` has the conjuncts that polynomials tell only in part, or not at all. If `has_witnesses`, the variables of
    a quantifier are among the further ones, and a point of the set may stand for several of the region. `value` is the
    term as a polynomial, or None if it is not one.
    """

    def __init__(self, own: Sequence[Variable], condition: Condition, term: Term = 0) -> None:
        self._own, self._linear = own, linear_part(condition)
        parts = list(expressions_in(condition, term))
        self._size = len(own) + min(sum(8 if isinstance(p, Computed) else _extra(p) for p in parts), _MOST_FURTHER)
        self._axes, self._one = variables(self._size), constant(self._size, 1)
        self._atoms: dict[object, _Ratio] = {v: _Ratio(x, self._one) for v, x in zip(own, self._axes, strict=False)}
        self._used, self._definitions = len(own), list[engine.Condition]()
        self.left_out: list[Condition] = []
        self.has_witnesses = self._is_loose = False
        told: list[engine.Condition] = [condition is not False]
        for part in conjuncts(condition):
            self._is_loose = False
            told.append(self._conjunct(part))
            self.left_out += [part] * self._is_loose
        try:
            above, below = self._term(term)
            value = above / constant_term(below) if below.is_constant() else None
        except _UntoldError:
            value = None
        images = fixing(self._size, dict.fromkeys(range(self._used, self._size), 0))
        whole = Region(self._size, all_of([*told, *self._definitions]))
        self.region = whole if self._used == self._size else whole.through(images, self._used)
        self.value = None if value is None else composed(value, images, self._used)

    def _fresh(self) -> Polynomial:
        if self._used == self._size:
            raise _UntoldError
        self._used += 1
        return self._axes[self._used - 1]

    def _conjunct(self, condition: Condition) -> engine.Condition:
        if (
            isinstance(condition, Exists)
            and not condition.is_linear
            and self._used + len(condition.bound) <= self._size
        ):
            self.has_witnesses = True
            self._atoms |= {variable: _Ratio(self._fresh(), self._one) for variable in condition.bound}
            return self._loose(condition.body, True)
        return self._loose(condition, True)

    def _loose(self, condition: Condition, is_wanted: bool) -> engine.Condition:
        """What follows from a condition, or from its negation."""
        if isinstance(condition, Junction):
            joined = all_of if isinstance(condition, And) == is_wanted else any_of
            return joined([self._loose(part, is_wanted) for part in condition.parts])
        if isinstance(condition, Not):
            return self._loose(condition.body, not is_wanted)
        try:
            exact = self._exact(condition)
        except _UntoldError:
            self._is_loose = True
            return True
        return exact if is_wanted else engine.negation(exact)

    def _exact(self, condition: Condition) -> engine.Condition:
        match condition:
            case bool():
                return condition
            case Constraint() | Unsplit():
                return self._comparison(condition.term, condition.relation)
            case Junction():
                return (all_of if isinstance(condition, And) else any_of)(list(map(self._exact, condition.parts)))
            case Not():
                return engine.negation(self._exact(condition.body))
            case Distinct():
                return all_of(
                    compared(self._term(terms.minus(*pair)).above, "!=") for pair in combinations(condition.terms, 2)
                )
            case Member() if all(scale_of(term) == 1 for term in condition.point):
                inner = opened(condition.node, condition.point)
                if isinstance(inner, Member) and inner.node is condition.node:
                    return self._member(condition.node, condition.point)
                return self._exact(inner)
            case Exists() if condition.is_linear:
                free = terms.in_order(condition.variables)
                return self._member(lowered(condition, free), list(map(terms.of_atom, free)))
        raise _UntoldError

    def _comparison(self, term: Term, relation: Relation) -> engine.Condition:
        if (lone := lone_divisor(term)) is not None and 0 <= Fraction(-lone[1]) / lone[2] <= _FEW_DIVISORS:
            atom, offset, slope = lone
            numbers = list(map(self._whole, operands(atom)))
            *small, large = (constraint(offset + slope * g, relation) for g in range(_FEW_DIVISORS + 2))
            unusual = any_of([self._has_divisor(numbers, g) for g, truth in enumerate(small) if truth != large])
            return engine.negation(unusual) if large else unusual
        if (plainer := without_rounding(term, relation)) is not None:
            return self._exact(plainer)
        above, below = self._term(term)
        if relation == "==":
            return compared(above, "==")
        sides = [compared(sign * above * denominator(above) - int(relation == ">")) for sign in (1, -1)]
        return any_of([all_of([compared(below), sides[0]]), all_of([engine.negation(compared(below)), sides[1]])])

    def _has_divisor(self, numbers: list[Polynomial], divisor: int) -> engine.Condition:
        """That a number is the greatest common divisor."""
        quotients = [self._floor(_Ratio(number, divisor * self._one)) if divisor else 0 * number for number in numbers]
        exact = [compared(number - divisor * each, "==") for number, each in zip(numbers, quotients, strict=True)]
        return all_of([*exact, not divisor or coprime(quotients)])

    def _member(self, node: Node, point: Sequence[Term]) -> engine.Condition:
        """A linear set, without its quantifiers."""
        from ...quantifiers.description import regions_of

        if not facts_of(node).is_linear or (node.operation == "points" and len(node.payload) > _MOST_ALTERNATIVES):
            raise _UntoldError
        if len(regions := regions_of(value_of(node))) > _MOST_ALTERNATIVES:
            raise _UntoldError
        entries = [self._one, *map(self._whole, point)]

        def value(form: Form) -> Polynomial:
            total = sum((factor * entry for factor, entry in zip(form.row, entries, strict=True)), 0 * self._one)
            for (divisor, numerator), factor in form.floors:
                total += factor * self._floor(_Ratio(value(numerator), divisor * self._one))
            return total

        return any_of([all_of([compared(value(form)) for form in region]) for region in regions])

    def _term(self, term: Term) -> _Ratio:
        """A term as a quotient. Where the term has no value the divisor may be 0, and no answer depends on it."""
        total = _Ratio(0 * self._one, self._one)
        for monomial, factor in terms.coefficients_of(term).items():
            above, below = self._one * fmpq(factor.numerator, factor.denominator), self._one
            for atom in monomial:
                if atom not in self._atoms:
                    self._atoms[atom] = self._atom(atom)
                above, below = above * self._atoms[atom].above, below * self._atoms[atom].below
            if below == total.below:
                total = _Ratio(total.above + above, below)
            else:
                shared = below.gcd(total.below)
                total = _Ratio(
                    total.above * (below / shared) + above * (total.below / shared), total.below * below / shared
                )
        return total if total.below.is_constant() else _Ratio(*(each * denominator(total.below) for each in total))

    def _whole(self, term: Term) -> Polynomial:
        """A term that is seen to be an integer."""
        above, below = self._term(term)
        if not below.is_one() or denominator(above) != 1:
            raise _UntoldError
        return above

    def _atom(self, atom: Atom) -> _Ratio:
        match atom:
            case Floor():
                return _Ratio(self._floor(_Ratio(self._whole(atom.numerator), atom.divisor * self._one)), self._one)
            case FloorOfCases():
                return _Ratio(self._floor(self._term(atom.options[0])), self._one)
            case Largest() | Choice():
                return _Ratio(self._chosen(atom.options, list(map(self._exact, atom.regions()))), self._one)
            case Computed(operation="reciprocal"):
                return _Ratio(*self._term(atom.arguments[0])[::-1])
            case Computed(operation="remainder"):
                (a, b), (c, d) = map(self._term, atom.arguments)
                return _Ratio(a * d - b * c * self._floor(_Ratio(a * d, b * c)), b * d)
            case Computed():
                return _Ratio(self._computed(atom), self._one)
        raise _UntoldError

    def _computed(self, atom: Computed) -> Polynomial:
        first, *others = atom.arguments
        match atom.operation:
            case "floor":
                return self._floor(self._term(first))
            case "root":
                square, root = self._floor(self._term(first)), self._fresh()
                inside = all_of([compared(root), compared(square - root**2), compared((root + 1) ** 2 - square - 1)])
                self._definitions.append(any_of([inside, all_of([compared(-square - 1), compared(root, "==")])]))
                return root
            case "power" if not satisfiable(self._own, conjunction([self._linear, is_negative(others[0])])):
                base, exponent, value = self._whole(first), self._whole(others[0]), self._fresh()
                self._definitions.append(engine.power(value, base, exponent))
                return value
            case "element" if len(others) <= _MOST_ALTERNATIVES:
                places = [compared(self._whole(first) - index, "==") for index in range(1, len(others) + 1)]
                return self._chosen(
                    [*others, 0], [*places, engine.negation(between(self._whole(first), 1, len(others)))]
                )
            case "gcd":
                return self._divisor(list(map(self._whole, operands(atom))))
        raise _UntoldError

    def _floor(self, ratio: _Ratio) -> Polynomial:
        scale = lcm(*map(denominator, ratio))
        above, below = ratio.above * scale, ratio.below * scale
        if below.is_one():
            return above
        if (key := (str(above), str(below))) not in self._atoms:
            rest = above - below * (quotient := self._fresh())
            cases = [
                all_of([compared(s * below - 1), compared(s * rest), compared(s * (below - rest) - 1)]) for s in (1, -1)
            ]
            self._definitions.append(any_of([*cases, all_of([compared(below, "=="), compared(quotient, "==")])]))
            self._atoms[key] = _Ratio(quotient, self._one)
        return self._atoms[key].above

    def _chosen(self, options: Sequence[Term], places: Sequence[engine.Condition]) -> Polynomial:
        """The variable that is each option in its place."""
        ratios = list(map(self._term, options))
        if any(not below.is_one() for _, below in ratios):
            raise _UntoldError
        value = self._fresh() / lcm(*(denominator(above) for above, _ in ratios))
        cases = [
            all_of([place, compared(value - above, "==")]) for place, (above, _) in zip(places, ratios, strict=True)
        ]
        self._definitions.append(any_of(cases))
        return value

    def _divisor(self, numbers: list[Polynomial]) -> Polynomial:
        """The greatest common divisor g: the numbers are g times coprime ones, or all is 0."""
        if self._used + len(numbers) >= self._size:
            raise _UntoldError
        divisor, quotients = self._fresh(), [self._fresh() for _ in numbers]
        products = [compared(number - divisor * each, "==") for number, each in zip(numbers, quotients, strict=True)]
        vanishing = all_of(compared(each, "==") for each in (divisor, *quotients, *numbers))
        self._definitions.append(any_of([all_of([compared(divisor - 1), coprime(quotients), *products]), vanishing]))
        return divisor


def _extra(part: object) -> int:
    """How many further variables a part of a condition may need."""
    if isinstance(part, Exists | Member):
        return _MOST_FURTHER
    return int(isinstance(part, Atom) and not isinstance(part, Variable))
