"""Brings back the extreme in `x[1] < y and x[2] < y and ...`, which says `max(x) < y`.

A diagram must remember each value that will be compared with y. Of their maximum it keeps only one number.
"""

from __future__ import annotations

from collections import defaultdict

from ..kernel.diagrams.gates import Gate
from .circuit import Circuit
from .problem import Problem, problem_of

_FEWEST = 3  # comparisons that become one (suite spellings)

_Bound = tuple[int, int, frozenset[tuple[int, int]]]
"""What comparisons share: the factor of the gate in which they differ, a constant, and the other terms."""


def with_extremes(problem: Problem) -> Problem | None:
    """The same problem with such extremes within its conditions; None if there are none."""
    if not any(map(_may_join, problem.gates)):
        return None
    circuit, has_changed = Circuit(), False

    def rebuilt(gate: Gate, operands: list[int]) -> int:
        nonlocal has_changed
        if _may_join(gate):
            joined = _joined(circuit, operands, needs_all=gate.operation == "minimum")
            has_changed, operands = has_changed or len(joined) < len(operands), joined
        return circuit.rebuilt(gate, operands)

    condition, outputs = problem.copied(circuit, [circuit.variable(*ends) for ends in problem.box], rebuilt)
    return problem_of(circuit, condition, outputs) if has_changed else None


def _may_join(gate: Gate) -> bool:
    return gate.operation in ("minimum", "maximum") and len(gate.operands) >= _FEWEST


def _joined(circuit: Circuit, options: list[int], needs_all: bool) -> list[int]:
    """Options of which all or any must hold, with the largest group of like comparisons as one."""
    groups = defaultdict[_Bound, dict[int, int]](dict)
    for option in options:
        if circuit.gates[option].operation == "nonnegative":
            constant, terms = circuit.form(circuit.gates[option].operands[0])
            for own, factor in terms.items() if 2 <= len(terms) <= _FEWEST else ():
                groups[factor, constant, frozenset(terms.items() - {(own, factor)})][option] = own
    bound, members = max(groups.items(), key=lambda group: len(group[1]), default=(None, {}))
    if bound is None or len(members) < _FEWEST:
        return options
    factor, constant, rest = bound
    parts = list(members.values())
    if len(rest) == 1 and (constant >= 0) == needs_all:  # y <= y changes nothing, and makes the extremes of all y one
        parts += [other for other, its_factor in rest if its_factor == -factor and min(parts) < other < max(parts)]
    extreme = (circuit.minimum if needs_all == (factor > 0) else circuit.maximum)(parts)
    comparison = circuit.nonnegative(circuit.linear([(extreme, factor), *sorted(rest)], constant))
    return [comparison, *[option for option in options if option not in members]]
