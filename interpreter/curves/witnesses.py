"""Some point of a set, or the proof that it has none."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from itertools import islice
from typing import TypeVar

from ..control import MILLISECOND, configured
from ..linear import Vector
from ..polyhedra.integer_programming import integer_point
from ..race import Steady, counted, race, resumed
from .bounds import box_around, is_bounded, within
from .branching import least_by_boxes
from .conditions import Region, Sign, UnboundedError, are_signs, atoms, inequalities, polyhedron_rows
from .equations import Part
from .intervals import FiniteBox, finite
from .parts import conjunctions, image_of
from .pieces import Pieces, pieces_of
from .polynomials import constant
from .roots import member
from .sectors import solved_on_a_line
from .totals import count, independent_groups

Answer = TypeVar("Answer")

FEW_POINTS = 500
"""So many points are listed in the time of one more count."""

_TRIED_BITS = 24  # of the lines on which a solution of an equation is sought, where nothing bounds it


def raced(by_boxes: Generator[int, None, Answer], by_counts: Callable[[], Answer]) -> Answer:
    """The answer of whichever is first. Boxes are quick in a full region, and counts in a thin one."""
    boxes = {"branch and bound: few boxes are in doubt": resumed(by_boxes)}
    counts = Steady("bisection by counts: few points are in doubt", counted(by_counts, 0), head_start=0)
    return race(boxes, MILLISECOND, counts, growth=1)


def metered(search: Iterator[Vector | None]) -> Iterator[tuple[Vector | None, int]]:
    """Each item of a search, with the steps that were charged for it."""
    bills: list[int] = []
    while True:
        with configured(pause=bills.append):
            found = list(islice(search, 1))
        if not found:
            return
        yield found[0], sum(bills)
        bills.clear()


def some_point(pieces: Pieces) -> Vector | None:
    """A point of a set, None if it is empty."""
    if pieces.points:
        return pieces.points[0]
    for part in pieces.parts:
        if (point := some_point_of(part)) is not None:
            assert part.images is not None
            return image_of(part.images, point)
    return None


def some_point_of(part: Part) -> Vector | None:
    """The same for a part, in its own coordinates. One without bounds is searched in growing boxes."""
    region, size = part.region, part.region.dimension
    if size == 1 and are_signs(region):
        return next(((member(run),) for run in solved_on_a_line(region.condition)), None)
    if (rows := polyhedron_rows(region)) is not None:
        return integer_point(size, rows)
    if len(groups := independent_groups(region)) > 1:
        found: dict[int, int] = {}
        for axes, own in sorted(groups, key=lambda group: not is_bounded(group[1])):
            if (point := some_point(pieces_of(own))) is None:
                return None
            found.update(zip(axes, point, strict=True))
        return tuple(found[axis] for axis in range(size))
    if (box := box_around(region)) is None:
        return None
    if not part.is_infinite and (sides := finite(box)) is not None:
        return _some_point_in_box(region, sides)
    radius = 2
    while part.is_infinite or radius <= _farthest(region):
        around = [(member(side) - radius, member(side) + radius) for side in box]
        if (point := some_point(pieces_of(region.where(within(around))))) is not None:
            return point
        radius *= radius if part.is_infinite else 1 << (radius.bit_length() + 1) // 2
    raise UnboundedError


def reach_of(region: Region) -> int:
    """The scale of the numbers in a condition."""
    return max([2, *(abs(row[0]) for sign in inequalities(region) for row in sign.terms)]) + 256


def _farthest(region: Region) -> int:
    """How far a point is sought where nothing bounds the region. Solutions of an equation may be too rare to meet."""
    has_equation = any(isinstance(atom, Sign) and atom.relation == "==" for atom in atoms(region.condition))
    return 1 << _TRIED_BITS // max(region.dimension - 1, 1) if has_equation else reach_of(region) ** 4


def _some_point_in_box(region: Region, box: FiniteBox) -> Vector | None:
    def by_boxes() -> Generator[int, None, Vector | None]:
        for own in conjunctions(region):
            for point, steps in metered(least_by_boxes(own, constant(region.dimension, 0), box)):
                if point is not None:
                    return point
                yield steps
        return None

    def by_counts() -> Vector | None:
        sides, number = list(box), count(region) or 0
        while number > FEW_POINTS:
            axis = max(range(len(sides)), key=lambda axis: sides[axis][1] - sides[axis][0])
            (low, high), middle = sides[axis], sum(sides[axis]) // 2
            sides[axis] = low, middle
            if lower := count(region.where(within(sides))):
                number = lower
            else:
                sides[axis] = middle + 1, high
        return pieces_of(region.where(within(sides))).listed()[0] if number else None

    return raced(by_boxes(), by_counts)
