"""What a picture of a set shows, whether matplotlib or the terminal draws it. All of it is exact.

A small window shows every point, and its surroundings. A large one shows the points if they are few, and otherwise the
share of each block of a grid that lies in the set, from counts. The compiler must be active.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import ceil, floor, prod

from ...compiler import expect, listing
from ...compiler.arithmetic import set_algebra
from ...compiler.printing import shown
from ...compiler.values import SetValue, Value
from ...control import checkpoint
from ...dag.asking import ask
from ...errors import InputError
from ...linear import Vector, unit
from ...polyhedra.dilation import vertex_list
from ...polyhedra.polyhedron import Polyhedron
from ...polyhedra.vertices import generators
from .surroundings import cone_of, holes_of, surroundings_of

Window = tuple[tuple[int, int], ...]
"""The least and the greatest value of each coordinate."""

_ENOUGH = 60  # points of an infinite set that its window holds


@dataclass(frozen=True)
class Picture:
    """Either `points` and `others`, or `blocks` with their counts; the blocks left out are empty."""

    window: Window
    size: int | None  # of the whole set
    is_site_by_site: bool = False  # whether the window is small enough to show each lattice point
    points: Sequence[Vector] = ()
    others: Sequence[Vector] = ()  # the points of the surroundings that are not in the set
    others_name: str = ""
    blocks: dict[Window, int] = field(default_factory=dict)
    cone: Polyhedron | None = None  # of a Hilbert basis, which is drawn with the origin


def sites(window: Window) -> int:
    """The number of lattice points in a window."""
    return prod(high - low + 1 for low, high in window)


def block_length(low: int, high: int, parts: int) -> int:
    """The length of the blocks, but for the last, when low..high is cut into at most so many."""
    return (high - low) // parts + 1


def caption(picture: Picture) -> str:
    """The size of the set in words."""
    if picture.size is None:
        return "part of an infinite set"
    digits = shown(picture.size)
    size = digits if len(digits) <= 18 else f"about {digits[0]}.{digits[1:4]} * 10^{len(digits) - 1}"
    return f"{size} point{'s' * (picture.size != 1)}"


def drawable(value: Value) -> SetValue:
    """A value that must be a set in dimension 1, 2 or 3."""
    if not isinstance(value, SetValue):
        remedy = "for the points of a list `v` write `{ p for p in v }`, and for a sequence `formula(expr for n in N)`"
        raise expect.wrong(value, "what is plotted", "a set or a formula", remedy)
    if not 1 <= value.dimension <= 3:
        raise InputError(f"a set in Z^{value.dimension} cannot be drawn", "draw a shadow: `project(S, [1, 2])`")
    return value


def picture_of(source: SetValue, window: Window, fits: bool, most_points: int, grid: Sequence[int]) -> Picture:
    """Site by site if the window `fits`; else up to so many points; else blocks, at most `grid` along each axis."""
    size = listing.size(source)
    visible = source if size is not None else within(source, window)
    number = listing.size(visible) or 0
    if fits or number <= most_points:
        picture = Picture(window, size, fits, _vectors(visible), cone=cone_of(source))
        if not fits or not picture.points:
            return picture
        around, name = surroundings_of(source, picture.points)
        taken = {*picture.points, *([(0,) * source.dimension] if picture.cone else [])}
        return replace(
            picture, others=[p for p in _vectors(within(around, window)) if p not in taken], others_name=name
        )
    if source.dimension == 3:
        remedy = "cut it to a box with `S & box(lo, hi)`, or draw a shadow: `project(S, [1, 2])`"
        raise InputError(f"a set in Z^3 is drawn point by point, up to {most_points} of them", remedy)
    return Picture(window, size, blocks=_block_counts(source, window, number, grid), cone=cone_of(source))


def _vectors(source: SetValue) -> list[Vector]:
    return [tuple(point) if isinstance(point, tuple) else (point,) for point in listing.all_points(source)]


def within(source: SetValue, window: Window) -> SetValue:
    """The part of a set in a window."""
    low, high = zip(*window, strict=True)
    return set_algebra.intersection([source, set_algebra.between(low, high)])


def window_of(source: SetValue, enough: int = _ENOUGH) -> Window:
    """The box around a set, a polyhedron's vertices and a cone's apex. An open side is cut once enough points show."""
    dimension = source.dimension
    corners = (
        vertex_list(source.node.payload) if _has_vertices(source) else [(0,) * dimension] if cone_of(source) else []
    )
    spans = [(floor(min(column)), ceil(max(column))) for column in zip(*corners, strict=True)]
    if ask("is_empty", source.node):
        return tuple(spans) or ((0, 4),) * dimension
    bounds = [_bounds(source, index) for index in range(dimension)]
    reach = 4
    if dimension == 1 and (bounds[0][0] is None) != (bounds[0][1] is None):
        reach = max(reach, _reach_of_gaps(source, *bounds[0]))
    while True:
        window = tuple(_cut(low, high, reach) for low, high in bounds)
        if spans:
            window = tuple((min(a, c), max(b, d)) for (a, b), (c, d) in zip(window, spans, strict=True))
        if all(None not in pair for pair in bounds) or (listing.size(within(source, window)) or 0) >= _enough(
            window, enough
        ):
            return window
        reach = reach * 3 // 2 if reach < 1000 else reach << max(1, reach.bit_length() // 8)


def _enough(window: Window, points: int) -> int:
    """Fewer points will do once the window is large."""
    return points if sites(window) < 1000 and len(window) > 1 else points // 5


def _has_vertices(source: SetValue) -> bool:
    return source.is_polyhedron and not generators(source.node.payload).lines


def _bounds(source: SetValue, index: int) -> tuple[int | None, int | None]:
    low, high = (ask("minimum", source.node, payload=unit(source.dimension + 1, index + 1, s)) for s in (1, -1))
    return low, None if high is None else -high


def _reach_of_gaps(source: SetValue, low: int | None, high: int | None) -> int:
    """For a set such as a semigroup, which fills a ray from some point on: a little beyond its last gap."""
    end, sign = (low, 1) if low is not None else (high or 0, -1)
    gaps = set_algebra.difference(set_algebra.from_shape(Polyhedron(1, ((-sign * end, sign),))), source)
    if listing.size(gaps) is None:
        gaps = holes_of(source) or gaps
    if not listing.size(gaps):
        return 40
    return int(-ask("minimum", gaps.node, payload=(sign * end, -sign))) * 11 // 10 + 5


def _cut(low: int | None, high: int | None, reach: int) -> tuple[int, int]:
    if low is None:
        return (-reach, reach) if high is None else (high - reach, high)
    return low, low + reach if high is None else high


def _block_counts(source: SetValue, window: Window, number: int, grid: Sequence[int]) -> dict[Window, int]:
    """Halve the window until a block is empty, full or one of the grid. One count serves for both halves."""
    steps = [block_length(*span, parts) for span, parts in zip(window, grid, strict=True)]
    found, pending, settled, whole = {}, [(window, number)], 0, sites(window)
    while pending:
        checkpoint("picture", 100 * settled // whole, 100)
        block, number = pending.pop()
        parts, axis = max(((high - low) // steps[axis] + 1, axis) for axis, (low, high) in enumerate(block))
        if parts == 1 or number in (0, sites(block)):
            found[block] = number
            settled += sites(block)
            continue
        low, high = block[axis]
        middle = low + parts // 2 * steps[axis]
        first, second = ((*block[:axis], half, *block[axis + 1 :]) for half in ((low, middle - 1), (middle, high)))
        in_first = listing.size(within(source, first)) or 0
        pending += [(first, in_first), (second, number - in_first)]
    return {block: number for block, number in found.items() if number}
