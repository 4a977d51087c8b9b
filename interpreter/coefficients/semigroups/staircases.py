"""A Groebner basis at one huge t, whose moves are lifted to polynomials, and the boxes under those moves."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ...control import MICROSECOND, Budget, BudgetSpentError, charge
from ...kernel.completion.groebner import initial_ideal
from ...kernel.completion.staircase import staircase
from ...linear import Matrix, integer_kernel
from ..numbers.arithmetic import Row, at, dot, final_order, key
from ..numbers.classes import ZERO, Proof, ResidueClass
from ..numbers.lifting import lifted
from .blocks import Box


def groebner_basis(generators: Row, t: int, steps: int) -> Matrix | None:
    """The moves at t, for the order that prefers the first generator; None if they take too many steps."""
    try:
        moves = initial_ideal(integer_kernel([at(generators, t)], len(generators)), Budget(steps))
    except BudgetSpentError:
        return None
    charge(50 * MICROSECOND * len(moves) * len(generators))  # for what is done with them
    return moves


def lifted_moves(where: ResidueClass, generators: Row, vectors: Matrix, t: int) -> list[Row] | None:
    """Relations between the generators that are whole on the class, and are these vectors at t."""
    relations = []
    for vector in vectors:
        if (relation := lifted(vector, t)) is None or not dot(relation, generators).is_zero():
            return None
        relations.append(relation)
    where.settle_at_once(entry for relation in relations for entry in relation)
    return relations


def boxes_under(proof: Proof, generators: Row, moves: Sequence[Row]) -> list[Box] | None:
    """The points that no move applies to, as boxes that are not empty; None if they are infinitely many.

    Their shape depends only on the order of the entries in each coordinate. So the kernel finds it from their ranks.
    """
    if any(proof.sign(next(filter(None, move))) > 0 for move in moves):
        return None
    corners = [[entry if proof.weak_sign(entry) > 0 else ZERO for entry in move[1:]] for move in moves]
    size, levels, ranks = len(generators) - 1, [], []
    for axis in range(size):
        values = {key([corner[axis]]): corner[axis] for corner in [[ZERO] * size, *corners]}
        levels.append(sorted(values.values(), key=final_order))
        for low, high in pairwise(levels[-1]):
            proof.sign(high - low)
        ranks.append([levels[-1].index(corner[axis]) for corner in corners])
    boxes = []
    for first, last in staircase(tuple(zip(*ranks, strict=True)), size, Budget()) if size else [((), ())]:
        if len(ends := [level[k + 1] - 1 for level, k in zip(levels, last, strict=True) if k is not None]) < size:
            return None
        boxes.append(
            Box(generators[1:], tuple([level[k] for level, k in zip(levels, first, strict=True)]), tuple(ends))
        )
    return boxes
