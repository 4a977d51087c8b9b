"""Integer feasibility and optimisation over any rational polyhedron, in time polynomial in the digits."""

from __future__ import annotations

from math import ceil, gcd, isqrt

from ..control import Budget
from ..kernel.cells import points
from ..kernel.cells.points import BoundedPart as BoundedPart
from ..kernel.cells.points import bounded_part as bounded_part
from ..linear import (
    Rows,
    Vector,
    dot,
    minus,
    plus,
    scaled,
    transposed,
    unit,
)
from .enumeration import list_points
from .linear_programming import is_feasible, ranges
from .vertices import cone_generators


def has_point(dimension: int, inequalities: Rows, budget: Budget | None = None) -> bool:
    """Whether the polyhedron holds a lattice point."""
    return points.has_point(dimension, inequalities, budget or Budget())


def integer_point(dimension: int, inequalities: Rows) -> Vector | None:
    """Some lattice point of the polyhedron, or None."""
    part = bounded_part(dimension, inequalities)
    for weights in list_points(len(part.axes), part.inequalities, Budget(), 1):
        point = tuple(dot(weights, column) for column in transposed(part.axes, dimension))
        violated = [(value, row[1:]) for row in inequalities if (value := dot(row, (1, *point))) < 0]
        if not violated:
            return point
        rays, _ = cone_generators(dimension, [row[1:] for row in inequalities])
        inward = tuple(map(sum, zip(*rays, strict=True)))
        return plus(point, scaled(max(-(value // dot(normal, inward)) for value, normal in violated), inward))
    return None


def integer_minimum(dimension: int, inequalities: Rows, form: Vector) -> int | None:
    """The least value of an affine form on the lattice points, of which there are some; None if there is no least.

    The search starts at the real minimum, squares its stride until it meets a point, and then bisects.
    """
    divisor = gcd(*form[1:])
    if not divisor:
        return form[0]
    height = (0, *(entry // divisor for entry in form[1:]))
    extremes = ranges(dimension, inequalities, [height])
    if extremes is None or extremes[0][0] is None:
        return None

    def reached(bound: int) -> int | None:
        """The height of some point that is no higher than the bound."""
        rows = (*inequalities, minus(unit(dimension + 1, 0, bound), height))
        point = integer_point(dimension, rows) if is_feasible(dimension, rows) else None
        return None if point is None else dot(height[1:], point)

    start = low = ceil(extremes[0][0])
    while (high := reached(low + (low - start) ** 2)) is None:
        low += (low - start) ** 2 + 1
    while low < high:
        is_far = high - start > 4 * (low - start + 1)  # then halve the digits of the distance, not the distance
        middle = start + isqrt((low - start + 1) * (high - start)) if is_far else (low + high) // 2
        if (found := reached(middle)) is None:
            low = middle + 1
        else:
            high = found
    return form[0] + divisor * low
