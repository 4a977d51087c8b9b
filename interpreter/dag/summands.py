"""Sees when the image of a set is a sum of sets, as `{ a + b for a in A for b in B }` is A + B."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ..linear import Matrix, Vector, compose, from_flint, identity_map, over_denominator, rank, to_flint
from ..polyhedra.polyhedron import Polyhedron
from . import leaves
from .node import Node

_MOST_SUMMANDS = 8


class Summand(NamedTuple):
    """The image of the intersection of some sets under an affine map that is one to one."""

    sets: list[Node]
    mapping: Matrix


def summands_of(source: Node, mapping: Matrix) -> list[Summand] | None:
    """Sets whose sum is the image, if the source is a product in some coordinates, and not one of polyhedra alone."""
    size = len(mapping)
    if source.operation not in ("product", "intersection") or not size or source.dimension % size:
        return None
    if not 2 <= (number := source.dimension // size) <= _MOST_SUMMANDS:
        return None
    if source.operation == "intersection":
        return _of_intersection(source, mapping, number) or _of_ordered_pairs(source, mapping)
    if any(child.dimension != size for child in source.children):
        return None
    return _summands([[child] for child in source.children], mapping)


def _of_intersection(source: Node, mapping: Matrix, number: int) -> list[Summand] | None:
    """The maps of its preimages are the new coordinates. One block may be left for a polyhedron alone."""
    size, blocks, shape = len(mapping), dict[Matrix, list[Node]](), Polyhedron(source.dimension)
    for child in source.children:
        if child.operation == "polyhedron":
            shape = child.payload
        elif child.operation == "preimage" and not child.payload[1] and len(child.payload[0]) == size:
            blocks.setdefault(child.payload[0], []).append(child.children[0])
        else:
            return None
    axes = identity_map(source.dimension)
    spare = [axes[start : start + size] for start in range(0, source.dimension, size)]
    for extra in [[]] if len(blocks) == number else [[block] for block in spare] * (len(blocks) == number - 1):
        if (inverse := _inverse([row for block in [*blocks, *extra] for row in block])) is not None:
            if (shapes := _factors(shape, inverse, size)) is None:
                continue
            groups = [[*sets, own] for sets, own in zip([*blocks.values(), []], shapes, strict=False)]
            return _summands(groups, compose(mapping, inverse, source.dimension))
    return None


def _of_ordered_pairs(source: Node, mapping: Matrix) -> list[Summand] | None:
    """The sums a + b with a <= b are all sums, if both numbers come from one set."""
    shapes = [child for child in source.children if child.operation == "polyhedron"]
    if source.dimension != 2 or len(shapes) != 1 or mapping[0][1] != mapping[0][2]:
        return None
    rows = tuple([row for row in shapes[0].payload.inequalities if row not in ((0, 1, -1), (0, -1, 1))])
    if len(rows) + 1 != len(shapes[0].payload.inequalities):
        return None
    unordered = leaves.polyhedron(replace(shapes[0].payload, inequalities=rows))
    children = tuple([unordered if child is shapes[0] else child for child in source.children])
    blocks = {child.payload[0] for child in children if child.operation == "preimage"}
    found = _of_intersection(replace(source, children=children), mapping, 2)
    return found if found and blocks == {((0, 1, 0),), ((0, 0, 1),)} and {*found[0].sets} == {*found[1].sets} else None


def _inverse(rows: list[Vector]) -> Matrix | None:
    """That of an affine map, if it has an integer one."""
    square = to_flint([(1, *[0] * len(rows)), *rows], len(rows) + 1)
    return from_flint(over_denominator(square.inv())[0])[1:] if abs(square.det()) == 1 else None


def _factors(shape: Polyhedron, inverse: Matrix, size: int) -> list[Node] | None:
    """A polyhedron for each block of the new coordinates, if no constraint joins two."""
    starts = range(1, shape.dimension + 1, size)
    rows: list[list[list[Vector]]] = [[[], [], []] for _ in starts]
    for kind, given in enumerate((shape.inequalities, shape.equations, shape.strict)):
        for row in compose(given, inverse, shape.dimension):
            touched = [index for index, start in enumerate(starts) if any(row[start : start + size])]
            if len(touched) != 1:
                return None
            rows[touched[0]][kind].append((row[0], *row[starts[touched[0]] :][:size]))
    return [leaves.polyhedron(Polyhedron(size, *map(tuple, kinds))) for kinds in rows]


def _summands(groups: list[list[Node]], mapping: Matrix) -> list[Summand] | None:
    size, found = len(mapping), []
    for index, sets in enumerate(groups):
        linear = [row[1 + index * size :][:size] for row in mapping]
        if rank(linear) < size:
            return None
        found.append(
            Summand(sets, tuple((0 if index else row[0], *own) for row, own in zip(mapping, linear, strict=True)))
        )
    return found
