"""The formula for the minimum of a term that is not linear, from the points at which no neighbour is better.

Comparing a term with its value one step on lowers the degree. So for a quadratic those points are given by a linear
condition, and the same holds for any term whose steps change their sign along one linear form. If they are few for
each value of the parameters, they are the first and last points of that set, which have formulas of their own.
"""

from __future__ import annotations

from ...control import MILLISECOND
from ...dag.asking import value_of
from ...dag.logic import folds, piecewise, terms
from ...dag.logic.conditions import Condition, OpenCondition, conjunction, disjunction, exists, negation
from ...dag.logic.folds import Call, Least, Sum
from ...dag.logic.lowering import lowered
from ...dag.logic.obstacles import refusal
from ...dag.logic.piecewise import sign_condition
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Term, Variable
from ...dag.node import Node
from ...race import UnsuitedError
from ...rationals import Number
from ..lowering.pieces import Context, without_folds
from ..questions import FormulaQuestion, Scope
from .formulas import formula_of, total_of, witness

_MOST_CANDIDATES = 4


def estimate(question: FormulaQuestion) -> int | None:
    """It is tried only if the term may be not linear, and after the methods for linear ones."""
    if (found := _multiple(question.term)) is None:
        return None
    return None if all(terms.is_linear(term) for _, _, term in found[1].options) else 1000 * MILLISECOND


def _multiple(term: Term) -> tuple[Number, Least] | None:
    match list(terms.coefficients_of(term).items()):
        case [((Least() as least,), factor)]:
            return factor, least
    return None


def run(question: FormulaQuestion) -> Node:
    """The node of the formula for a multiple of a minimum, such as a maximum."""
    found = _multiple(question.term)
    assert found is not None
    return total_of(question.scope, [(found[0], _least(found[1], question.scope))])


def _least(least: Least, scope: Scope) -> Node:
    """Of several variables the first is optimised here, over the optimum of the others."""
    if len(least.options) != 1 or not least.options[0][0]:
        raise UnsuitedError
    (((variable, *inner), condition, term),) = least.options
    if inner:
        term = terms.of_atom(Least([(inner, condition, term)], least.is_maximum))
    condition = exists(inner, without_folds(condition, Context().within(scope.condition)))
    sizes = formula_of(terms.of_atom(Sum([variable], condition)), scope)
    if value_of(sizes).plain().infinite or witness(scope, negation(exists([variable], condition))) is not None:
        raise UnsuitedError
    value = _called(term, scope.where(condition, [variable]))
    left = without_folds(_is_local_minimum(variable, condition, value), Context().within(scope.condition))
    if isinstance(left, OpenCondition) and not left.is_linear:
        raise refusal(left)
    best: Term | None = None
    for _ in range(_MOST_CANDIDATES):
        has_more = exists([variable], left)
        if best is not None and witness(scope, has_more) is None:
            return formula_of(best, scope)
        (first,) = folds.place([([variable], left, [terms.of_atom(variable)])], 0, 1, "minimum")
        found = _at(value, variable, first, scope.where(has_more))
        best = _called(
            found if best is None else piecewise.choice(has_more, piecewise.smallest([best, found]), best), scope
        )
        other = variable.twin()
        is_earlier = sign_condition(terms.minus(terms.of_atom(variable), terms.of_atom(other)), ">")
        left = conjunction(
            [left, exists([other], conjunction([_moved(left, variable, terms.of_atom(other)), is_earlier]))]
        )
    raise UnsuitedError


def _is_local_minimum(variable: Variable, condition: Condition, value: Term) -> Condition:
    """That the next point is no better and the last is worse, where they meet the condition."""
    parts = [condition]
    for step in (1, -1):
        neighbour = terms.total([terms.of_atom(variable), step])
        rise = terms.minus(substituted(value, {variable: neighbour}), value)
        is_inside = _moved(condition, variable, neighbour)
        is_worse = conjunction([is_inside, sign_condition(rise, ">=" if step > 0 else ">")])
        parts.append(disjunction([negation(is_inside), is_worse]))
    return conjunction(parts)


def _moved(condition: Condition, variable: Variable, term: Term) -> Condition:
    moved: Condition = substituted(condition, {variable: term})
    return moved


def _called(term: Term, scope: Scope) -> Term:
    """A term as the call of its formula, which is then derived only once."""
    names = tuple([variable.name or "p" for variable in scope.variables])
    given = [terms.of_atom(variable) for variable in scope.variables]
    return terms.of_atom(Call(formula_of(term, scope), lowered(scope.condition, scope.variables), names, given))


def _at(value: Term, variable: Variable, place: Term, scope: Scope) -> Term:
    """The value at a place that has a formula: the sum over the one point that equals it."""
    is_there = sign_condition(terms.minus(terms.of_atom(variable), place), "==")
    return _called(terms.of_atom(Sum([variable], is_there, value)), scope)
