"""Recognises lattices, cones and semigroups by the way their nodes were built.

A shifted lattice is given by the row (1, p) of one of its points and the rows (0, b) of a basis; with no rows if empty.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from ..linear import (
    Matrix,
    Rows,
    Vector,
    dot,
    from_flint,
    integer_kernel,
    matrix_product,
    nearest_representative,
    negated,
    plus,
    rank,
    reduced_basis,
    shift_map,
    to_flint,
    transposed,
    unit,
)
from ..polyhedra.polyhedron import Polyhedron
from . import build, leaves
from .asking import ask
from .node import Node


def is_evident_semigroup(node: Node) -> bool:
    """Whether a set holds 0 and is closed under addition by construction."""
    operation, payload = node.operation, node.payload
    if operation == "polyhedron":
        return not payload.strict and not any(row[0] for row in payload.inequalities + payload.equations)
    if operation in ("image", "preimage"):
        mapping, floors = payload if operation == "preimage" else (payload, ())
        return not floors and not any(row[0] for row in mapping) and is_evident_semigroup(node.children[0])
    if operation in ("intersection", "product", "sumset"):
        return all(map(is_evident_semigroup, node.children))
    return operation in ("semigroup", "lattice")


def is_pointed(shape: Polyhedron) -> bool:
    """Whether the constraints of a polyhedron leave no line."""
    return rank([row[1:] for row in shape.inequalities + shape.equations + shape.strict]) == shape.dimension


def spans(basis: Matrix, points: Matrix) -> bool:
    """Whether some points lie in the lattice of independent rows."""
    if not basis or not points:
        return not any(map(any, points))
    before, after = (from_flint(to_flint(reduced_basis(rows), len(basis[0])).hnf()) for rows in (basis, basis + points))
    return before == after


def cone_and_lattice(node: Node) -> tuple[Polyhedron, Matrix | None] | None:
    """A polyhedron and a basis of a lattice, None for Z^d, whose intersection is the set; None if it is not one."""
    shape, rest = _shape_and_rest(node)
    if leaves.is_everything(rest):
        return shape.payload, None
    lattice = _shifted_lattice(rest)
    return None if not lattice or any(lattice[0][1:]) else (shape.payload, tuple(row[1:] for row in lattice[1:]))


def cut_polyhedron(node: Node) -> tuple[Polyhedron, Matrix | None] | None:
    """A polyhedron and a shifted lattice that spans it, None for Z^d, whose intersection is the set; None if none."""
    shape, rest = _shape_and_rest(node)
    if leaves.is_everything(rest):
        return shape.payload, None
    if not (lattice := _shifted_lattice(rest)):
        return None if lattice is None else (leaves.empty(node.dimension).payload, None)
    span = integer_kernel(lattice, node.dimension + 1)
    return replace(shape.payload, equations=shape.payload.equations + span), lattice


def lattice_node(lattice: Matrix) -> Node:
    """The points of a shifted lattice that is not empty."""
    origin, *basis = (row[1:] for row in lattice)
    return build.image(leaves.lattice(len(origin), basis), shift_map(origin))


def _shape_and_rest(node: Node) -> tuple[Node, Node]:
    """A polyhedron and a set whose intersection is the node. Products, preimages and bijections keep intersections."""
    operation, dimension, everything = node.operation, node.dimension, leaves.everything(node.dimension)
    if operation == "polyhedron":
        return node, everything
    if operation in ("intersection", "product"):
        combine = build.intersection if operation == "intersection" else build.product
        shapes, rests = zip(*map(_shape_and_rest, node.children), strict=True)
        return combine(shapes), combine(rests)
    if operation == "preimage" and not node.payload[1]:
        shape, rest = (build.preimage(part, dimension, node.payload[0]) for part in _shape_and_rest(node.children[0]))
        return shape, rest
    if operation == "image":
        shape, rest = (build.image(part, node.payload) for part in _shape_and_rest(node.children[0]))
        if shape.operation == "polyhedron":  # only a signed permutation gives one
            return shape, rest
    return everything, node


@lru_cache(maxsize=16)
def _shifted_lattice(node: Node) -> Matrix | None:
    operation, payload, size = node.operation, node.payload, node.dimension + 1
    if operation == "lattice":
        return (unit(size, 0), *((0, *row) for row in payload))
    if operation == "polyhedron":
        return (
            None if payload.inequalities or payload.strict else _at_height_one(integer_kernel(payload.equations, size))
        )
    if _is_congruence(node):
        return _congruent_points([node])
    if operation not in ("intersection", "sumset", "product", "image", "preimage"):
        return None
    congruences = [child for child in node.children if _is_congruence(child)] if operation == "intersection" else []
    found = [_shifted_lattice(child) for child in node.children if child not in congruences]
    found += [_congruent_points(congruences)] if congruences else []
    parts = [part for part in found if part]
    if len(parts) < len(found):
        return None if None in found else ()
    if operation == "intersection":
        result = parts[0]
        for part in parts[1:]:
            result = result and _at_height_one(matrix_product(_pulled_back(transposed(result, size), part), result))
        return result
    if operation == "image":
        return _at_height_one([(row[0], *(dot(form, row) for form in payload)) for row in parts[0]])
    if operation == "preimage":
        return _preimage_lattice(node, parts[0])
    return _sum(_side_by_side(parts, size) if operation == "product" else parts, size)


def _side_by_side(parts: list[Matrix], size: int) -> list[Matrix]:
    """Shifted lattices, each moved to coordinates of its own."""
    moved, start = [], 1
    for part in parts:
        end = start + len(part[0]) - 1
        moved.append(tuple((row[0], *(0,) * (start - 1), *row[1:], *(0,) * (size - end)) for row in part))
        start = end
    return moved


def _sum(parts: list[Matrix], size: int) -> Matrix:
    origin = unit(size, 0)
    for part in parts:
        origin = plus(origin, (0, *part[0][1:]))
    return _at_height_one([origin, *(row for part in parts for row in part[1:])])


def _is_congruence(node: Node) -> bool:
    """Whether a set is given by equations in the coordinates and in floors."""
    if node.operation != "preimage" or (target := node.children[0]).operation != "polyhedron":
        return False
    return not target.payload.inequalities and not target.payload.strict


def _congruent_points(congruences: list[Node]) -> Matrix | None:
    """Their intersection, from one system of equations in which each has its own columns for its floors."""
    size = congruences[0].dimension + 1
    equations: list[Vector] = []
    floors: list[tuple[Vector, int]] = []
    for node in congruences:
        (mapping, own), gap = node.payload, (0,) * len(floors)
        rows = matrix_product(node.children[0].payload.equations, (unit(size + len(own), 0), *mapping))
        equations += [row[:size] + gap + row[size:] for row in rows]
        floors += [(row[:size] + gap + row[size:], divisor) for row, divisor in own]
    width = size + len(floors)
    lifted = integer_kernel([row + (0,) * (width - len(row)) for row in equations], width)
    return _without_floors(lifted, floors, congruences)


def _preimage_lattice(node: Node, target: Matrix) -> Matrix | None:
    mapping, floors = node.payload
    return _without_floors(_pulled_back((unit(node.dimension + len(floors) + 1, 0), *mapping), target), floors, [node])


def _without_floors(free: Matrix, floors: Sequence[tuple[Vector, int]], sets: list[Node]) -> Matrix | None:
    """With the floors left free, some sets meet in a shifted lattice. They meet in that if the floors lose no point."""
    size, lifted = sets[0].dimension + 1, _at_height_one(free)
    lattice = _at_height_one([row[:size] for row in lifted])
    is_exact = all(
        0 <= dot(row, vector) - divisor * vector[column] <= (divisor - 1) * vector[0]
        for column, (row, divisor) in enumerate(floors, size)
        for vector in lifted
    )
    return lattice if is_exact or all(ask("is_subset", lattice_node(lattice), node) for node in sets) else None


def _pulled_back(matrix: Matrix, basis: Matrix) -> Matrix:
    """A basis of the x with matrix·x in a lattice."""
    width = len(matrix[0])
    system = [row + negated(column) for row, column in zip(matrix, transposed(basis, len(matrix)), strict=True)]
    return reduced_basis([solution[:width] for solution in integer_kernel(system, width + len(basis))])


def _at_height_one(vectors: Rows) -> Matrix:
    """The shifted lattice of the integer combinations whose first entry is 1. Its point is the origin if it can be."""
    origin, *others = from_flint(to_flint(vectors, len(vectors[0])).hnf()) if vectors else [(0,)]
    basis = reduced_basis(others)
    return (nearest_representative(origin, basis), *basis) if origin[0] == 1 else ()
