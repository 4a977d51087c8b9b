"""Extreme points, and points in lexicographic order, by integer programming over the pieces of a cover."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from math import inf

from ..cells.cell import Cell
from ..cells.geometry import box_bounds
from ..cells.listing import values
from ..cells.normal_form import CellSum, cells_within, constrained, extent, is_inhabited, is_positive, spans, within
from ..control import Budget, BudgetSpentError, checkpoint
from ..errors import InputError, LimitError
from ..limits import MAX_LIST_LENGTH
from ..linear import Vector, compose, minus, unit
from ..polyhedra.integer_programming import integer_minimum
from .lattice_set import LatticeSet
from .sizes import size

_FIRST_WINDOW = 256
_LARGEST_WINDOW = 1 << 18
_STEPS_PER_POINT = 8
_NEAR_THE_START = 500  # up to here the k-th point is found by listing


def minimum(source: LatticeSet, form: Vector) -> int | None:
    """The least value of an affine form, None if there is no least."""
    if source.dimension == 1 and form[1] and (end := source.known_end(form[1])) is not None:
        return form[0] + form[1] * end if isinstance(end, int) else None
    least = _least(source.cover(), form)
    if least == inf:
        raise InputError("an empty set has no minimum or maximum")
    return None if least == -inf else int(least)


def least_value(pieces: Sequence[Cell], form: Vector) -> int | None:
    """The least value of an affine form on some pieces; None if they are empty or have no least."""
    least = _least(pieces, form)
    return least if isinstance(least, int) else None


def _least(pieces: Sequence[Cell], form: Vector) -> int | float:
    """Takes the pieces in the order of their real bounds, while those promise a lower value."""
    bounded = []
    for piece in pieces:
        checkpoint()
        (objective,) = compose([form], piece.mapping, piece.variables)
        bounded.append((spans(piece, [objective])[0][0], objective, piece))
    best: int | float = inf
    for done, (bound, objective, piece) in enumerate(sorted(bounded, key=lambda item: item[0])):
        checkpoint("integer programming", done, len(pieces))
        if bound >= best:
            break
        if box_bounds(piece) is not None:
            return bound
        better = (
            piece if best == inf else constrained(piece, [minus(unit(len(objective), 0, int(best) - 1), objective)])
        )
        if better is not None and is_inhabited(better):
            (objective,) = compose([form], better.mapping, better.variables)
            value = integer_minimum(better.variables, better.inequalities, objective)
            best = -inf if value is None else value
    return best


def least_point(source: LatticeSet) -> Vector | None:
    """The lexicographically least point, None if every point has a lesser one."""
    return _extreme_point(source, 1)


def greatest_point(source: LatticeSet) -> Vector | None:
    """The lexicographically greatest point, None if every point has a greater one."""
    return _extreme_point(source, -1)


def _extreme_point(source: LatticeSet, sign: int) -> Vector | None:
    if (end := source.known_end(sign)) is not None:
        return (end,) if isinstance(end, int) else None
    pieces, dimension = source.cover(), source.dimension
    point: list[int] = []
    for axis in range(dimension):
        if point:
            pieces = _between(pieces, dimension, axis - 1, point[-1], point[-1])
        least = _least(pieces, unit(dimension + 1, axis + 1, sign))
        if least == -inf:
            return None
        if least == inf:
            break
        point.append(sign * int(least))
    if not point and not (dimension == 0 and any(map(is_inhabited, pieces))):
        raise InputError("an empty set has no minimum or maximum")
    return tuple(point)


def _slab(dimension: int, axis: int, low: int | None, high: int | None) -> list[Vector]:
    rows = [] if low is None else [(-low, *unit(dimension, axis))]
    return rows if high is None else [*rows, (high, *unit(dimension, axis, -1))]


def _between(pieces: Sequence[Cell], dimension: int, axis: int, low: int | None, high: int | None) -> list[Cell]:
    """The parts of the pieces with one coordinate in a range."""
    rows = _slab(dimension, axis, low, high)
    parts = []
    for piece in pieces:
        checkpoint()
        least, most = extent(piece)[axis]
        if (low is None or most >= low) and (high is None or least <= high) and (part := within(piece, rows)):
            parts.append(part)
    return parts


def first_points(source: LatticeSet, number: int | None) -> list[Vector]:
    """The first points in lexicographic order, as many as there are up to a number; all of them for None."""
    if (members := source.listed()) is not None:
        return list(members[:number])
    if number is None or number > MAX_LIST_LENGTH:
        total = size(source.dimension, source.cells())
        if total is None and number is None:
            raise InputError("an infinite set cannot be listed", "ask for its first points, as in points(S, 10)")
        if total is None or total > MAX_LIST_LENGTH:
            raise LimitError(f"a list holds at most {MAX_LIST_LENGTH} points", "ask for fewer, as in points(S, 10)")
        number = total
    terms = source.known_cells
    pieces = list(terms) if terms is not None and is_positive(terms) else source.cover()
    return list(islice(_ordered(pieces, source.dimension, (), max(_FIRST_WINDOW, number)), number))


def _ordered(pieces: list[Cell], dimension: int, prefix: Vector, room: int) -> Iterator[Vector]:
    """The values of pieces that all start with a prefix, window by window along the next coordinate.

    A window is widened while its points are few, and narrowed when they are too many. One of width 1 that is still too
    full is ordered by the next coordinate.
    """
    axis, width = len(prefix), 1
    if (rest := _listed(pieces, room)) is not None:
        yield from rest
    elif axis == dimension:
        yield from [prefix] * any(map(is_inhabited, pieces))
    else:
        while (start := _least(pieces, unit(dimension + 1, axis + 1))) != inf:
            if not isinstance(start, int):
                raise _no_first_point()
            while True:
                window = _between(pieces, dimension, axis, start, start + width - 1)
                if (points := _listed(window, min(room, _LARGEST_WINDOW))) is not None or width == 1:
                    break
                width = max(1, width // 4)
            yield from _ordered(window, dimension, (*prefix, start), room) if points is None else points
            pieces = _between(pieces, dimension, axis, start + width, None)
            if points is not None and 4 * len(points) < min(room, _LARGEST_WINDOW):
                width *= 4


def _listed(pieces: list[Cell], room: int) -> list[Vector] | None:
    budget = Budget(_STEPS_PER_POINT * room)
    try:
        return sorted({point for piece in pieces for point in values(piece, budget)})
    except BudgetSpentError:
        return None


def _no_first_point() -> InputError:
    return InputError(
        "there is no such point: in lexicographic order this set has no first point, or none next after some point",
        "cut it down from below, as in S & N",
    )


def nth(source: LatticeSet, index: int) -> Vector:
    """The point at an index from 1 in lexicographic order, found coordinate by coordinate by counting."""
    if index < 1:
        raise InputError("the points of a set are numbered from 1")
    if index <= _NEAR_THE_START or source.listed() is not None:
        points = first_points(source, index)
        if len(points) < index:
            raise past_the_end(len(points))
        return points[-1]
    terms, pieces, dimension = source.cells(), source.cover(), source.dimension
    total = size(dimension, terms)
    if total is not None and total < index:
        raise past_the_end(total)
    point = []
    for axis in range(dimension):
        value, before = _coordinate(terms, pieces, dimension, axis, index)
        point.append(value)
        index -= before
        terms = cells_within(terms, _slab(dimension, axis, value, value))
        pieces = _between(pieces, dimension, axis, value, value)
    return tuple(point)


def past_the_end(total: int) -> InputError:
    """The error for an index beyond the number of points."""
    return InputError(f"there is no such point: the set has {total}" if total else "the set is empty")


def _coordinate(terms: CellSum, pieces: list[Cell], dimension: int, axis: int, index: int) -> tuple[int, int]:
    """The least value up to which a coordinate admits `index` points, and how many points lie below that value.

    Steps of linear interpolation take turns with bisection, which keeps the worst case within a factor of 2.
    """
    form = unit(dimension + 1, axis + 1)
    start = least_value(pieces, form)
    if start is None:
        raise _no_first_point()

    def up_to(bound: int) -> int | None:
        return size(dimension, cells_within(terms, _slab(dimension, axis, None, bound)))

    end = max(extent(piece)[axis][1] for piece in pieces)
    low, below, high = start - 1, 0, end if isinstance(end, int) else start + index
    while (reached := up_to(high)) is not None and reached < index:
        low, below, high = high, reached, start + 2 * (high - start + 1) ** 2
    is_guess = True
    while high - low > 1:
        middle = (low + high) // 2
        if is_guess and reached is not None:
            middle = min(max(low + (high - low) * (index - below) // (reached - below), low + 1), high - 1)
        is_guess = not is_guess
        if (found := up_to(middle)) is not None and found < index:
            low, below = middle, found
        else:
            high, reached = middle, found
    return high, below
