"""Coordinates that suit a polytope, and its points slice by slice: the twin of {shape,slicing,listing}.hpp."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from ...control import Budget
from ...linear import (
    Matrix,
    Rows,
    Vector,
    apply,
    compose,
    identity,
    identity_map,
    reducing_transform,
    transposed,
    unimodular_inverse,
    unit,
)
from ..linear_programs.simplex import Ratio, Tableau, ranges
from .polygon import polygon_count

_SHORT = 4  # a reduction costs about as much as this many slices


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


def count_by_slices(dimension: int, inequalities: Rows, budget: Budget) -> int:
    """The number of lattice points of a polytope of dimension 2 or more. A step is a slice."""
    budget.spend()
    low, high = first_interval(dimension, inequalities)
    if dimension == 2:
        return polygon_count(inequalities, low, high)
    return sum(count_by_slices(dimension - 1, _section(inequalities, value), budget) for value in range(low, high + 1))


def list_points(dimension: int, inequalities: Rows, budget: Budget, limit: int) -> list[Vector]:
    """At most `limit` lattice points of a polytope. A step is a slice or a point."""
    if dimension == 0:
        return [()] if limit > 0 and all(row[0] >= 0 for row in inequalities) else []
    return list(islice(_points(inequalities, identity_map(dimension), budget), limit))


def _points(inequalities: Rows, forms: Rows, budget: Budget, is_reduced: bool = False) -> Iterator[Vector]:
    """The values of the forms at the lattice points. A slice that is long in its first coordinate is reduced again.

    A reduced polytope has few slices, or else a lattice point in the middle one; so in a fixed dimension the time to
    the first point is polynomial in the number of digits (Lenstra).
    """
    budget.spend()
    dimension = len(forms[0]) - 1
    low, high = first_interval(dimension, inequalities)
    if dimension == 1:
        for value in range(low, high + 1):
            budget.spend()
            yield apply(forms, (value,))
    elif high - low >= _SHORT and not is_reduced:
        axes = reduced_axes(dimension, inequalities) or ()
        yield from _points(along(axes, inequalities), along(axes, forms), budget, True)
    else:
        for value in _from_the_middle(low, high):
            yield from _points(_section(inequalities, value), _section(forms, value), budget)


def _from_the_middle(low: int, high: int) -> Iterator[int]:
    value = (low + high) // 2
    for step in range(high - low + 1):
        value += step if step % 2 else -step
        yield value


def _section(rows: Rows, value: int) -> Matrix:
    return tuple([(row[0] + value * row[1], *row[2:]) for row in rows])
