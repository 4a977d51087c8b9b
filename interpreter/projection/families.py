"""The points of a cell that have room for no move, found by subtracting whole families of moves.

Hilbert bases, test sets, neighbours and the best points of fibres are all of this kind. The moves that matter may be as
many as the entries are large, but only because they run along short vectors of their lattice. So the search takes a
least move that fits somewhere in a cell, adds to it all combinations of the vectors that are short beside it, and cuts
out the points with room for one of these: a projection whose fibres have only the dimension of the family.
A cell is done when an integer program finds no move for any of its points, so no choice bears on the answer.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from math import isqrt, prod
from typing import NamedTuple

from ..cells.cell import Cell
from ..control import Budget, checkpoint, record
from ..linear import Matrix, Vector, apply, compose, dot, identity, integer_kernel, negated
from ..polyhedra.enumeration import flat_directions, list_points
from ..polyhedra.integer_programming import integer_point
from ..polyhedra.linear_programming import ranges
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import generators
from .solvability import joint_system, trimmed, unsolvable

_LONG = 12  # moves in a row, from which on a family costs less than taking them one by one
_SAMPLE = 8
_STEPS_PER_CELL = 12  # times 2 for each variable of its integer program; a step is about a microsecond


class Moves(NamedTuple):
    """A point x has room for the move v in Z^rank if allowed(v) >= 0 and costs·v <= room(x).

    `room` and `allowed` are affine forms, and `costs` are linear ones. Each point has room for finitely many moves.
    """

    room: Matrix
    costs: Matrix
    allowed: Matrix = ()

    @property
    def rank(self) -> int:
        """The dimension of the lattice of moves."""
        return len(self.costs[0])

    def fitting(self, room: Iterable[int]) -> Matrix:
        """The polytope of the moves that fit into some room."""
        return (*self.allowed, *((have, *negated(cost)) for have, cost in zip(room, self.costs, strict=True)))

    def system(self, cell: Cell, start: Vector, steps: Matrix) -> Matrix:
        """Inequalities in the variables of a cell and j: the point has room for start + j·steps."""
        room, blank = compose(self.room, cell.mapping, cell.variables), (0,) * cell.variables
        forms = (*((0, *blank) for _ in self.allowed), *room)
        rows = self.fitting((0,) * len(room))
        return tuple(
            (form[0] + dot(row, (1, *start)), *form[1:], *(dot(row[1:], step) for step in steps))
            for form, row in zip(forms, rows, strict=True)
        )

    def whole_system(self, cell: Cell) -> Matrix:
        """The same for all moves."""
        return self.system(cell, (0,) * self.rank, identity(self.rank))


Task = tuple[Cell, tuple[Moves, ...]]
"""A cell in normal form, and the kinds of moves for which its points must have no room."""


class Search:
    """Finds the points without room for a move, as disjoint cells. When a budget runs out it can go on with another."""

    def __init__(self, tasks: Iterable[Task]) -> None:
        self.found: list[Cell] = []
        self.largest_family = 0  # roughly, in moves
        self._tasks = iter(tasks)
        self._pending: list[Task] = []

    def finished(self, budget: Budget) -> list[Cell]:
        """All the cells."""
        while self.advance(budget):
            pass
        return self.found

    def advance(self, budget: Budget) -> bool:
        """Works on one cell, or says that none is left."""
        checkpoint("families of moves", len(self.found))
        self._pending = self._pending or list(islice(self._tasks, 1))
        if not self._pending:
            return False
        cell, kinds = self._pending[-1]
        if kinds:
            budget.spend(_STEPS_PER_CELL << cell.variables + kinds[0].rank)
            parts = self._without_a_family(cell, kinds[0], budget)
            self._pending[-1:] = [(cell, kinds[1:])] if parts is None else [(part, kinds) for part in parts]
        else:
            self.found.append(self._pending.pop()[0])
        return True

    def _without_a_family(self, cell: Cell, moves: Moves, budget: Budget) -> list[Cell] | None:
        """The cell without some points that have room for one family; None if no point has room for any move."""
        room = compose(moves.room, cell.mapping, cell.variables)
        typical = _typical_room(cell, room, moves)

        def without(move: Vector) -> list[Cell]:
            steps, size = _family(moves, move, typical)
            self.largest_family = max(self.largest_family, size)
            record(families=1)
            return trimmed(cell, moves.system(cell, move, steps), budget)

        if (move := _least_move(moves, typical)) is not None and (parts := without(move)) != [cell]:
            return parts
        witness = integer_point(cell.variables + moves.rank, joint_system(cell, moves.whole_system(cell)))
        if witness is None:
            return None
        return without(_least_move(moves, apply(room, witness[: cell.variables])) or witness[cell.variables :])


def by_flatness(tasks: Iterable[Task], budget: Budget) -> list[Cell]:
    """The same points with all moves as one family. This is the paper's way, which is slow and provably polynomial."""
    found = []
    for cell, kinds in tasks:
        parts = [cell]
        for moves in kinds:
            parts = [rest for part in parts for rest in unsolvable(part, moves.whole_system(part), budget)]
        found += parts
    return found


def _typical_room(cell: Cell, room: Matrix, moves: Moves) -> Vector:
    """The room at the mean of the vertices, moved along the rays until it dwarfs the costs."""
    vertices, rays, _ = generators(Polyhedron(cell.variables, cell.inequalities))
    far = (_LONG * max(abs(entry) for cost in moves.costs for entry in cost)) ** 2
    return tuple(
        sum(dot(form, vertex) // vertex[0] for vertex in vertices) // len(vertices)
        + far * sum(dot(form[1:], ray) for ray in rays)
        for form in room
    )


def _shares(moves: Moves, move: Vector, room: Vector, whole: int) -> list[int]:
    """How much of each positive entry of the room a move takes, in parts of `whole`, rounded up; the greatest first."""
    taken = (-(-dot(cost, move) * whole // have) for cost, have in zip(moves.costs, room, strict=True) if have > 0)
    return sorted((0, *(share for share in taken if share > 0)), reverse=True)


def _least_move(moves: Moves, room: Vector) -> Vector | None:
    """A move that still fits when the room is shrunk about as far as can be. The digits of the factor are bisected."""
    whole = max(1, *room)
    best, low, high, tried = None, 0, whole, whole
    while True:
        shrunk = [have * tried // whole if have > 0 else have for have in room]
        if points := list_points(moves.rank, moves.fitting(shrunk), Budget(), _SAMPLE):
            (high, *_), best = min((_shares(moves, point, room, whole), point) for point in points)
        else:
            low = tried + 1
        if 0 < len(points) < _SAMPLE or 4 * high <= 5 * low:
            return best
        tried = min(high - 1, isqrt(max(low, 1) * high))


def _family(moves: Moves, move: Vector, room: Vector) -> tuple[Matrix, int]:
    """The directions, but never all, along which many moves cost at most twice what this one does; and how many do."""
    whole = max(1, *room)
    share = min(whole, _shares(moves, move, room, whole)[0])
    nearby = moves.fitting(
        max(dot(cost, move), 0) + max(have, 0) * share // whole + 1
        for cost, have in zip(moves.costs, room, strict=True)
    )
    forms = flat_directions(moves.rank, nearby)
    extremes = ranges(moves.rank, nearby, [(0, *form) for form in forms]) or []
    widths = [int((high or 0) - (low or 0)) for low, high in extremes]
    narrow = [form for form, width in zip(forms, widths, strict=True) if width < _LONG] or forms[:1]
    return integer_kernel(narrow, moves.rank), prod(width for width in widths[1:] if width >= _LONG)
