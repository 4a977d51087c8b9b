"""Writes out the comparisons with few cases that were left whole because they read many variables."""

from __future__ import annotations

from math import inf, prod
from typing import TypeGuard

from ...dag.logic.anatomy import expressions_in
from ...dag.logic.conditions import Condition, OpenCondition, Unsplit
from ...dag.logic.piecewise import FEW_CASES, by_cases, number_of_cases
from ...dag.logic.substitution import rewritten
from ...dag.logic.terms import Expression


def with_few_cases_split(condition: Condition, most: float = inf) -> Condition:
    """The condition with those written out, unless all that are whole have more than `most` cases together."""
    whole = [part for part in expressions_in(condition) if isinstance(part, Unsplit)]
    if not any(map(_has_few_cases, whole)) or prod([number_of_cases(part.term) for part in whole]) > most:
        return condition
    plain: Condition = rewritten(condition, _written_out)
    return plain


def _has_few_cases(part: Expression) -> TypeGuard[Unsplit]:
    return isinstance(part, Unsplit) and part.is_linear and number_of_cases(part.term) <= FEW_CASES


def _written_out(part: Expression) -> Condition | None:
    if isinstance(part, OpenCondition) and part.is_split:
        return part
    return rewritten(by_cases(part.term, part.relation), _written_out) if _has_few_cases(part) else None
