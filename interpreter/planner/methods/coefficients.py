"""The formula of a term in which a parameter multiplies, divides or generates, by the package `coefficients`."""

from __future__ import annotations

from ...dag.node import Node
from ..lowering.families import NoStatementError, Statement
from ..questions import FormulaQuestion


def estimate(question: FormulaQuestion) -> int | None:
    """It is the natural method for every term that it can state."""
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
