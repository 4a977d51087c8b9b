"""Between a set and its two parts, where it has them: a polyhedron, and the shifted lattice that cuts it."""

from __future__ import annotations

from ..dag import build, leaves, structure
from ..dag.asking import ask
from ..dag.node import Node
from ..linear import Matrix
from ..polyhedra.polyhedron import Polyhedron
from . import expect
from .values import SetValue, Value


def parts(value: Value, role: str, remedy: str | None = None) -> tuple[Polyhedron, Matrix | None]:
    """The shape of a polyhedron and its lattice, which is None for Z^d."""
    node = expect.known_set(value, role).node
    may_be_cut = node.operation != "polyhedron" or leaves.is_plainly_empty(node)
    return (structure.cut_polyhedron(node) if may_be_cut else None) or (expect.shape(value, role, remedy), None)


def assembled(shape: Polyhedron, lattice: Matrix | None, like: SetValue) -> SetValue:
    """The points of a lattice in a polyhedron. They are matrices if those of another set of that dimension are."""
    node, columns = leaves.polyhedron(shape), like.columns if like.dimension == shape.dimension else None
    if lattice is None or leaves.is_plainly_empty(node):
        return SetValue(node, is_polyhedron=True, columns=columns, fits_any_dimension=like.fits_any_dimension)
    return SetValue(build.intersection([node, structure.lattice_node(lattice)]), columns=columns)


def in_own_lattice(value: Value, role: str) -> Node:
    """A polyhedron in Z^k whose multiples have as many points as those of the value."""
    remedy = "for any family of sets write `formula(count(S(t)) for t in N)`, and `gf` of that for its series"
    shape, lattice = parts(value, role, remedy)
    return leaves.polyhedron(ask("in_own_lattice", payload=(shape, lattice))) if lattice else leaves.polyhedron(shape)
