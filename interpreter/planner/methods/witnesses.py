"""The values of a polynomial in one variable, such as the squares up to 10^18, counted without a list.

A point of such a set has at most as many witnesses as the degree. By inclusion and exclusion, the points are the pairs
with a witness, less those with two, and so on. Each of these is a set without a quantifier.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from ...dag.asking import ask
from ...dag.logic import terms
from ...dag.logic.conditions import (
    Condition,
    Exists,
    Not,
    Unsplit,
    conjunction,
    conjuncts,
    constraint,
    free_variables,
    linear_part,
)
from ...dag.logic.lowering import lowered, satisfiable
from ...dag.logic.opening import condition_of
from ...dag.logic.piecewise import sign_condition
from ...dag.logic.rules import without_solved
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Term, Variable
from ...dag.node import Node
from ...race import UnsuitedError
from ..questions import SetQuestion


def run(question: SetQuestion) -> Any:
    """The number of points, or the sum of a polynomial over them. Those without a witness are all the others."""
    own, condition = condition_of(question.node)
    parts = {part: part.body if isinstance(part, Not) else part for part in conjuncts(condition)}
    match [(part, inner) for part, inner in parts.items() if isinstance(inner, Exists) and not inner.is_linear]:
        case [(given, quantifier)]:
            others = conjunction([part for part in parts if part is not given])
        case _:
            raise UnsuitedError
    bound, body, _ = without_solved(quantifier.bound, quantifier.body, [])
    if len(bound) != 1:
        raise UnsuitedError
    total, twins = 0, list[Variable]()
    for number in range(_most_witnesses(bound[0], body, others)):
        twins.append(bound[0].twin())
        point = list(map(terms.of_atom, twins))
        rising = [constraint(terms.minus(b, a), ">") for a, b in pairwise(point)]
        copies = [substituted(body, {bound[0]: witness}) for witness in point]
        total += (-1) ** number * _total(question, lowered(conjunction([others, *rising, *copies]), [*own, *twins]))
    return total if given is quantifier else _total(question, lowered(others, own)) - total


def _total(question: SetQuestion, node: Node) -> Any:
    """The same question about a finite set that may have further coordinates."""
    if (size := ask("count", node)) is None:
        raise UnsuitedError
    if question.kind == "count":
        return size
    padding = (0,) * (node.dimension - question.node.dimension)
    return ask("sum", node, payload=tuple([(exponents + padding, c) for exponents, c in question.payload]))


def _most_witnesses(variable: Variable, body: Condition, others: Condition) -> int:
    """The degree of an equation in a variable, whose leading coefficient is not 0 wherever the conditions hold."""
    for part in conjuncts(body):
        if not isinstance(part, Unsplit) or part.relation != "==":
            continue
        is_plain = all(atom is variable or variable not in atom.variables for atom in part.term.atoms)
        degree = max(monomial.count(variable) for monomial in part.term.coefficients)
        leading = {
            tuple([atom for atom in monomial if atom is not variable]): factor
            for monomial, factor in part.term.coefficients.items()
            if monomial.count(variable) == degree
        }
        if is_plain and degree and _never_vanishes(terms.from_coefficients(leading), conjunction([body, others])):
            return degree
    raise UnsuitedError


def _never_vanishes(term: Term, condition: Condition) -> bool:
    """Whether the linear conjuncts of a condition show it."""
    vanishes = conjunction([linear_part(condition), sign_condition(term, "==")])
    return terms.is_linear(term) and not satisfiable(list(free_variables(vanishes)), vanishes)
