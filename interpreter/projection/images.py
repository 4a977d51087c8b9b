"""The image of one piece and its complement: what each method makes of the two questions."""

from __future__ import annotations

from ..cells import tables
from ..cells.cell import Cell
from ..cells.cosets import off_the_lattice
from ..cells.listing import around, as_cells
from ..cells.normal_form import CellSum, divided, is_inhabited, mapped, point_cell, universe
from ..control import Budget, record, settings
from ..kernel.cells.shifts import differences, first_points
from ..linear import transposed
from . import best_points, flatness, staircases
from .box_sums import box_sums
from .elimination import eliminated, fibre_lattice
from .planner import Routes, planned


def image_cells(given: Cell) -> CellSum:
    """The image of a piece."""
    if not given.variables:
        return {given: 1}
    if not given.mapping:
        return {point_cell(()): 1} if is_inhabited(given) else {}
    if (piece := eliminated(given)) is None:
        return {}
    if not (kernel := fibre_lattice(piece)):
        record("elimination: every fibre is removed exactly")
        return {piece: 1}
    if len(kernel) == 1 or settings().method == "auto":
        body = differences(piece)
        if not body.variables:
            record("one to one: no two points of the piece have the same value")
            return {piece: 1}
        if (cells := first_points(piece, body)) is not None:
            record("shift: the points of a fibre differ by few vectors, and the first is kept")
            return dict.fromkeys(cells, 1)
        kernel = transposed([row[1:] for row in body.mapping], body.variables)
    routes = Routes(
        lambda budget: dict.fromkeys(staircases.inside(piece, kernel, budget), 1),
        lambda budget: dict.fromkeys(best_points.inside(piece, kernel, budget), 1),
        lambda points: dict.fromkeys(as_cells(len(piece.mapping), points), 1),
        flatness.Partition.terms,
        lambda budget: box_sums(given, budget),
    )
    return planned(piece, kernel, routes)


def complement_cells(given: Cell) -> list[Cell]:
    """Disjoint cells for the lattice points outside the image of a piece."""
    dimension = len(given.mapping)
    if not dimension:
        return [] if is_inhabited(given) else [point_cell(())]
    if (piece := eliminated(given)) is None:
        return [universe(dimension)]
    if not (kernel := fibre_lattice(piece)):
        violating = divided(universe(piece.variables), piece.inequalities)[1]
        return [mapped(cell, piece.mapping) for cell in violating] + off_the_lattice(piece.mapping, piece.variables)

    def with_the_rest(violating: list[Cell], relaxed: Cell) -> list[Cell]:
        return violating + complement_cells(relaxed)

    routes = Routes(
        lambda budget: with_the_rest(*staircases.violating_first(piece, kernel, budget)),
        lambda budget: with_the_rest(*best_points.violating_first(piece, kernel, budget)),
        lambda points: around(dimension, points),
        lambda found: found.holes + found.beyond,
        lambda budget: list(tables.complement(box_sums(given, budget), budget)),
    )
    return planned(piece, kernel, routes)
