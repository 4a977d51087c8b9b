"""Queries about a set whose condition was kept whole: they are asked again of its circuit or its cases."""

from __future__ import annotations

from typing import Any

from ...control import MILLISECOND
from ...dag.asking import ask
from ...dag.logic.opening import condition_of
from ...race import UnsuitedError
from ..lowering.bounds import bounds_on, is_short
from ..lowering.forms import prepared
from ..lowering.pieces import holds_fold
from ..questions import SetQuestion
from .pieces import of_set

_SMALL_CIRCUIT = 5 * MILLISECOND  # to build and run one, once its modules are loaded
_SLOW_CURVES = 30 * MILLISECOND  # most of the suite curves ends within this


def estimate(question: SetQuestion) -> int:
    """Its cost is not known in advance, unless an earlier row has seen that the box is far too large for a circuit."""
    steps: int = question.shared.get("steps of a circuit", _SMALL_CIRCUIT)
    return steps


def run(question: SetQuestion) -> Any:
    """The answer."""
    if holds_fold(question.node):
        return of_set(question)
    node = prepared(question.node)
    if question.kind != "is_subset":
        return ask(question.kind, node, payload=question.payload)
    return ask("is_subset", *node.children) if node.operation == "difference" else ask("is_empty", node)


def estimate_if_small(question: SetQuestion) -> int | None:
    """The bounds that curves prove may leave few points. That is looked into once the engine for curves is slow."""
    return _SLOW_CURVES if question.shared.get("needs curved bounds") else None


def run_if_small(question: SetQuestion) -> Any:
    """The answer, if the set lies in a short box."""
    variables, condition = condition_of(question.node)
    if len(box := bounds_on(condition, variables)) < len(variables) or not is_short(box):
        raise UnsuitedError
    return run(question)
