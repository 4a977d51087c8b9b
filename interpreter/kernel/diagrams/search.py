"""Depth-first search with propagation: the plain twin of search.hpp and network.hpp.

A branch is a box with holes. Each condition that may still fail in it narrows it, until none does; then the variable
with the fewest values is split. A branch in which no condition can fail is counted whole.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from struct import Struct
from typing import Literal

from ...control import checkpoint
from ...linear import Vector
from .gates import Gate, Span, span
from .narrowing import narrow

Goal = Literal["count", "sum", "least", "values", "first"]
"""The number of points; that and the sum of the one output; its least value; all values of the outputs; or those at the
first points in the order of the variables."""

Domain = tuple[int, int, int]
"""The least and the greatest value, and bits that tell which of the 64 values from the least on are there."""

FULL = (1 << 64) - 1

_PACKING = Struct("=qqQ")
_STEPS_PER_GATE = 3000  # a step is about a nanosecond


Branch = tuple[Sequence[Domain] | bytes, float]
"""What is left to search, and which part of the whole tree that is. The compiled kernel gives the domains `packed`."""

Findings = tuple[int, int, list[Vector], list[Branch], int]
"""The number of points, the sum, the values, the branches that are left with the next one last, and the steps taken.

For "least" the sum is the new bound, and the number is 1 if that has fallen."""


def whole(low: int, high: int) -> Domain:
    """The domain without holes."""
    return low, high, FULL if high - low >= 64 else (1 << high - low + 1) - 1


def packed(domains: Sequence[Domain]) -> bytes:
    """Domains of machine words as they lie in memory."""
    return b"".join([_PACKING.pack(*domain) for domain in domains])


def _size(domain: Domain) -> int:
    low, high, bits = domain
    return high - low + 1 if high - low >= 64 else bits.bit_count()


def _cut(domain: Domain, low: int, high: int) -> Domain | None:
    if domain[1] - domain[0] >= 64:
        return whole(low, high)
    bits = domain[2] >> low - domain[0] & whole(low, high)[2]
    skipped = (bits & -bits).bit_length() - 1
    return (low + skipped, low + bits.bit_length() - 1, bits >> skipped) if bits else None


class Network:
    """A circuit that starts with its variables, the gates that must be true, and those whose values are wanted."""

    def __init__(self, gates: Sequence[Gate], conditions: Sequence[int], outputs: Sequence[int]) -> None:
        self._gates, self._conditions, self._outputs = gates, conditions, outputs
        self._supports: list[frozenset[int]] = []
        for index, gate in enumerate(gates):
            own = [index] if gate.operation == "variable" else []
            self._supports.append(frozenset(own).union(*[self._supports[operand] for operand in gate.operands]))

    def explore(self, branches: Sequence[Branch], goal: Goal, bound: int, steps: int, jobs: int) -> Findings:
        """Search for about so many steps. For "least" only values below the bound count; "first" stops at so many."""
        pending, values = list(branches), dict[Vector, None]()
        points, total, spent = 0, bound if goal == "least" else 0, 0
        while pending and spent <= steps and (goal != "first" or len(values) < bound):
            checkpoint()
            spent += _STEPS_PER_GATE * len(self._gates)
            given, share = pending.pop()
            domains = list(_PACKING.iter_unpack(given)) if isinstance(given, bytes) else given
            spans = self._spans(domains)
            if (narrowed := self._narrowed(domains, spans, total if goal == "least" else None)) is None:
                continue
            if 2 * prod(map(_size, narrowed)) <= prod(map(_size, domains)):
                pending.append((narrowed, share))
            elif (variable := self._to_split(domains, spans, goal)) is not None:
                halves = _halves(domains, variable, share)
                if goal == "least":  # the half that promises more comes first
                    halves.sort(key=lambda half: -self._spans(half[0])[self._outputs[0]][0])
                pending += halves
            elif goal == "least":
                points, total = 1, spans[self._outputs[0]][0]
            elif goal in ("count", "sum"):
                points += (size := prod(map(_size, domains)))
                total += size * spans[self._outputs[0]][0] if goal == "sum" else 0
            else:
                values[tuple([spans[output][0] for output in self._outputs])] = None
        return points, total, list(values), pending, spent

    def _spans(self, domains: Sequence[Domain]) -> list[Span]:
        spans = [(low, high) for low, high, _ in domains]
        for gate in self._gates[len(domains) :]:
            spans.append(span(gate, spans))
        return spans

    def _narrowed(self, domains: Sequence[Domain], given: list[Span], bound: int | None) -> list[Domain] | None:
        """Domains that hold all points of the given ones; None if there is none."""
        spans = list(given)
        for condition in self._conditions:
            spans[condition] = 1, spans[condition][1]
        if bound is not None:
            low, high = spans[self._outputs[0]]
            spans[self._outputs[0]] = low, min(high, bound - 1)
        if any(low > high for low, high in spans):
            return None
        for index in range(len(spans) - 1, len(domains) - 1, -1):
            if spans[index] != given[index] and not narrow(self._gates[index], spans[index], spans):
                return None
        parts = [part for domain, ends in zip(domains, spans, strict=False) if (part := _cut(domain, *ends))]
        return parts if len(parts) == len(domains) else None

    def _to_split(self, domains: Sequence[Domain], spans: list[Span], goal: Goal) -> int | None:
        undecided = [gate for gate in (*self._conditions, *self._outputs) if spans[gate][0] < spans[gate][1]]
        variables = range(len(domains)) if goal == "first" else {v for gate in undecided for v in self._supports[gate]}
        sizes = [(0 if goal == "first" else _size(domains[v]), v) for v in variables if domains[v][0] < domains[v][1]]
        return min(sizes)[1] if sizes else None


def _halves(domains: Sequence[Domain], variable: int, share: float) -> list[tuple[list[Domain], float]]:
    low, high, _ = domain = domains[variable]
    middle = (low + high) // 2
    parts = filter(None, (_cut(domain, middle + 1, high), _cut(domain, low, middle)))
    return [([*domains[:variable], part, *domains[variable + 1 :]], share / 2) for part in parts]
