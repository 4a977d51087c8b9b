"""Cancelling cells against each other before any cone is decomposed: whole, or at their vertices.

Cells that differ only in their coordinates meet in the Hermite normal form of their rows, taken in an order that does
not depend on the coordinates.

The function of a cell is the sum of those of its vertex cones (Brion), and turning one facet of a cone round only
changes the sign. Polyhedra that are cut from the same hyperplanes therefore share their cones, once each cone has all
its edges lexicographically positive.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice

from flint import fmpq, fmpq_mat

from ..cells.cell import Cell
from ..control import checkpoint
from ..kernel.linear_programs.bases import vertex_bases
from ..linear import Matrix, Rows, from_flint, negated, tightened, to_flint, unit
from .rational.sums import is_positive

_MOST_VERTICES = 500  # of one cell


def merged(cells: Mapping[Cell, fmpq]) -> dict[Cell, fmpq]:
    """The same combination of full-dimensional cells without lines, with copies of a cell added up."""
    weights: dict[Cell, fmpq] = {}
    first: dict[Cell, Cell] = {}
    for cell, weight in cells.items():
        checkpoint()
        rows = fmpq_mat([unit(cell.variables + 1, 0), *cell.inequalities])
        duals = (rows.transpose() * rows).solve(rows.transpose())  # products with these are free of the coordinates
        products = (fmpq_mat([*cell.mapping, *rows.tolist()]) * duals).transpose().tolist()[1:]
        keys = [(row[: len(cell.mapping) + 1], sorted(row)) for row in products]
        ordered = [row for _, row in sorted(zip(keys, cell.inequalities, strict=True))]
        copy = first.setdefault(_in_hermite_form(cell.variables, ordered, cell.mapping), cell)
        weights[copy] = weights.get(copy, 0) + weight
    return {cell: weight for cell, weight in weights.items() if weight}


def cones_cancel(cells: Mapping[Cell, fmpq]) -> bool:
    """Whether the vertex cones of full-dimensional cells cancel, which proves that their functions add up to zero."""
    weights: dict[Cell, fmpq] = {}
    for cell, weight in cells.items():
        rows = [tightened(row) for row in cell.inequalities]
        bases = list(islice(vertex_bases(cell.variables, rows), _MOST_VERTICES + 1))
        if len(bases) > _MOST_VERTICES:
            return False
        for basis in bases:
            checkpoint()
            normal = _normal_form(tuple(rows[index] for index in basis), cell.mapping)
            if normal is None:
                return False
            weights[normal[1]] = weights.get(normal[1], 0) + normal[0] * weight
    return not any(weights.values())


def _normal_form(rows: Matrix, mapping: Matrix) -> tuple[int, Cell] | None:
    """A sign and a cone with the same function as a simplicial one; None if the map sends an edge to zero."""
    edges = fmpq_mat([row[1:] for row in mapping]) * fmpq_mat([row[1:] for row in rows]).inv()
    sign, facets = 1, []
    for row, edge in zip(rows, from_flint(edges.transpose().numer_denom()[0]), strict=True):
        if not any(edge):
            return None
        if not is_positive(edge):
            sign, edge, row = -sign, negated(edge), (-1 - row[0], *negated(row[1:]))
        facets.append((edge, row))
    return sign, _in_hermite_form(len(rows), [row for _, row in sorted(facets)], mapping)


def _in_hermite_form(variables: int, rows: Rows, mapping: Matrix) -> Cell:
    forms = to_flint([unit(variables + 1, 0), *rows, *mapping], variables + 1)
    _, *reduced = from_flint(forms.transpose().hnf().transpose())
    return Cell(variables, tuple(reduced[: len(rows)]), tuple(reduced[len(rows) :]))
