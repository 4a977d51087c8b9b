"""Outlines of unions and intersections: covers that are read off the definition, before any cell is made disjoint."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from ..cells.cell import Cell
from ..cells.normal_form import CellSum
from ..control import record, settings
from ..projection import covers
from ..projection.copies import folded
from ..projection.images import images
from .lattice_set import LatticeSet

_MOST_CHOICES = 256  # of a piece from each operand: overlapping pieces multiply where disjoint cells would not


def of_union(members: Sequence[LatticeSet]) -> list[Cell] | None:
    """The pieces of all members."""
    pieces: dict[Cell, None] = {}
    for member in members:
        if member.outline is None:
            return None
        pieces.update(dict.fromkeys(member.outline))
    return list(pieces)


def of_intersection(operands: Sequence[LatticeSet]) -> list[Cell] | None:
    """The pieces in which those of the operands meet; None if there may be many."""
    outlines = [operand.outline for operand in operands if operand.outline is not None]
    if len(outlines) < len(operands) or prod(sizes := list(map(len, outlines))) > max(_MOST_CHOICES, *sizes):
        return None
    return covers.intersection(outlines)


def cells_of_members(dimension: int, members: Sequence[LatticeSet]) -> list[CellSum]:
    """Sets with the same union as the members. Shifted copies among them are projected as one."""
    pieces = dict.fromkeys(piece for member in members for piece in member.outline or () if piece.variables)
    fewer = folded(pieces)
    if not (gone := pieces.keys() - fewer):
        _send_ahead(members)
        return [member.cells() for member in members]
    record("folding: the members are shifted copies")
    cover, others = [piece for piece in fewer if piece not in pieces], []
    for member in members:
        if member.outline is None or gone.isdisjoint(member.outline):
            others.append(member.cells())
        else:
            cover += [piece for piece in member.outline if piece not in gone]
    return [covers.as_cell_sum(dimension, covers.simplified(dimension, cover)), *others]


def _send_ahead(members: Sequence[LatticeSet]) -> None:
    """Has a cluster project the pieces of all members at once. They find their images when they ask for them."""
    if settings().executor is not None:
        waiting = (member for member in members if member.is_projection and member.known_cells is None)
        images([piece for member in waiting if member.outline is not None for piece in member.cover()])
