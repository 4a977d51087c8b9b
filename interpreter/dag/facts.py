"""Facts about a set node that are read off the way it was built, and computed once. The planner chooses by them."""

from __future__ import annotations

from math import prod
from weakref import WeakKeyDictionary

from ..linear import Matrix
from .node import Node

BOOLEAN = ("union", "intersection", "difference", "complement", "product", "preimage")
"""The operations for which a point is tested by testing one point in each operand."""

COMBINED = (*BOOLEAN, "image", "sumset")
"""The operations that make a set of other sets. The children of any other node are its own affair."""

_SMALL_GENERATOR = 1000  # a numerical semigroup has at most as many cells as its least generator


class Facts:
    """What is known of a set before anything is computed.

    `is_test`: a circuit tests a point of it by testing points of its operands.
    `is_testable`: a circuit can test a point of it, through all its parts.
    `is_described`: it is testable but for images and sums, whose points a circuit may give as its outputs.
    `needs_circuit`: some part is a circuit, which has no cells but its listed points.
    `circuit_points`: the points in the boxes of those circuits.
    `has_condition`: some part is a `condition` node, for which the planner has still to choose a form.
    `has_whole_form`: some part is a polyhedron that has a short condition for its many facets.
    `has_words`: a coordinate of some part is a word, and no number.
    `is_linear`: all its conditions are linear case by case.
    `width` is the most coordinates of any part. `parts`, `floors` and `equations` count those in the whole expression.
    """

    def __init__(self, node: Node) -> None:
        operation, payload = node.operation, node.payload
        self.is_test: bool = operation in (*BOOLEAN, "polyhedron", "points", "where", "condition") or (
            operation == "image" and is_signed_permutation(payload)
        )
        self.is_testable: bool = self.is_test or _has_few_cells(node)
        self.is_described: bool = self.is_testable or operation in ("image", "sumset")
        self.needs_circuit: bool = operation == "where"
        self.circuit_points: int = prod(high - low + 1 for low, high in payload.box) if self.needs_circuit else 0
        self.has_condition: bool = operation == "condition"
        self.has_whole_form: bool = operation == "polyhedron" and bool(node.children)
        self.has_words: bool = operation == "condition" and not payload[0] and _has_word(node)
        self.is_linear: bool = operation != "condition" or payload[0]
        self.width: int = node.dimension * (2 if operation == "sumset" else 1)
        self.parts: int = 1
        self.floors: int = len(payload[1]) if operation == "preimage" else 0
        self.equations: int = len(payload.equations) if operation == "polyhedron" else 0
        for part in map(_facts.__getitem__, operands(node)):
            self.is_testable &= part.is_testable
            self.is_described &= part.is_described
            self.needs_circuit |= part.needs_circuit
            self.circuit_points += part.circuit_points
            self.has_condition |= part.has_condition
            self.has_whole_form |= part.has_whole_form
            self.has_words |= part.has_words
            self.is_linear &= part.is_linear
            self.width = max(self.width, part.width)
            self.parts += part.parts
            self.floors += part.floors
            self.equations += part.equations if operation in ("intersection", "product", "image") else 0


_facts: WeakKeyDictionary[Node, Facts] = WeakKeyDictionary()


def facts_of(root: Node) -> Facts:
    """The facts about a set node."""
    pending = [root]
    while root not in _facts:
        if unknown := [part for part in operands(pending[-1]) if part not in _facts]:
            pending += unknown
        elif (node := pending.pop()) not in _facts:
            _facts[node] = Facts(node)
    return _facts[root]


def operands(node: Node) -> tuple[Node, ...]:
    """The sets that a set operation combines; none for any other node."""
    return node.children if node.operation in COMBINED else ()


def _has_word(node: Node) -> bool:
    """In the table of a condition, the coordinates have the first positions."""
    entries = node.payload[1]
    words = [entries[entry[1][0]] for entry in entries if entry[0] == "is_word"]
    return any(at < node.dimension for word in words if word[0] == "polynomial" for atoms, _ in word[1] for at in atoms)


def _has_few_cells(node: Node) -> bool:
    if node.operation == "semigroup" and node.dimension == 1:
        return all(abs(generator) <= _SMALL_GENERATOR for (generator,) in node.payload)
    return node.operation == "lattice"


def is_signed_permutation(mapping: Matrix) -> bool:
    """Whether an affine map only shifts, exchanges and reflects the coordinates."""
    if not mapping or len(mapping[0]) != len(mapping) + 1:
        return False
    linear = [row[1:] for row in mapping]
    return all(sum(map(abs, line)) == 1 for line in (*linear, *zip(*linear, strict=True)))
