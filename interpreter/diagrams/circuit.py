"""Builds circuits on bounded integers. Equal gates are one, and what spans decide becomes a constant."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import compress
from math import gcd

from ..kernel.diagrams.gates import Gate, Span, span
from ..linear import Rows

Terms = dict[int, int]
"""Gates that are not linear, each with a factor that is not 0."""


class Circuit:
    """Gates by their numbers. Every gate has a value at every point of the box, be it a meaningless one."""

    def __init__(self) -> None:
        self.gates: list[Gate] = []
        self.spans: list[Span] = []
        self._numbers: dict[Gate, int] = {}

    def variable(self, low: int, high: int) -> int:
        """A new variable, or a constant if it has one value."""
        if low == high:
            return self.constant(low)
        self.gates.append(Gate("variable", (), (low, high)))
        self.spans.append((low, high))
        return len(self.gates) - 1

    def constant(self, number: int) -> int:
        """The gate with one value."""
        return self.gate("linear", (), (number,))

    def known(self, gate: int) -> int | None:
        """The value of a constant."""
        low, high = self.spans[gate]
        return low if low == high else None

    def gate(self, operation: str, operands: Sequence[int], numbers: Sequence[int] = ()) -> int:
        """The gate as it is written, unless it is constant."""
        gate = Gate(operation, tuple(operands), tuple(numbers))
        if (number := self._numbers.get(gate)) is None:
            low, high = span(gate, self.spans)
            if low == high and operands:
                return self.constant(low)
            number = self._numbers[gate] = len(self.gates)
            self.gates.append(gate)
            self.spans.append((low, high))
        return number

    def form(self, gate: int) -> tuple[int, Terms]:
        """A gate as a constant and terms."""
        operation, operands, numbers = self.gates[gate]
        return (numbers[0], dict(zip(operands, numbers[1:], strict=True))) if operation == "linear" else (0, {gate: 1})

    def linear(self, terms: Iterable[tuple[int, int]], constant: int = 0) -> int:
        """The constant plus each gate times its factor."""
        sums: Terms = {}
        for gate, factor in terms:
            operation, operands, numbers = self.gates[gate]
            if operation != "linear":
                sums[gate] = sums.get(gate, 0) + factor
            elif factor:
                constant += factor * numbers[0]
                for operand, inner in zip(operands, numbers[1:], strict=True):
                    sums[operand] = sums.get(operand, 0) + factor * inner
        kept = sorted([gate for gate, factor in sums.items() if factor])
        if len(kept) == 1 and sums[kept[0]] == 1 and not constant:
            return kept[0]
        return self.gate("linear", kept, [constant, *[sums[gate] for gate in kept]])

    def affine(self, row: Sequence[int], point: Sequence[int]) -> int:
        """An affine form (c, a_1, ..., a_d) at a point of gates."""
        factors = row[1:]
        return self.with_remainders(
            self.linear(zip(compress(point, factors), filter(None, factors), strict=True), row[0])
        )

    def scaled(self, gate: int, factor: int, constant: int = 0) -> int:
        """factor * gate + constant."""
        operation, operands, numbers = self.gates[gate]
        if operation != "linear":
            operands, numbers = (gate,), (0, 1)
        numbers = (factor * numbers[0] + constant, *[factor * inner for inner in numbers[1:]])
        if not factor:
            return self.constant(constant)
        return operands[0] if numbers == (0, 1) else self.gate("linear", operands, numbers)

    def minus(self, left: int, right: int) -> int:
        """left - right."""
        return self.linear([(left, 1), (right, -1)])

    def with_remainders(self, gate: int) -> int:
        """The same sum with `a mod m` for `a - m * floor(a / m)`, which has closer bounds and needs fewer states."""
        for term in reversed(self.form(gate)[1]):
            if self.gates[term].operation != "quotient":
                continue
            (dividend, divisor), terms = self.gates[term].operands, self.form(gate)[1]
            if (modulus := self.known(divisor)) and term in terms and terms[term] % modulus == 0:
                times, inner = -terms[term] // modulus, self.form(dividend)[1]
                if 2 * sum(terms.get(part) == times * factor for part, factor in inner.items()) >= len(inner):
                    rest = self.remainder(dividend, divisor)
                    gate = self.linear([(gate, 1), (term, times * modulus), (dividend, -times), (rest, times)])
        return gate

    def product(self, left: int, right: int) -> int:
        """left * right."""
        for gate, other in ((left, right), (right, left)):
            if (factor := self.known(other)) is not None:
                return self.scaled(gate, factor)
        return self.gate("power", [left], [2]) if left == right else self.gate("product", sorted([left, right]))

    def polynomial(self, monomials: Iterable[tuple[Sequence[int], int]]) -> int:
        """The sum of products of gates, each with a factor.

        The last gate of each product is factored out, so that the square of a long sum needs only its partial sums.
        """
        constant, cofactors = 0, dict[tuple[int, int], list[tuple[Sequence[int], int]]]()
        for gates, factor in monomials:
            if gates:
                others = [gate for gate in gates if gate != max(gates)]
                cofactors.setdefault((max(gates), len(gates) - len(others)), []).append((others, factor))
            else:
                constant += factor
        terms = []
        for (gate, exponent), rest in cofactors.items():
            power = self.gate("power", [gate], [exponent]) if exponent > 1 else gate
            is_plain = len(rest) == 1 and not rest[0][0]
            terms.append((power, rest[0][1]) if is_plain else (self.product(power, self.polynomial(rest)), 1))
        return self.with_remainders(self.linear(terms, constant))

    def quotient(self, dividend: int, divisor: int) -> int:
        """The floor of the quotient. A divisor below 1 counts as 1."""
        divisor = self.maximum([divisor, self.constant(1)])
        if (number := self.known(divisor)) is None:
            return self.gate("quotient", [dividend, divisor])
        constant, terms = self.form(dividend)
        whole = [(gate, factor // number) for gate, factor in terms.items() if factor % number == 0]
        rest = self.linear([pair for pair in terms.items() if pair[1] % number], constant % number)
        return self.linear([*whole, (self.gate("quotient", [rest, divisor]), 1)], constant // number)

    def remainder(self, dividend: int, divisor: int) -> int:
        """The remainder that goes with `quotient`."""
        divisor = self.maximum([divisor, self.constant(1)])
        if (number := self.known(divisor)) is not None:
            constant, terms = self.form(dividend)
            reduced = [(gate, factor if abs(factor) < number else factor % number) for gate, factor in terms.items()]
            low, high = self.spans[dividend := self.linear(reduced, constant % number)]
            if low // number == high // number:
                return self.scaled(dividend, 1, low % number - low)
        return self.gate("remainder", [dividend, divisor])

    def maximum(self, options: Iterable[int]) -> int:
        """The greatest of one or more gates; of truth values, whether any holds."""
        options = self.opened("maximum", options)
        surest = max(options, key=self.spans.__getitem__)
        kept = {surest, *[option for option in options if self.spans[option][1] > self.spans[surest][0]]}
        return self.gate("maximum", sorted(kept)) if len(kept) > 1 else surest

    def minimum(self, options: Iterable[int]) -> int:
        """The least of one or more gates; of truth values, whether all hold."""
        options = self.opened("minimum", options)
        surest = min(options, key=lambda option: self.spans[option][::-1])
        kept = {surest, *[option for option in options if self.spans[option][0] < self.spans[surest][1]]}
        return self.gate("minimum", sorted(kept)) if len(kept) > 1 else surest

    def opened(self, operation: str, gates: Iterable[int]) -> list[int]:
        """The gates, with those of one operation replaced by their operands."""
        return [
            part
            for gate in gates
            for part in (self.gates[gate].operands if self.gates[gate].operation == operation else [gate])
        ]

    def all_of(self, conditions: Iterable[int]) -> int:
        """Whether all conditions hold."""
        return self.minimum([self.constant(1), *conditions])

    def any_of(self, conditions: Iterable[int]) -> int:
        """Whether any condition holds."""
        return self.maximum([self.constant(0), *conditions])

    def negation(self, condition: int) -> int:
        """Whether a condition fails. That of a disjunction is a conjunction, whose parts can be required one by one."""
        operation, operands, _ = self.gates[condition]
        if operation == "maximum" and all(self.spans[operand] == (0, 1) for operand in operands):
            return self.all_of(map(self.negation, operands))
        if operation == "nonnegative":
            return self.nonnegative(self.scaled(operands[0], -1, -1))
        return self.scaled(condition, -1, 1)

    def nonnegative(self, gate: int) -> int:
        """Whether gate >= 0."""
        constant, terms = self.form(gate)
        if (common := gcd(*terms.values())) > 1:
            gate = self.linear([(term, factor // common) for term, factor in terms.items()], constant // common)
        return self.gate("nonnegative", [gate])

    def zero(self, gate: int) -> int:
        """Whether gate == 0."""
        constant, terms = self.form(gate)
        if terms and (common := gcd(*terms.values()) * (1 if terms[max(terms)] > 0 else -1)) != 1:
            if constant % common:
                return self.constant(0)
            gate = self.linear([(term, factor // common) for term, factor in terms.items()], constant // common)
        return self.gate("zero", [gate])

    def between(self, gate: int, low: int, high: int) -> int:
        """Whether low <= gate <= high."""
        if low <= self.spans[gate][0] and self.spans[gate][1] <= high:
            return self.constant(1)
        return self.all_of(
            [self.nonnegative(self.scaled(gate, 1, -low)), self.nonnegative(self.scaled(gate, -1, high))]
        )

    def element(self, index: int, options: Sequence[int]) -> int:
        """The option at an index from 0; at the nearest one, if it is out of range."""
        index, part = self._in_range(index, len(options))
        if len(set(options := options[part])) == 1:
            return options[0]
        if any(self.known(option) is None for option in options):
            return self.gate("element", [index, *options])
        return self.table(index, [self.spans[option][0] for option in options])

    def table(self, index: int, numbers: Sequence[int]) -> int:
        """As `element`, for options that are numbers."""
        index, part = self._in_range(index, len(numbers))
        if len(numbers := numbers[part]) <= 2:
            return self.scaled(index, numbers[-1] - numbers[0], numbers[0])
        return self.gate("table", [index], numbers)

    def _in_range(self, index: int, size: int) -> tuple[int, slice]:
        """The part of a sequence that an index can reach, and the index into that part."""
        if self.spans[index][0] < 0 or self.spans[index][1] >= size:
            index = self.minimum([self.maximum([index, self.constant(0)]), self.constant(size - 1)])
        low, high = self.spans[index]
        return self.scaled(index, 1, -low), slice(low, high + 1)

    def within(self, point: Sequence[int], inequalities: Rows, equations: Rows = ()) -> int:
        """Whether some affine forms are at least 0 at a point, and others are 0."""
        holding = [self.nonnegative(self.affine(row, point)) for row in inequalities]
        return self.all_of([*holding, *[self.zero(self.affine(row, point)) for row in equations]])

    def among(self, point: Sequence[int], members: Iterable[Sequence[int]]) -> int:
        """Whether a point of gates is one of some points. They are told apart by their numbers in its box."""
        spans, strides = [self.spans[gate] for gate in point], [1]
        for low, high in spans:
            strides.append(strides[-1] * (high - low + 1))
        numbers = [
            sum([stride * entry for stride, entry in zip(strides, member, strict=False)])
            for member in members
            if all(low <= entry <= high for entry, (low, high) in zip(member, spans, strict=True))
        ]
        return self.gate("among", [self.linear(zip(point, strides, strict=False))], sorted(set(numbers)))

    def distinct(self, gates: Sequence[int]) -> int:
        """Whether no two are equal."""
        if len(set(gates)) < len(gates):
            return self.constant(0)
        return self.gate("distinct", sorted(gates)) if len(gates) > 1 else self.constant(1)

    def rebuilt(self, gate: Gate, operands: Sequence[int]) -> int:
        """A gate of another circuit on operands of this one, whose spans may be wider."""
        match gate.operation:
            case "linear":
                return self.linear(zip(operands, gate.numbers[1:], strict=True), gate.numbers[0])
            case "product" | "quotient" | "remainder" | "nonnegative" | "zero":
                return int(getattr(self, gate.operation)(*operands))
            case "maximum" | "minimum" | "distinct":
                return int(getattr(self, gate.operation)(operands))
            case "element":
                return self.element(operands[0], operands[1:])
            case "table":
                return self.table(operands[0], gate.numbers)
        return self.gate(gate.operation, operands, gate.numbers)


def needed(gates: Sequence[Gate], roots: Iterable[int]) -> list[int]:
    """The roots and all that they depend on, in order."""
    found, pending = set(), list(roots)
    while pending:
        if (gate := pending.pop()) not in found:
            found.add(gate)
            pending += gates[gate].operands
    return sorted(found)
