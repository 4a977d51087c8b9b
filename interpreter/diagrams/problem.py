"""A finite set as plain data: a box, a circuit on it, and the gates that must hold and that give the coordinates."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from ..control import checkpoint
from ..kernel.diagrams.gates import Gate, Span, span, value
from ..linear import Vector
from .circuit import Circuit, needed

_WORD = 1 << 60  # below this the kernel can add and subtract a few numbers without a check


class Problem(NamedTuple):
    """The values of the outputs wherever the variables meet the conditions. The variables are the first gates."""

    variables: int
    gates: tuple[Gate, ...]
    conditions: tuple[int, ...]
    outputs: tuple[int, ...]

    @property
    def box(self) -> list[Span]:
        """The span of each variable."""
        return [(gate.numbers[0], gate.numbers[1]) for gate in self.gates[: self.variables]]

    def outputs_at(self, point: Sequence[int]) -> Vector:
        """The outputs at some values of the variables."""
        values = list(point)
        for gate in self.gates[self.variables :]:
            values.append(value(gate, values))
        return tuple([values[output] for output in self.outputs])

    def spans(self) -> list[Span]:
        """The span of each gate."""
        spans = self.box
        for gate in self.gates[self.variables :]:
            spans.append(span(gate, spans))
        return spans

    def copied(
        self, circuit: Circuit, inputs: Sequence[int], rebuilt: Callable[[Gate, list[int]], int] | None = None
    ) -> tuple[int, list[int]]:
        """Whether the conditions hold, and the outputs, as gates of a circuit in which the inputs are the variables."""
        copies, copy = list(inputs), rebuilt or circuit.rebuilt
        for gate in self.gates[self.variables :]:
            copies.append(copy(gate, [copies[operand] for operand in gate.operands]))
        return circuit.all_of([copies[gate] for gate in self.conditions]), [copies[gate] for gate in self.outputs]

    def opened(self) -> tuple[Circuit, int, list[int]]:
        """A new circuit with the same variables, to build on, and what `copied` gives."""
        circuit = Circuit()
        return circuit, *self.copied(circuit, [circuit.variable(*ends) for ends in self.box])

    def with_first(self, low: int, high: int) -> Problem:
        """The part in which the first variable lies in a span."""
        circuit = Circuit()
        inputs = [circuit.variable(*ends) for ends in [(low, high), *self.box[1:]]]
        return problem_of(circuit, *self.copied(circuit, inputs))

    def with_leading(self, leading: Sequence[int]) -> Problem:
        """The same with some variables before the others."""
        circuit, box = Circuit(), self.box
        inputs = {
            variable: circuit.variable(*box[variable]) for variable in dict.fromkeys([*leading, *range(self.variables)])
        }
        return problem_of(circuit, *self.copied(circuit, [inputs[variable] for variable in range(self.variables)]))

    def mirrored(self) -> Problem:
        """The same points from variables that run the other way."""
        circuit = Circuit()
        inputs = [circuit.scaled(circuit.variable(-high, -low), -1) for low, high in self.box]
        return problem_of(circuit, *self.copied(circuit, inputs))


def problem_of(circuit: Circuit, condition: int, outputs: Sequence[int]) -> Problem:
    """The problem on all variables of a circuit, without the gates that it does not need."""
    conditions = [] if circuit.known(condition) == 1 else circuit.opened("minimum", [condition])
    variables = [number for number, gate in enumerate(circuit.gates) if gate.operation == "variable"]
    kept = dict.fromkeys([*variables, *needed(circuit.gates, [*conditions, *outputs])])
    numbers = {old: new for new, old in enumerate(kept)}
    gates = [
        Gate(operation, tuple([numbers[operand] for operand in operands]), fixed)
        for operation, operands, fixed in map(circuit.gates.__getitem__, kept)
    ]
    renumbered = numbers.__getitem__
    return Problem(len(variables), tuple(gates), tuple(map(renumbered, conditions)), tuple(map(renumbered, outputs)))


def points_of(box: Sequence[Span]) -> Iterator[Vector]:
    """The points of a box, in lexicographic order."""
    for point in product(*[range(low, high + 1) for low, high in box]):
        checkpoint()
        yield point


def volume(box: Sequence[Span]) -> int:
    """The number of points of a box."""
    return prod(max(high - low + 1, 0) for low, high in box)


def fits_words(gate: Gate, own: Span, spans: Sequence[Span]) -> bool:
    """Whether the compiled kernel can compute a gate, of which `own` is the span."""
    if gate.operation == "linear":
        terms = zip(gate.numbers[1:], map(spans.__getitem__, gate.operands), strict=True)
        return abs(gate.numbers[0]) + sum([abs(factor) * max(-low, high) for factor, (low, high) in terms]) < 2 * _WORD
    return max(-own[0], own[1], *map(abs, gate.numbers)) < _WORD
