"""A count or a sum with one large number in it, as a far value of the formula in which that number is a parameter.

So the methods for formulas whose values are cheap serve it too, as for four queens on a board of side 10^6.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ...dag.asking import ask
from ...dag.logic import terms
from ...dag.logic.anatomy import expressions_in
from ...dag.logic.conditions import Condition, Constraint, Unsplit
from ...dag.logic.folds import Sum
from ...dag.logic.opening import condition_of, with_members_opened
from ...dag.logic.piecewise import sign_condition
from ...dag.logic.substitution import rewritten
from ...dag.logic.terms import Expression, Term, Variable
from ...errors import InputError
from ...race import UnsuitedError
from ...rationals import Number
from ..questions import FoldQuestion, Scope, SetQuestion
from .formulas import formula_of, number

_LARGE = 900  # hardly a formula is interpolated from values at so large a parameter, whose counts would come back here
_SMALL = 30  # larger factors and offsets make the period or the threshold long (suite readable)


def of_set(question: SetQuestion) -> Number:
    """The number of points, if it is finite."""
    return _by_formula(*condition_of(question.node), None)


def of_fold(question: FoldQuestion) -> Number:
    """The sum, if it is finite."""
    return _by_formula(question.variables, with_members_opened(question.condition), question.term)


def _by_formula(variables: list[Variable], condition: Condition, body: Term | None) -> Number:
    unit, parameter = _unit(list(_constants(condition))), Variable()
    t = terms.of_atom(parameter)

    def in_parameter(part: Expression) -> Condition | None:
        if not isinstance(part, Constraint | Unsplit):
            return None
        multiple = round(Fraction(part.term.coefficients.get((), 0), unit))
        difference = terms.scaled(multiple, terms.minus(t, unit))
        return sign_condition(terms.total([rewritten(part.term, in_parameter), difference]), part.relation)

    whole = terms.of_atom(Sum(variables, rewritten(condition, in_parameter), body))
    try:
        formula = formula_of(whole, Scope([parameter], sign_condition(t, ">="), ("t",)))
        value: Number | float = number(ask("formula_value", formula, payload=(unit,)))
    except InputError:  # it may speak of another value of the parameter
        raise UnsuitedError from None
    if isinstance(value, float):
        raise UnsuitedError
    return value


def _constants(condition: Condition) -> Iterator[Number]:
    """Those of all comparisons, without their signs. The factors of the variables must be small."""
    for part in expressions_in(condition):
        if isinstance(part, Constraint | Unsplit):
            if not all(-_SMALL <= factor <= _SMALL for monomial, factor in part.term.coefficients.items() if monomial):
                raise UnsuitedError
            constant = part.term.coefficients.get((), 0)
            yield max(constant, -constant)


def _unit(constants: list[Number]) -> int:
    """A large number such that each constant is close to a small multiple of it."""
    least = min([constant for constant in constants if constant > _SMALL], default=0)
    for parts in range(1, _SMALL + 1):
        if (unit := round(Fraction(least, parts))) >= _LARGE and all(
            constant <= _SMALL * unit and (constant + _SMALL) % unit <= 2 * _SMALL for constant in constants
        ):
            return unit
    raise UnsuitedError
