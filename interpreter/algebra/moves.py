"""Markov bases, Groebner bases and circuits of a lattice L, given by independent rows.

A fibre is the part of a coset of L in N^n. A move v takes its point x to x - v, if that is in N^n too.
"""

from __future__ import annotations

from ..control import Budget, record
from ..errors import InputError, LimitError
from ..kernel.completion.buchberger import Limits, complete, minimal_moves
from ..kernel.completion.positive_circuits import conic_combination, positive_grading
from ..kernel.completion.project_and_lift import connecting_moves
from ..kernel.hilbert.circuits import all_circuits
from ..limits import MAX_LIST_LENGTH
from ..linear import (
    Matrix,
    Vector,
    integer_kernel,
    matrix_product,
    nearest_representative,
    negated,
    primitive,
    reduced_basis,
    reducing_transform,
    scaled_coordinates,
    solve_equations,
    to_flint,
    transposed,
    unimodular_inverse,
    unit,
)
from ..polyhedra.linear_programming import is_feasible
from .truncation import Truncation


def kernel_basis(matrix: Matrix) -> Matrix:
    """A basis of the integer kernel. If the echelon form is whole, as for most tables, it is read off that."""
    width = len(matrix[0])
    echelon, scale, rank = to_flint(matrix, width).rref()
    if abs(scale) != 1:
        return integer_kernel(matrix, width)
    pivots: list[int] = []
    basis = []
    for j in range(width):
        if len(pivots) < rank and echelon[len(pivots), j]:
            pivots.append(j)
            continue
        vector = list(unit(width, j, int(scale)))
        for i, pivot in enumerate(pivots):
            vector[pivot] = -int(echelon[i, j])
        basis.append(tuple(vector))
    return tuple(basis)


def some_solution(matrix: Matrix, side: Vector) -> Vector | None:
    """An integer x with matrix·x = side, or None. It too is read off a whole echelon form."""
    width = len(matrix[0])
    echelon, scale, rank = to_flint([(*row, b) for row, b in zip(matrix, side, strict=True)], width + 1).rref()
    if abs(scale) != 1:
        solved = solve_equations([(-b, *row) for row, b in zip(matrix, side, strict=True)], width)
        return None if solved is None else tuple(row[0] for row in solved[1])
    point, i = [0] * width, 0
    for j in range(width):
        if i < rank and echelon[i, j]:
            point[j], i = int(echelon[i, width] * scale), i + 1
    return tuple(point) if i == rank else None


def markov_basis(basis: Matrix, below: Truncation | None = None) -> Matrix:
    """As few moves as can connect every fibre, or those below one. Of v and -v the greater is given."""
    if not basis:
        return ()
    grading = positive_grading(basis)
    limits = below.limits(grading) if below and all(grading) else ()
    moves = _generators(basis, grading, minimal=True, limits=limits)
    return tuple([max(move, negated(move)) for move in moves if not below or below.needs(move)])


def groebner_basis(basis: Matrix, costs: Matrix, below: Truncation | None = None) -> Matrix:
    """The reduced Groebner basis for the order by the costs, then by the sum, and then by a greater last entry."""
    if not basis:
        return ()
    size, grading = len(basis[0]), positive_grading(basis)
    if not all(grading):
        _require_minima(basis, costs)
    # Completion breaks ties by the first entry, so the coordinates go in backwards.
    limits = below.limits(grading) if below and all(grading) else ()
    moves = _mirrored(_generators(basis, grading, minimal=False, limits=limits))
    limits = tuple((row[0], *row[:0:-1]) for row in limits)
    bounded = [j for j, weight in enumerate(reversed(grading)) if weight]
    weights = tuple(weight or 1 for weight in reversed(grading))
    found = complete(moves, range(size), bounded, weights, Budget(), (*_mirrored(costs), (1,) * size), limits)
    record(test_vectors=len(found))
    return tuple(filter(below.needs, _mirrored(found))) if below else _mirrored(found)


def circuits(basis: Matrix) -> Matrix:
    """The vectors of minimal support that are no multiple of another, with both signs."""
    if (found := all_circuits(basis, Budget()) if basis else ()) is None:
        raise LimitError(f"there are more circuits than the limit of {MAX_LIST_LENGTH} vectors")
    return found


def _mirrored(rows: Matrix) -> Matrix:
    return tuple([row[::-1] for row in rows])


def _generators(basis: Matrix, grading: Vector, minimal: bool, limits: Limits = ()) -> Matrix:
    """Moves that connect every fibre (Charalambous, Thoma and Vladoiu, 2017).

    Where the grading is 0, a vector >= 0 of the lattice makes room for any move. So it is enough to connect the fibres
    of the projection to the other coordinates, and to add a basis, with that vector in it, of the projection's kernel.
    """
    if all(grading):
        moves = connecting_moves(basis, grading, limits)
        return minimal_moves(moves, grading, Budget(), limits=limits) if minimal else moves

    def projected(rows: Matrix) -> Matrix:
        return tuple(tuple(entry for entry, weight in zip(row, grading, strict=True) if weight) for row in rows)

    basis = matrix_product(reducing_transform(projected(basis)), basis)
    rank = sum(not any(row) for row in projected(basis))
    unseen, seen = reduced_basis(basis[:rank]), basis[rank:]
    lifted: Matrix = ()
    if seen:
        moves = _generators(projected(seen), projected((grading,))[0], minimal)
        lifted = matrix_product(scaled_coordinates(moves, projected(seen)), seen)
    room = _basis_with_a_positive_vector(unseen, tuple(int(not weight) for weight in grading))
    return (*room, *(nearest_representative(move, unseen) for move in lifted))


def _basis_with_a_positive_vector(basis: Matrix, support: Vector) -> Matrix:
    """Another basis of a lattice, one vector of which is positive on the support. There must be such a vector."""
    size, rank = len(support), len(basis)
    sides = [*basis, *map(negated, basis), *(unit(size, j, -1) for j in range(size))]
    _, weights = conic_combination(support, dict(enumerate(sides))) or (0, {})
    positive = primitive([weights.get(i, 0) - weights.get(rank + i, 0) for i in range(rank)])
    change = transposed(unimodular_inverse(reducing_transform([[entry] for entry in positive])), rank)
    return (*reduced_basis(matrix_product(change[:-1], basis)), *matrix_product([positive], basis))


def _require_minima(basis: Matrix, costs: Matrix) -> None:
    """No vector >= 0 of the lattice may lower a cost without raising an earlier one."""
    rows = [(0, *column) for column in transposed(basis, len(basis[0]))]
    for cost in matrix_product(costs, transposed(basis, len(basis[0]))):
        if is_feasible(len(basis), [*rows, (-1, *negated(cost))]):
            raise InputError(
                "this cost has no minimum: it falls without end along a move that has no negative entry",
                "give a cost without negative entries, or add a row that bounds the variables",
            )
        rows.append((0, *negated(cost)))
