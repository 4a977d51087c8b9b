"""Coordinates that suit a polytope, and its points slice by slice: the plain twin of cpp/{shape,enumeration}.hpp."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ..control import Budget
from ..linear import (
    Matrix,
    Rows,
    Vector,
    compose,
    dot,
    identity,
    reducing_transform,
    transposed,
    unimodular_inverse,
    unit,
)
from .simplex import Ratio, Tableau, ranges


def bounded(value: Ratio | None) -> Ratio:
    """The value of a linear program over what was promised to be a polytope."""
    if value is None:
        raise ValueError("the polyhedron is not bounded")
    return value


def reduced_axes(dimension: int, inequalities: Rows) -> Matrix | None:
    """A basis of Z^dimension, the vector along which the polytope is longest last; None if the polytope is empty.

    It is LLL-reduced for the norm that measures each slack against its greatest value on the polytope.
    """
    tableau = Tableau(dimension, inequalities)
    if not tableau.make_feasible():
        return None
    spans = [8 * p // q + 1 for p, q in (bounded(tableau.greatest_slack(i)) for i in range(len(inequalities)))]
    scale = max(spans, default=0) << 8
    weighted = [[entry * (scale // span) for entry in row[1:]] for row, span in zip(inequalities, spans, strict=True)]
    return reducing_transform(transposed(weighted, dimension))[::-1]


def along(axes: Matrix, inequalities: Rows) -> Matrix:
    """The inequalities in the coordinates of a basis."""
    return compose(inequalities, [(0, *row) for row in transposed(axes, len(axes))], len(axes))


def flat_directions(dimension: int, inequalities: Rows) -> Matrix:
    """The linear forms dual to the reduced axes, by increasing width."""
    axes = reduced_axes(dimension, inequalities)
    if axes is None:
        return identity(dimension)
    forms = transposed(unimodular_inverse(axes), dimension)
    extremes = ranges(dimension, inequalities, [(0, *form) for form in forms]) or []
    widths = [Fraction(*bounded(high)) - Fraction(*bounded(low)) for low, high in extremes]
    return tuple(forms[index] for index in sorted(range(dimension), key=widths.__getitem__))


def first_interval(dimension: int, inequalities: Rows) -> tuple[int, int]:
    """The least and greatest integer in the range of the first coordinate; in the wrong order if there is none."""
    extremes = ranges(dimension, inequalities, [unit(dimension + 1, 1)])
    if extremes is None:
        return 1, 0
    (p, q), (r, s) = map(bounded, extremes[0])
    return -(-p // q), r // s


def segments(dimension: int, inequalities: Rows, budget: Budget) -> Iterator[tuple[Vector, int, int]]:
    """The lattice points as (all coordinates but the last, least last one, greatest), middle slices first."""
    budget.spend()
    low, high = first_interval(dimension, inequalities)
    if dimension == 1:
        if low <= high:
            yield (), low, high
        return
    for step in range(high - low + 1):
        value = (low + high) // 2 + ((step + 1) // 2 if step % 2 else -(step // 2))
        section = [(row[0] + value * row[1], *row[2:]) for row in inequalities]
        for prefix, first, last in segments(dimension - 1, section, budget):
            yield (value, *prefix), first, last


def list_points(dimension: int, inequalities: Rows, budget: Budget, limit: int) -> list[Vector]:
    """At most `limit` lattice points of a polytope. A step is a slice or a point."""
    axes = reduced_axes(dimension, inequalities)
    if axes is None or limit == 0:
        return []
    if dimension == 0:
        return [()]
    columns = transposed(axes, dimension)
    points: list[Vector] = []
    for prefix, low, high in segments(dimension, along(axes, inequalities), budget):
        for last in range(low, high + 1):
            budget.spend()
            points.append(tuple([dot(column, (*prefix, last)) for column in columns]))
            if len(points) == limit:
                return points
    return points
