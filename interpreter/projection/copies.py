"""Shifted copies of one piece, as a stencil reads them, folded into a single piece.

Pieces with the same matrix differ in their constants. If those form a progression c, c + d, ..., c + n·d, the pieces
are the slices of one piece with a further variable in 0..n. A box of shifts is folded one side at a time. That pays
where elimination removes the new variable again, as it does when the copies overlap or touch.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from heapq import nsmallest
from itertools import pairwise

from ..cells.cell import Cell
from ..control import checkpoint
from ..linear import Matrix, Vector, minus, plus, unit
from .elimination import eliminated

_FEWEST_COPIES = 3  # two are united as quickly as they are folded, unless they are the last side of a box
_STEPS_TRIED = 6  # of the shortest differences; the sides of a box in space are among these


def folded(pieces: Iterable[Cell], fewest: int = _FEWEST_COPIES) -> list[Cell]:
    """Pieces with the same union. Those that stand for several are not in normal form."""
    kinds: defaultdict[tuple[int, int, Matrix], dict[Vector, Cell]] = defaultdict(dict)
    for piece in pieces:
        rows = (*piece.mapping, *sorted(piece.inequalities, key=_normal))
        kinds[piece.variables, len(piece.mapping), tuple(map(_normal, rows))][tuple([row[0] for row in rows])] = piece
    found: list[Cell] = []
    for (variables, dimension, normals), copies in kinds.items():
        found += _folded_copies(dimension, normals, copies) if len(copies) >= fewest and variables else copies.values()
    return found


def _normal(row: Vector) -> Vector:
    return row[1:]


def _folded_copies(dimension: int, normals: Matrix, copies: dict[Vector, Cell]) -> list[Cell]:
    """The same for pieces given by their constants: those of the map, then those of the inequalities."""
    checkpoint()
    step = _commonest_step(copies)
    runs = {}  # start -> further members
    for start in copies:
        if minus(start, step) not in copies:
            member, runs[start] = start, 0
            while (member := plus(member, step)) in copies:
                runs[start] += 1

    def piece_of(start: Vector) -> Cell:
        if not runs[start]:
            return copies[start]
        size = copies[start].variables + 1
        rows = tuple([(c, *normal, d) for c, normal, d in zip(start, normals, step, strict=True)])
        ends = unit(size + 1, size), (runs[start], *unit(size, size - 1, -1))
        return Cell(size, (*rows[dimension:], *ends), rows[:dimension])

    longest = max(runs, key=runs.__getitem__)
    one, whole = eliminated(copies[longest]), eliminated(piece_of(longest))
    if one is None or whole is None or whole.variables > one.variables:
        return list(copies.values())
    return folded(map(piece_of, runs), 2)


def _commonest_step(copies: dict[Vector, Cell]) -> Vector:
    """A short vector that leads from many of the copies to another."""
    first, *others = ordered = sorted(copies)
    steps = {minus(other, first) for other in others} | {minus(b, a) for a, b in pairwise(ordered)}
    shortest = nsmallest(_STEPS_TRIED, steps, key=lambda step: (sum(map(abs, step)), step))
    return max(shortest, key=lambda step: sum(plus(start, step) in copies for start in copies))
