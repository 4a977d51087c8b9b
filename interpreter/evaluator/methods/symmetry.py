"""The methods for groups, and for the sets that they make."""

from __future__ import annotations

from ...dag.node import Node
from ...linear import Matrix
from ...planner.lowering.invariance import check_invariant
from ...planner.methods import orbits
from ...planner.orbit_sets import Orbit, Orbits
from ...planner.questions import Scope
from ...symmetry.polytopes import symmetries
from ...symmetry.structure import are_equal, order
from . import Method


def _invariance(node: Node, _: Orbits) -> bool:
    parameters, points = orbits.invariant(node.children[0])
    check_invariant(points, Scope(parameters, True, ()))
    return True


def _symmetries(node: Node) -> tuple[Matrix, tuple[Matrix, ...]]:
    group = symmetries(node.payload)
    return group.permutations, group.maps


METHODS: dict[str, Method] = {
    "symmetry_orbits": lambda node, _: Orbits(node),
    "symmetry_orbit": Orbit,
}

QUERIES: dict[str, Method] = {
    "symmetry_order": lambda node: order(node.payload),
    "symmetry_equal": lambda node: are_equal(*node.payload),
    "symmetry_generators": _symmetries,
    "symmetry_invariance": _invariance,
    "symmetry_sample": lambda node, _: orbits.drawn(node.children[0], node.payload),
}
