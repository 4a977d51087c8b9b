"""The generating function of a signed sum of cells."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from ..cells.cell import Cell, SignedCells
from ..cells.geometry import box_bounds, cell_rays, full_dimensional
from ..control import checkpoint
from ..linear import Vector, primitive, scaled, transposed
from .boxes import add_box, has_short_numerator
from .rational.sums import RationalSum
from .series import Series


def series_of_cells(dimension: int, cells: SignedCells) -> Series:
    """Σ x^m over the set that the cells add up to. The images of all cells lie in one pointed polyhedron."""
    side, terms, kept = gathered((fmpq(weight), cell) for weight, cell in cells)
    return Series(dimension, side, terms, kept, nonnegative=True, members=cells)


def gathered(cells: Iterable[tuple[fmpq, Cell]]) -> tuple[frozenset[Vector], RationalSum, dict[Cell, fmpq]]:
    """The rays of a combination of cells, the terms of its boxes, and its other cells in full dimension."""
    rays: set[Vector] = set()
    terms: RationalSum = {}
    kept: dict[Cell, fmpq] = {}
    for done, (weight, given) in enumerate(cells):
        checkpoint("cells", done)
        cell = given if box_bounds(given) is not None else full_dimensional(given)
        if cell is None:
            continue
        bounds = box_bounds(cell)
        if bounds is not None and any(low is not None and high is not None and low > high for low, high in bounds):
            continue
        if bounds is not None and has_short_numerator(cell, bounds):
            add_box(terms, cell, bounds, weight)
            steps = zip(transposed(cell.mapping, cell.variables + 1)[1:], bounds, strict=True)
            rays.update(primitive(scaled(-1 if pair[0] is None else 1, step)) for step, pair in steps if None in pair)
        else:
            rays |= cell_rays(cell)
            kept[cell] = kept.get(cell, 0) + weight
    return frozenset(rays), terms, {cell: weight for cell, weight in kept.items() if weight}
