"""The least value of a polynomial on a bounded region, by bisection on the value and branching on boxes.

In a box each polynomial is its tangent plane plus a bounded rest. So the points lie in one polytope, and another holds
only points of the region. Integer programming decides both, whatever the size of the numbers. The rest shrinks with the
square of the box, so near an optimum where the level sets touch the region only once, few boxes of each size remain.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from math import ceil, floor

from ..control import MICROSECOND, charge, poll
from ..linear import Vector, identity_map, plus, unit
from ..polyhedra.integer_programming import integer_point
from ..polyhedra.linear_programming import ranges
from .conditions import Region, compared, holds, inequalities
from .intervals import FiniteBox, values
from .polynomials import Polynomial, affine_row, composed, terms, variables
from .rounds import halves

_STEPS_PER_ROW = 25 * MICROSECOND


def least_by_boxes(region: Region, objective: Polynomial, box: FiniteBox) -> Iterator[Vector | None]:
    """Ever better points, of which the last is a best one, with None after each box that gives none.

    The objective has integer coefficients. Alternatives in the condition are only tested, so split them first.
    """
    low, high = (end or 0 for end in values(terms(objective), box))
    frontier, target = [box], high  # these boxes hold all points whose value is at most `high`
    while low <= high:
        poll("bits of the optimum", (high - low).bit_length())
        own, pending, point = region.where(compared(target - objective)), deque(frontier), None
        while pending and point is None:
            point, boxes = _examined(own, pending.popleft())
            pending += boxes
            yield point
        if point is None:
            low = target + 1
        else:
            frontier, high = list(pending), int(objective(*point)) - 1
        target = high if point is None else (low + high) // 2  # only a round that finds a point narrows the frontier


def _examined(region: Region, box: FiniteBox) -> tuple[Vector | None, list[FiniteBox]]:
    """A point of the region in a box, if one is found, and smaller boxes that hold all such points."""
    if region.condition is False:
        return None, []
    size, known = region.dimension, inequalities(region)
    charge(_STEPS_PER_ROW * size * (len(known) + size))
    centre = [(low + high) // 2 for low, high in box]
    around = [(low - middle, high - middle) for (low, high), middle in zip(box, centre, strict=True)]
    shift = [axis + middle for axis, middle in zip(variables(size), centre, strict=True)]
    outer = [
        row for k, (low, high) in enumerate(around) for row in ((-low, *unit(size, k)), (high, *unit(size, k, -1)))
    ]
    inner, bends = list(outer), [0] * size
    for sign in known:
        rows = terms(composed(sign.polynomial, shift, size))
        plane, curved = affine_row(size, rows), [row for row in rows if sum(row[1:]) > 1]
        least, most = (end or 0 for end in values(curved, around))
        outer.append((plane[0] + most, *plane[1:]))
        inner.append((plane[0] + least, *plane[1:]))
        bends = [bend or any(row[k + 1] for row in curved) for k, bend in enumerate(bends)]
    if (spans := ranges(size, outer, identity_map(size))) is None or (step := integer_point(size, outer)) is None:
        return None, []
    sides = [
        (ceil(low or 0) + middle, floor(high or 0) + middle) for (low, high), middle in zip(spans, centre, strict=True)
    ]
    if holds(region.condition, point := plus(centre, step)):
        return point, [sides]
    if (step := integer_point(size, inner)) is not None and holds(region.condition, point := plus(centre, step)):
        return point, [sides]
    widths = [high - low for low, high in sides]
    axis = max(range(size), key=lambda k: (bool(bends[k] and widths[k]), widths[k]))
    if 2 * widths[axis] < box[axis][1] - box[axis][0]:
        return None, [sides]
    return None, [[*sides[:axis], half, *sides[axis + 1 :]] for half in halves(*sides[axis]) if widths[axis]]
