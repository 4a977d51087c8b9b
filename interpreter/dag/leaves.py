"""The set nodes without children, each in one normal form."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import groupby
from operator import le, lt, ne

from ..linear import Matrix, Vector, negated, primitive, reduced_basis, unit
from ..polyhedra.polyhedron import Polyhedron
from .node import Node, interned


def polyhedron(shape: Polyhedron) -> Node:
    """The lattice points of a polyhedron. Constraints are scaled and sorted but never rounded, so the shape stays."""
    dimension = shape.dimension
    for rows, is_false in ((shape.inequalities, lt), (shape.equations, ne), (shape.strict, le)):
        for row in rows:
            if is_false(row[0], 0) and not any(row[1:]):
                return empty(dimension)
    equations = [max(row, negated(row)) for row in shape.equations]
    normal = Polyhedron(dimension, _normal(shape.inequalities), _normal(equations), _normal(shape.strict))
    return interned("polyhedron", (), normal, dimension)


def _normal(rows: Sequence[Vector]) -> Matrix:
    ordered = sorted([tuple(row) if 1 in row else primitive(row) for row in rows if any(row[1:])])
    return tuple([row for row, _ in groupby(ordered)])  # a set would hash long rows, which takes longer


def empty(dimension: int) -> Node:
    """The polyhedron without points."""
    return interned("polyhedron", (), Polyhedron(dimension, (unit(dimension + 1, 0, -1),)), dimension)


@cache
def everything(dimension: int) -> Node:
    """Z^dimension."""
    return polyhedron(Polyhedron(dimension))


def is_plainly_empty(node: Node) -> bool:
    """Whether a node is `empty`. Other nodes may turn out to have no points too."""
    return node.operation == "polyhedron" and any(not any(row[1:]) for row in node.payload.inequalities[:1])


def is_everything(node: Node) -> bool:
    """Whether a node is `everything`."""
    return node.operation == "polyhedron" and node.payload == everything(node.dimension).payload


def points(dimension: int, members: Iterable[Vector]) -> Node:
    """A finite set. Its payload is in lexicographic order."""
    listed = tuple(sorted(set(members)))
    return interned("points", (), listed, dimension) if listed else empty(dimension)


def semigroup(dimension: int, generators: Iterable[Vector]) -> Node:
    """The sums of generators, the empty sum included."""
    return interned("semigroup", (), tuple(sorted(set(filter(any, generators)))), dimension)


def lattice(dimension: int, generators: Iterable[Vector]) -> Node:
    """The integer combinations of generators. Its payload is a basis."""
    return interned("lattice", (), reduced_basis(sorted(set(generators))), dimension)
