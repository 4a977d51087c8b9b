"""The methods for sets and for the queries about them."""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from typing import cast

from ...cells.cell import Cell
from ...dag.node import Node
from ...dag.unsplit import WHOLE_FORMS
from ...linear import Vector, identity_map, negated, transposed
from ...sets import finite, operations, order, queries
from ...sets.finite import asked
from ...sets.lattice_set import LatticeSet
from ...sets.recipes import Recipe
from . import Method


def _lattice(node: Node) -> LatticeSet:
    mapping = tuple((0, *row) for row in transposed(node.payload, node.dimension))
    return operations.from_cells(node.dimension, [Cell(len(node.payload), (), mapping)], disjoint=True)


_SETS: dict[str, Method] = {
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
}


def _set(node: Node, *operands: LatticeSet) -> LatticeSet:
    make = partial(_SETS[node.operation], node, *operands) if node.operation != "where" else None
    if (whole := WHOLE_FORMS.get(node)) is not None and whole.operation == "where":
        return finite.made(Recipe("where", whole.payload, node.dimension, has_cells=True), make)
    return finite.made(Recipe(node.operation, node.payload, node.dimension, [*map(finite.recipe_of, operands)]), make)


def _count(source: LatticeSet) -> int | None:
    return asked(source.recipe, lambda answers: answers.count(), source.count)


def _is_subset(small: LatticeSet, large: LatticeSet) -> bool:
    outside = Recipe("difference", None, small.dimension, [finite.recipe_of(small), finite.recipe_of(large)])
    return asked(outside, lambda answers: answers.is_empty(), partial(queries.is_subset, small, large))


def _sum(node: Node, source: LatticeSet) -> Fraction:
    terms = dict(node.payload)
    return asked(source.recipe, lambda answers: answers.sum(terms), partial(queries.polynomial_sum, source, terms))


def _first_points(node: Node, source: LatticeSet) -> tuple[Vector, ...]:
    most = node.payload
    return asked(
        source.recipe, lambda answers: answers.points(0, most), lambda: tuple(order.first_points(source, most))
    )


def _nth(node: Node, source: LatticeSet) -> Vector:
    index = node.payload
    found = asked(source.recipe, lambda answers: answers.points(index - 1, 1), lambda: (order.nth(source, index),))
    if not found:
        raise order.past_the_end(_count(source) or 0)
    return found[0]


def _box(node: Node, source: LatticeSet) -> tuple[tuple[int, int], ...] | None:
    """A box around a set, or None. If the payload asks for the exact search, that means that the set is infinite."""
    from ...sets.enclosures import finite_box

    if (box := finite_box(finite.recipe_of(source))) is not None:
        return tuple(box)
    if not node.payload or not source.is_finite():
        return None
    if source.is_empty():
        return ((0, -1),) * source.dimension
    axes = identity_map(source.dimension)
    return tuple((order.minimum(source, axis) or 0, -(order.minimum(source, negated(axis)) or 0)) for axis in axes)


METHODS: dict[str, Method] = {
    **dict.fromkeys([*_SETS, "where"], cast(Method, _set)),
    "gf": lambda node, source: queries.generating_function(source),
}

QUERIES: dict[str, Method] = {
    "box": _box,
    "count": lambda node, source: _count(source),
    "contains": lambda node, source: source.contains(node.payload),
    "is_empty": lambda node, source: asked(source.recipe, lambda answers: answers.is_empty(), source.is_empty),
    "is_finite": lambda node, source: finite.is_finite(source),
    "is_subset": lambda node, small, large: _is_subset(small, large),
    "are_equal": lambda node, left, right: _is_subset(left, right) and _is_subset(right, left),
    "sum": _sum,
    "minimum": lambda node, source: asked(
        source.recipe, lambda answers: answers.minimum(node.payload), partial(order.minimum, source, node.payload)
    ),
    "least_point": lambda node, source: asked(
        source.recipe, lambda answers: answers.least_point(), partial(order.least_point, source)
    ),
    "greatest_point": lambda node, source: asked(
        source.recipe, lambda answers: answers.greatest_point(), partial(order.greatest_point, source)
    ),
    "first_points": _first_points,
    "nth": _nth,
}
