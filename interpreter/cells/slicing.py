"""Cutting a cell along the directions in which it is thin.

Each floor and each fibre product adds variables, and the cost of counting grows steeply with their number. Often the
new ones nearly repeat the old: floor(n / 7) and floor((n + 3) / 7) differ by 0 or 1. Such a relation is a direction of
small width, which a basis reduction finds, and one slice for each of its values has a variable fewer.
"""

from __future__ import annotations

from ..control import checkpoint
from ..linear import Vector, matrix_product
from ..polyhedra.enumeration import flat_directions
from ..polyhedra.integer_programming import bounded_part
from .cell import Cell
from .geometry import box_bounds, restricted
from .normal_form import normalised, pruned, spans


def sliced(cell: Cell | None, most: int, keep: int) -> list[Cell]:
    """Disjoint parts of a cell, cut wherever a form takes at most `most` values, but not below `keep` variables."""
    parts = []
    pending = [normalised(cell)]
    while pending:
        checkpoint()
        if (part := pending.pop()) is None:
            continue
        thin = _thinnest(part) if part.variables > keep and box_bounds(part) is None else None
        if thin is not None and len(values := thin[1][: most + 1]) <= most:
            pending += [normalised(restricted(part, [(-value, *thin[0])])) for value in values]
        elif (part := pruned(part)) is not None:
            parts.append(part)
    return parts


def _thinnest(cell: Cell) -> tuple[Vector, range] | None:
    """A linear form of nearly least width and its values; None if the cell is unbounded along every form."""
    part = bounded_part(cell.variables, cell.inequalities)
    if not part.axes:
        return None
    weights = flat_directions(len(part.axes), part.inequalities)[0]
    (form,) = matrix_product([weights], part.coordinates)
    ((low, high),) = spans(cell, [(0, *form)])
    return form, range(int(low), int(high) + 1)
