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
from math import isqrt, lcm, prod
from typing import NamedTuple

from ..cells.cell import Cell
from ..control import Budget, checkpoint, record
from ..linear import Matrix, Vector, apply, compose, dot, integer_kernel, negated, scaled, transposed
from ..polyhedra.enumeration import flat_directions, list_points
from ..polyhedra.integer_programming import integer_point
from ..polyhedra.linear_programming import ranges
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import generators
from .solvability import joint_system, trimmed, unsolvable

_LONG = 12  # moves in a row, from which on a family costs less than taking them one by one
_SAMPLE = 8
_MOST_EARNED = 4 * 10**7
_STEPS_PER_CELL = 6  # times 2 for each variable of its integer program; a step is about a microsecond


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

    def system(self, cell: Cell) -> Matrix:
        """Inequalities in the variables of a cell and v: the point has room for the move v."""
        room, blank = compose(self.room, cell.mapping, cell.variables), (0,) * cell.variables
        allowed = ((row[0], *blank, *row[1:]) for row in self.allowed)
        return (*allowed, *(form + negated(cost) for form, cost in zip(room, self.costs, strict=True)))

    def along(self, start: Vector, steps: Matrix) -> Moves:
        """The moves start + j·steps, by their j."""
        family = transposed((start, *steps), self.rank)
        costs = compose([(0, *cost) for cost in self.costs], family, len(steps))
        room = tuple((form[0] - cost[0], *form[1:]) for form, cost in zip(self.room, costs, strict=True))
        return Moves(room, tuple(cost[1:] for cost in costs), compose(self.allowed, family, len(steps)))


Task = tuple[Cell, tuple[Moves, ...]]
"""A cell in normal form, and the kinds of moves for which its points must have no room."""


class Search:
    """Finds the points without room for a move, as disjoint cells. When a budget runs out it can go on with another.

    Its rivals list the moves, at `steps_per_move` each. So a large family earns it those steps, up to a limit.
    """

    def __init__(self, tasks: Iterable[Task], steps_per_move: int) -> None:
        self._found: list[Cell] = []
        self._tasks = iter(tasks)
        self._pending: list[Task] = []
        self._steps_per_move = steps_per_move
        self._earned = 0

    def finished(self, budget: Budget) -> list[Cell]:
        """All the cells."""
        while self._has_work():
            cell, kinds = task = self._pending[-1]
            checkpoint("families of moves", len(self._found))
            budget.spend(_STEPS_PER_CELL << cell.variables + kinds[0].rank)
            rest = self._without_a_family(cell, kinds, budget)
            if self._pending[-1:] == [task]:  # or a rival, during its turn, has asked this same search
                self._pending[-1:] = rest or []
                if rest is None:
                    self._keep(cell, budget)
        return list(self._found)

    def _has_work(self) -> bool:
        self._pending = self._pending or list(islice(self._tasks, 1))
        return bool(self._pending)

    def _keep(self, cell: Cell, budget: Budget) -> None:
        self._found.append(cell)

    def _earn(self, moves: int, budget: Budget) -> None:
        if (steps := min(moves * self._steps_per_move, _MOST_EARNED)) > self._earned:
            budget.spend(self._earned - steps)
            self._earned = steps

    def _without_a_family(self, cell: Cell, kinds: tuple[Moves, ...], budget: Budget) -> list[Task] | None:
        """The cell without some points that have room for one family; None if no point has room for any move.

        A move for its middle cuts best, and needs only small integer programs.
        """
        middle = _Middle(cell)

        def without(moves: Moves, move: Vector, typical: Vector) -> list[Cell]:
            steps, size = _family(moves, move, typical)
            self._earn(size, budget)
            record(families=1)
            return trimmed(cell, moves.along(move, steps).system(cell), budget)

        typical = middle.room(kinds[0])
        if (move := _least_move(kinds[0], typical)) and (parts := without(kinds[0], move, typical)) != [cell]:
            return [(part, kinds) for part in parts]
        for done, moves in enumerate(kinds):
            if witness := integer_point(cell.variables + moves.rank, joint_system(cell, moves.system(cell))):
                point, move = apply(cell.mapping, witness[: cell.variables]), witness[cell.variables :]
                parts = without(moves, _least_move(moves, apply(moves.room, point)) or move, middle.room(moves))
                return [(part, kinds[done:]) for part in parts]
        return None


def by_flatness(tasks: Iterable[Task], budget: Budget) -> list[Cell]:
    """The same points with all moves as one family. This is the paper's way, which is slow and provably polynomial."""
    found = []
    for cell, kinds in tasks:
        parts = [cell]
        for moves in kinds:
            parts = [rest for part in parts for rest in unsolvable(part, moves.system(part), budget)]
        found += parts
    return found


class _Middle:
    """A point well inside a cell: the mean of its vertices, moved far along its rays."""

    def __init__(self, cell: Cell) -> None:
        vertices, rays, _ = generators(Polyhedron(cell.variables, cell.inequalities))
        common = lcm(*(vertex[0] for vertex in vertices))
        self._cell = cell
        self._mean = tuple(map(sum, zip(*(scaled(common // v[0], v) for v in vertices), strict=True)))
        self._outward = (0, *map(sum, zip(*rays, strict=True)))

    def room(self, moves: Moves) -> Vector:
        """The room there, rounded down. Where it has no bound it dwarfs the costs."""
        far = (_LONG * max(abs(entry) for cost in moves.costs for entry in cost)) ** 2
        forms = compose(moves.room, self._cell.mapping, self._cell.variables)
        return tuple([dot(form, self._mean) // self._mean[0] + far * dot(form, self._outward) for form in forms])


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
