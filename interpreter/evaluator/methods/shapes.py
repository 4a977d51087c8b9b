"""The methods that see the rational shape of a polyhedron. A payload holds it, and then perhaps its lattice."""

from __future__ import annotations

from ...dag.node import Node
from ...linear import Matrix, Vector, negated
from ...polyhedra import dilation
from ...polyhedra.geometry import faces, frames, integrals, lattice_hull, volume
from ...polyhedra.polyhedron import Polyhedron
from ...polyhedra.vertices import from_generators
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


def _module_generators(node: Node) -> LatticeSet:
    from ...algebra.modules import module_generators

    return module_generators(*node.payload)


def _is_normal_polytope(node: Node) -> bool:
    from ...algebra.polytopes import is_normal_polytope

    return is_normal_polytope(*node.payload)


def _h_star(node: Node) -> Vector:
    from ...series.ehrhart_series import h_star

    return h_star(*node.payload)


METHODS: dict[str, Method] = {"module_generators": _module_generators}

QUERIES: dict[str, Method] = {
    "from_generators": lambda node: from_generators(len(node.payload[0][0]) - 1, *node.payload),
    "hull_points": _hull_points,
    "dilate": lambda node: dilation.dilate(*node.payload),
    "interior": lambda node: dilation.interior(node.payload),
    "vertices": lambda node: dilation.vertex_list(node.payload),
    "volume": lambda node: volume.volume(node.payload),
    "lattice_width": lambda node: lattice_width(node.payload),
    "facets": lambda node: faces.facets(node.payload),
    "equations": lambda node: faces.equations(node.payload),
    "f_vector": lambda node: faces.f_vector(node.payload),
    "recession_cone": lambda node: faces.recession_cone(node.payload),
    "rays": lambda node: faces.rays(*node.payload),
    "lines": lambda node: faces.lines(*node.payload),
    "modulo_lines": lambda node: faces.modulo_lines(*node.payload),
    "integer_hull": lambda node: lattice_hull.integer_hull(*node.payload),
    "relative_volume": lambda node: volume.relative_volume(*node.payload),
    "integral": lambda node: integrals.integral(*node.payload),
    "in_own_lattice": lambda node: frames.in_own_lattice(*node.payload),
    "h_star": _h_star,
    "is_normal_polytope": _is_normal_polytope,
}
