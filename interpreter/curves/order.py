"""The points of a set in lexicographic order, found coordinate by coordinate from optima and counts."""

from __future__ import annotations

from ..control import poll
from ..errors import InputError
from ..linear import Vector
from .conditions import between, compared
from .optima import least_value
from .pieces import Pieces
from .polynomials import variables
from .witnesses import FEW_POINTS, some_point


def extreme_point(pieces: Pieces, sign: int, coordinates: int) -> Vector | None:
    """The first coordinates of the least point for the sign 1, and of the greatest for -1; None if there is none."""
    point: list[int] = []
    for axis in variables(pieces.dimension)[:coordinates]:
        if (value := least_value(pieces, sign * axis)) is None:
            return None
        point.append(sign * int(value))
        pieces = pieces.where(compared(axis - point[-1], "=="))
    return tuple(point)


def first_points(pieces: Pieces, number: int) -> list[Vector]:
    """The first points, as many as there are up to a number."""
    found: list[Vector] = []
    for axis in range(pieces.dimension):
        if not pieces.parts or not number or some_point(pieces) is None:
            break
        value, before = _coordinate(pieces, axis, number - len(found))
        coordinate = variables(pieces.dimension)[axis]
        if before:
            found += pieces.where(between(coordinate, None, None if value is None else value - 1)).listed()
        if value is None:
            return found
        pieces = pieces.where(compared(coordinate - value, "=="))
    return (found + (pieces.listed() if number else []))[:number]


def nth(pieces: Pieces, index: int) -> Vector | int:
    """The point at an index from 1, or the number of points if that is less."""
    passed = 0
    for axis in range(pieces.dimension):
        if not pieces.parts or some_point(pieces) is None:
            break
        value, before = _coordinate(pieces, axis, index - passed)
        if value is None:
            return before
        pieces, passed = pieces.where(compared(variables(pieces.dimension)[axis] - value, "==")), passed + before
    points = pieces.listed()
    return points[index - passed - 1] if index - passed <= len(points) else len(points)


def _coordinate(pieces: Pieces, axis: int, index: int) -> tuple[int | None, int]:
    """The least value up to which a coordinate admits `index` points, None if there is none, and the points below it.

    Only the strip between two trials is counted, so all trials together cost about as much as two counts.
    """
    coordinate = variables(pieces.dimension)[axis]
    if (least := least_value(pieces, coordinate)) is None:
        raise InputError(
            "there is no such point: in lexicographic order this set has no first point, or none next after some point",
            "cut it down from below, as in S & N",
        )
    low, high, before, width = int(least), None, 0, 1
    while low != high:
        poll("points passed", before, index)
        last = low + width - 1 if high is None else (low + high) // 2
        strip = pieces.where(between(coordinate, low, last))
        if (number := strip.count()) is None or before + number >= index:
            high, pieces = last, strip
            if number is not None and (number <= FEW_POINTS or not strip.parts):
                column = [point[axis] for point in strip.listed()]
                return column[index - before - 1], before + column.index(column[index - before - 1])
        else:
            is_sparse = not strip.parts and any(part.is_infinite for part in pieces.parts)  # as Pell's solutions are
            low, before, width = last + 1, before + number, width << 1 + width.bit_length() // (1 if is_sparse else 8)
            if high is None and not number and some_point(pieces.where(between(coordinate, low, None))) is None:
                return None, before
    return low, before
