"""Cutting a cell along the directions in which it is thin: the plain twin of slicing.hpp.

Each floor and each fibre product adds variables, and the cost of counting grows steeply with their number. Often the
new ones nearly repeat the old: floor(n / 7) and floor((n + 3) / 7) differ by 0 or 1. Such a relation is a direction of
small width, which a basis reduction finds, and one slice for each of its values has a variable fewer.
"""

from __future__ import annotations

from ...control import checkpoint
from ...linear import Vector, matrix_product
from ..counting.slicing import flat_directions
from .cell import Cell, box_bounds, native
from .normal_form import normalised, pruned, restricted, spans
from .points import bounded_part

Direction = tuple[Vector, int, int]
"""A linear form, the least integer in its range, and the number of integers there."""


@native
def thin_directions(cell: Cell) -> list[Direction]:
    """A reduced basis of the forms that are bounded on a cell with a real point, those with fewest values first."""
    part = bounded_part(cell.variables, cell.inequalities)
    if not part.axes:
        return []
    forms = matrix_product(flat_directions(len(part.axes), part.inequalities), part.coordinates)
    ends = spans(cell, [(0, *form) for form in forms])
    found = [(form, int(low), int(high - low + 1)) for form, (low, high) in zip(forms, ends, strict=True)]
    return sorted(found, key=lambda direction: direction[2])


def slices(cell: Cell, direction: Direction) -> list[Cell]:
    """The slices along a direction that have a real point."""
    form, low, values = direction
    parts = (normalised(restricted(cell, [(-value, *form)])) for value in range(low, low + values))
    return [part for part in parts if part is not None]


def thinnest_slices(cell: Cell, most: int) -> list[Cell] | None:
    """The slices along the thinnest direction; None if it has more than `most` values."""
    directions = thin_directions(cell)
    return slices(cell, directions[0]) if directions and directions[0][2] <= most else None


@native
def sliced(cell: Cell | None, most: int, keep: int) -> list[Cell]:
    """Disjoint parts of a cell, cut wherever a form takes at most `most` values, unless they have `keep` variables."""
    parts = []
    pending = [normalised(cell)]
    while pending:
        checkpoint()
        if (part := pending.pop()) is None:
            continue
        if part.variables > keep and box_bounds(part) is None and (found := thinnest_slices(part, most)) is not None:
            pending += found
        elif (part := pruned(part)) is not None:
            parts.append(part)
    return parts
