"""What a file can hold, besides a plain polyhedron."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from ..dag.node import Node
from ..linear import Vector
from ..polyhedra.polyhedron import Polyhedron

Number = int | Fraction
Row = tuple[Number, ...]
Congruence = tuple[Vector, int]
"""An affine form, constant first, and a modulus above 1 that divides its value."""


@dataclass(frozen=True, slots=True)
class CongruentPolyhedron:
    """The lattice points of a polyhedron that satisfy congruences."""

    polyhedron: Polyhedron
    congruences: tuple[Congruence, ...]


@dataclass(frozen=True, slots=True)
class Table:
    """A matrix. The width is given since there may be no rows."""

    rows: tuple[Row, ...]
    width: int


Contents = Polyhedron | CongruentPolyhedron | Table | Node
"""A node is a set that is no polyhedron."""
