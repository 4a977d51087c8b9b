"""A circuit as a graph from which the part that is still open can be read off after each variable.

The *cut* L lies after the variable of level L. A node is open there if it depends on a later variable. A *chain* is a
sum, a comparison of a sum, a remainder, a maximum, a minimum or a `distinct`: it takes in each operand at once, and
keeps a *link* in the state. Any other node waits for all its operands, which the state holds until then. So the future
of a state depends only on the open nodes, their links and the held nodes, and a symmetry of that graph keeps it.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ...kernel.diagrams.gates import MASK_BITS, Gate, Span, span
from ..circuit import needed
from ..problem import Problem
from .names import Names

CHAINS = ("linear", "nonnegative", "zero", "modulo", "maximum", "minimum", "distinct", "gain")

Edge = tuple[int, int, int, int]
"""A tag that a symmetry must keep, the level of the other node, that node, and the first cut without the edge."""


@dataclass(slots=True, eq=False)
class Node:
    """The kind is an operation of a gate, or one of these.

    - "modulo" is a remainder by a number, and "apart" a `distinct` whose values are too many for masks.
    - "equal" compares two names, and "lookup" is a table on one. A "cell" is a run of values that nothing tells apart.
    - "required", "output" and "gain" use a result: as a condition, in the last state, and as the objective.
    """

    kind: str
    level: int
    span: Span
    terms: Sequence[tuple[int, int]] = ()  # each operand with its factor or its place
    numbers: tuple[int, ...] = ()
    start: tuple[int, ...] = ()  # the constant operands of a chain, which count only until it has a link
    is_required: bool = False
    on_names: bool = False
    first: int = 0  # the level from which on it has a link
    held_until: int = -1  # the level of the last node that waits for it
    colour: int = 0  # equal for open nodes that a symmetry may exchange
    edges: list[Edge] = field(default_factory=list)  # to operands and to users, sorted


class Graph:
    """Node k is the variable of level k. Values may be renamed at the cuts from `renaming_from` on."""

    def __init__(self, problem: Problem, names: Names, order: Sequence[int], is_objective: bool) -> None:
        self._problem, self._names, self._spans = problem, names, problem.spans()
        self.levels, self.hull, self.renaming_from = len(order), names.hull, -1
        self.ranges = [self._spans[variable] for variable in order]
        self.nodes: list[Node] = []
        self._made = {variable: level for level, variable in enumerate(order)}
        self._tags: dict[Hashable, int] = {}
        for level, variable in enumerate(order):
            own = names.hull if (is_name := variable in names.variables) else self._spans[variable]
            self.nodes.append(
                Node("variable", level, own, on_names=is_name, first=level, colour=self.tag((own, is_name)))
            )
        for gate in self._reached(is_objective):
            self._made[gate] = self._translated(gate, is_required=False)
        for condition in problem.conditions:
            if self._is_required_itself(condition):
                self._translated(condition, is_required=True)
            else:
                self._add(Node("required", 0, (0, 1), [(self._made[condition], 0)]))
        for place, output in enumerate(problem.outputs):
            if is_objective:
                self._add(self._sum("gain", output, (0, 0)))
            else:
                self._add(Node("output", self.levels, (0, 0), [(self._made[output], 0)], (place,)))
        self.cells = self._cells()
        for node in self.nodes:
            node.edges.sort()

    def _is_required_itself(self, gate: int) -> bool:
        """Whether a condition is a chain that can reject states on the way."""
        operation = self._problem.gates[gate].operation
        is_plain = gate not in self._names.tables and (gate not in self._names.tests or operation == "distinct")
        return is_plain and operation in ("nonnegative", "zero", "distinct")

    def _form(self, gate: int) -> tuple[int, list[tuple[int, int]]]:
        operation, operands, numbers = self._problem.gates[gate]
        return (
            (numbers[0], list(zip(operands, numbers[1:], strict=True))) if operation == "linear" else (0, [(gate, 1)])
        )

    def _is_constant(self, gate: int) -> bool:
        return gate >= self._problem.variables and not self._problem.gates[gate].operands

    def _operands(self, gate: int) -> tuple[int, ...]:
        """The gates that the node of a gate has as its operands."""
        operation, operands, _ = self._problem.gates[gate]
        if gate in self._names.tables:
            return (self._names.tables[gate],)
        if gate in self._names.tests:
            return self._names.tests[gate]
        if operation in ("nonnegative", "zero") or (operation == "remainder" and self._is_constant(operands[1])):
            return tuple([term for term, _ in self._form(operands[0])[1]])
        return tuple([operand for operand in operands if operation not in CHAINS or not self._is_constant(operand)])

    def _reached(self, is_objective: bool) -> list[int]:
        problem, roots = self._problem, list[int]()
        for gate in problem.conditions:
            roots += self._operands(gate) if self._is_required_itself(gate) else [gate]
        for gate in problem.outputs:
            roots += [term for term, _ in self._form(gate)[1]] if is_objective else [gate]
        gates = [Gate("", self._operands(gate)) for gate in range(len(problem.gates))]
        return [gate for gate in needed(gates, roots) if gate >= problem.variables]

    def _sum(self, kind: str, gate: int, own: Span, numbers: tuple[int, ...] = ()) -> Node:
        constant, terms = self._form(gate)
        return Node(kind, -1, own, [(self._made[term], factor) for term, factor in terms], numbers, (constant,))

    def _translated(self, number: int, is_required: bool) -> int:
        names, (operation, operands, numbers), own = self._names, self._problem.gates[number], self._spans[number]
        parts = [self._made[operand] for operand in self._operands(number)]
        if number in names.tables:
            node = Node("lookup", -1, own, [(parts[0], 0)], start=tuple(names.results(number)), on_names=True)
        elif number in names.tests and operation == "zero":
            node = Node("equal", -1, own, [(part, 0) for part in parts], on_names=True)
        elif operation == "linear":
            node = self._sum(operation, number, own)
            node.span = span(Gate(operation, tuple(range(len(parts))), numbers), [self.nodes[p].span for p in parts])
        elif operation in ("nonnegative", "zero"):
            node = self._sum(operation, operands[0], own)
            node.numbers = (1 if sum(factor for _, factor in node.terms) >= 0 else -1,)
        elif operation == "remainder" and self._is_constant(operands[1]):
            node = self._sum("modulo", operands[0], own, self._spans[operands[1]][:1])
        elif operation in CHAINS:
            constants = sorted([self._spans[operand][0] for operand in operands if self._is_constant(operand)])
            spans = [self.nodes[part].span for part in parts]
            spans += [(constant, constant) for constant in constants if operation != "distinct"]
            low, high = min(low for low, _ in spans), max(high for _, high in spans)
            kind = "apart" if operation == "distinct" and 2 * (high - low) > MASK_BITS * len(parts) else operation
            node = Node(kind, -1, own, [(part, 0) for part in parts], (low, high), tuple(constants))
            node.on_names = number in names.tests
        else:
            is_commutative = operation in ("product", "gcd")
            node = Node(operation, -1, own, [(p, 0 if is_commutative else k) for k, p in enumerate(parts)], numbers)
        node.is_required = is_required
        return self._add(node)

    def tag(self, label: Hashable) -> int:
        """A number for each label."""
        return self._tags.setdefault(label, len(self._tags))

    def _add(self, node: Node) -> int:
        number, levels = len(self.nodes), [self.nodes[operand].level for operand, _ in node.terms]
        self.nodes.append(node)
        node.level = node.level if node.kind == "output" else max(levels, default=-1)
        has_link = node.kind in CHAINS[:-1] or (node.kind == "apart" and not node.is_required)
        node.first = min(levels, default=-1) if has_link else node.level
        fixed = node.start if (node.kind == "apart" and not node.on_names) or not node.terms else ()
        node.colour = self.tag((node.kind, node.span, node.numbers, node.is_required, node.on_names, fixed))
        for (operand, factor), level in zip(node.terms, levels, strict=True):
            other, until = self.nodes[operand], level if node.kind in CHAINS else node.level
            self._connect(number, operand, factor, until)
            other.held_until = max(other.held_until, until)
            if other.kind == "variable" and other.on_names and not node.on_names:
                self.renaming_from = max(self.renaming_from, until)
        return number

    def _connect(self, user: int, operand: int, label: Hashable, until: int) -> None:
        tag = 2 * self.tag(label)
        self.nodes[user].edges.append((tag, self.nodes[operand].level, operand, until))
        self.nodes[operand].edges.append((tag + 1, self.nodes[user].level, user, until))

    def _pieces(self, node: Node) -> list[tuple[int, int, Hashable]]:
        """The runs of values, each with a label, that a node on names treats otherwise than the rest."""
        if node.kind == "variable":
            low, high = self.ranges[node.level]
            return [(a, b, "outside") for a, b in ((self.hull[0], low - 1), (high + 1, self.hull[1])) if a <= b]
        if node.kind != "lookup":
            return [(taken, taken, "taken") for taken in node.start if self.hull[0] <= taken <= self.hull[1]]
        ((usual, _),), low = Counter(node.start).most_common(1), self.ranges[node.level][0]
        node.colour = self.tag((node.colour, usual))
        return [(value, value, result) for value, result in enumerate(node.start, low) if result != usual]

    def _cells(self) -> list[int]:
        """Makes the cells, from the least values up."""
        pieces = {number: self._pieces(node) for number, node in enumerate(self.nodes) if node.on_names}
        if not pieces:
            return []
        ends = {end for runs in pieces.values() for low, high, _ in runs for end in (low, high + 1)}
        starts, first = sorted({self.hull[0], self.hull[1] + 1, *ends}), len(self.nodes)
        for low, end in pairwise(starts):
            self.nodes.append(Node("cell", -1, (low, end - 1), colour=self.tag(("cell", end - low > 1 and (low,)))))
        for number, runs in pieces.items():
            for low, high, label in runs:
                for cell in range(bisect_left(starts, low), bisect_left(starts, high + 1)):
                    self._connect(number, first + cell, ("cell", label), self.nodes[number].level)
        return list(range(first, len(self.nodes)))

    def colour_at(self, number: int, cut: int) -> Hashable:
        """What a symmetry at a cut must keep of a node, beside its edges."""
        node = self.nodes[number]
        if node.kind == "cell":
            return node.colour
        if node.level <= cut:
            return node.span, node.on_names and node.kind == "variable"
        return node.colour, None if node.first <= cut else () if node.on_names else node.start
