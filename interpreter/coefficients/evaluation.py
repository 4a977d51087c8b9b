"""The value of a term whose parameters are polynomials in t, for all large t; or are numbers."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from ..control import Budget, BudgetSpentError
from ..errors import LimitError
from ..limits import MAX_PARAMETER_STEPS
from ..race import counted
from . import expressions as ex
from .direct import NotDirectError, direct_value
from .expressions import Condition, Term
from .fixed import FixedFolds
from .folds import Folds
from .logic.floors import Summand, UndefinedError
from .logic.reading import Reading
from .logic.trees import NoRowsError
from .numbers.arithmetic import floor, greatest_common_divisor
from .numbers.classes import ONE, Memo, Number, Proof, ResidueClass, Result
from .numbers.quasi import Quasi, constant, indicator
from .polytopes.weights import Weight, of_number

Value = Quasi | float
"""A quasi-polynomial on a class, or an infinity on all of it."""

EMPTY_MINIMUM = "an empty set has no minimum or maximum"
ENDLESS_SUM = "this sum runs over an infinite set"


class Outcome(NamedTuple):
    """A term on a class. `unusual` says where it is each infinity, and where it has no value for each cause."""

    finite: Quasi
    unusual: dict[float | str, list[ResidueClass]]
    indicators: dict[float | str, Quasi]  # of those classes


class Evaluation:
    """Evaluates terms in the parameters that have `values`. If those are numbers, the ordinary methods do the folds."""

    def __init__(self, values: Mapping[int, Number]) -> None:
        self._values = values
        self._is_fixed = all(value.is_constant() for value in values.values())
        self._folds = FixedFolds() if self._is_fixed else Folds()
        self._outcomes: Memo[tuple[Term, Outcome]] = Memo()

    def reading(self, where: ResidueClass) -> Reading:
        """A new reader of open terms and conditions."""
        return Reading(where, frozenset(self._values), lambda term: self.number(term, where), not self._is_fixed)

    def outcome(self, term: Term, where: ResidueClass) -> Outcome:
        """The term on a class. Whatever splits it needs are its own, and do not concern the terms beside it."""
        return self._outcomes.get(id(term), where, lambda: (term, self._outcome(term, where)))[1]

    def _outcome(self, term: Term, where: ResidueClass) -> Outcome:
        def attempt(part: ResidueClass) -> Value | str:
            try:
                return self._value(term, part)
            except UndefinedError as error:
                return error.cause

        outcome = Outcome(Quasi(), {}, {})
        for part, value in where.cases(attempt):
            if isinstance(value, Quasi):
                outcome.finite.extend(value if part is where else indicator(part).times(value))
            else:
                outcome.unusual.setdefault(value, []).append(part)
                outcome.indicators.setdefault(value, Quasi()).extend(indicator(part))
        return outcome

    def value(self, term: Term, where: ResidueClass) -> Value:
        """The term on a class, which is split until the term is finite on all of it or on none."""
        if isinstance(term, ex.Variable):
            return constant(self._values[term.number])
        finite, _, indicators = self.outcome(term, where)
        for kind, places in indicators.items():
            if places.on(where):
                if isinstance(kind, str):
                    raise UndefinedError(kind)
                return kind
        return finite

    def number(self, term: Term, where: ResidueClass) -> Number | float:
        """The term on a class, which is split until the term is one polynomial."""
        if isinstance(term, ex.Variable):
            return self._values[term.number]
        value = self.value(term, where)
        return value.on(where) if isinstance(value, Quasi) else value

    def _finite(self, term: Term, where: ResidueClass) -> Number:
        if isinstance(number := self.number(term, where), float):
            raise UndefinedError("a number is needed here, but this is infinite")
        return number

    def _value(self, term: Term, where: ResidueClass) -> Value:
        match term:
            case ex.Variable():
                return self.value(term, where)
            case ex.Polynomial(monomials=monomials):
                return _sum([self._product(factor, atoms, where) for factor, atoms in monomials])
            case ex.Infinity(sign=sign):
                return sign * math.inf
            case ex.Undefined(cause=cause):
                raise UndefinedError(cause)
            case ex.Floor() | ex.Remainder() | ex.Ratio():
                return constant(self._quotient(term, where))
            case ex.Gcd(arguments=arguments):
                where.settle(numbers := [self._finite(argument, where) for argument in arguments])
                if not all(map(where.is_whole, numbers)):
                    raise UndefinedError("the arguments of `gcd` must be integers")
                return constant(greatest_common_divisor(where, numbers))
            case ex.Choice(condition=condition, yes=yes, no=no):
                return self.value(yes if self.holds(condition, where) else no, where)
            case ex.Sum():
                return self._total(term, self.reading(where))
        assert isinstance(term, ex.Least)
        reading = self.reading(where)
        variables, scope = reading.entered(term.bound, self.scope())
        tree, cases = reading.tree(term.condition, scope), reading.cases(term.body, scope)
        least = self._folds.least(reading, [Summand(variables, ex.all_of([tree, own]), form) for own, form in cases])
        if isinstance(least, float) and least > 0:
            raise UndefinedError(EMPTY_MINIMUM)
        return least if isinstance(least, float) else constant(least)

    def scope(self) -> dict[int, Weight]:
        """What the parameters with values stand for."""
        return {variable: of_number(value) for variable, value in self._values.items()}

    def _quotient(self, term: ex.Floor | ex.Remainder | ex.Ratio, where: ResidueClass) -> Number:
        above, below = self._finite(term.above, where), self._finite(term.below, where)
        if not where.proof.sign(below):
            raise UndefinedError("division by zero")
        if isinstance(term, ex.Floor):
            return floor(where, above, below)
        if isinstance(term, ex.Remainder):
            return above - below * floor(where, above, below)
        if above % below:
            raise NoRowsError
        return above // below

    def _product(self, factor: Fraction, atoms: Sequence[Term], where: ResidueClass) -> Value:
        values = [self.value(atom, where) for atom in atoms]
        product = constant(ONE * fmpq(factor.numerator, factor.denominator))
        for value in values:
            if isinstance(value, Quasi):
                product = product.times(value)
        if not (infinities := [value for value in values if isinstance(value, float)]):
            return product
        if not (sign := where.proof.sign(product.on(where))):
            raise UndefinedError("zero times infinity has no value")
        return sign * math.prod(infinities)

    def _total(self, term: ex.Sum, reading: Reading) -> Value:
        parts = [self._folds.total(reading, summand) for summand in reading.inside(term, self.scope())]
        if None in parts and term.body is not None:
            raise UndefinedError(ENDLESS_SUM)
        return _sum([math.inf if part is None else part for part in parts])

    def holds(self, condition: Condition, where: ResidueClass) -> bool:
        """Whether a condition is true on a class, which is split until that is so on all of it or on none."""
        reading = self.reading(where)
        tree = reading.tree(condition, self.scope())
        return ex.is_true(tree) or (not ex.is_false(tree) and self._folds.holds(reading, tree))


def _sum(values: Sequence[Value]) -> Value:
    if len(infinities := {value for value in values if isinstance(value, float)}) > 1:
        raise UndefinedError("infinity minus infinity has no value")
    return infinities.pop() if infinities else Quasi(part for v in values if isinstance(v, Quasi) for part in v)


def within_limit(run: Callable[[], Result], error: Callable[[], LimitError]) -> Result:
    """The result of a derivation, or an error once it has taken more than the limit of steps."""
    try:
        return counted(run, 0)(Budget(MAX_PARAMETER_STEPS))
    except BudgetSpentError:
        raise error() from None


def value_at(term: Term, point: Sequence[int]) -> Fraction | float:
    """The term at a value of each parameter."""
    with suppress(NotDirectError):
        return Fraction(direct_value(term, point))
    values = {variable: ONE * entry for variable, entry in enumerate(point)}
    value = Evaluation(values).number(term, ResidueClass(Proof()))
    return value if isinstance(value, float) else Fraction(int(value[0].p), int(value[0].q))
