"""The same set in few disjoint regions, each with few conditions. The search keeps its best form when time is up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf

from ..cells.listing import values
from ..control import MILLISECOND, Budget, BudgetSpentError
from ..formulas.steps.forms import coordinates, floors_in
from ..formulas.steps.regions import Region, lattice_point, tidied
from ..linear import Vector
from ..race import counted
from ..sets.lattice_set import LatticeSet
from . import boolean
from .description import of_cells, regions_of
from .hulls import essential, hull, lowest, tight_hull, weight

MOST_PIECES = 100
"""A form with more pieces, or with more characters than these in one of them, is not short."""
_HEAVIEST = 1000

_STEPS_TO_DESCRIBE = 1500 * MILLISECOND
_STEPS_TO_MERGE = 2500 * MILLISECOND
_FEW_POINTS = 3  # that are better listed than described by a congruence
_NEIGHBOURS = 10  # in the order of their points, with which a region tries to merge
_MOST_RUNS = 24


def few_regions(points: LatticeSet) -> list[Region] | None:
    """Disjoint regions for a set, in the order of their points; None if the budget finds no short form."""
    dimension = points.dimension
    for describe in (lambda: regions_of(points), lambda: of_cells(dimension, points.cover())):
        with suppress(BudgetSpentError):
            regions = counted(describe, 0)(Budget(_STEPS_TO_DESCRIBE))
            if (found := shortest(dimension, regions)) is not None:
                return found
    return None


def shortest(dimension: int, regions: Sequence[Region]) -> list[Region] | None:
    """The same for a union of regions with lattice points."""
    found: list[list[Region]] = []

    def search() -> None:
        for form in _forms(dimension, regions):
            found.append(_in_order(dimension, form))

    with suppress(BudgetSpentError):
        counted(search, 0)(Budget(_STEPS_TO_MERGE))
    short = [form for form in found if len(form) <= MOST_PIECES and max(map(_weight, form), default=0) <= _HEAVIEST]
    return min(reversed(short), key=lambda form: sum(map(_weight, form)), default=None)


def _forms(dimension: int, given: Sequence[Region]) -> Iterator[list[Region]]:
    """Ways to write a union as disjoint regions without needless conditions. The quickest to find come first."""
    regions = boolean.fused(dimension, [boolean.lean(region) or () for region in given])
    if dimension == 1 and len(regions) <= MOST_PIECES and (runs := _runs(regions)) is not None:
        yield runs
    if len(regions) > 1 and (whole := hull(dimension, regions, regions)) is not None:
        regions = [whole]
    if len(regions) <= MOST_PIECES:
        yield list(map(essential, boolean.disjoint(sorted(regions, key=_weight))))
    if len(regions) > 1:
        regions = _merged(dimension, [_plainest(dimension, region) for region in regions], may_overlap=True)
        regions = min(map(boolean.disjoint, (regions, regions[::-1], sorted(regions, key=_weight))), key=len)
        regions = _merged(dimension, regions, may_overlap=False)
    yield [part for region in regions for part in _listed(dimension, _plainest(dimension, region))]


def _merged(dimension: int, regions: list[Region], may_overlap: bool) -> list[Region]:
    """Replaces two regions by their hull while that lies in the set, or without overlaps in those two."""
    regions, refused = _in_order(dimension, regions), set()
    place = 0
    while place < len(regions):
        first = regions[place]
        for second in regions[max(place - _NEIGHBOURS, 0) : place + _NEIGHBOURS]:
            if second != first and (pair := frozenset((first, second))) not in refused:
                if (whole := hull(dimension, [first, second], regions if may_overlap else [first, second])) is not None:
                    whole = essential(whole)
                    stay = [not boolean.is_covered(region, [whole]) for region in regions]
                    rest = [region for region, stays in zip(regions, stay, strict=True) if stays]
                    place = sum(stay[:place])
                    regions = [*rest[:place], whole, *rest[place:]]
                    break
                refused.add(pair)
        else:
            place += 1
    for region in sorted(regions, key=_weight, reverse=True) if may_overlap else ():
        if boolean.is_covered(region, others := [other for other in regions if other != region]):
            regions = others
    return regions


def _plainest(dimension: int, region: Region) -> Region:
    """The lightest of a region and its hulls, in which a floor may give way to a bound or a congruence."""
    found = [essential(region)]
    if any(form.floors or max(map(abs, form.row[1:])) > 1 for form in found[0]):
        own = tuple([form for form in found[0] if not form.floors])
        for valid in dict.fromkeys([own, found[0]]):
            if (tight := tight_hull(dimension, [region], [region], valid)) is not None:
                found.append(essential(tight))
                break
    return min(found, key=_weight)


def _listed(dimension: int, region: Region) -> list[Region]:
    """A region with floors as its points, if they are very few."""
    if floors_in(region) and (cell := boolean.as_cell(dimension, region)) is not None:
        with suppress(BudgetSpentError):
            if len(found := values(cell, Budget(100))) <= _FEW_POINTS:
                return list(map(_point, found))
    return [region]


def _point(point: Vector) -> Region:
    sides = [axis.shifted(-entry) for axis, entry in zip(coordinates(len(point)), point, strict=True)]
    return tidied([*sides, *[side.times(-1) for side in sides]]) or ()


def _runs(regions: list[Region]) -> list[Region] | None:
    """A set of integers as its intervals, if they are few."""
    (axis,), found = coordinates(1), list[Region]()
    sides = (regions, boolean.difference([()], regions))

    def next_in(side: list[Region], start: int | float) -> int | float:
        beyond = side if start == -inf else boolean.intersection(side, [(axis.shifted(-int(start)),)])
        return min((lowest(region, axis) for region in beyond), default=inf)

    start = next_in(sides[0], -inf)
    while start < inf and len(found) < _MOST_RUNS:
        if (end := next_in(sides[1], start)) == -inf:
            return None
        ends = [axis.shifted(-int(start))] if start > -inf else []
        found.append(tidied([*ends, *([axis.violation().shifted(int(end))] if end < inf else [])]) or ())
        start = next_in(sides[0], end) if end < inf else inf
    return None if start < inf else found


def is_point(region: Region) -> bool:
    """Whether a region without needless conditions gives the value of each coordinate."""
    return bool(region) and len(region) == 2 * region[0].dimension and region == _point_of(region)


def _point_of(region: Region) -> Region:
    values = {form.row.index(1, 1): -form.row[0] for form in region if 1 in form.row[1:]}
    return _point(tuple([values.get(axis, 0) for axis in range(1, region[0].dimension + 1)]))


def _weight(region: Region) -> int:
    """About how many characters a region takes, and a few for being one more piece."""
    total = sum(weight(form) for form in region if form < (opposite := form.times(-1)) or opposite not in region)
    return total // 2 + 6 if is_point(region) else total + 10


def _in_order(dimension: int, regions: Sequence[Region]) -> list[Region]:
    def start(region: Region) -> tuple[int | float, Vector]:
        return lowest(region, coordinates(dimension)[0]), lattice_point(dimension, region)

    return sorted(regions, key=start) if len(regions) > 1 else list(regions)
