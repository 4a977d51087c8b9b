"""`formula(expr for p in D)`: from the loop to a question for the planner."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ...dag.asking import ask
from ...dag.logic import folds, terms
from ...dag.logic.anatomy import expressions_in
from ...dag.logic.conditions import Condition, conjunction, disjunction, exists, negation
from ...dag.logic.factors import has_coefficient
from ...dag.logic.lowering import fresh_point, lowered
from ...dag.logic.obstacles import BOUND_THEM, obstacles, refusal
from ...dag.logic.piecewise import equal_points
from ...dag.logic.terms import Term
from ...errors import InputError, UnsupportedError
from ...planner.lowering.faults import faulty
from ...planner.methods.formulas import formula_of, witness
from ...planner.methods.quotients import without_outer_divisions
from ...planner.questions import Scope
from .. import expect
from ..binders import coordinate_names
from ..loops import Iteration, Loop
from ..values import FormulaValue, OpenValueError, Value, is_sequence, is_term, variables_of
from .purpose import for_formula

_WHAT_A_FORMULA_IS = (
    "the conditions in a formula are linear in the counted variables, and only one parameter may multiply those; "
    "for anything else make a table `[expr for n in 1..9]`"
)


def derived(loop: Loop) -> FormulaValue:
    """The formula. It is derived here, so that an error shows where it is written."""
    with for_formula():
        iterations = loop.symbolic()
    if gap := next(filter(None, [each.gap for each in iterations]), None):
        raise UnsupportedError(gap.cause, _WHAT_A_FORMULA_IS, gap.place)
    scope, entries = _stated(iterations, loop.names())
    if getattr(scope.condition, "has_words", False):
        from ...planner.methods.words import without_words

        scope = scope._replace(condition=without_words(scope.condition))
    if has_coefficient(scope.condition, {*scope.variables}):
        from ...planner.methods.coefficients import with_solved_domain

        scope = with_solved_domain(scope)
    try:
        if place := _fault(scope, list(map(without_outer_divisions, entries))):
            raise InputError(f"this has no value{place}", "leave such values out of the domain, as in `for n in N + 1`")
        parts = [formula_of(term, scope) for term in entries]
        node = parts[0] if len(parts) == 1 else scope.node("quantifiers_point", *parts)
        ask("formula_size", node)
    except UnsupportedError as error:
        if error.remedy == BOUND_THEM:
            error.remedy, hard = _WHAT_A_FORMULA_IS, obstacles(*_inner_conditions(entries))
            if "no bound" in error.cause:  # the bounds that it has move with the parameters
                error.cause = refusal(*_inner_conditions(entries)).cause
            if "multiplies" in error.cause and hard & {*scope.variables} and hard - {*scope.variables}:
                error.cause = "this is not linear: a parameter multiplies a counted variable"
        raise
    return FormulaValue(node, lowered(scope.condition, scope.variables), tuple(scope.names))


def _fault(scope: Scope, entries: list[Term]) -> str | None:
    """The words for a point without a value. Where a parameter is in a coefficient, the derivation looks too."""
    where = faulty(scope.variables, scope.condition, entries)
    with suppress(*[UnsupportedError] * any(has_coefficient(entry, {*scope.variables}) for entry in entries)):
        return None if where is False else witness(scope, where)
    return None


def _inner_conditions(entries: list[Term]) -> list[Condition]:
    return [part.condition for part in expressions_in(*entries, only_hard=True) if isinstance(part, folds.Sum)]


def _stated(iterations: list[Iteration], binders: list[list[str]]) -> tuple[Scope, list[Term]]:
    """The parameters with their domain, and a term for each coordinate of the value."""
    if not iterations:
        names = _parameter_names(binders, [tuple(names) for names in binders])
        return Scope(fresh_point(len(names))[0], False, names), [0]
    names = _parameter_names(binders, iterations[0].bound)
    points = [
        [entry for item in each.bound for entry in expect.coordinates(item, "a parameter")] for each in iterations
    ]
    for each, point in zip(iterations, points, strict=True):
        expect.same_dimension(len(names), len(point), "the parameters")
        if outer := variables_of([each.condition, each.value, point]).difference(each.variables):
            raise OpenValueError("this is not linear: the formula depends on a bound variable", outer)
    if points == [[terms.of_atom(variable) for variable in iterations[0].variables]]:
        return Scope(iterations[0].variables, iterations[0].condition, names), _terms(iterations[0].value)
    variables, whole = fresh_point(len(names))  # a name runs over a list, whose items may repeat
    condition: Condition = False
    parts = []
    for each, point in zip(iterations, points, strict=True):
        own = conjunction([each.condition, equal_points(whole, point)])
        new = conjunction([own, negation(condition)])
        parts.append([terms.of_atom(folds.Sum(each.variables, new, term)) for term in _terms(each.value)])
        expect.same_dimension(len(parts[0]), len(parts[-1]), "the values of a formula")
        condition = disjunction([condition, exists(each.variables, own)])
    return Scope(variables, condition, names), [terms.total(column) for column in zip(*parts, strict=True)]


def _terms(value: Value) -> list[Term]:
    if isinstance(value, tuple) and value and all(map(is_term, value)):
        return list(value)
    if not is_term(value) and not isinstance(value, float):
        raise expect.wrong(value, "the value of a formula", "a number or a point", "make one formula for each entry")
    return [folds.as_term(value, 0)]


def _parameter_names(binders: list[list[str]], bound: Sequence[Value]) -> tuple[str, ...]:
    """A name for each coordinate: those of a point p are p1, p2, and so on."""
    names: list[str] = []
    for given, value in zip(binders, bound, strict=True):
        size = len(value) if is_sequence(value) else 1
        for written in coordinate_names(given, size, getattr(value, "columns", None)):
            name = written.replace("[", "").removesuffix("]")
            while name in names:
                name += "_"
            names.append(name)
    return tuple(names)
