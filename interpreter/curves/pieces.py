"""A set as the single points and the parts of a region, which are found once and then serve every question."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from flint import fmpq

from ..control import MICROSECOND, MILLISECOND, charge
from ..errors import InputError, LimitError
from ..limits import MAX_LIST_LENGTH
from ..linear import Vector
from .bounds import finite_box
from .conditions import Condition, Region, Sign, UnboundedError, are_signs, compared, conjuncts, holds
from .equations import Part
from .intervals import finite
from .nests import Nest
from .parts import conjunctions, image_of, parts
from .polynomials import Polynomial, constant, variables
from .sectors import solved_on_a_line
from .totals import count, total_of

_WORTH_A_COUNT = 10 * MILLISECOND
_STEPS_PER_POINT = 3 * MICROSECOND


@dataclass(frozen=True)
class Pieces:
    """Disjoint points, in lexicographic order, and parts of Z^dimension."""

    dimension: int
    points: list[Vector]
    parts: list[Part]

    def where(self, condition: Condition) -> Pieces:
        """The subset that meets a condition."""
        charge(_STEPS_PER_POINT * len(self.points))
        found: list[Part | Vector] = [point for point in self.points if holds(condition, point)]
        for region, images, _ in self.parts:
            assert images is not None
            found += parts(
                region.where(Region(self.dimension, condition).through(images, region.dimension).condition), images
            )
        return _gathered(self.dimension, found)

    def total(self, weight: Polynomial) -> fmpq | None:
        """The sum of a polynomial, None if the set is infinite."""
        return total_of([*self.points, *self.parts], weight)

    def count(self) -> int | None:
        """The number of points, None if it is infinite."""
        number = total_of(self.parts, constant(self.dimension, 1))
        return None if number is None else len(self.points) + int(number)

    def listed(self) -> list[Vector]:
        """All points, in lexicographic order."""
        if (number := self.count()) is None:
            raise InputError("an infinite set cannot be listed", "ask for its first points, as in points(S, 10)")
        if number > MAX_LIST_LENGTH:
            raise LimitError(f"a list holds at most {MAX_LIST_LENGTH} points", "ask for fewer, as in points(S, 10)")
        return sorted(_points([*self.points, *self.parts]))


def pieces_of(region: Region) -> Pieces:
    """The pieces of a region."""
    return _gathered(region.dimension, parts(region))


def _gathered(dimension: int, found: Iterable[Part | Vector]) -> Pieces:
    pieces = Pieces(dimension, [], [])
    for each in found:
        if isinstance(each, Part):
            pieces.parts.append(each)
        else:
            pieces.points.append(each)
    pieces.points.sort()
    return pieces


def _points(found: Iterable[Part | Vector]) -> Iterator[Vector]:
    for part in found:
        if not isinstance(part, Part):
            yield part
        elif part.images is None or list(part.images) == variables(part.region.dimension):
            yield from points_of(part.region)
        else:
            yield from (image_of(part.images, point) for point in points_of(part.region))


def points_of(region: Region) -> Iterator[Vector]:
    """The points of a finite part, in no particular order. Counts lead to those that are too sparse for a loop."""
    if region.dimension == 1 and are_signs(region):
        if (runs := finite(solved_on_a_line(region.condition))) is None:
            raise UnboundedError
        yield from ((x,) for first, last in runs for x in range(first, last + 1))
        return
    for own in conjunctions(region):
        if (box := finite_box(own)) is None:
            continue
        nest = Nest.over(own, box)
        if (cost := nest.cost()) < _WORTH_A_COUNT or cost < _WORTH_A_COUNT * (number := count(own) or 0):
            others = [part for part in conjuncts(own.condition) if not isinstance(part, Sign) or part.relation == "!="]
            yield from (point for point in nest.points() if all(holds(part, point) for part in others))
        elif number:
            axis = max(nest.order[:-1], key=lambda axis: box[axis][1] - box[axis][0])
            side = variables(own.dimension)[axis] - sum(box[axis]) // 2
            for half in (-side, side - 1):
                yield from _points(parts(own.where(compared(half))))
