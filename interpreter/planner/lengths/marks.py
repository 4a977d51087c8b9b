"""Sums that are set against a second parameter. Each becomes a variable, and a gain of the transfer matrix.

What is left of their conditions is linear, and the formula is a sum of coefficients over those variables.
"""

from __future__ import annotations

from fractions import Fraction
from math import gcd
from typing import Any

from ...dag.logic import terms
from ...dag.logic.anatomy import Item
from ...dag.logic.computed import Computed, computed
from ...dag.logic.conditions import Condition, Constraint, Exists, OpenCondition, Unsplit
from ...dag.logic.folds import Fold
from ...dag.logic.piecewise import choice, sign_condition
from ...dag.logic.substitution import rewritten
from ...dag.logic.terms import Atom, Expression, Term, Variable
from ...dag.logic.words import Entry, IsWord
from ...sequences.words.description import NotLocalError, Words
from .statement import Statement, not_local

_MOST_COUNTED = 300  # a sum that is compared with a larger number is marked, and not counted by the states
_IN_A_RANGE = "a second parameter may be compared with a whole sum, but may not stand within a range or an index"


class Marks:
    """The gains of a statement. Terms that the engine writes alike, up to a factor, share one."""

    def __init__(self, statement: Statement, length: Term) -> None:
        self.gains: list[Term] = []
        self.variables: list[Variable] = []
        self._own, self._length = {statement.length, *statement.words}, (statement.length, length)
        alphabets, rows = statement.layout()
        self._translation = statement.translation(Words(alphabets), rows)
        self._indices: dict[int, int] = {}

    def is_needed(self, part: OpenCondition) -> bool:
        """Whether a condition has a second parameter, or would take many states to count up to a number."""
        if not part.variables <= self._own:
            return True
        if not isinstance(part, Unsplit) or not any(isinstance(atom, Fold) for atom in part.term.atoms):
            return False
        try:
            value = self._translation.near_ends(self._translation.term(part.term)[0])
        except NotLocalError:
            return False
        words, (constant, factors) = self._translation.words, self._translation.words.form(value)
        is_sum = all(len(monomial) < 2 for monomial in part.term.coefficients) and not words.is_bounded(value)
        is_open = words.spans[value][0] == -words.spans[value][1] and self._translation.fixed is not None
        return is_sum and (is_open or abs(constant) > _MOST_COUNTED * gcd(*factors.values()))

    def scale_of(self, term: Term) -> int:
        """A positive number by which a term in the words becomes whole."""
        return self._ratio(term)[1]

    def _ratio(self, term: Term) -> tuple[int, int]:
        try:
            return self._translation.term(term)
        except NotLocalError as error:
            raise not_local(error.cause, next((atom.place for atom in terms.atoms_in([term])), None)) from None

    def marked(self, item: Item) -> Any:
        """A term or a condition in the marks and the outer parameters."""
        if isinstance(item, OpenCondition):
            return rewritten(item, self._rule)
        return rewritten(self._term(item), self._rule)

    def _term(self, term: Term) -> Term:
        """The term with a mark for all its monomials that speak of words alone."""
        monomials = terms.coefficients_of(term).items()
        is_own = {m: any(a.has_words for a in m) and all(map(self._is_plain, m)) for m, _ in monomials}
        own = terms.from_coefficients({m: c for m, c in monomials if is_own[m]})
        return terms.total([terms.minus(term, own), own and self._mark(own)])

    def _is_plain(self, atom: Atom) -> bool:
        return atom.variables <= self._own and not (isinstance(atom, Computed) and atom.operation == "power")

    def _rule(self, expression: Expression) -> Item | None:
        if expression is self._length[0]:
            return self._length[1]
        if not expression.has_words:
            return None
        if isinstance(expression, Constraint | Unsplit) and self.is_needed(expression):
            result: Condition = sign_condition(rewritten(self._term(expression.term), self._rule), expression.relation)
            return result
        if isinstance(expression, Atom) and self._is_plain(expression):
            return self._mark(terms.of_atom(expression))
        if isinstance(expression, Computed) and expression.operation == "power":
            return computed("power", [self.marked(argument) for argument in expression.arguments])
        if isinstance(expression, OpenCondition) and expression.variables <= self._own:
            return sign_condition(self._mark(choice(expression, 1, 0)), ">")
        if isinstance(expression, Fold | Exists | Entry | IsWord):
            raise not_local(_IN_A_RANGE, expression.place)
        return None

    def _mark(self, term: Term) -> Term:
        words, (value, below) = self._translation.words, self._ratio(term)
        constant, factors = words.form(value)
        factor = Fraction(gcd(constant, *factors.values()) or 1, below)
        value = words.quotient(value, int(factor * below))
        if (opposite := words.scaled(value, -1)) in self._indices or words.spans[value][1] <= 0:
            factor, value = -factor, opposite
        if value not in self._indices:
            self._indices[value] = len(self.gains)
            self.gains.append(terms.scaled(1 / factor, term))
            self.variables.append(Variable())
        return terms.scaled(factor, terms.of_atom(self.variables[self._indices[value]]))
