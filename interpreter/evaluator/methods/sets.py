"""The methods for sets and for the queries about them."""

from __future__ import annotations

from ...cells.cell import Cell
from ...dag.node import Node
from ...linear import transposed
from ...sets import operations, order, queries
from ...sets.lattice_set import LatticeSet
from . import Method


def _lattice(node: Node) -> LatticeSet:
    mapping = tuple((0, *row) for row in transposed(node.payload, node.dimension))
    return operations.from_cells(node.dimension, [Cell(len(node.payload), (), mapping)], disjoint=True)


METHODS: dict[str, Method] = {
    "polyhedron": lambda node: operations.from_polyhedron(node.payload),
    "points": lambda node: operations.from_points(node.dimension, node.payload),
    "semigroup": lambda node: operations.semigroup(node.dimension, node.payload),
    "lattice": _lattice,
    "union": lambda node, *sets: operations.union(sets),
    "intersection": lambda node, *sets: operations.intersection(sets),
    "difference": lambda node, kept, removed: operations.difference(kept, removed),
    "complement": lambda node, removed: operations.complement(removed),
    "product": lambda node, *sets: operations.product(sets),
    "sumset": lambda node, left, right: operations.sumset(left, right),
    "image": lambda node, source: operations.image(source, node.payload),
    "preimage": lambda node, target: operations.preimage(target, node.dimension, *node.payload),
    "gf": lambda node, source: queries.generating_function(source),
}

QUERIES: dict[str, Method] = {
    "count": lambda node, source: source.count(),
    "contains": lambda node, source: source.contains(node.payload),
    "is_empty": lambda node, source: source.is_empty(),
    "is_finite": lambda node, source: source.is_finite(),
    "is_subset": lambda node, small, large: queries.is_subset(small, large),
    "are_equal": lambda node, left, right: queries.are_equal(left, right),
    "sum": lambda node, source: queries.polynomial_sum(source, dict(node.payload)),
    "minimum": lambda node, source: order.minimum(source, node.payload),
    "least_point": lambda node, source: order.least_point(source),
    "greatest_point": lambda node, source: order.greatest_point(source),
    "first_points": lambda node, source: tuple(order.first_points(source, node.payload)),
    "nth": lambda node, source: order.nth(source, node.payload),
}
