"""The kinds of tally. An operand is a tally, a term or an infinity."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from typing import Literal

from ..logic import piecewise, terms
from ..logic.conditions import Condition, conjunction, disjunction, exists
from ..logic.membership import fresh_point, member
from ..logic.terms import Term, Variable
from ..values import FormulaValue, SetValue, Tally, Value, variables_of


class Sum(Tally):
    """The sum of a body over the values of some variables that meet a condition. Without a body, their number."""

    def __init__(self, bound: list[Variable], condition: Condition, body: Value = None) -> None:
        self.bound, self.condition, self.body = bound, condition, body
        self.variables = variables_of([condition, body]).difference(bound)


class Extreme(Tally):
    """The minimum for the sign 1, and the maximum for -1, of some terms, each over variables under a condition.

    `reached` says that scale · sign · some value is at most the integer `level`.
    """

    def __init__(self, options: Sequence[tuple[list[Variable], Condition, Term]], sign: int) -> None:
        cases = [
            (bound, conjunction([condition, region]), plain)
            for bound, condition, term in options
            for region, (plain,) in piecewise.cases([term])
        ]
        self.sign, self.scale, self.level = sign, lcm(*[terms.denominator(plain) for _, _, plain in cases]), Variable()
        ways = []
        for bound, condition, plain in cases:
            slack = terms.minus(terms.of_atom(self.level), terms.scaled(sign * self.scale, plain))
            ways.append(exists(bound, conjunction([condition, piecewise.sign_condition(slack, ">=")])))
        self.reached = disjunction(ways)
        self.searched = [(bound, condition) for bound, condition, _ in options]
        self.variables = frozenset().union(*[variables_of([c, term]).difference(bound) for bound, c, term in options])


class Call(Tally):
    """A formula at a point."""

    def __init__(self, formula: FormulaValue, point: Sequence[Term]) -> None:
        self.formula, self.point = formula, point
        self.variables = terms.variables_in(point)


class Combination(Tally):
    """A sum or a product."""

    def __init__(self, operator: Literal["+", "*"], operands: Sequence[Value]) -> None:
        self.operator, self.operands = operator, operands
        self.variables = variables_of(list(operands))


class Branch(Tally):
    """`if condition then yes else no`."""

    def __init__(self, condition: Condition, yes: Value, no: Value) -> None:
        self.condition, self.yes, self.no = condition, yes, no
        self.variables = variables_of([condition, yes, no])


def count(points: SetValue) -> Sum:
    """`count(S)`."""
    variables, point = fresh_point(points.dimension)
    return Sum(variables, member(point, points))


def end_of_set(points: SetValue, sign: int) -> Extreme:
    """`min(S)` or `max(S)` in Z."""
    variables, point = fresh_point(1)
    return Extreme([(variables, member(point, points), point[0])], sign)
