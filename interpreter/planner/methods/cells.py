"""Queries answered from the cells of a set: Barvinok's and Woods's way, for numbers of any length."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...control import MILLISECOND
from ...sets import order, queries
from ...sets.lattice_set import LatticeSet
from ..prospects import diagrams_lead, is_enclosed, is_intricate
from ..questions import SetQuestion

_AFTER_DIAGRAMS = 20 * MILLISECOND
"""Where diagrams are the favourite, cells wait this long, since some of their steps cannot be paused."""

_STEPS_PER_ENTRY = 100  # the least that cells do is to reduce a square matrix, which touches each entry once per row


def _with_cells(source: LatticeSet, _: None) -> LatticeSet:
    source.cells()
    return source


_QUERIES: dict[str, Callable[[LatticeSet, Any], Any]] = {
    "count": lambda source, _: source.count(),
    "is_empty": lambda source, _: source.is_empty(),
    "sum": lambda source, polynomial: queries.polynomial_sum(source, dict(polynomial)),
    "minimum": lambda source, form: order.minimum(source, form),
    "least_point": lambda source, _: order.least_point(source),
    "greatest_point": lambda source, _: order.greatest_point(source),
    "first_points": lambda source, most: tuple(order.first_points(source, most)),
    "nth": lambda source, index: order.nth(source, index),
    "listed": _with_cells,
    "distribution": lambda _, payload: payload.by_cells(),
}


def estimate(question: SetQuestion) -> int | None:
    """Cells go first unless the set has many short coordinates. A circuit in a box has none but its listed points."""
    if question.kind in ("distribution", "is_finite"):
        return _AFTER_DIAGRAMS
    if question.facts.needs_circuit and is_enclosed(question.node):
        return None
    if diagrams_lead(question.node):
        return _AFTER_DIAGRAMS
    return min(_STEPS_PER_ENTRY * question.facts.width**3, _AFTER_DIAGRAMS)


def run(question: SetQuestion) -> Any:
    """The answer."""
    if question.kind == "is_subset":
        return queries.is_subset(*question.sources)
    (source,) = question.sources
    if question.kind == "is_finite":  # where cells are dear, a box is looked for first
        return (is_intricate(question.node) and is_enclosed(question.node)) or source.is_finite()
    return _QUERIES[question.kind](source, question.payload)
