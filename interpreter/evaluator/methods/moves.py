"""The methods for the moves of a lattice, and for factorisations."""

from __future__ import annotations

from ...algebra import factorisations, moves
from ...algebra.graver import lattice_graver_basis
from ...algebra.truncation import Truncation
from ...dag.node import Node
from ...linear import Matrix
from ...sets.leaves import Points
from . import Method


def _basis(node: Node) -> Matrix:
    """The payload starts with some rows, and with whether the lattice is their kernel or their span."""
    rows, is_kernel, *_ = node.payload
    return moves.kernel_basis(rows) if is_kernel else tuple(rows)


def _truncated(node: Node) -> Points:
    """The payload goes on with the costs, None for a Markov basis, and with a right side, or else a point."""
    (rows, is_kernel, costs, point), basis = node.payload, _basis(node)
    if is_kernel and (point := moves.some_solution(rows, point)) is None:
        return Points(node.dimension, ())
    below = Truncation(basis, point, rows if is_kernel else ())
    found = moves.markov_basis(basis, below) if costs is None else moves.groebner_basis(basis, costs, below)
    return Points(node.dimension, found)


METHODS: dict[str, Method] = {
    "moves_markov": lambda node: Points(node.dimension, moves.markov_basis(_basis(node))),
    "moves_groebner": lambda node: Points(node.dimension, moves.groebner_basis(_basis(node), node.payload[2])),
    "moves_truncated": _truncated,
    "moves_circuits": lambda node: Points(node.dimension, moves.circuits(_basis(node))),
    "moves_graver": lambda node: lattice_graver_basis(node.dimension, _basis(node)),
}

QUERIES: dict[str, Method] = {
    "moves_catenary_degree": lambda node: factorisations.catenary_degree(node.payload),
    "moves_elasticity": lambda node: factorisations.elasticity(node.payload),
}
