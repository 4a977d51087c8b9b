"""Projection by the few differences between points of one fibre: the plain twin of shifts.hpp.

Two points of a piece with one value differ by a vector that the map sends to zero, and that changes no slack by more
than its range. Such vectors may span far less than the kernel: for a mixed-radix map on its box there is none but 0,
and for the cache lines of a flat array they lie on a line. The image is then the piece without a few shifts of itself.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import le

from ...control import Budget, BudgetSpentError
from ...linear import Matrix, Vector, compose, integer_kernel, negated, tightened, transposed
from ..counting.slicing import list_points
from .cell import Cell, box_bounds, native
from .cutting import partitioned
from .elimination import FEW_VALUES, fibre_lattice, slopes
from .normal_form import spans
from .points import is_bounded, may_have_point
from .slicing import thin_directions

_COMPARISONS_PER_STEP = 16  # of two vectors; to list a difference takes a step
_STEPS_PER_PAIR = 50  # of shifts: cutting out k of them leaves about k^2 parts to look at
_STEPS_PER_PAIR_OF_BOXES = 2  # which need no linear program
_MOST_DIFFERENCES = 100_000  # some tens of megabytes


@native
def differences(piece: Cell) -> Cell:
    """A symmetric cell in few variables that holds the difference of any two points with one value.

    The piece is in normal form, and has bounded fibres.
    """
    kernel = fibre_lattice(piece)
    mapping = _combining(kernel, piece.variables)
    changes = compose(piece.inequalities, mapping, len(kernel))
    rows = [
        (int(high - low), *side)
        for row, (low, high) in zip(changes, spans(piece, piece.inequalities), strict=True)
        if isinstance(high, int) and any(row[1:])
        for side in (row[1:], negated(row[1:]))
    ]
    body = Cell(len(kernel), tuple(map(tightened, rows)), mapping)
    while level := [
        form
        for form, _, values in thin_directions(body)
        if values <= FEW_VALUES and not may_have_point(body.variables, (*body.inequalities, (-1, *form)))
    ]:
        basis = integer_kernel(level, body.variables)
        inner, size = _combining(basis, body.variables), len(basis)
        body = Cell(
            size, tuple(map(tightened, compose(body.inequalities, inner, size))), compose(body.mapping, inner, size)
        )
    return body


def _combining(vectors: Matrix, width: int) -> Matrix:
    """The linear map that takes weights to their combination of the vectors."""
    return tuple((0, *row) for row in transposed(vectors, width))


@native
def first_points(piece: Cell, body: Cell, budget: Budget) -> list[Cell] | None:
    """Disjoint cells for the image of a piece, given its `differences`; None if those are too many for any budget.

    A point is the first of its fibre, in the lexicographic order of slacks or in its reverse, if no difference leads
    to an earlier one. A difference can be taken wherever the slacks reach what it takes from them.
    """
    if not body.variables:
        return [piece]
    if (weights := _few_moves(body, budget)) is None:
        return None
    changes = slopes(compose(piece.inequalities, body.mapping, body.variables), weights)
    zero = (0,) * len(piece.inequalities)
    senses = ([move for move in changes if move > zero], [move for move in changes if move < zero])
    needs = min((_least_needs(moves, budget) for moves in senses), key=_weight)
    price = _STEPS_PER_PAIR if box_bounds(piece) is None else _STEPS_PER_PAIR_OF_BOXES
    budget.spend(price * len(needs) * (len(needs) - 1))
    holes = [
        tuple((row[0] - amount, *row[1:]) for row, amount in zip(piece.inequalities, need, strict=True) if amount)
        for need in needs
    ]
    return partitioned(piece, holes)[1]


@native
def each_attempt(pieces: Sequence[Cell], steps: int, jobs: int) -> list[tuple[Cell, list[Cell] | None]]:
    """For each piece its differences, and its first points if so many steps find them. Python runs one thread."""
    return [_attempt(piece, Budget(steps)) for piece in pieces]


def _attempt(piece: Cell, budget: Budget) -> tuple[Cell, list[Cell] | None]:
    body = differences(piece)
    try:
        return body, first_points(piece, body, budget)
    except BudgetSpentError:
        return body, None


def _few_moves(body: Cell, budget: Budget) -> Matrix | None:
    """The weights of the differences that suffice: on a line the two shortest, else all."""
    if body.variables == 1:
        return (1,), (-1,)
    if not is_bounded(body.variables, body.inequalities):
        return None
    weights = list_points(body.variables, body.inequalities, budget, _MOST_DIFFERENCES + 1)
    return tuple(weights) if len(weights) <= _MOST_DIFFERENCES else None


def _least_needs(moves: list[Vector], budget: Budget) -> list[Vector]:
    """The least slacks from which one of the moves can be made."""
    needs: list[Vector] = []
    for need in sorted({tuple([max(-entry, 0) for entry in move]) for move in moves}):
        budget.spend(len(needs) // _COMPARISONS_PER_STEP)
        if not any(all(map(le, old, need)) for old in needs):
            needs.append(need)
    return needs


def _weight(needs: list[Vector]) -> tuple[int, int]:
    """How many walls the holes have, and how deep they lie."""
    return sum(len(need) - need.count(0) for need in needs), sum(map(sum, needs))
