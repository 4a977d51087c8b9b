"""A box of which one slanted row cuts off only a corner, as a few whole boxes.

`s != 0` for s in a semigroup is such a row. Its large coefficients forbid every exact elimination, yet it says no more
than that some generator is used.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from ..cells.cell import Cell
from ..cells.geometry import box_bounds
from ..cells.normal_form import span_on_box
from ..linear import Vector, unit
from .elimination import eliminated

_DEAR_FIBRE = 3  # one of lower dimension costs less to project than several pieces cost to unite
_MOST_BOXES = 24


def without_slanted_rows(piece: Cell) -> list[Cell]:
    """Pieces with the same image: overlapping boxes if they are few and lose variables, and else the piece itself."""
    if piece.variables - len(piece.mapping) < _DEAR_FIBRE:
        return [piece]
    straight = tuple(row for row in piece.inequalities if row[1:].count(0) == piece.variables - 1)
    slanted = [row for row in piece.inequalities if row not in straight]
    if len(slanted) != 1 or (sides := box_bounds(piece._replace(inequalities=straight))) is None:
        return [piece]
    (row,) = slanted
    if not isinstance(least := span_on_box(sides, row)[0], int):
        return [piece]
    corner = [(low if entry > 0 else high) or 0 for entry, (low, high) in zip(row[1:], sides, strict=True)]
    ways = list(islice(_least_ways(tuple(map(abs, row[1:])), -least), _MOST_BOXES + 1))
    if len(ways) > _MOST_BOXES:
        return [piece]
    signs = [1 if entry > 0 else -1 for entry in row[1:]]
    boxes = []
    for way in ways:
        moved = [(-signs[j] * corner[j] - far, *unit(piece.variables, j, signs[j])) for j, far in enumerate(way) if far]
        if (box := eliminated(piece._replace(inequalities=(*straight, *moved)))) is not None:
            boxes.append(box)
    return boxes if all(box.variables < piece.variables for box in boxes) else [piece]


def _least_ways(weights: Vector, needed: int) -> Iterator[Vector]:
    """Points z >= 0 with weights·z >= needed, among them all the minimal ones."""
    if needed <= 0:
        yield (0,) * len(weights)
    elif any(weights):
        weight, *rest = weights
        enough = -(-needed // weight) if weight else 0
        for times in range(enough + 1) if any(rest) else [enough]:
            yield from ((times, *way) for way in _least_ways(tuple(rest), needed - times * weight))
