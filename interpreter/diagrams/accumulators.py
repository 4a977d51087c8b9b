"""Rewrites a circuit so that little of it must be remembered once its first variables have values.

A long sum, maximum or `distinct` becomes a chain of gates, one for each variable in turn, and a state then holds one
link of the chain in place of its terms. A link keeps only what the rest can still tell apart: a sum that is compared is
clamped to where the comparison is open, and divided by the gcd of the factors to come.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations, groupby
from math import gcd

from ..kernel.diagrams.gates import MASK_BITS, Gate, Span
from .circuit import Circuit, needed
from .problem import Problem

_GATES_PER_LINK = 5  # of a chain for `distinct`


def further_links(problem: Problem) -> int:
    """The gates that are added because `distinct` needs one chain for each mask, where one mask is too short."""
    spans = problem.spans()
    lists = [[spans[value] for value in gate.operands] for gate in problem.gates if gate.operation == "distinct"]
    widths = [max(high for _, high in each) - min(low for low, _ in each) for each in lists]
    return sum(_GATES_PER_LINK * len(a) * min(b // MASK_BITS, len(a) // 2) for a, b in zip(lists, widths, strict=True))


class Levelled(Circuit):
    """A circuit in which gate k is the variable of level k. It takes the values of `ranges[k]`, within its span."""

    def __init__(self, ranges: Sequence[Span]) -> None:
        super().__init__()
        self.ranges = ranges
        self.required: list[int] = []
        self.outputs: list[int] = []
        self._levels = list(range(len(ranges)))

    def level(self, gate: int) -> int:
        """The last variable that a gate depends on; -1 for a constant."""
        levels = self._levels
        while len(levels) <= gate:
            levels.append(max([levels[operand] for operand in self.gates[len(levels)].operands], default=-1))
        return levels[gate]

    def by_levels(self, gate: int) -> tuple[int, list[int]]:
        """A sum as a constant, and the sum of the terms of each level that has some."""
        constant, terms = self.form(gate)
        groups = groupby(sorted(terms, key=self.level), self.level)
        return constant, [self.linear([(term, terms[term]) for term in group]) for _, group in groups]

    def bounds(self, gate: int, low: int, high: int | None) -> list[int]:
        """The conditions for low <= gate <= high, but for those that its span decides."""
        least, most = self.spans[gate]
        sides = [self.scaled(gate, 1, -low)] if least < low else []
        sides += [self.scaled(gate, -1, high)] if high is not None and most > high else []
        return [self.gate("nonnegative", [side]) for side in sides]


class Accumulators(Levelled):
    """A problem with its variables in another order. Each output has one term at most, unless it is an objective."""

    def __init__(self, problem: Problem, order: Sequence[int], is_objective: bool) -> None:
        box, gates = problem.box, problem.gates
        super().__init__([box[variable] for variable in order])
        copies = {variable: self.variable(*box[variable]) for variable in order}
        direct = [gates[c] for c in problem.conditions if gates[c].operation in ("nonnegative", "zero")]
        others = [c for c in problem.conditions if gates[c].operation not in ("nonnegative", "zero")]
        for number in needed(gates, [*others, *[gate.operands[0] for gate in direct], *problem.outputs]):
            if number >= problem.variables:
                copies[number] = self._chained(gates[number], [copies[operand] for operand in gates[number].operands])
        for gate in direct:
            self._compared(copies[gate.operands[0]], gate.operation == "zero", is_required=True)
        pending = [copies[condition] for condition in others]
        while pending:
            gate = self.gates[condition := pending.pop()]
            if gate.operation == "minimum" and all(self.spans[part] == (0, 1) for part in gate.operands):
                pending += gate.operands
            else:
                self.required.append(condition)
        self.outputs = [copies[o] if is_objective else self.held(self.summed(copies[o])) for o in problem.outputs]

    def summed(self, gate: int) -> int:
        """A sum in which only one term is of an earlier level than its last."""
        constant, parts = self.by_levels(gate)
        total = self.constant(constant)
        for part in parts:
            total = self.linear([(self.held(total), 1), (part, 1)])
        return total

    def held(self, gate: int, low: int | None = None, high: int | None = None) -> int:
        """A sum clamped to some bounds, with one term at most."""
        (least, most), (constant, terms) = self.spans[gate], self.form(gate)
        if low is None or high is None:
            low, high = least, most
        if len(terms) <= 1 and low <= least and most <= high:
            return gate
        if not terms or most <= low or high <= least:
            return self.constant(min(max(least, low), high))
        bounds = (max(low, least) - constant, min(high, most) - constant)
        return self.scaled(self.gate("clamp", [self.linear(terms.items())], bounds), 1, constant)

    def _chained(self, gate: Gate, operands: list[int]) -> int:
        operation = gate.operation
        if operation == "linear":
            return self.rebuilt(gate, operands)
        if operation in ("nonnegative", "zero"):
            return self._compared(operands[0], operation == "zero", is_required=False)
        if operation == "remainder" and self.known(operands[1]) is not None:
            constant, parts = self.by_levels(operands[0])
            total = self.remainder(self.constant(constant), operands[1])
            for part in parts:
                total = self.remainder(self.linear([(total, 1), (part, 1)]), operands[1])
            return total
        last = max(map(self.level, operands))
        operands = [self.summed(operand) for operand in operands]
        operands = [operand if self.level(operand) == last else self.held(operand) for operand in operands]
        if operation in ("maximum", "minimum"):
            return self._folded(operation, operands)
        if operation == "distinct":
            return self._folded("minimum", [self.constant(1), *self._differences(operands)])
        if operation == "element":
            options = sorted(enumerate(operands[1:]), key=lambda pair: self.level(pair[1]))
            chosen = options[0][1]
            for place, option in options[1:]:
                chosen = self.element(self.zero(self.scaled(operands[0], 1, -place)), [chosen, option])
            return chosen
        return self.rebuilt(gate, operands)

    def _folded(self, operation: str, operands: Iterable[int]) -> int:
        result, *others = sorted(operands, key=self.level)
        for operand in others:
            result = self.gate(operation, [result, operand])
        return result

    def _differences(self, values: Sequence[int]) -> Iterable[int]:
        """Conditions that say together that some values are distinct, by masks of the values that were used."""
        low, high = min(self.spans[value][0] for value in values), max(self.spans[value][1] for value in values)
        if 2 * (high - low) > MASK_BITS * len(values):
            yield from (self.negation(self.zero(self.minus(a, b))) for a, b in combinations(values, 2))
            return
        for start in range(low, high + 1, MASK_BITS):
            shifted = [self.scaled(value, 1, -start) for value in sorted(values, key=self.level)]
            places = [place for place in shifted if self.spans[place][1] >= 0 and self.spans[place][0] < MASK_BITS]
            to_come = [0]
            for least, most in map(self.spans.__getitem__, reversed(places)):
                to_come.append(to_come[-1] | (2 << min(most, MASK_BITS - 1)) - (1 << max(least, 0)))
            used = self.constant(0)
            for place, wanted in zip(places, reversed(to_come[:-1]), strict=True):
                bit = self.gate("bit", [place])
                yield self.zero(self.gate("common_bits", [used, bit]))
                used = self.gate("common_bits", [self.gate("all_bits", [used, bit]), self.constant(wanted)])

    def _compared(self, gate: int, is_equation: bool, is_required: bool) -> int:
        """Whether a sum is 0, or at least 0. If that is required, each link rejects the states that cannot make it."""
        constant, parts = self.by_levels(gate)
        rests = [(0, 0, 0)]  # the span and the gcd of the parts after each one
        for part in reversed(parts[1:]):
            (low, high), (least, most, common) = self.spans[part], rests[-1]
            rests.append((least + low, most + high, gcd(common, *self.form(part)[1].values())))
        total, scale, conditions, margin = self.constant(constant), 1, [], int(not is_required)
        for part, (least, most, common) in zip(parts, reversed(rests), strict=False):
            total = self.linear([(total, 1), *[(term, factor // scale) for term, factor in self.form(part)[1].items()]])
            if not common:
                break
            if is_required:
                conditions += self.bounds(total, -most // scale, -least // scale if is_equation else None)
            if common > scale:
                divisor = self.constant(common // scale)
                conditions += [self.zero(self.remainder(total, divisor))] if is_equation else []
                total, scale = self.quotient(total, divisor), common
            total = self.held(total, -most // scale - margin, -least // scale + margin * is_equation)
        if is_required:
            self.required += conditions + self.bounds(total, 0, 0 if is_equation else None)
            return self.constant(1)
        return self._folded("minimum", [*conditions, self.zero(total) if is_equation else self.nonnegative(total)])
