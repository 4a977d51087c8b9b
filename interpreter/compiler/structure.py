"""Recognises lattices, cones and semigroups by the way their nodes were built."""

from __future__ import annotations

from ..dag import build, leaves
from ..dag.node import Node
from ..linear import Matrix, dot, identity, integer_kernel, negated, reduced_basis, transposed
from ..polyhedra.polyhedron import Polyhedron
from .questions import ask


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


def cone_and_lattice(node: Node) -> tuple[Polyhedron, Matrix | None] | None:
    """A polyhedron and a basis of a lattice, None for Z^d, whose intersection is the set; None if it is not one."""
    shape, rest = _shape_and_rest(node)
    if leaves.is_everything(rest):
        return shape.payload, None
    basis = _lattice_basis(rest)
    return None if basis is None else (shape.payload, basis)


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


def _lattice_basis(node: Node) -> Matrix | None:
    operation, payload, dimension = node.operation, node.payload, node.dimension
    if operation == "lattice":
        return tuple(payload)
    if operation == "polyhedron":
        is_subspace = is_evident_semigroup(node) and not payload.inequalities
        return integer_kernel([row[1:] for row in payload.equations], dimension) if is_subspace else None
    found = [_lattice_basis(child) for child in node.children]
    bases = [basis for basis in found if basis is not None]
    if len(bases) < len(found) or not bases:
        return None
    if operation == "intersection":
        result = bases[0]
        for basis in bases[1:]:
            result = _mapped(
                transposed(result, dimension), _pulled_back(transposed(result, dimension), len(result), basis)
            )
        return result
    if operation == "sumset":
        return reduced_basis(bases[0] + bases[1])
    if operation == "product":
        rows, start = [], 0
        for child, basis in zip(node.children, bases, strict=True):
            rows += [(0,) * start + row + (0,) * (dimension - start - child.dimension) for row in basis]
            start += child.dimension
        return tuple(rows)
    if operation == "image" and not any(row[0] for row in payload):
        return _mapped(tuple(row[1:] for row in payload), bases[0])
    return _preimage_basis(node, bases[0]) if operation == "preimage" else None


def _preimage_basis(node: Node, target: Matrix) -> Matrix | None:
    """With its floors left free, a preimage grows to a lattice. It is that lattice if the floors lose no point."""
    mapping, floors = node.payload
    if any(row[0] for row in mapping):
        return None
    size = node.dimension + len(floors)
    lifted = _pulled_back(tuple(row[1:] for row in mapping), size, target)
    basis = _mapped(identity(size)[: node.dimension], lifted)
    is_exact = all(
        row[0] == 0 and dot(row[1:], point) == divisor * point[column]
        for column, (row, divisor) in enumerate(floors, node.dimension)
        for point in lifted
    )
    return basis if is_exact or ask("is_subset", leaves.lattice(node.dimension, basis), node) else None


def _mapped(matrix: Matrix, basis: Matrix) -> Matrix:
    return reduced_basis([[dot(row, vector) for row in matrix] for vector in basis])


def _pulled_back(matrix: Matrix, width: int, basis: Matrix) -> Matrix:
    """A basis of the x with matrix·x in a lattice."""
    system = [row + negated(column) for row, column in zip(matrix, transposed(basis, len(matrix)), strict=True)]
    return reduced_basis([solution[:width] for solution in integer_kernel(system, width + len(basis))])
