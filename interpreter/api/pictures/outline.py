"""The edges of a polyhedron, as far as a picture shows them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from ...linear import Vector, dot, rank, unit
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
    size, sides, vertices = shape.dimension, shape.inequalities + shape.strict, _corners(shape, window)
    tight = {vertex: {row for row in sides if dot(row, vertex) == 0} for vertex in vertices}
    for pair in combinations(vertices, 2):
        common = tight[pair[0]] & tight[pair[1]]
        if rank([row[1:] for row in (*common, *shape.equations)]) == size - 1:
            yield Edge(tuple(map(_point, pair)), not common.isdisjoint(shape.strict))


def polygon(shape: Polyhedron, window: Window) -> list[tuple[Fraction, ...]]:
    """The corners of a plane polyhedron that is cut off in the same way: along its lower side, and back."""
    corners = sorted(map(_point, _corners(shape, window)))
    (left, low), (right, high) = corners[0], corners[-1]
    upper = [(x, y) for x, y in corners if (y - low) * (right - left) > (high - low) * (x - left)]
    return [*(corner for corner in corners if corner not in upper), *reversed(upper)]


def _corners(shape: Polyhedron, window: Window) -> Sequence[Vector]:
    size = shape.dimension
    frame = [(1 - low, *unit(size, index)) for index, (low, _) in enumerate(window)]
    frame += [(1 + high, *unit(size, index, -1)) for index, (_, high) in enumerate(window)]
    return generators(Polyhedron(size, (*shape.inequalities, *shape.strict, *frame), shape.equations)).vertices


def _point(vertex: Vector) -> tuple[Fraction, ...]:
    return tuple(Fraction(entry, vertex[0]) for entry in vertex[1:])
