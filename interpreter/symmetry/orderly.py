"""The least points of the orbits in an invariant set, in order, without a look at most of its points.

If the first coordinates of a point already have a smaller image, so have all points that begin alike, and they are
skipped together. This is the orderly generation of Read and of Faradzev.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence

from ..control import checkpoint
from ..errors import UnsupportedError
from ..linear import Vector
from .groups import Group
from .images import UNKNOWN, Images, orbit

PointAt = Callable[[int], Vector | None]
"""The point of a set with an index from 0 in lexicographic order; None past the end."""


def among(group: Group, points: Sequence[Vector]) -> Iterator[Vector]:
    """For a set that is listed in order. Each orbit is struck out when its first point is met."""
    struck = set[Vector]()
    for point in points:
        if point not in struck:
            yield point
            struck.update(orbit(group, point))


def least_points(group: Group, point_at: PointAt, size: int | None) -> Iterator[Vector]:
    """For a set of any size. None is infinity."""
    images, index = Images(group), 0

    def is_too_great(point: Vector, length: int) -> bool:
        return images.least(point[:length] + (UNKNOWN,) * (len(point) - length))[:length] < point[:length]

    while (point := point_at(index)) is not None:
        checkpoint("points passed for their orbits", index if index < 1 << 60 else 0)
        if not is_too_great(point, len(point)):
            yield point
            index += 1
        elif group.maps:
            index += 1
        else:
            length = bisect_left(range(len(point)), True, key=lambda length: is_too_great(point, length))  # noqa: B023
            index = _after(point[:length], index, point_at, size)


def _after(start: Vector, index: int, point_at: PointAt, size: int | None) -> int:
    """The first later index whose point begins otherwise, by doubling the step and then halving it."""

    def begins_alike(place: int) -> bool:
        point = point_at(place) if size is None or place < size else None
        return point is not None and point[: len(start)] == start

    step = 1
    while begins_alike(index + step):
        index, step = index + step, 2 * step
        if size is None and step >> 100:
            raise UnsupportedError("the next least point of an orbit comes after infinitely many points of the set")
    while step := step // 2:
        index += step * begins_alike(index + step)
    return index + 1
