"""A sum of sums is one sum over all the variables."""

from __future__ import annotations

from typing import Any

from ...dag.logic.conditions import conjunction
from ...dag.logic.folds import Sum
from ...dag.logic.terms import lone_atom
from ..questions import FoldQuestion
from ..table import answer


def as_one_sum(question: FoldQuestion) -> Any:
    """The answer, for a summand that is one count or sum."""
    inner = lone_atom(question.term)
    assert isinstance(inner, Sum)
    variables, condition = [*question.variables, *inner.bound], conjunction([question.condition, inner.condition])
    return answer(FoldQuestion(question.kind, variables, condition, 1 if inner.body is None else inner.body))
