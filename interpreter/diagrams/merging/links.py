"""The circuit that a diagram runs for a graph. Nothing in it is shared or simplified, so each field has one meaning.

The span of a link follows from its node's colour and from what is still to come, never from what came before. So two
nodes that a symmetry exchanges have fields of one shape, and the rest of the circuit is right for any content of them.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from math import gcd

from ...kernel.diagrams.gates import MASK_BITS, Gate, Span, span
from ..accumulators import Levelled
from .graph import Graph, Node


class Links(Levelled):
    """`results` has the gate of each node. `links` has, for each chain, the gates of its link from each level on.

    The link of a `distinct` is its masks, with None for one that is no longer needed, and then whether it still holds.
    """

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph.ranges)
        self._graph = graph
        self.results = [self.variable(*node.span) for node in graph.nodes[: graph.levels]]
        self.links: dict[int, dict[int, Sequence[int | None]]] = {}
        for number, node in enumerate(graph.nodes[graph.levels :], graph.levels):
            self._links = self.links[number] = {}
            result = self._built(node) if node.kind != "cell" else -1
            if node.kind == "linear" and node.terms:  # a bare sum could cancel against another, and leave its level
                result = self._new("clamp", [result], node.span, node.span)
            self.results.append(result)

    def gate(self, operation: str, operands: Sequence[int], numbers: Sequence[int] = ()) -> int:
        """A gate stays at the level of its operands, even if it has only one value."""
        return self._new(
            operation, operands, span(Gate(operation, tuple(operands), tuple(numbers)), self.spans), numbers
        )

    def _new(self, operation: str, operands: Sequence[int], own: Span, numbers: Sequence[int] = ()) -> int:
        self.gates.append(Gate(operation, tuple(operands), tuple(numbers)))
        self.spans.append(own)
        return len(self.gates) - 1

    def _link(self, gate: int, own: Span) -> int:
        link = self._new("clamp", [gate], own, own)
        self._links[self.level(link)] = [link]
        return link

    def _test(self, operation: str, gate: int) -> int:
        return self._new(operation, [gate], (0, 1))

    def _built(self, node: Node) -> int:
        operands = [self.results[operand] for operand, _ in node.terms]
        match node.kind:
            case "required":
                self.required += operands
            case "output":
                self.outputs += operands
            case "gain":
                self.outputs.append(self.linear([(self.results[o], f) for o, f in node.terms], node.start[0]))
            case "linear" | "modulo":
                return self._summed(node)
            case "nonnegative" | "zero":
                return self._compared(node)
            case "maximum" | "minimum":
                return self._extreme(node)
            case "distinct" | "apart":
                return self._distinct(node)
            case "equal":
                return self._test("zero", self.minus(*operands))
            case "lookup":
                index = self.scaled(operands[0], 1, -self.ranges[node.level][0])
                return self._new("table", [index], node.span, node.start)
            case _:
                return self._new(node.kind, operands, node.span, node.numbers)
        return -1

    def _by_level(self, node: Node) -> list[list[tuple[int, int]]]:
        """The gates and factors of a chain's operands, for each level that has some."""
        terms = sorted([(self._graph.nodes[o].level, self.results[o], factor) for o, factor in node.terms])
        return [[(gate, factor) for _, gate, factor in group] for _, group in groupby(terms, lambda term: term[0])]

    def _rests(self, parts: Sequence[Sequence[tuple[int, int]]]) -> list[tuple[int, int, int]]:
        """The least and the greatest sum of the parts after each one, and the gcd of their factors."""
        rests = [(0, 0, 0)]
        for part in reversed(parts[1:]):
            least, most, common = rests[-1]
            for gate, factor in part:
                low, high = sorted([factor * end for end in self.spans[gate]])
                least, most, common = least + low, most + high, gcd(common, factor)
            rests.append((least, most, common))
        return rests[::-1]

    def _summed(self, node: Node) -> int:
        total, parts = self.constant(node.start[0]), self._by_level(node)
        for part, (least, most, common) in zip(parts, self._rests(parts), strict=False):
            total = self.linear([(total, 1), *part])
            if node.kind == "modulo":
                own = (0, node.numbers[0] - 1) if common else node.span
                total = self._new("remainder", [total, self.constant(node.numbers[0])], own)
                self._links[self.level(total)] = [total]
            elif common:
                total = self._link(total, (node.span[0] - least, node.span[1] - most))
        return total

    def _compared(self, node: Node) -> int:
        """As in `Accumulators`. The link grows with the operands, so that with the least room left comes first."""
        is_equation, margin, (sign,) = node.kind == "zero", int(not node.is_required), node.numbers
        total, scale, parts = self.constant(node.start[0]), 1, self._by_level(node)
        for part, (least, most, common) in zip(parts, self._rests(parts), strict=True):
            total = self.linear([(total, 1), *[(gate, factor // scale) for gate, factor in part]])
            if node.is_required and common:
                self.required += self.bounds(total, -most // scale, -least // scale if is_equation else None)
            if common > scale and (node.is_required or not is_equation):
                ratio, (low, high) = common // scale, self.spans[total]
                operands = [total, self.constant(ratio)]
                if is_equation:
                    self.required.append(self._test("zero", self._new("remainder", operands, (0, ratio - 1))))
                total, scale = self._new("quotient", operands, (low // ratio, high // ratio)), common
            if common:
                low, high = -most // scale - margin, -least // scale + margin * is_equation
                total = self.scaled(
                    self._link(self.scaled(total, sign), (low, high) if sign > 0 else (-high, -low)), sign
                )
        if not node.is_required:
            return self._test(node.kind, total)
        self.required += [self._test("nonnegative", self.scaled(total, side)) for side in (1, -1)[: 1 + is_equation]]
        return -1

    def _extreme(self, node: Node) -> int:
        operands = [self.constant(number) for number in node.start]
        for part in self._by_level(node):
            gates = [*operands, *[gate for gate, _ in part]]
            is_last = self.level(part[0][0]) == node.level
            operands = [self._new(node.kind, gates, node.span if is_last else (node.numbers[0], node.numbers[1]))]
            self._links[self.level(operands[0])] = operands
        return operands[0]

    def _distinct(self, node: Node) -> int:
        (low, high), nodes = node.numbers, self._graph.nodes
        operands = sorted([operand for operand, _ in node.terms], key=lambda operand: nodes[operand].level)
        starts = range(low, high + 1, MASK_BITS) if node.kind == "distinct" else range(0)
        taken = sum([1 << number - low for number in node.start if low <= number <= high and starts])
        masks: list[int | None] = [self.constant(_chunk(taken, start - low)) for start in starts]
        wanted = [0]  # the values of the last operands: of none, of one, and so on
        for operand in reversed(operands) if starts else ():
            least, most = self.ranges[operand] if operand < len(self.ranges) else nodes[operand].span
            wanted.append(wanted[-1] | (2 << most - low) - (1 << least - low))
        earlier, holds = [self.constant(number) for number in node.start], list[int]()
        for operand in operands:
            gate = self.results[operand]
            if starts:
                clashes = self._marked(gate, masks, starts, wanted.pop(), wanted[-1])
            else:
                clashes = [self._test("zero", self.minus(gate, other)) for other in earlier] or [self._never(gate)]
            is_new = self._test(
                "zero", self.linear([(clash, 1) for clash in clashes]) if not starts else self._any(clashes)
            )
            earlier.append(gate)
            if node.is_required:
                self.required.append(is_new)
            else:
                holds = [self._new("minimum", [*holds, is_new], (0, 1))]
            self._links[nodes[operand].level] = [*masks, *holds]
        return holds[0] if holds else -1

    def _never(self, gate: int) -> int:
        """A gate that is 0, at the level of another."""
        return self._new("clamp", [gate], (0, 0), (0, 0))

    def _any(self, gates: Sequence[int]) -> int:
        return gates[0] if len(gates) == 1 else self._new("maximum", gates, (0, (1 << MASK_BITS) - 1))

    def _marked(self, gate: int, masks: list[int | None], starts: range, wanted: int, still_wanted: int) -> list[int]:
        """Adds a value to the masks, and gives for each of them the bit that was there already."""
        clashes = []
        for place, start in enumerate(starts):
            if (mask := masks[place]) is None or not _chunk(wanted, start - starts.start):
                masks[place] = None
                continue
            own = (0, (1 << min(starts.stop - start, MASK_BITS)) - 1)
            bit = self._new("bit", [self.scaled(gate, 1, -start)], own)
            clashes.append(self._new("common_bits", [mask, bit], own))
            mask, kept = self._new("all_bits", [mask, bit], own), _chunk(still_wanted, start - starts.start)
            if kept != own[1]:
                mask = self._new("common_bits", [mask, self.constant(kept)], own)
            masks[place] = mask if kept else None
        return clashes


def _chunk(bits: int, start: int) -> int:
    return bits >> start & (1 << MASK_BITS) - 1
