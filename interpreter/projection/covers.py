"""Operations on covers: lists of pieces that may overlap."""

from __future__ import annotations

from collections.abc import Sequence

from ..cells import boolean
from ..cells.cell import Cell
from ..cells.geometry import box_bounds
from ..cells.joins import common, punched
from ..cells.listing import around
from ..cells.normal_form import (
    CellSum,
    conditions,
    extent,
    is_inhabited,
    is_positive,
    normalised,
    point_cell,
    position,
    universe,
)
from ..cells.overlaps import OverlapIndex, do_meet
from ..control import checkpoint
from ..errors import InternalError
from ..kernel.cells.merging import merged
from . import remainders
from .copies import folded
from .corners import without_slanted_rows
from .elimination import each_eliminated
from .images import complement_cells, images

_FEW_SIDES = 4
_MOST_MERGED = 500  # every pair of pieces is looked at


def intersection(covers: Sequence[list[Cell]]) -> list[Cell]:
    """A cover of the intersection of one or more sets."""
    total, *others = sorted(covers, key=len)
    for cover in others:
        index = OverlapIndex(cover) if len(total) > 1 and len(cover) > 1 else None
        found: dict[Cell, None] = {}
        for done, piece in enumerate(total):
            for other in cover if index is None else (cover[k] for k in index.near(piece)):
                checkpoint("intersection", done, len(total))
                if index is not None or do_meet(extent(piece), extent(other)):
                    found.update(dict.fromkeys(common(piece, other, is_piece=True)))
        total = list(found)
    return total


def simplified(dimension: int, pieces: Sequence[Cell]) -> list[Cell]:
    """A cover of the same set after the exact eliminations. Without coordinates it has at most one piece."""
    if not dimension:
        return [point_cell(())] if any(map(is_inhabited, filter(None, map(normalised, pieces)))) else []
    staying, others = [], []
    for piece in folded(pieces):
        if _stays(piece):
            staying.append(normalised(piece) if piece.inequalities else piece)
        else:
            others.append(piece)
    found = dict.fromkeys(staying + each_eliminated(others))
    cover = [part for piece in found if piece is not None for part in without_slanted_rows(piece)]
    return merged(cover) if 1 < len(cover) <= _MOST_MERGED else cover


def _stays(piece: Cell) -> bool:
    """A point is as simple as can be, and a bounded box with many sides has a method of its own."""
    if not piece.variables:
        return True
    sides = box_bounds(piece) if piece.variables > _FEW_SIDES and len(piece.mapping) == 1 else None
    return sides is not None and all(None not in side for side in sides)


def as_cell_sum(dimension: int, cover: Sequence[Cell]) -> CellSum:
    """The set as a signed sum of cells."""
    return remainders.union(dimension, cover, lambda: boolean.union(dimension, images(cover)))


def complement(dimension: int, cover: Sequence[Cell]) -> list[Cell]:
    """A cover of the complement."""
    return remainders.complement(dimension, cover, lambda: _outside_each(dimension, cover))


def _outside_each(dimension: int, cover: Sequence[Cell]) -> list[Cell]:
    """Pieces that inequalities describe are cut out together, and so are single points."""
    if dimension == 1 and len(cover) > 1 and (table := boolean.complement_as_table(images(cover))) is not None:
        return list(table)
    points = sorted({position(piece) for piece in cover if not piece.variables})
    described = [(piece, conditions(piece)) for piece in cover if piece.variables]
    plain = punched(universe(dimension), [rows for _, rows in described if rows is not None])
    hidden = (complement_cells(piece) for piece, rows in described if rows is None)
    terms = boolean.intersection(
        dimension, [dict.fromkeys(part, 1) for part in (around(dimension, points), plain, *hidden)]
    )
    if not is_positive(terms):
        raise InternalError("an intersection of disjoint cells came out with a negative one")
    return list(terms)
