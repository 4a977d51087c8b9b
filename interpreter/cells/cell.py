"""The lattice points of a polyhedron, seen through an affine map."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..linear import Matrix


class Cell(NamedTuple):
    """The multiset of values mapping(x), for x in Z^variables with every inequality c + a·x >= 0.

    In a signed sum each value must be taken finitely often. A cell with no variables and no inequalities is a point.
    """

    variables: int
    inequalities: Matrix
    mapping: Matrix


SignedCells = Sequence[tuple[int, Cell]]
"""An integer combination of cells, as pairs of a coefficient and a cell."""
