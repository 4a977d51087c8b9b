"""The lattice points of a polyhedron, seen through an affine map."""

from __future__ import annotations

from collections.abc import Sequence

from ..kernel.cells.cell import Cell as Cell

SignedCells = Sequence[tuple[int, Cell]]
"""An integer combination of cells, as pairs of a coefficient and a cell."""
