"""The methods for sets and for the queries about them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

from ...cells.cell import Cell
from ...dag.node import Node, interned
from ...linear import transposed
from ...planner.lazy_sets import set_of
from ...planner.questions import SET_KINDS, SetQuestion
from ...planner.table import answer
from ...sets import operations, queries
from ...sets.combinations import Intersection
from ...sets.lattice_set import LatticeSet
from . import Method


def _lattice(node: Node) -> LatticeSet:
    mapping = tuple((0, *row) for row in transposed(node.payload, node.dimension))
    return operations.from_cells(node.dimension, [Cell(len(node.payload), (), mapping)], disjoint=True)


def _difference(node: Node, kept: LatticeSet, removed: LatticeSet) -> LatticeSet:
    """A quantifier over several variables and a disjunction may say that a point has a better rival."""
    general = operations.difference(kept, removed)
    if node.dimension < 2 or not isinstance(general, Intersection) or not _may_hold_an_order(node.children[1]):
        return general
    from ...quantifiers.orders import Unbeaten

    return Unbeaten(general)


def _may_hold_an_order(node: Node) -> bool:
    if node.operation in ("preimage", "union"):
        return any(map(_may_hold_an_order, node.children))
    if node.operation != "image" or (body := node.children[0]).dimension < node.dimension + 2:
        return False
    conjuncts = (body.children[0] if body.operation == "difference" else body).children
    return body.operation in ("intersection", "difference") and any(part.operation == "union" for part in conjuncts)


_SETS: dict[str, Method] = {
    "polyhedron": lambda node: operations.from_polyhedron(node.payload),
    "points": lambda node: operations.from_points(node.dimension, node.payload),
    "semigroup": lambda node: operations.semigroup(node.dimension, node.payload),
    "lattice": _lattice,
    "union": lambda node, *sets: operations.union(sets),
    "intersection": lambda node, *sets: operations.intersection(sets),
    "difference": _difference,
    "complement": lambda node, removed: operations.complement(removed),
    "product": lambda node, *sets: operations.product(sets),
    "sumset": lambda node, left, right: operations.sumset(left, right),
    "image": lambda node, source: operations.image(source, node.payload),
    "preimage": lambda node, target: operations.preimage(target, node.dimension, *node.payload),
}


def _set(node: Node, *operands: LatticeSet) -> LatticeSet:
    return set_of(node, lambda: _SETS[node.operation](node, *operands))


def _planned(node: Node, source: LatticeSet) -> Any:
    return answer(SetQuestion(node.operation, node.children[0], node.payload, [source]))


def _is_subset(nodes: Sequence[Node], sets: Sequence[LatticeSet]) -> bool:
    outside = interned("difference", nodes, None, nodes[0].dimension)
    return bool(answer(SetQuestion("is_subset", outside, None, sets)))


def _are_equal(node: Node, *sets: LatticeSet) -> bool:
    return _is_subset(node.children, sets) and _is_subset(node.children[::-1], sets[::-1])


METHODS: dict[str, Method] = {
    **dict.fromkeys([*_SETS, "where", "condition"], cast(Method, _set)),
    "gf": lambda node, source: queries.generating_function(source),
}

QUERIES: dict[str, Method] = {
    **dict.fromkeys([*SET_KINDS, "is_finite"], cast(Method, _planned)),
    "contains": lambda node, source: source.contains(node.payload),
    "is_subset": lambda node, small, large: _is_subset(node.children, [small, large]),
    "are_equal": _are_equal,
}
