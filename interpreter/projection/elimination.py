"""Exact eliminations: the steps of a projection that leave one piece with the same image and smaller fibres."""

from __future__ import annotations

from collections.abc import Sequence

from ..cells.cell import Cell
from ..control import settings
from ..kernel.cells import elimination
from ..kernel.cells.elimination import fibre_lattice as fibre_lattice
from ..kernel.cells.elimination import slopes as slopes
from ..linear import Matrix, rank
from .recent import Recent

_finished: Recent[Cell, None] = Recent(4096)  # a cover is eliminated when it is made, and again to be projected


def eliminated(piece: Cell | None) -> Cell | None:
    """A piece with the same image, bounded fibres, and no direction left along which real projection is exact."""
    return piece and each_eliminated([piece])[0]


def each_eliminated(pieces: Sequence[Cell]) -> list[Cell | None]:
    """The same for several pieces, on all threads."""
    pending = [piece for piece in pieces if piece not in _finished]
    found = dict(zip(pending, elimination.each_eliminated(pending, settings().jobs), strict=True))
    for piece in filter(None, found.values()):
        _finished.keep(piece, None)
    return [found.get(piece, piece) for piece in pieces]


def is_injective(mapping: Matrix, variables: int) -> bool:
    """Whether an affine map is one to one."""
    return not variables or (variables <= len(mapping) and rank([row[1:] for row in mapping]) == variables)
