"""The least value of a polynomial on a set."""

from __future__ import annotations

from collections.abc import Generator

from flint import fmpq

from ..control import MILLISECOND, poll
from ..errors import InputError
from ..linear import Vector, identity, negated, plus
from ..polyhedra.integer_programming import integer_minimum, integer_point
from ..polyhedra.vertices import cone_generators
from .bounds import box_around, is_bounded, within
from .branching import least_by_boxes
from .conditions import (
    Region,
    UnboundedError,
    are_signs,
    between,
    compared,
    inequalities,
    polyhedron_rows,
    substituted,
)
from .equations import Part
from .intervals import FiniteBox, finite, values, values_on_a_line
from .nests import Nest
from .parts import conjunctions
from .pieces import Pieces, pieces_of, points_of
from .polynomials import (
    Polynomial,
    affine_map,
    affine_row,
    composed,
    degree,
    denominator,
    terms,
    univariate,
)
from .sectors import solved_on_a_line
from .totals import count
from .witnesses import FEW_POINTS, metered, raced, reach_of, some_point, some_point_of

_MOST_RAYS = 64


class _EndlessError(Exception):
    """The objective has no least value."""


def least_value(pieces: Pieces, objective: Polynomial) -> fmpq | None:
    """The least value of a polynomial, None if there is no least."""
    scale = denominator(objective)
    try:
        least = _least(pieces, objective * scale)
    except _EndlessError:
        return None
    if least is None:
        raise InputError("an empty set has no minimum or maximum")
    return fmpq(least, scale)


def _least(pieces: Pieces, objective: Polynomial) -> int | None:
    """The same for integer coefficients, with None for an empty set."""
    best = min((int(objective(*point)) for point in pieces.points), default=None)
    for part in pieces.parts:
        assert part.images is not None
        own = composed(objective, part.images, part.region.dimension)
        scale = denominator(own)
        region = part.region if best is None else part.region.where(compared(best - 1 - own))
        if (value := _least_of_part(part, region, own * scale)) is not None:
            best = value // scale if best is None else min(best, value // scale)
    return best


def _least_of_part(part: Part, wanted: Region, objective: Polynomial) -> int | None:
    """Only the values on `wanted`, a subset of the part, matter."""
    region = part.region
    if region.dimension == 1 and are_signs(region):
        ends = [values_on_a_line(univariate(objective, 0), run)[0] for run in solved_on_a_line(region.condition)]
        return min(map(_known, ends), default=None)
    if (rows := polyhedron_rows(region)) is not None and degree(objective) <= 1:
        form = affine_row(region.dimension, terms(objective))
        is_inhabited = integer_point(region.dimension, rows) is not None
        return _known(integer_minimum(region.dimension, rows, form)) if is_inhabited else None
    if (box := box_around(wanted)) is None:
        return None
    if not part.is_infinite and (sides := finite(box)) is not None:
        return _least_in_box(wanted, objective, sides)
    return _least_without_box(part, objective)


def _known(least: int | None) -> int:
    if least is None:
        raise _EndlessError
    return least


def _least_without_box(part: Part, objective: Polynomial) -> int | None:
    """A first point gives a bound on the objective, which may close the region. If not, the bound is lowered."""
    region = part.region
    if (point := some_point_of(part)) is None:
        return None
    best, stride = int(objective(*point)), 1
    while True:
        better = region.where(compared(best - 1 - objective))
        if (box := box_around(better)) is None:
            return best
        pieces = pieces_of(better)
        if all(not each.is_infinite and is_bounded(each.region) for each in pieces.parts):
            return best if (value := _least(pieces, objective)) is None else value
        if part.is_infinite or _falls_along_a_ray(region, objective, point):
            raise _EndlessError  # an integer polynomial is constant or unbounded along an orbit of Pell's equation
        low = values(terms(objective), box)[0]
        if low is None and stride.bit_length() > 4 * reach_of(region).bit_length():
            raise UnboundedError
        target = best - stride if low is None else (low + best - 1) // 2
        if (lower := some_point(pieces_of(region.where(compared(target - objective))))) is not None:
            point, best, stride = lower, int(objective(*lower)), 2 * stride * stride
        elif target == best - 1:
            return best
        else:
            return _least_between(region, objective, target + 1, best)


def _least_between(region: Region, objective: Polynomial, low: int, high: int) -> int:
    """Bisection, given that the least value is in low..high and that the region is not seen to be bounded there."""
    while low < high:
        middle = (low + high) // 2
        point = some_point(pieces_of(region.where(between(objective, low, middle))))
        low, high = (middle + 1, high) if point is None else (low, int(objective(*point)))
    return high


def _falls_along_a_ray(region: Region, objective: Polynomial, start: Vector) -> bool:
    """Whether the objective falls along a ray that ends up in the region. Rays of the linear conditions are tried."""
    size = region.dimension
    rays, lines = cone_generators(size, [sign.row[1:] for sign in inequalities(region) if sign.degree == 1])
    ways = [*rays, *lines, *map(negated, lines), *identity(size), *map(negated, identity(size))]
    ways += [plus(first, second) for first in ways for second in ways][:_MOST_RAYS]
    for way in [*ways, *([tuple(map(sum, zip(*rays, strict=True)))] if rays else [])] if are_signs(region) else ():
        line = affine_map(1, zip(start, way, strict=True))
        is_falling = degree(own := composed(objective, line, 1)) > 0 and own.leading_coefficient() < 0
        if is_falling and any(last is None for _, last in solved_on_a_line(substituted(region.condition, line, 1))):
            return True
    return False


def _least_in_box(region: Region, objective: Polynomial, box: FiniteBox) -> int | None:
    def by_boxes() -> Generator[int, None, int | None]:
        best = None
        for own in conjunctions(region):
            own = own if best is None else own.where(compared(best - 1 - objective))
            for point, steps in metered(least_by_boxes(own, objective, box)):
                best = best if point is None else int(objective(*point))
                yield steps
        return best

    return raced(by_boxes(), lambda: _least_by_counts(region, objective, box))


def _least_by_counts(region: Region, objective: Polynomial, box: FiniteBox) -> int | None:
    """Starts at the least value that the bounds allow, and takes ever wider bands of values until one has points."""
    low, high = (end or 0 for end in values(terms(objective), box))
    if Nest.over(region, box).cost() < MILLISECOND and (count(region) or 0) <= FEW_POINTS:
        return min((int(objective(*point)) for point in points_of(region)), default=None)
    top, width = high, 1
    while low < top:
        middle = (low + top) // 2
        low, top = (
            (middle + 1, top) if box_around(region.where(compared(middle - objective))) is None else (low, middle)
        )
    is_inhabited = False
    while low <= high:
        poll("bits of the optimum", width.bit_length())
        last = (low + high) // 2 if is_inhabited else min(low + width - 1, high)
        band = pieces_of(region.where(within(box), between(objective, low, last)))
        if not (number := band.count()):
            low, width = last + 1, 2 * width
        elif low == last:
            return low
        elif number <= FEW_POINTS and low + number < last and is_inhabited:
            return min(int(objective(*point)) for point in band.listed())
        else:
            high, is_inhabited = last, True
    return None
