"""A decision diagram, one layer of states at a time: the plain twin of layers.hpp and paths.hpp.

A state is a row of bit fields. Each layer gives one variable all its values, and runs a small circuit that takes a
state to the next or rejects it. The next state is sorted as far as its symmetry allows. Equal states merge,
and their weights are combined.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from ...control import checkpoint
from ...linear import Vector
from .fields import Field
from .gates import Gate, value
from .sorting import Symmetry, choices, sorted_state

Goal = Literal["count", "sum", "least", "paths"]
"""What a state carries: its number of paths; that and the sum of their gains; their least gain; or its edges."""

Weight = tuple[int, int]
"""A number of paths, and the sum or the least of their gains."""

MOST_VALUES = 1 << 20
"""A sweep gives up at a state with more edges than this."""

_STEPS_PER_GATE = 500  # a step is about a nanosecond
_WORDS_PER_STATE = 32  # what a dictionary takes for one


class Layer(NamedTuple):
    """The registers are the loaded fields, then the variable, then the gates."""

    loads: Sequence[Field]
    low: int
    high: int
    limits: Sequence[Gate]  # linear in the loads and, last, the variable; only values that keep them >= 0 are tried
    gates: Sequence[Gate]
    required: Sequence[int]  # registers that must not be 0
    gain: int | None  # a register that is never negative
    kept: int  # the bits of a state that go on unchanged
    stores: Sequence[Field]
    symmetry: Symmetry = Symmetry()  # of the states before it; only a count may have values that are alike


def _edges(layer: Layer, state: int) -> Iterator[tuple[int, int, int, int] | None]:
    """For each value that is tried: it, how many it stands for, the next state and the gain; None if it is rejected."""
    loaded = [field.raw(state) + field.low for field in layer.loads]
    low, high = layer.low, layer.high
    for limit in layer.limits:
        rest, factor = value(limit, [*loaded, 0]), limit.numbers[-1]
        low, high = (max(low, -(rest // factor)), high) if factor > 0 else (low, min(high, rest // -factor))
    for chosen, times in choices(layer.symmetry, state, low, high, MOST_VALUES):
        registers = [*loaded, chosen]
        for gate in layer.gates:
            registers.append(value(gate, registers))
        if all(registers[register] for register in layer.required):
            stored = sum([(registers[field.register] - field.low) << field.offset for field in layer.stores])
            yield chosen, times, state & layer.kept | stored, 0 if layer.gain is None else registers[layer.gain]
        else:
            yield None


def combined(goal: Goal, first: Weight, second: Weight) -> Weight:
    """The weight of two states that merge."""
    return (1, min(first[1], second[1])) if goal == "least" else (first[0] + second[0], first[1] + second[1])


class Sweep:
    """Runs through the layers. One that outgrows the room is cut, and its first part is followed to the end first.

    `ends` are the states after the last layer with their weights. A state is there once for each part that reached it.
    """

    def __init__(self, layers: Sequence[Layer], words: int, goal: Goal, room: int) -> None:
        self.is_done = False
        self.states = self.edges = 0
        self.ends: list[tuple[int, int, int]] = []
        self._layers, self._goal = layers, goal
        self._edges: list[dict[int, list[tuple[int, int]]]] = [{} for _ in layers]
        self._counts: list[dict[int, int]] = []
        self._work = self._follow(room // _WORDS_PER_STATE)

    def advance(self, steps: int, jobs: int) -> int:
        """Work for about so many steps, and return them. OverflowError if the sweep cannot be finished."""
        spent = 0
        for cost in self._work:
            checkpoint()
            if (spent := spent + cost) > steps:
                return spent
        self.is_done = True
        return spent

    def _follow(self, room: int) -> Iterator[int]:
        fronts: list[tuple[int, dict[int, Weight], int]] = [(0, {0: (1, 0)}, room)]
        while fronts:
            level, front, room = fronts.pop()
            if level == len(self._layers):
                self.ends += [(state, *weight) for state, weight in front.items()]
                continue
            layer, following = self._layers[level], dict[int, Weight]()
            symmetry = self._layers[level + 1].symmetry if level + 1 < len(self._layers) else Symmetry()
            while front and len(following) <= room:
                state, (count, gained) = front.popitem()
                for edge in _edges(layer, state):
                    yield _STEPS_PER_GATE * (4 + len(layer.gates))
                    if edge is not None:
                        chosen, times, target, gain = edge
                        target, weight = sorted_state(symmetry, target), (count * times, gained + count * gain)
                        known = following.get(target)
                        following[target] = weight if known is None else combined(self._goal, known, weight)
                        self.edges += 1
                        if self._goal == "paths":
                            self._edges[level].setdefault(state, []).append((chosen, target))
            self.states += len(following)
            if self._goal == "paths" and (front or self.edges > room):
                raise OverflowError
            if front:
                fronts.append((level, front, room))
            fronts.append((level + 1, following, room // 2 if front else room))

    def count_paths(self, depth: int) -> int:
        """For a finished sweep with the goal "paths", the paths through its first layers that go on to an end."""
        self._counts = [{state: 1 for state, _, _ in self.ends}]
        for level, edges in reversed(list(enumerate(self._edges))):
            counts = {state: sum(self._counts[0].get(target, 0) for _, target in out) for state, out in edges.items()}
            self._counts = [counts, *self._counts] if level < depth else [{s: min(n, 1) for s, n in counts.items()}]
        return self._counts[0].get(0, 0)

    def paths(self, skipped: int, number: int) -> list[Vector]:
        """The values along some of the paths that were counted, in lexicographic order."""
        return [self._path(index) for index in islice(range(skipped, self._counts[0].get(0, 0)), number)]

    def _path(self, index: int) -> Vector:
        checkpoint()
        state, path = 0, []
        for edges, counts in zip(self._edges, self._counts[1:], strict=False):
            for chosen, target in edges[state]:
                if index < counts.get(target, 0):
                    state = target
                    path.append(chosen)
                    break
                index -= counts.get(target, 0)
        return tuple(path)
