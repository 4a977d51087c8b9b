"""Where two cells meet (Lemma 3.4, before any cone is split): the plain twin of fibre_products.hpp."""

from __future__ import annotations

from collections.abc import Sequence

from ...linear import Matrix, Vector, compose, identity_map, minus
from .cell import Cell, native
from .cutting import constrained
from .normal_form import conditions, normalised, restricted
from .points import may_have_point
from .slicing import sliced, thinnest_slices

_MOST_SLICES = 24
_CHEAP_BITS = 4  # normals this short add hardly any cones
_SLICES_OF_HOLE = 3  # a carry from one index to the next is -1, 0 or 1
_MOST_HOLE_PARTS = 16  # two cells that meet in more places are better served by one fibre product


def product(cells: Sequence[Cell]) -> Cell:
    """The Cartesian product."""
    size = sum(cell.variables for cell in cells)
    inequalities: list[Vector] = []
    mapping: list[Vector] = []
    start = 0
    for cell in cells:
        before, after = (0,) * start, (0,) * (size - start - cell.variables)
        inequalities += [(row[0], *before, *row[1:], *after) for row in cell.inequalities]
        mapping += [(row[0], *before, *row[1:], *after) for row in cell.mapping]
        start += cell.variables
    return Cell(size, tuple(inequalities), tuple(mapping))


def _fibre_product(cell: Cell, forms: Matrix, other: Cell) -> Cell | None:
    """The pairs of points at which the forms give the value of the other cell, under the map of the first."""
    dimension, count = len(cell.mapping), len(forms)
    both = product([Cell(cell.variables, cell.inequalities, (*cell.mapping, *forms)), other])
    equations = list(map(minus, both.mapping[dimension : dimension + count], both.mapping[dimension + count :]))
    return restricted(both._replace(mapping=both.mapping[:dimension]), equations)


@native
def joined(cell: Cell, forms: Matrix, other: Cell, is_piece: bool) -> list[Cell]:
    """The part of a cell on which some forms of its variables give a value of another. The parts are disjoint.

    Pieces are not cut into several slices, since the images of those would have to be united again.
    """
    if (rows := conditions(other)) is not None:
        part = constrained(cell, compose(rows, forms, cell.variables))
        return [] if part is None else [part]
    both = _fibre_product(cell, forms, other)
    return sliced(both, 1 if is_piece else _slices_worth_a_variable(both), len(cell.mapping))


def _slices_worth_a_variable(cell: Cell | None) -> int:
    """Each variable multiplies the cones by about the number of digits of the normals."""
    largest = max((abs(entry) for row in (cell.inequalities if cell else ()) for entry in row[1:]), default=0)
    return max(2, min(_MOST_SLICES, largest.bit_length() - _CHEAP_BITS))


@native
def overlap(cell: Cell, other: Cell) -> list[Matrix] | None:
    """Disjoint polyhedra in the variables of a cell that hold its points in another cell; None unless they are few.

    They are the slices of the fibre product on which the variables of the other are affine functions of the cell's.
    That is so where the two have the same floors, or are blocks of one flat array.
    """
    holes = []
    pending = [normalised(_fibre_product(cell._replace(mapping=identity_map(cell.variables)), cell.mapping, other))]
    for visited, part in enumerate(pending):
        if visited > _MOST_HOLE_PARTS:
            return None
        if part is None:
            continue
        if (rows := conditions(part)) is not None:
            holes.append(rows)
        elif (parts := thinnest_slices(part, _SLICES_OF_HOLE)) is not None:
            pending += parts
        elif may_have_point(part.variables, part.inequalities):
            return None
    return holes
