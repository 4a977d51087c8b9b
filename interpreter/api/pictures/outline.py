"""The edges of a polyhedron, as far as a picture shows them."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from ...linear import dot, rank, unit
from ...polyhedra.polyhedron import Polyhedron
from ...polyhedra.vertices import generators
from .picture import Window


class Edge(NamedTuple):
    """A segment. It is open if it lies on a strict side."""

    ends: tuple[tuple[Fraction, ...], ...]
    is_open: bool


def edges(shape: Polyhedron, window: Window) -> Iterator[Edge]:
    """The edges of the closure, cut off one step outside a window.

    Two vertices of the cut polytope span an edge of the polyhedron if its own rows that are tight at both have rank
    d - 1.
    """
    size = shape.dimension
    frame = [(1 - low, *unit(size, index)) for index, (low, _) in enumerate(window)]
    frame += [(1 + high, *unit(size, index, -1)) for index, (_, high) in enumerate(window)]
    sides = shape.inequalities + shape.strict
    vertices = generators(Polyhedron(size, (*sides, *frame), shape.equations)).vertices
    tight = {vertex: {row for row in sides if dot(row, vertex) == 0} for vertex in vertices}
    for pair in combinations(vertices, 2):
        common = tight[pair[0]] & tight[pair[1]]
        if rank([row[1:] for row in (*common, *shape.equations)]) == size - 1:
            ends = tuple(tuple(Fraction(entry, vertex[0]) for entry in vertex[1:]) for vertex in pair)
            yield Edge(ends, not common.isdisjoint(shape.strict))
