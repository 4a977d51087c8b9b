"""The formula of a term in which a parameter multiplies, divides or generates, by the package `coefficients`."""

from __future__ import annotations

from contextlib import suppress

from ...dag.asking import value_of
from ...dag.logic import folds, piecewise, terms
from ...dag.logic.anatomy import member
from ...dag.logic.conditions import OpenCondition, conjunction, linear_part
from ...dag.logic.factors import has_coefficient
from ...dag.node import Node, interned
from ...errors import LimitError, UnsupportedError
from ..lowering.families import NoStatementError, Statement
from ..questions import FormulaQuestion, Scope
from .quotients import without_signs


def estimate(question: FormulaQuestion) -> int | None:
    """It is the natural method for every term that it can state, unless only `round` makes that look hard."""
    term, parameters = question.term, {*question.scope.variables}
    if has_coefficient(term, parameters) and not has_coefficient(without_signs(term), parameters):
        return None
    statement = Statement(question.scope.variables)
    try:
        question.shared["coefficients"] = statement.term(question.term), list(statement.nodes)
    except NoStatementError:
        return None
    return 0


def run(question: FormulaQuestion) -> Node:
    """The node. Its further children are the sets and the formulas that the term names."""
    payload, nodes = question.shared["coefficients"]
    return question.scope.node("formula_family", *nodes, payload=payload)


def with_solved_domain(scope: Scope) -> Scope:
    """A scope in one parameter whose condition, such as `gcd(t, 6) == 1`, is solved if this method can do that.

    The domain is the set on which the formula `if condition then infinity else 0` is infinite.
    """
    if len(scope.variables) == 1 and isinstance(condition := scope.condition, OpenCondition):
        flag = piecewise.choice(condition, folds.as_term(float("inf"), condition), 0)
        question = FormulaQuestion("formula", scope._replace(condition=linear_part(condition)), flag)
        if estimate(question) is not None:
            with suppress(LimitError, UnsupportedError):
                value_of(points := interned("formula_where_infinite", [run(question)], None, 1))
                inside = member([terms.of_atom(scope.variables[0])], points)
                return scope._replace(condition=conjunction([question.scope.condition, inside]))
    return scope
