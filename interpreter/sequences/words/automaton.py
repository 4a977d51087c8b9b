"""A transfer matrix, as a product of one sparse matrix for each letter of a column."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, repeat
from typing import Any, NamedTuple

from flint import fmpz, fmpz_poly

from ...control import charge, checkpoint
from ...diagrams.methods import ROOM
from ...kernel.native import compiled
from ...kernel.walks import walk
from ...linear import Vector

Edge = tuple[int, int, Vector]
"""A target, a factor and gains."""

Layer = list[list[tuple[int, Any]]]
"""For each state, its targets with their weights."""

_WORD_BITS, _LEAST_DIGIT_BITS = 62, 16
_STEPS_PER_EDGE = 100  # in Python
_MOST_ROUNDS = 12  # of refining the classes of states; a chain of states takes one round for each, and gains nothing


class Automaton(NamedTuple):
    """A word is a path from the start, through all layers once for each column. The last layer leads to the first.

    Its weight is the product of the factors and its gains are their sum, with those of the state at which it ends.
    """

    start: list[Edge]
    layers: list[list[list[Edge]]]
    ends: list[tuple[int, Vector]]
    undefined: set[int]  # the states at which a word ends without a value

    def trimmed(self) -> Automaton:
        """The same without the states from which no end can be reached."""
        depth = len(self.layers)
        sources: list[list[list[int]]] = [[[] for _ in layer] for layer in self.layers]
        for rank, layer in enumerate(self.layers):
            checkpoint()
            into = sources[(rank + 1) % depth]
            for state, edges in enumerate(layer):
                for edge in edges:
                    into[edge[0]].append(state)
        pending = [(0, state) for state, (weight, _) in enumerate(self.ends) if weight]
        kept: list[dict[int, int]] = [{} for _ in self.layers]
        while pending:
            rank, state = pending.pop()
            if state not in kept[rank]:
                kept[rank][state] = len(kept[rank])
                pending += zip(repeat((rank - 1) % depth), sources[rank][state])
        if list(map(len, kept)) == list(map(len, self.layers)):
            return self._replace(undefined=set())

        def renamed(edges: list[Edge], names: dict[int, int]) -> list[Edge]:
            return [(names[target], factor, gains) for target, factor, gains in edges if target in names]

        layers = [[renamed(self.layers[r][s], kept[(r + 1) % depth]) for s in kept[r]] for r in range(depth)]
        return Automaton(renamed(self.start, kept[0]), layers, [self.ends[state] for state in kept[0]], set())

    def weighted(self, weigh: Callable[[int, Vector, int], Any]) -> Matrices:
        """The matrices with weigh(factor, gains, rank) as entries. The start has the rank -1, and the ends -2."""
        layers = [
            [[(target, weigh(factor, gains, rank)) for target, factor, gains in edges] for edges in layer]
            for rank, layer in enumerate(self.layers)
        ]
        start = [(target, weigh(factor, gains, -1)) for target, factor, gains in self.start]
        return Matrices(start, layers, [factor and weigh(factor, gains, -2) for factor, gains in self.ends])


@dataclass(frozen=True)
class Matrices:
    """The sequence start · M^n · ends, where M is the product of the layers."""

    start: list[tuple[int, Any]]
    layers: list[Layer]
    ends: list[Any]

    @cached_property
    def edges(self) -> int:
        """The entries of the layers that are not 0."""
        return sum([sum(map(len, layer)) for layer in self.layers])

    @cached_property
    def growth(self) -> int:
        """For integer weights, a bound on how much larger than the old ones the numbers within a column can be."""
        most, vector = sum([abs(weight) for _, weight in self.start]), [1] * len(self.ends)
        for layer in reversed(self.layers):
            vector = [sum([abs(weight) * vector[target] for target, weight in edges]) or 1 for edges in layer]
            most = max([most, *vector])
        return int(most)

    def integers(self) -> Iterator[fmpz]:
        """The terms for n = 0, 1, and so on, for integer weights."""
        bits, edges = _WORD_BITS - self.growth.bit_length(), self.edges
        fits = bits >= _LEAST_DIGIT_BITS and max(map(abs, self.ends), default=0) >> bits == 0
        kernel, base = (fits and compiled("walks")) or walk, fmpz(2) ** max(bits, 1)
        walker = kernel.Walk(self.start, self.layers, self.ends, bits)
        for _ in count():
            value = fmpz_poly(walker.next())(base)
            charge(edges * (4 + value.bit_length() // 128 if fits else _STEPS_PER_EDGE + value.bit_length() // 32))
            yield value

    def order_bound(self) -> int:
        """A proved bound on the order of the recurrence, for integer weights.

        States are put into classes. If the members of a class have the same end and the same total weight into each
        class, then M maps vectors that are constant on the classes to such vectors, so the classes bound the order.
        This finds a symmetry such as the reflection of a strip. One long integer holds the weights into all classes.
        """
        states, bits = len(self.ends), self.growth.bit_length() + 1
        signatures: Sequence[object] = self.ends
        classes = 0
        for _ in range(_MOST_ROUNDS):
            names: dict[object, int] = {}
            labels = [names.setdefault(signature, len(names)) for signature in signatures]
            if len(names) in (classes, states):
                return len(names)
            classes = len(names)
            if classes * bits * max(map(len, self.layers)) > 32 * ROOM:
                break
            charge(self.edges * (_STEPS_PER_EDGE + classes * bits // 32))
            vector = walk.multiplied(self.layers, [1 << bits * label for label in labels])
            signatures = [(label, hex(packed)) for label, packed in zip(labels, vector, strict=True)]
        return states
