"""What a file can hold, besides a plain polyhedron."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from ..dag.node import Node
from ..linear import Vector
from ..polyhedra.polyhedron import Polyhedron
from .presburger import Statement

Number = int | Fraction
Row = tuple[Number, ...]
Congruence = tuple[Vector, int]
"""An affine form, constant first, and a modulus above 1 that divides its value."""


class CongruentPolyhedron(NamedTuple):
    """The lattice points of a polyhedron that satisfy congruences."""

    polyhedron: Polyhedron
    congruences: tuple[Congruence, ...]


class StatedSet(NamedTuple):
    """The values of the variables 1, ..., dimension for which a statement holds."""

    dimension: int
    statement: Statement


class Family(NamedTuple):
    """A set for each value of some parameters. They are the first coordinates of the whole."""

    parameters: tuple[str, ...]
    whole: Polyhedron | StatedSet | Node


class Table(NamedTuple):
    """A matrix. The width is given since there may be no rows."""

    rows: tuple[Row, ...]
    width: int
    may_be_column: bool = False  # a spreadsheet leaves open whether a single row is a vector or a list


Contents = Polyhedron | CongruentPolyhedron | StatedSet | Node | Family | Table
"""A node is a set that is no polyhedron."""
