"""Finds a point of a loop at which a clause or the body has no value."""

from __future__ import annotations

from collections.abc import Sequence

from ...dag.asking import ask
from ...dag.logic.anatomy import Item, expressions_in, shapes_in
from ...dag.logic.conditions import (
    Condition,
    Exists,
    Member,
    OpenCondition,
    conjunction,
    conjuncts,
    disjunction,
    linear_part,
)
from ...dag.logic.faults import fault
from ...dag.logic.lowering import lowered, satisfiable
from ...dag.logic.obstacles import may_fail
from ...dag.logic.terms import Variable
from ...linear import Vector
from .bounds import plain_bounds, volume


def faulty(variables: Sequence[Variable], condition: Condition, entries: Sequence[Item]) -> Condition:
    """Where the condition fails to have a value, or holds while an entry has none.

    The linear conjuncts guard the others wherever they stand. The others keep their order.
    """
    if not may_fail(condition, *entries) or shapes_in(condition):
        return False
    from .gates import TermCircuit

    linear, box = linear_part(condition), plain_bounds(condition)
    hard = conjunction([part for part in conjuncts(condition) if not part.is_linear])
    circuit = TermCircuit(box)

    def is_possible(cause: Condition) -> bool:
        if not isinstance(cause, OpenCondition) or not cause.variables.issubset(variables):
            return True
        if cause.variables <= box.keys() and cause.fits_circuit and not _speaks_of_sets(cause):
            return circuit.known(circuit.truth(cause)) != 0
        return not cause.is_linear or satisfiable(variables, conjunction([linear, cause])) is True

    in_body = disjunction([fault(entry, is_possible) for entry in entries])
    anywhere = disjunction([fault(hard, is_possible), conjunction([hard, in_body])])
    return volume(box.values()) > 0 and conjunction([linear, anywhere])


def _speaks_of_sets(condition: OpenCondition) -> bool:
    return any(isinstance(part, Exists | Member) for part in expressions_in(condition))


def first_fault(variables: Sequence[Variable], condition: Condition, entries: Sequence[Item]) -> Vector | None:
    """The least point that is `faulty`, or any if none is the least. None if there is no such point."""
    if (where := faulty(variables, condition, entries)) is False or ask("is_empty", node := lowered(where, variables)):
        return None
    point: Vector = ask("least_point", node) or ask("formula_witness", node)
    return point
