"""What a union of regions says about its first variables: where it has a point, and which point is the least."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..formulas.steps.forms import Form, combination
from ..formulas.steps.regions import Region, tidied
from .boolean import difference, fused, is_inhabited, joined, lean
from .simplex import Piece, least_solutions
from .systems import system_of


def shadow(dimension: int, total: int, regions: Iterable[Region]) -> list[Region]:
    """The first `dimension` of the `total` coordinates of the points of some regions. The results may overlap."""
    found = []
    for region in regions:
        if (system := system_of(dimension, total, region)) is None:
            continue
        if system.rows:
            found += [piece.region for piece in least_solutions(system)]
        elif (guard := lean(system.guard)) is not None and is_inhabited(guard):
            found.append(guard)
    return list(dict.fromkeys(found))


def least_values(dimension: int, total: int, regions: Iterable[Region], values: Sequence[Form]) -> list[Piece]:
    """The lexicographically least values of some forms on a union of regions, for given first coordinates.

    The pieces are disjoint. Each solution of one region keeps the parameters at which no other is less.
    """
    systems = (system_of(dimension, total, region, values) for region in regions)
    rivals = _fused(dimension, [piece for system in systems if system for piece in least_solutions(system)])
    found: list[Piece] = []
    for place, piece in enumerate(rivals):
        holes = [
            (len(walls), hole)
            for other, rival in enumerate(rivals)
            if other != place and joined(piece.region, rival.region) is not None
            for walls in where_less(rival.values, piece.values, other < place)
            if (hole := joined(rival.region, walls)) is not None
        ]
        parts = difference([piece.region], [hole for _, hole in sorted(holes, key=lambda item: item[0])])
        found += [Piece(part, piece.values) for part in parts]
    return _fused(dimension, found)


def where_less(left: Sequence[Form], right: Sequence[Form], or_equal: bool) -> Iterator[Region]:
    """Disjoint regions on which one point comes before another. A missing coordinate is minus infinity."""
    ties: list[Form] = []
    for first, second in zip(left, right, strict=False):
        if first != second:
            gap = combination(second, [(-1, first)])
            if (region := tidied([*ties, gap.shifted(-1)])) is not None:
                yield region
            if gap.is_constant:
                return
            ties += [gap, gap.times(-1)]
    if len(left) < len(right) + or_equal and (region := tidied(ties)) is not None:
        yield region


def _fused(dimension: int, pieces: list[Piece]) -> list[Piece]:
    by_values: dict[tuple[Form, ...], list[Region]] = {}
    for region, values in pieces:
        by_values.setdefault(values, []).append(region)
    return [Piece(region, values) for values, regions in by_values.items() for region in fused(dimension, regions)]
