"""The union of several projections by one decision tree, which keeps only what is still uncovered.

Projecting each piece and uniting the cells costs a fibre product for each pair of them, even if a few points are all
that the first piece leaves. Here each uncovered cell asks an integer program for a point that some piece covers. With
its narrow variables held at that witness the piece is nearly a cone, and is cut out. What is left soon thins to lines
and points, on which the same questions are small.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from math import inf
from typing import TypeVar

from ..cells.cell import Cell
from ..cells.geometry import Bounds, cell_rays, restricted
from ..cells.joins import product
from ..cells.normal_form import CellSum, add_cells, box_cell, extent, holds, normalised, position, pruned, universe
from ..control import MICROSECOND, MILLISECOND, Budget, BudgetSpentError, checkpoint, settings
from ..kernel.cells.slicing import slices, thin_directions
from ..linear import Matrix, dot, identity_map, minus, negated, rank, unit
from ..polyhedra.integer_programming import integer_point
from ..race import Steady, UnsuitedError, counted, race, resumed
from .elimination import eliminated
from .solvability import trimmed

Answer = TypeVar("Answer")

_NAME = "remainders: what one piece leaves uncovered is small"
_NARROW = 16  # values of a form, up to which an uncovered cell is sliced along it, and a piece is held at a witness
_SMALL_ENTRY = 1000  # beyond this, the residue classes of a remainder are too many
_MOST_VARIABLES = 12
_STEPS_PER_PROGRAM = 200 * MICROSECOND
_MICROSECONDS_PER_CUT = 10**6
_TURN = 10 * MILLISECOND
_SHARE = 1  # steps of the other method for each step of this one
_GRACE = 25 * MILLISECOND
_FORCED_TURNS = 100  # the head start under `--method families`


def union(dimension: int, pieces: Sequence[Cell], otherwise: Callable[[], CellSum]) -> CellSum:
    """The union of the images, as a box less disjoint cells, or by another method if that ends first."""

    def search() -> Generator[int, None, CellSum]:
        if (frame := _box_around(dimension, pieces)) is None:
            return {}
        return add_cells({frame: 1}, (yield from _uncovered(frame, pieces)), -1)

    return _raced(pieces, search(), otherwise)


def complement(dimension: int, pieces: Sequence[Cell], otherwise: Callable[[], list[Cell]]) -> list[Cell]:
    """Disjoint cells for what is in no image, or the answer of another method if that ends first."""
    return _raced(pieces, _uncovered(universe(dimension), pieces), otherwise)


def _raced(pieces: Sequence[Cell], search: Generator[int, None, Answer], otherwise: Callable[[], Answer]) -> Answer:
    method = settings().method
    if method not in ("auto", "families") or not _suit(pieces):
        return otherwise()
    head_start = _FORCED_TURNS if method == "families" and len(pieces) > 1 else 0
    steady = Steady(None, counted(otherwise, _GRACE), head_start, _SHARE)
    return race({_NAME: resumed(search)}, _TURN, steady, growth=1)


def _suit(pieces: Sequence[Cell]) -> bool:
    """Whether there is something to project, in small numbers."""
    if not any(0 < len(piece.mapping) < piece.variables for piece in pieces):
        return False
    entries = (abs(entry) for piece in pieces for row in (*piece.mapping, *piece.inequalities) for entry in row[1:])
    return max(piece.variables for piece in pieces) <= _MOST_VARIABLES and max(entries) <= _SMALL_ENTRY


def _uncovered(frame: Cell, pieces: Sequence[Cell]) -> Generator[int, None, list[Cell]]:
    """It yields the steps that it takes. The piece that is endless in the most directions is asked first."""
    pending = [(frame, sorted(pieces, key=_endless_directions))]
    uncovered: list[Cell] = []
    while pending:
        checkpoint("uncovered cells", len(uncovered))
        cell, left = pending.pop()
        thinnest = thin_directions(cell)[:1]
        if thinnest and thinnest[0][2] <= _NARROW:
            pending += [(part, left) for part in slices(cell, thinnest[0]) if pruned(part)]
            continue
        while left:
            yield _STEPS_PER_PROGRAM
            if (rest := _without_some_of(left[-1], cell)) is not None:
                pending += [(part, left) for part in rest]
                break
            left = left[:-1]
        else:
            uncovered.append(cell)
    return uncovered


def _box_around(dimension: int, pieces: Sequence[Cell]) -> Cell | None:
    axes = zip(*map(extent, pieces), strict=True)
    ends = [(min(low for low, _ in axis), max(high for _, high in axis)) for axis in axes]
    sides: Bounds = [(None if low == -inf else int(low), None if high == inf else int(high)) for low, high in ends]
    return box_cell(sides, identity_map(dimension))


def _endless_directions(piece: Cell) -> tuple[int, int]:
    rays = sorted(cell_rays(piece)) if piece.variables else []
    return rank(rays), piece.variables


def _without_some_of(piece: Cell, cell: Cell) -> list[Cell] | None:
    """The cell without some values of the piece; None if it holds none."""
    if not cell.variables:
        return [] if holds(piece, position(cell)) else None
    size, dimension = cell.variables, len(cell.mapping)
    both = product([cell, piece])
    equations = list(map(minus, both.mapping[:dimension], both.mapping[dimension:]))
    pairs = normalised(restricted(both._replace(mapping=identity_map(both.variables)[:size]), equations))
    if pairs is None or (witness := integer_point(pairs.variables, pairs.inequalities)) is None:
        return None
    held = [(-dot(form, witness), *form) for form, _, values in thin_directions(pairs) if values <= _NARROW]
    part = restricted(pairs, held)
    part = part and eliminated(part)
    assert part is not None, "it holds the witness"
    try:
        return trimmed(cell, _as_system(part), Budget(_MICROSECONDS_PER_CUT))
    except BudgetSpentError:
        raise UnsuitedError from None


def _as_system(piece: Cell) -> Matrix:
    """Inequalities in a point and the variables of a piece, under which the point is their value."""
    size = len(piece.mapping)
    equations = [(row[0], *unit(size, axis, -1), *row[1:]) for axis, row in enumerate(piece.mapping)]
    rows = ((row[0], *(0,) * size, *row[1:]) for row in piece.inequalities)
    return (*equations, *map(negated, equations), *rows)
