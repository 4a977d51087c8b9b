"""The methods that see the rational shape of a polyhedron, which is the payload of its node."""

from __future__ import annotations

from ...dag.node import Node
from ...linear import Matrix, negated
from ...polyhedra import dilation
from ...polyhedra.polyhedron import Polyhedron
from ...polyhedra.vertices import from_generators
from ...polyhedra.volume import volume
from ...polyhedra.width import lattice_width
from ...sets import operations, order
from ...sets.lattice_set import LatticeSet
from . import Method


def shape_below(node: Node) -> Polyhedron:
    """The shape of the one operand."""
    shape: Polyhedron = node.children[0].payload
    return shape


def _hull_points(node: Node, source: LatticeSet) -> Matrix:
    """Points of a finite set, not empty, that have its convex hull: while a constraint fails, add its worst point."""
    dimension, found, valid = source.dimension, {order.nth(source, 1)}, set()
    while True:
        hull, known = from_generators(dimension, [(1, *point) for point in sorted(found)]), len(found)
        for form in (*hull.inequalities, *hull.equations, *map(negated, hull.equations)):
            if form not in valid and (least := order.minimum(source, form)):
                level = operations.from_polyhedron(Polyhedron(dimension, equations=((form[0] - least, *form[1:]),)))
                found.add(order.nth(operations.intersection([source, level]), 1))
            else:
                valid.add(form)
        if len(found) == known:
            return tuple(sorted(found))


METHODS: dict[str, Method] = {}

QUERIES: dict[str, Method] = {
    "from_generators": lambda node: from_generators(len(node.payload[0][0]) - 1, *node.payload),
    "hull_points": _hull_points,
    "dilate": lambda node, _: dilation.dilate(shape_below(node), node.payload),
    "interior": lambda node, _: dilation.interior(shape_below(node)),
    "vertices": lambda node, _: dilation.vertex_list(shape_below(node)),
    "volume": lambda node, _: volume(shape_below(node)),
    "lattice_width": lambda node, _: lattice_width(shape_below(node)),
}
