"""Queries about a finite set, answered by a decision diagram or a depth-first search over its circuit.

Where the coordinates are few, most questions are over before these engines are even loaded.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import suppress
from math import inf
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from ...control import MILLISECOND, settings
from ...dag.asking import ask, value_of
from ...dag.node import Node
from ...linear import Vector
from ...race import UnsuitedError
from ...sets import order
from ...sets.lattice_set import LatticeSet
from ...sets.leaves import Points
from ..lowering.forms import prepared, with_whole_forms
from ..prospects import diagram_step_price, diagrams_lead, is_enclosed, is_intricate
from ..questions import SetQuestion

if TYPE_CHECKING:
    from ...diagrams.answers import Answers, Plan

_STEPS_PER_PART = 50_000  # to build its circuit. The less likely method is charged this first.
_EARLY = 30 * MILLISECOND  # the work that cells may do alone on an intricate set
_LATE = 200 * MILLISECOND  # and on any other. Loading these engines then costs less than a tenth.
_WORTH_KEEPING = 2000 * MILLISECOND
_FORCED_AS = {"sorted_states": "sorted", "plain_states": "unsorted"}

_PLANS: dict[str, Callable[[Answers, SetQuestion], Plan | None]] = {
    "count": lambda answers, _: answers.count(),
    "is_empty": lambda answers, _: answers.is_empty(),
    "is_subset": lambda answers, _: answers.is_empty(),
    "sum": lambda answers, question: answers.sum(dict(question.payload)),
    "minimum": lambda answers, question: answers.minimum(question.payload),
    "least_point": lambda answers, question: (
        _end(answers, 1) if question.node.dimension == 1 else answers.least_point()
    ),
    "greatest_point": lambda answers, question: (
        _end(answers, -1) if question.node.dimension == 1 else answers.greatest_point()
    ),
    "first_points": lambda answers, question: answers.points(0, question.payload),
    "nth": lambda answers, question: answers.points(question.payload - 1, 1, lambda found: _only(question, found)),
    "listed": lambda answers, question: answers.listed(lambda found: Points(question.node.dimension, found)),
    "distribution": lambda answers, question: answers.distribution(question.payload.matrix, question.payload.read),
}

_answers: WeakKeyDictionary[LatticeSet, Answers | None] = WeakKeyDictionary()
"""The circuit of a set, with the list or the diagram that earlier questions have left."""


def applies(question: SetQuestion) -> bool:
    """Whether a circuit can give the points of the set."""
    facts = question.facts
    return (
        question.node.operation != "points" and not facts.has_condition and (facts.is_described or facts.needs_circuit)
    )


def estimate(question: SetQuestion) -> int:
    """Nothing where they are the favourite, and else the work after which cells look stuck."""
    if question.facts.needs_circuit or question.kind == "distribution" or diagrams_lead(question.node):
        return 0
    return _EARLY if is_intricate(question.node) else _LATE


def by_diagram(question: SetQuestion) -> Generator[int, None, Any]:
    """Layer by layer, with equal states merged."""
    return _run(question, "diagram")


def by_search(question: SetQuestion) -> Generator[int, None, Any]:
    """Depth first, with propagation."""
    return _run(question, "search")


def by_sorted_states(question: SetQuestion) -> Generator[int, None, Any]:
    """The diagram with symmetry alone, however little there is. It runs only if it is forced."""
    return _run(question, "sorted_states")


def by_plain_states(question: SetQuestion) -> Generator[int, None, Any]:
    """The diagram without symmetry alone. It runs only if it is forced."""
    return _run(question, "plain_states")


def by_guesses(question: SetQuestion) -> Generator[int, None, Any]:
    """The diagram with guessed values alone. It runs only if it is forced."""
    return _run(question, "guesses")


def indexed(node: Node, size: int | None) -> Callable[[int], Vector | None]:
    """The point of a set with an index from 0, for many indices: from a kept diagram, if one is soon made."""
    question = SetQuestion("first_points", prepared(node), 1, [value_of(prepared(node))])
    with suppress(UnsuitedError):
        if size is not None and applies(question) and (plan := _plan(question)) and (answers := _answers_for(question)):
            run, spent = plan.contest.by_diagram() if plan.contest else iter(()), 0
            try:
                while spent < _WORTH_KEEPING:
                    spent += next(run)
            except StopIteration as end:
                plan.read(tally := end.value)
                return lambda index: answers.points(index, 1, lambda found: (*found, None)[0]).read(tally)
    return lambda index: ask("nth", node, payload=index + 1) if size is None or index < size else None


def _run(question: SetQuestion, way: str) -> Generator[int, None, Any]:
    is_alone = question.facts.needs_circuit or not question.has_cells or settings().method == _FORCED_AS.get(way, way)
    if (price := 1 if is_alone else diagram_step_price(question.node)) == inf:
        raise UnsuitedError
    yield int(_LATE + price * _STEPS_PER_PART * question.facts.parts) if price > 1 else 0
    if (plan := _plan(question)) is None:
        raise UnsuitedError
    run = getattr(plan.contest, f"by_{way}")() if plan.contest else iter(())
    try:
        while True:
            yield int(price * next(run)) + 1
    except StopIteration as end:
        return plan.read(end.value)


def _plan(question: SetQuestion) -> Plan | None:
    """The two methods share one plan, through which each learns how the other fares."""
    if "plan" not in question.shared:
        answers = _answers_for(question) if is_enclosed(question.node) else None
        question.shared["plan"] = answers and _PLANS[question.kind](answers, question)
    plan: Plan | None = question.shared["plan"]
    return plan


def _answers_for(question: SetQuestion) -> Answers | None:
    from ..lowering.circuits import answers_for

    node, source = with_whole_forms(question.node), question.sources[0]
    if question.kind == "is_subset":
        return answers_for(node, question.facts.needs_circuit)
    if source not in _answers:
        _answers[source] = answers_for(node, question.facts.needs_circuit)
    return _answers[source]


def _end(answers: Answers, sign: int) -> Plan:
    """An end of a set in Z is an optimum, for which the values of an image need no list."""
    plan = answers.minimum((0, sign))
    return plan._replace(read=lambda tally: (sign * plan.read(tally),))


def _only(question: SetQuestion, found: list[Any]) -> Any:
    if not found:
        raise order.past_the_end(ask("count", question.node) or 0)
    return found[0]
