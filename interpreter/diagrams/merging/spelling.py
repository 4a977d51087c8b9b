"""Rewrites a problem so that its symmetries show: narrowed boxes, copies of variables and `<` or `>` hide them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ...kernel.diagrams.gates import Gate, Span
from ..circuit import Circuit
from ..problem import Problem, problem_of

_ROUNDS = 4  # of narrowing; the margins of a table need two


def looks_symmetric(problem: Problem) -> bool:
    """A guess at almost no cost: whether there are several long sums of one shape, or equality is all that is asked."""
    shapes, equalities, gates = Counter[int](), 0, problem.gates
    for operation, operands, numbers in gates:
        if operation == "distinct" and not any(gates[operand].operands for operand in operands):
            return True
        if len(operands) >= 3 and operation == "linear" and len(set(numbers[1:])) == 1:
            shapes[len(operands)] += 1
        elif operation == "zero" or operation == "nonnegative":
            inner = gates[operands[0]]
            is_difference = inner.numbers in ((0, -1, 1), (-1, -1, 1), (-1, 1, -1))
            equalities += is_difference and max(inner.operands) < problem.variables
    if equalities >= 3 and max(high - low for low, high in problem.box) >= 3:
        return True
    return max(shapes.values(), default=0) >= 3 and max(shapes) ** 3 >= problem.variables


def without_repeats(problem: Problem) -> Problem | None:
    """The other points of the box, if the one condition is that values repeat. They need far fewer states."""
    gates = [problem.gates[condition] for condition in problem.conditions]
    if len(gates) != 1 or gates[0].operation != "linear" or gates[0].numbers != (1, -1):
        return None
    is_distinct = problem.gates[gates[0].operands[0]].operation == "distinct"
    return problem._replace(conditions=gates[0].operands) if is_distinct else None


def compared_variables(problem: Problem, gate: Gate) -> tuple[int, ...] | None:
    """The two variables of which a gate asks whether they are equal."""
    if gate.operation != "zero":
        return None
    operation, operands, numbers = problem.gates[gate.operands[0]]
    return operands if operation == "linear" and numbers == (0, -1, 1) and max(operands) < problem.variables else None


def respelled(problem: Problem) -> Problem | None:
    """The same outputs, each taken as often; None if it shows that there is no point."""
    box, leaders = _widened(problem), list(range(problem.variables))

    def leader(variable: int) -> int:
        while leaders[variable] != variable:
            variable = leaders[variable]
        return variable

    for condition in problem.conditions:
        if pair := compared_variables(problem, problem.gates[condition]):
            first, second = sorted(map(leader, pair))
            leaders[second] = first
            box[first] = (max(box[first][0], box[second][0]), min(box[first][1], box[second][1]))
    if any(low > high for low, high in box):
        return None
    circuit, inputs = Circuit(), list[int]()
    for variable, ends in enumerate(box):
        inputs.append(circuit.variable(*ends) if leader(variable) == variable else inputs[leader(variable)])

    def rebuilt(gate: Gate, operands: list[int]) -> int:
        if gate.operation in ("maximum", "minimum"):
            operands = _with_equations(circuit, operands, gate.operation == "maximum")
        return circuit.rebuilt(gate, operands)

    condition, outputs = problem.copied(circuit, inputs, rebuilt)
    return None if circuit.known(condition) == 0 else problem_of(circuit, condition, outputs)


def _with_equations(circuit: Circuit, options: Sequence[int], is_any: bool) -> list[int]:
    """Options in which `a < b or a > b` has become `a != b`, or `a <= b and a >= b` has become `a == b`."""
    kept = dict.fromkeys(options)
    for option in options:
        if option in kept and circuit.gates[option].operation == "nonnegative":
            difference = circuit.scaled(circuit.gates[option].operands[0], 1, is_any)
            if (mirror := circuit.nonnegative(circuit.scaled(difference, -1, -is_any))) in kept and mirror != option:
                del kept[option], kept[mirror]
                kept[circuit.negation(circuit.zero(difference)) if is_any else circuit.zero(difference)] = None
    return list(kept)


def _widened(problem: Problem) -> list[Span]:
    """The box in which a side is that of the widest variable, wherever the linear conditions imply the true side."""
    box = problem.box
    if len(set(box)) <= 1:
        return box
    rows = []
    for operation, operands, _ in map(problem.gates.__getitem__, problem.conditions):
        inner = problem.gates[operands[0]] if operation in ("zero", "nonnegative") else None
        if inner and inner.operation == "linear" and max(inner.operands) < problem.variables:
            rows += [
                (inner.operands, [sign * n for n in inner.numbers]) for sign in (1, -1)[: 1 + (operation == "zero")]
            ]
    low, high = min(ends[0] for ends in box), max(ends[1] for ends in box)
    lows, highs = [low] * len(box), [high] * len(box)
    for variables, (constant, *factors) in rows * _ROUNDS:
        terms = list(zip(variables, factors, strict=True))
        slack = constant + sum([factor * (highs[v] if factor > 0 else lows[v]) for v, factor in terms])
        if slack < 0:
            return box
        for variable, factor in terms:
            if factor > 0:
                lows[variable] = max(lows[variable], highs[variable] - slack // factor)
            else:
                highs[variable] = min(highs[variable], lows[variable] + slack // -factor)
    return [(low if lows[v] >= a else a, high if highs[v] <= b else b) for v, (a, b) in enumerate(box)]
