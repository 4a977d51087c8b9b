"""From a problem to the layers of its diagram: which gates each layer computes, and where a state holds them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..control import checkpoint
from ..kernel.diagrams.fields import Field
from ..kernel.diagrams.gates import Gate
from ..kernel.diagrams.layers import Layer
from ..linear import Vector
from .accumulators import Accumulators, Levelled
from .problem import Problem, fits_words


class Schedule(NamedTuple):
    """Layers, and how to read the states after the last one."""

    layers: list[Layer]
    words: int  # of a state
    is_narrow: bool  # whether the compiled kernel can run it
    least_gain: int  # the objective is this plus the gains along a path
    outputs: list[tuple[int, int, Field]]  # each is a constant plus a multiple of a field

    def read(self, state: int) -> Vector:
        """The outputs in a last state."""
        return tuple([c + a * (f.raw(state) + f.low) for c, a, f in self.outputs])


def scheduled(problem: Problem, order: Sequence[int], is_objective: bool) -> Schedule | None:
    """The layers for an order of the variables; None if it shows that there is no point.

    An objective is the one output, and is gained on the way. Other outputs are kept in the state.
    """
    circuit = Accumulators(problem, order, is_objective)
    if any(circuit.known(condition) == 0 for condition in circuit.required):
        return None
    return Layout(circuit, is_objective).schedule


class Layout:
    """A gate is computed at its level and held until its last use. A sum is computed where it is used."""

    def __init__(self, circuit: Levelled, is_objective: bool) -> None:
        self._circuit, self._words, self._is_narrow = circuit, 1, True
        least_gain, gains, outputs = 0, [], []
        if is_objective:
            least_gain, parts = circuit.by_levels(circuit.outputs[0])
            least_gain += sum(circuit.spans[part][0] for part in parts)
            gains = [circuit.scaled(part, 1, -circuit.spans[part][0]) for part in parts]
        else:
            outputs = [circuit.form(output) for output in circuit.outputs]
        self._plan(len(circuit.ranges), gains, [term for _, terms in outputs for term in terms])
        layers = [self._layer(level) for level in range(len(circuit.ranges))]
        readers = [
            (constant, sum(terms.values()), self.field(max(terms), 0) if terms else Field(0, 0, 0, 0))
            for constant, terms in outputs
        ]
        is_narrow = self._is_narrow and sum(circuit.spans[gain][1] for gain in gains) < 1 << 63
        self.schedule = Schedule(layers, self._words, is_narrow, least_gain, readers)

    def _plan(self, levels: int, gains: Sequence[int], outputs: Sequence[int]) -> None:
        circuit = self._circuit
        self._gains = {circuit.level(gain): gain for gain in gains}
        self._limits: defaultdict[int, list[int]] = defaultdict(list)
        self._required: defaultdict[int, list[int]] = defaultdict(list)
        for condition in dict.fromkeys(circuit.required):
            if (level := circuit.level(condition)) >= 0:
                operation, operands, _ = circuit.gates[condition]
                terms = circuit.form(operands[0])[1] if operation == "nonnegative" else {}
                if [term for term in terms if circuit.level(term) == level] == [level]:
                    self._limits[level].append(operands[0])
                else:
                    self._required[level].append(condition)
        self._stored: list[list[int]] = [[] for _ in range(levels)]
        self._last_use = dict.fromkeys(outputs, levels)
        for gate in self._last_use:
            self._stored[circuit.level(gate)].append(gate)
        self._uses = [self._trace(level) for level in reversed(range(levels))][::-1]
        self._offsets: dict[int, int] = {}
        self._taken = 0

    def _trace(self, level: int) -> tuple[list[int], list[int]]:
        """The gates that a layer loads and computes. Later layers have said what it must store."""
        checkpoint()
        circuit, loaded, computed = self._circuit, set(), set()
        pending = [*self._required[level], *self._stored[level], self._gains.get(level, level)]
        pending += [term for limit in self._limits[level] for term in circuit.form(limit)[1]]
        while pending:
            if (gate := pending.pop()) == level or gate in computed:
                continue
            if circuit.gates[gate].operation == "linear" or circuit.level(gate) == level:
                computed.add(gate)
                pending += circuit.gates[gate].operands
            else:
                loaded.add(gate)
                if gate not in self._last_use:
                    self._last_use[gate] = level
                    self._stored[circuit.level(gate)].append(gate)
        return sorted(loaded), sorted(computed)

    def field(self, gate: int, register: int) -> Field:
        """Where the states hold a gate, for as long as they do."""
        low, high = self._circuit.spans[gate]
        return Field(register, self._offsets[gate], (high - low).bit_length(), low)

    def _layer(self, level: int) -> Layer:
        """The layers must be asked for in order."""
        circuit, (loaded, computed) = self._circuit, self._uses[level]
        gates, spans = circuit.gates, circuit.spans
        registers = {gate: register for register, gate in enumerate([*loaded, level, *computed])}
        loads = [self.field(gate, registers[gate]) for gate in loaded]
        for gate, field in zip(loaded, loads, strict=True):
            if self._last_use[gate] == level:
                self._taken &= ~((1 << field.bits) - 1 << field.offset)
        kept = self._taken
        for gate in self._stored[level]:
            self._offsets[gate] = self._place((spans[gate][1] - spans[gate][0]).bit_length())
        limits = []
        for constant, terms in map(circuit.form, self._limits[level]):
            ordered = sorted(terms, key=registers.__getitem__)
            limits.append(
                Gate("linear", tuple([registers[t] for t in ordered]), (constant, *[terms[t] for t in ordered]))
            )
        self._is_narrow &= all(fits_words(gates[g], spans[g], spans) for g in (level, *computed, *self._limits[level]))
        return Layer(
            loads,
            *circuit.ranges[level],
            limits,
            [gates[gate]._replace(operands=tuple([registers[o] for o in gates[gate].operands])) for gate in computed],
            [registers[condition] for condition in self._required[level]],
            registers[self._gains[level]] if level in self._gains else None,
            kept,
            [self.field(gate, registers[gate]) for gate in self._stored[level]],
        )

    def _place(self, bits: int) -> int:
        """Take the first free bits that lie in one word."""
        offset, mask = 0, (1 << bits) - 1
        while (clash := self._taken >> offset & mask) or (bits < 64 and offset % 64 + bits > 64):
            above = ~(self._taken >> offset + clash.bit_length())
            offset += clash.bit_length() + (above & -above).bit_length() - 1 if clash else 64 - offset % 64
        self._taken |= mask << offset
        self._words = max(self._words, (offset + bits + 63) // 64)
        return offset
