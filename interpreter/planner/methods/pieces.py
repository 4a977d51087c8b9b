"""Questions whose conditions or objectives hold counts, sums, optima or formulas: they are asked of each piece."""

from __future__ import annotations

import math
from typing import Any

from ...dag.asking import ask
from ...dag.logic import terms
from ...dag.logic.anatomy import expressions_in
from ...dag.logic.conditions import conjunction
from ...dag.logic.frozen import stated
from ...dag.logic.lowering import lowered
from ...dag.logic.piecewise import Floor, sign_condition
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Variable
from ...errors import UnsupportedError
from ...rationals import simplest
from ..lowering.pieces import Context, alternatives, least_value, term_cases, unfolded
from ..questions import FoldQuestion, SetQuestion
from ..table import answer

_MOST_CLASSES = 10_000


def of_set(question: SetQuestion) -> Any:
    """A count or a sum adds over the pieces, so that each curved one is a question of its own."""
    node, kind = question.node, question.kind
    if kind == "is_subset":
        return ask(kind, *map(unfolded, node.children))
    if node.operation != "condition" or kind not in ("count", "sum", "is_empty"):
        return ask(kind, unfolded(node), payload=question.payload)
    variables, condition = stated(node)
    parts = alternatives(condition, Context())
    answers = (ask(kind, lowered(part, variables), payload=question.payload) for part in parts)
    if kind == "is_empty":
        return all(answers)
    total = 0
    for found in answers:
        if found is None:
            return None
        total += found
    return total


def of_optimum(question: FoldQuestion) -> Any:
    """The least value of a term, or its place."""
    variables, found = question.variables, []
    parts = term_cases(question.term, Context().within(question.condition))
    is_curved = not all(isinstance(value, float) or terms.is_linear(value) for _, value in parts)
    if is_curved and (bisected := least_value(question.term, question.condition)) is not None:
        if question.kind == "least of a term":
            return simplest(bisected)
        reached = sign_condition(terms.minus(question.least, question.term), ">=")
        return ask("least_point", lowered(conjunction([question.condition, reached]), variables))
    for region, value in parts:
        condition = conjunction([question.condition, region])
        least = _asked(FoldQuestion("least of a term", variables, condition, 0 if isinstance(value, float) else value))
        if least is not None:
            found.append((value if isinstance(value, float) else least, condition, value))
    if question.kind == "least of a term":
        return min([least for least, _, _ in found], default=None)
    places = [
        _asked(FoldQuestion(question.kind, variables, condition, value, question.least))
        for least, condition, value in found
        if least == question.least and not isinstance(value, float)
    ]
    return None if None in places else min(places)


def _asked(question: FoldQuestion) -> Any:
    """The answer for one piece. If no method takes it whole, a lone variable goes by the classes of its floors."""
    try:
        return answer(question)
    except UnsupportedError:
        period = math.lcm(*{atom.divisor for atom in expressions_in(question.term) if isinstance(atom, Floor)})
        if len(question.variables) > 1 or not 1 < period <= _MOST_CLASSES:
            raise
    (variable,), other, found = question.variables, Variable(), []
    for rest in range(period):
        moved = {variable: terms.total([terms.scaled(period, terms.of_atom(other)), rest])}
        condition, term = substituted(question.condition, moved), substituted(question.term, moved)
        part = FoldQuestion("least of a term", [other], condition, term)
        if (least := answer(part)) is not None and question.kind == part.kind:
            found.append(least)
        elif least is not None and least == question.least:
            place = answer(FoldQuestion(question.kind, [other], part.condition, part.term, least))
            found.append(place and (period * place[0] + rest,))
    return None if None in found else min(found, default=None)
