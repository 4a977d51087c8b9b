"""The recognition of lattices and cones, which the planner shares."""

from ..dag.structure import cone_and_lattice, cut_polyhedron, is_evident_semigroup, lattice_node

__all__ = ["cone_and_lattice", "cut_polyhedron", "is_evident_semigroup", "lattice_node"]
