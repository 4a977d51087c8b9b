"""The set nodes with children. Each is rewritten as it is made, so equal expressions meet in one node."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..linear import Matrix, Vector
from .node import Node
from .rewrite import made


def union(sets: Sequence[Node]) -> Node:
    """The union of one or more sets of one dimension."""
    return made("union", sets, None, sets[0].dimension)


def intersection(sets: Sequence[Node]) -> Node:
    """The intersection of one or more sets of one dimension."""
    return made("intersection", sets, None, sets[0].dimension)


def difference(kept: Node, removed: Node) -> Node:
    """The points of one set that are not in another."""
    return made("difference", (kept, removed), None, kept.dimension)


def complement(removed: Node) -> Node:
    """The lattice points outside a set."""
    return made("complement", (removed,), None, removed.dimension)


def product(sets: Sequence[Node]) -> Node:
    """The Cartesian product of any number of sets."""
    return made("product", sets, None, sum(factor.dimension for factor in sets))


def sumset(left: Node, right: Node) -> Node:
    """All sums of a point of each."""
    return made("sumset", (left, right), None, left.dimension)


def image(source: Node, mapping: Matrix) -> Node:
    """The values of an affine map on a set."""
    return made("image", (source,), mapping, len(mapping))


def preimage(target: Node, dimension: int, mapping: Matrix, floors: Iterable[tuple[Vector, int]] = ()) -> Node:
    """The x with mapping(x, q) in a set, where q_k is the floor of row(x, q_1, ..., q_(k-1)) / divisor."""
    return made("preimage", (target,), (mapping, tuple(floors)), dimension)
