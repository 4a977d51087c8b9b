"""Questions whose conditions or objectives hold counts, sums, optima or formulas: they are asked of each piece."""

from __future__ import annotations

from typing import Any

from ...dag.asking import ask
from ...dag.logic.conditions import conjunction
from ...dag.logic.frozen import stated
from ...dag.logic.lowering import lowered
from ..lowering.pieces import Context, alternatives, term_cases, unfolded
from ..questions import FoldQuestion, SetQuestion
from ..table import answer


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
    for region, value in term_cases(question.term, Context().within(question.condition)):
        condition = conjunction([question.condition, region])
        least = answer(FoldQuestion("least of a term", variables, condition, 0 if isinstance(value, float) else value))
        if least is not None:
            found.append((value if isinstance(value, float) else least, condition, value))
    if question.kind == "least of a term":
        return min([least for least, _, _ in found], default=None)
    places = [
        answer(FoldQuestion(question.kind, variables, condition, value, question.least))
        for least, condition, value in found
        if least == question.least and not isinstance(value, float)
    ]
    return None if None in places else min(places)
