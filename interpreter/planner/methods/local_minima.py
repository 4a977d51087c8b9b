"""The minimum of a term that is not linear, and its place, from the points at which no neighbour is better.

Comparing a term with its value one step on lowers the degree. So for a quadratic those points are given by a linear
condition, and the same holds for any term whose steps change their sign along one linear form. If they are few for
each value of the parameters, they are the first and last points of that set, which have formulas of their own.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...control import MILLISECOND
from ...dag.asking import value_of
from ...dag.logic import folds, piecewise, terms
from ...dag.logic.conditions import Condition, OpenCondition, conjunction, disjunction, exists, negation
from ...dag.logic.folds import Least, Place, Sum
from ...dag.logic.obstacles import refusal
from ...dag.logic.piecewise import sign_condition
from ...dag.logic.rules import without_solved
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Term, Variable
from ...dag.node import Node
from ...errors import UnsupportedError
from ...race import UnsuitedError
from ...rationals import Number
from ..lowering.pieces import Context, without_folds
from ..questions import FormulaQuestion, Scope
from .formulas import called, formula_of, total_of, witness

_MOST_CANDIDATES = 4

_Option = tuple[Sequence[Variable], Condition, Sequence[Term]]


class _Optimum(NamedTuple):
    """The least value of a term in one variable, and the least value of the variable that gives it."""

    value: Term
    place: Term


def estimate(question: FormulaQuestion) -> int | None:
    """It is tried only if the objective may be not linear, and after the methods for linear ones."""
    if (found := _multiple(question.term)) is None:
        return None
    return None if all(terms.is_linear(keys[0]) for _, _, keys in _options(found[1])) else 1000 * MILLISECOND


def _multiple(term: Term) -> tuple[Number, Least | Place] | None:
    match list(terms.coefficients_of(term).items()):
        case [((Least() | Place() as fold,), factor)]:
            return factor, fold
    return None


def _options(fold: Least | Place) -> Sequence[_Option]:
    if isinstance(fold, Place):
        return fold.options
    return [(bound, condition, [term]) for bound, condition, term in fold.options]


def run(question: FormulaQuestion) -> Node:
    """The node of the formula for a multiple of a minimum, such as a maximum, or of a coordinate of its place."""
    found, scope = _multiple(question.term), question.scope
    assert found is not None
    factor, fold = found
    if len(options := _options(fold)) != 1 or not options[0][0]:
        raise UnsuitedError
    bound, condition, keys = without_solved(*options[0])
    try:
        if isinstance(fold, Place):
            return total_of(scope, [(factor * fold.sign, _key_at_least(bound, condition, keys, fold.axis, scope))])
        variable, *inner = bound  # the first is optimised here, over the optimum of the others
        term = terms.of_atom(Least([(inner, condition, keys[0])], fold.is_maximum)) if inner else keys[0]
        shadow = exists(inner, without_folds(condition, Context().within(scope.condition)))
        return total_of(scope, [(factor, formula_of(_optimum(variable, shadow, term, scope).value, scope))])
    except UnsupportedError:
        raise refusal(keys[0]) from None


def _key_at_least(
    bound: Sequence[Variable], condition: Condition, keys: Sequence[Term], axis: int, scope: Scope
) -> Node:
    """One of the least keys. The variable is turned so that the keys that break a tie grow with it."""
    slopes = [terms.coefficients_of(key).get((bound[0],), 0) for key in keys[1:]]
    if len(bound) > 1 or not all(isinstance(atom, Variable) for atom in terms.atoms_in(keys[1:])):
        raise refusal(keys[0])
    turned = terms.scaled(-1 if next(filter(None, slopes), 1) < 0 else 1, terms.of_atom(variable := bound[0]))
    condition = without_folds(_moved(condition, variable, turned), Context().within(scope.condition))
    objective, key = (substituted(each, {variable: turned}) for each in (keys[0], keys[axis]))
    optimum = _optimum(variable, condition, objective, scope)
    return formula_of(substituted(key, {variable: optimum.place}) if axis else optimum.value, scope)


def _optimum(variable: Variable, condition: Condition, term: Term, scope: Scope) -> _Optimum:
    """The local minima are taken from the left, and a later one counts only if it is better."""
    sizes = formula_of(terms.of_atom(Sum([variable], condition)), scope)
    if value_of(sizes).plain().infinite or witness(scope, negation(exists([variable], condition))) is not None:
        raise UnsuitedError
    value = called(term, scope.where(condition, [variable]))
    left = without_folds(_is_local_minimum(variable, condition, value), Context().within(scope.condition))
    if isinstance(left, OpenCondition) and not left.is_linear:
        raise refusal(left)
    best: _Optimum | None = None
    for _ in range(_MOST_CANDIDATES):
        has_more = exists([variable], left)
        if best is not None and witness(scope, has_more) is None:
            return best
        (first,) = folds.place([([variable], left, [terms.of_atom(variable)])], 0, 1, "minimum")
        found = _at(value, variable, first, scope.where(has_more))
        if best is not None:
            is_better = sign_condition(terms.minus(best.value, found), ">")
            first = piecewise.choice(has_more, piecewise.choice(is_better, first, best.place), best.place)
            found = piecewise.choice(has_more, piecewise.smallest([best.value, found]), best.value)
        best = _Optimum(called(found, scope), first)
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


def _at(value: Term, variable: Variable, place: Term, scope: Scope) -> Term:
    """The value at a place that has a formula: the sum over the one point that equals it."""
    is_there = sign_condition(terms.minus(terms.of_atom(variable), place), "==")
    return called(terms.of_atom(Sum([variable], is_there, value)), scope)
