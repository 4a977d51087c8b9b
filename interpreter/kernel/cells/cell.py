"""A cell, and the closed forms for one that is a box: the plain twin of cell.hpp."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf
from typing import NamedTuple

from ...linear import Matrix, Vector, apply, negated, unit
from ..native import twin_of

native = twin_of("cells")


Bounds = list[tuple[int | None, int | None]]


Span = tuple[int | float, int | float]
"""The least and greatest value of a form. The only floats are the infinities, which are compared and never added."""


class Cell(NamedTuple):
    """The multiset of values mapping(x), for x in Z^variables with every inequality c + a·x >= 0.

    In a signed sum each value must be taken finitely often. A cell with no variables and no inequalities is a point.
    """

    variables: int
    inequalities: Matrix
    mapping: Matrix


def point_cell(point: Iterable[int]) -> Cell:
    """The cell with one point."""
    return Cell(0, (), tuple([(entry,) for entry in point]))


def violation(row: Vector) -> Vector:
    """The inequality that holds at the lattice points where this one fails."""
    return (-row[0] - 1, *negated(row[1:]))


def box_bounds(cell: Cell) -> Bounds | None:
    """The least and greatest value of each variable, None where it has none, if each row bounds a single variable."""
    bounds: Bounds = [(None, None)] * cell.variables
    for constant, *normal in cell.inequalities:
        if normal.count(0) != cell.variables - 1:
            return None
        entry = sum(normal)
        axis = normal.index(entry)
        low, high = bounds[axis]
        if entry > 0:
            bounds[axis] = -(constant // entry) if low is None else max(low, -(constant // entry)), high
        else:
            bounds[axis] = low, constant // -entry if high is None else min(high, constant // -entry)
    return bounds


def span_on_box(sides: Bounds, form: Sequence[int]) -> Span:
    """The least and greatest value of an affine form on a box."""
    least: int | None = form[0]
    most: int | None = form[0]
    for factor, (low, high) in zip(form[1:], sides, strict=True):
        if factor:
            if factor < 0:
                low, high = high, low
            least = None if least is None or low is None else least + factor * low
            most = None if most is None or high is None else most + factor * high
    return -inf if least is None else least, inf if most is None else most


def box_cell(sides: Bounds, mapping: Matrix) -> Cell | None:
    """The box with these sides under a map; None if it is empty."""
    size = len(sides)
    rows = []
    for axis, (low, high) in enumerate(sides):
        if low is not None:
            if high is not None and low > high:
                return None
            rows.append((-low, *unit(size, axis)))
        if high is not None:
            rows.append((high, *unit(size, axis, -1)))
    if all(low is not None and low == high for low, high in sides):
        return point_cell(apply(mapping, [low or 0 for low, _ in sides]))
    return Cell(size, tuple(rows), mapping)
