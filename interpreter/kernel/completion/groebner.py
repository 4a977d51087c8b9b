"""Groebner bases of lattices, by project-and-lift (Hemmecke and Malkin, 2009).

A fibre is the part of a coset of the lattice on which some coordinates, the constrained ones, are non-negative. With
as many constraints as the rank, a basis and one positive vector connect every fibre. A Groebner basis for an order that
maximises one more coordinate never lowers it, so it connects the fibres with that coordinate constrained too.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from ...control import Budget, record
from ...linear import Matrix, Vector, dot, minus, primitive, reducing_transform, scaled, to_flint, transposed
from .buchberger import complete
from .positive_circuits import positive_circuits

_WEIGHT_RESOLUTION = 16
_FAR = 8
_GAP = 1000


def initial_ideal(basis: Matrix, budget: Budget) -> Matrix:
    """The reduced Groebner basis, sorted, of the lattice L with this basis, which meets N^m only in 0.

    Each vector v has its first non-zero entry negative, and s in N^m is the lexicographically greatest point of
    (s + L) ∩ N^m exactly when no v has s >= max(v, 0). A step of the budget is about a microsecond of the kernel.
    """
    if not basis:
        return ()
    size = len(basis[0])
    columns = transposed(basis, size)
    circuits = positive_circuits(basis)
    weights = _weights(circuits, size)
    spanning = [j for circuit in circuits for j in circuit]
    others = [j for j in range(size) if j not in spanning]
    constrained = [j for circuit in circuits for j in list(circuit)[1:]]
    moves = _connecting_moves(basis, constrained, spanning, weights)
    shortcuts = _sign_changes(moves[:-1], weights) + _short_moves(moves[:-1], weights, budget)
    bounded: list[int] = []
    order: list[int] = []
    for lifted, *partners in [*map(list, circuits), *([j] for j in others)]:
        if any(columns[lifted]) and primitive(columns[lifted]) not in [primitive(columns[j]) for j in constrained]:
            order = [lifted, *(j for j in (spanning + others if partners else range(size)) if j != lifted)]
            moves = _complete_in_order(moves + shortcuts, order, constrained, bounded, weights, budget)
        constrained.append(lifted)
        bounded += [lifted, *partners]
    if size > len(basis) + 1 or order != list(range(size)):
        moves = complete(moves + shortcuts, range(size), range(size), weights, budget)
    record(test_vectors=len(moves))
    return moves


def _weights(circuits: list[dict[int, int]], size: int) -> Vector:
    """Scales that make the coordinates of each circuit comparable."""
    weights = [_WEIGHT_RESOLUTION] * size
    for circuit in circuits:
        for j, weight in circuit.items():
            weights[j] = _WEIGHT_RESOLUTION * weight // min(circuit.values())
    return tuple(weights)


def _connecting_moves(basis: Matrix, constrained: Sequence[int], measured: Sequence[int], weights: Vector) -> Matrix:
    """A reduced basis, and a short vector that is positive on the constrained coordinates, which are independent."""
    columns = transposed(basis, len(weights))
    transform = reducing_transform([[weights[j] * row[j] for j in measured] for row in basis])
    basis = tuple(tuple(dot(row, column) for column in columns) for row in transform)
    columns = transposed(basis, len(weights))
    square = [columns[j] for j in constrained]
    beyond_rounding = [[sum(map(abs, column)) // 2 + 1] for column in square]
    exact = to_flint(square, len(basis)).solve(to_flint(beyond_rounding, 1))
    rounded = [int((2 * entry.p + entry.q) // (2 * entry.q)) for entry in exact.entries()]
    return (*basis, tuple(dot(rounded, column) for column in columns))


def _sign_changes(basis: Matrix, weights: Vector) -> Matrix:
    """Where a line v + j·u of a skewed reduced basis changes sign while it is still about as short as v.

    Completion would walk there one u at a time.
    """
    found = []
    for u, v in combinations(basis, 2):
        for times in {b // a for a, b in zip(u, v, strict=True) if a and abs(b) > _FAR * abs(a)}:
            if abs(times) * dot(weights, map(abs, u)) <= _FAR * dot(weights, map(abs, v)):
                found += [minus(v, scaled(times, u)), minus(v, scaled(times + 1, u))]
    return tuple(found)


def _short_moves(basis: Matrix, weights: Vector, budget: Budget) -> Matrix:
    """The Groebner basis of the first vectors of a reduced basis, if the next one is far longer than all of them.

    Completion would find these moves only after it had worn a long vector down by one short one at a time.
    """
    lengths = [dot(weights, map(abs, vector)) for vector in basis]
    gaps = [k for k in range(2, len(basis)) if lengths[k] > _GAP * max(lengths[:k])]
    return initial_ideal(basis[: gaps[-1]], budget) if gaps else ()


def _complete_in_order(
    moves: Matrix, order: list[int], constrained: list[int], bounded: list[int], weights: Vector, budget: Budget
) -> Matrix:
    """The Groebner basis for the order that maximises the coordinates in the sequence given."""
    position = sorted(range(len(order)), key=order.__getitem__)
    completed = complete(
        tuple(tuple([move[j] for j in order]) for move in moves),
        [position[j] for j in constrained],
        [position[j] for j in bounded],
        tuple(weights[j] for j in order),
        budget,
    )
    return tuple(tuple([move[k] for k in position]) for move in completed)
