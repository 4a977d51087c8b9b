"""Pictures of sets on matplotlib."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import isqrt, log10
from typing import Any

from ...compiler.values import FormulaValue, SetValue, Value
from ...linear import Vector
from .canvas import EDGE, HOLE, IN_CONE, POINT, SITE, corners, fill, finish, new_figure, paint, whole_ticks
from .graph_drawing import figure_of_formula
from .outline import edges, polygon
from .picture import Picture, Window, caption, drawable, picture_of, sites, window_of
from .rulers import Ruler

_LONGEST_SIDE = {1: 6000, 2: 130, 3: 12}  # of a window that is drawn site by site
_MOST_POINTS = {1: 300, 2: 3000, 3: 3000}
_GRID = {1: (120,), 2: (40, 40), 3: ()}
_HALF = Fraction(1, 2)


def figure_of(value: Value, title: str) -> Any:
    """The Figure of a set or a formula. The compiler must be active."""
    if isinstance(value, FormulaValue):
        return figure_of_formula(value, title)
    source = drawable(value)
    window, dimension = window_of(source), source.dimension
    fits = all(high - low < _LONGEST_SIDE[dimension] for low, high in window)
    picture = picture_of(source, window, fits, _MOST_POINTS[dimension], _GRID[dimension])
    figure, axes = new_figure(is_in_space=dimension == 3)
    if dimension > 1:
        _draw_in_space(figure, axes, picture, source)
    elif fits:
        _draw_in_rows(figure, axes, picture)
    else:
        _draw_on_line(figure, axes, picture)
    finish(figure, axes, title, caption(picture), has_legend=bool(picture.others or picture.cone))
    return figure


def _dots(axes: Any, picture: Picture, placed: Callable[[Sequence[Vector]], Sequence[Any]], diameter: float) -> None:
    """Points are full discs, holes are rings and the rest of a cone is small, so they differ in print too."""
    rings = {"s": (0.86 * diameter) ** 2, "facecolor": "white", "edgecolor": HOLE, "lw": diameter / 7}
    specks = {"s": (diameter / 2) ** 2, "color": IN_CONE, "lw": 0}
    origin = [(0,) * len(picture.window)] if picture.cone else []
    for points, label, style in (
        (picture.points, "in the set", {"s": diameter**2, "color": POINT, "lw": 0}),
        (picture.others, picture.others_name, specks if picture.cone else rings),
        (origin, "the origin", {"s": max(diameter, 7) ** 2, "color": EDGE, "marker": "s", "lw": 0}),
    ):
        if points:
            axes.scatter(*zip(*placed(points), strict=True), zorder=3, label=label, **style)


def _draw_in_rows(figure: Any, axes: Any, picture: Picture) -> None:
    """Numbers in rows of a round length, like a calendar."""
    ((low, high),) = picture.window
    width = next((width for width in (20, 50) if high - low < width * width * 0.7), 100)
    start, width = (low, high - low + 1) if high - low < 30 else (low - low % width, width)
    rows = (high - start) // width + 1

    def placed(points: Sequence[Vector]) -> list[tuple[int, int]]:
        return [divmod(number - start, width)[::-1] for (number,) in points]

    _dots(axes, picture, placed, min(15, 300 / width))
    ruler = Ruler("n", low, high)
    if rows == 1:
        axes.set_xticks(range(width), [f"{ruler(start + column):.0f}" for column in range(width)], fontsize=8)
        axes.set_yticks([])
        axes.set_xlabel(ruler.label)
    else:
        marked, step = range(0, rows, rows // 16 + 1), {20: 1, 50: 5}.get(width, 10)
        axes.set_xticks(range(0, width, step), [f"+{column}" for column in range(0, width, step)], fontsize=8)
        axes.set_yticks(marked, [f"{ruler(start + row * width):.0f}" for row in marked], fontsize=8)
        axes.set_ylabel(ruler.label * (ruler.label != "n"))
    axes.set(xlim=(-0.7, width - 0.3), ylim=(rows - 0.3, -0.7), aspect="equal")
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)
    figure.set_size_inches(7, 1.2 + 6.3 * (rows + 0.4) / max(width, 14))


def _draw_on_line(figure: Any, axes: Any, picture: Picture) -> None:
    """A stroke for each point, or a bar for each block."""
    ruler = Ruler("n", *picture.window[0])
    figure.set_size_inches(7, 3.4 if picture.blocks else 1.8)
    if picture.blocks:
        shares, label = _shares(picture.blocks)
        bars = [corners(ruler(low - _HALF), ruler(high + _HALF), 0, share) for ((low, high),), share in shares.items()]
        fill(axes, bars, POINT)
        axes.set(ylim=(0, 1.04 * max(shares.values())), ylabel=label)
        axes.autoscale(axis="x")
    else:
        axes.vlines([ruler(number) for (number,) in picture.points], 0, 1, color=POINT, lw=0.8)
        axes.set_yticks([])
    axes.set_xlabel(ruler.label)
    axes.spines[["top", "right", *["left"] * (not picture.blocks)]].set_visible(False)


def _shares(blocks: dict[Window, int]) -> tuple[dict[Window, float], str]:
    """The share of each block that is in the set, in a unit in which it is not lost to rounding, and its label."""
    exact = {block: Fraction(number, sites(block)) for block, number in blocks.items()}
    largest = max(exact.values())
    exponent = int(log10(largest.denominator // largest.numerator)) + 1 if 1000 * largest < 1 else 0
    label = "share in the set" + f", in units of 10^-{exponent}" * (exponent > 0)
    return {block: float(share * 10**exponent) for block, share in exact.items()}, label


def _draw_in_space(figure: Any, axes: Any, picture: Picture, source: SetValue) -> None:
    """Points or blocks in the plane, points in space, and the outline of a polyhedron or a cone."""
    window = picture.window
    rulers = [Ruler(name, *span) for name, span in zip("xyz", window, strict=False)]
    sides = [high - low + 1 for low, high in window]

    def placed(points: Sequence[Sequence[int | Fraction]]) -> list[list[float]]:
        return [[ruler(entry) for ruler, entry in zip(rulers, point, strict=True)] for point in points]

    if picture.blocks:
        _draw_blocks(figure, axes, picture, *rulers)
        _dots(axes, picture, placed, 0)
    elif picture.is_site_by_site and len(window) == 2:
        diameter = min(11, 270 / max(sides))
        lattice = [(x, y) for x in range(window[0][0], window[0][1] + 1) for y in range(window[1][0], window[1][1] + 1)]
        if max(sides) <= 60:
            axes.scatter(*zip(*placed(lattice), strict=True), s=(diameter / 3) ** 2, color=SITE, lw=0)
        _dots(axes, picture, placed, diameter)
    else:
        _dots(axes, picture, placed, max(2, 8 - isqrt(len(picture.points)) / 7))
    shape = source.node.payload if source.is_polyhedron else picture.cone
    if picture.cone and len(window) == 2:
        axes.fill(*zip(*placed(polygon(picture.cone, window)), strict=True), color=IN_CONE, alpha=0.15, lw=0)
    for edge in edges(shape, window) if shape else ():
        axes.plot(*zip(*placed(edge.ends), strict=True), color=EDGE, lw=1.1, ls="--" if edge.is_open else "-")
    for name, ruler, (low, high) in zip("xyz", rulers, window, strict=False):
        margin = max(Fraction(3, 5), Fraction(high - low, 50))
        axes.set(**{f"{name}lim": (ruler(low - margin), ruler(high + margin))})
        whole_ticks(axes, name, ruler)
    if len(window) == 3:
        axes.view_init(elev=20, azim=-52)
        axes.set_box_aspect([max(side / max(sides), 0.3) for side in sides], zoom=0.9)
    else:
        axes.set_box_aspect(max(0.25, min(5 * sides[1] + 1, 12 * sides[0]) / (5 * sides[0] + 1)))
        axes.spines[["top", "right"]].set_visible(False)


def _draw_blocks(figure: Any, axes: Any, picture: Picture, x: Ruler, y: Ruler) -> None:
    shares, label = _shares(picture.blocks)
    squares = [corners(x(a - _HALF), x(b + _HALF), y(c - _HALF), y(d + _HALF)) for (a, b), (c, d) in shares]
    paint(figure, axes, squares, list(shares.values()), 0, label)
