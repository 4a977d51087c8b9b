"""A variable that may take only a few scattered values is replaced by the index of its value."""

from __future__ import annotations

from collections.abc import Sequence

from .circuit import Circuit
from .problem import Problem, problem_of

_SPARSE = 4  # the range is more than this many times the number of values


def with_indices(problem: Problem) -> Problem:
    """The same points, in the same order, from variables without such gaps."""
    values = dict(filter(None, [_scattered(problem, condition) for condition in problem.conditions]))
    if not values:
        return problem
    circuit, inputs = Circuit(), []
    for variable, ends in enumerate(problem.box):
        if (own := values.get(variable)) is None:
            inputs.append(circuit.variable(*ends))
        elif isinstance(own, range):
            inputs.append(circuit.scaled(circuit.variable(0, (own[-1] - own.start) // own.step), own.step, own.start))
        else:
            inputs.append(circuit.table(circuit.variable(0, len(own) - 1), own))
    return problem_of(circuit, *problem.copied(circuit, inputs))


def _scattered(problem: Problem, condition: int) -> tuple[int, Sequence[int]] | None:
    """The variable and its values, if a condition says that it lies in a list or in a residue class."""
    operation, operands, numbers = problem.gates[condition]
    if operation == "among" and operands[0] < problem.variables:
        low, high = problem.box[operands[0]]
        return (operands[0], numbers) if numbers and high - low > _SPARSE * len(numbers) else None
    if operation != "zero":
        return None
    gate, rest = problem.gates[operands[0]], 0
    if gate.operation == "linear" and gate.numbers[1:] == (1,):
        gate, rest = problem.gates[gate.operands[0]], -gate.numbers[0]
    if (
        gate.operation != "remainder"
        or gate.operands[0] >= problem.variables
        or problem.gates[gate.operands[1]].operands
    ):
        return None
    if gate.operands[1] < problem.variables:
        return None
    (low, high), modulus = problem.box[gate.operands[0]], problem.gates[gate.operands[1]].numbers[0]
    values = range(low + (rest - low) % modulus, high + 1, modulus)
    return (gate.operands[0], values) if values and modulus > _SPARSE else None
