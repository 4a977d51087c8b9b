"""Pictures of sets and formulas as SVG elements. What they show comes from lps.api.pictures, as for `lps plot`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from lps.api.pictures.graph import graph_of
from lps.api.pictures.outline import edges
from lps.api.pictures.picture import Picture, caption, drawable, picture_of, sites, window_of
from lps.compiler.printing import shown
from lps.compiler.values import FormulaValue, Value

Element = list[Any]
"""A tag, its attributes, and then its children, which are elements or text."""

Number = int | Fraction

_WIDTH, _HEIGHT, _LEFT, _BELOW, _MARGIN = 400, 230, 64, 40, 8
_LONGEST_SIDE = {1: 1500, 2: 50, 3: 12}  # of a window that is drawn site by site
_MOST_POINTS = 1500
_GRID = {1: (40,), 2: (12, 12), 3: ()}
_HALF = Fraction(1, 2)


def drawing_of(value: Value) -> Element:
    """The picture of a set or a formula. A driver must be active."""
    if isinstance(value, FormulaValue):
        return _of_formula(value)
    source = drawable(value)
    window, dimension = window_of(source), source.dimension
    fits = all(high - low < _LONGEST_SIDE[dimension] for low, high in window)
    picture = picture_of(source, window, fits, _MOST_POINTS, _GRID[dimension])
    words = caption(picture) + f"; rings: {picture.others_name}" * bool(picture.others)
    if dimension == 1:
        return _on_a_line(picture, words + "; darker: denser" * bool(picture.blocks))
    corners = [_flat(corner) for corner in zip(*window, strict=True)]
    frame = _Frame(*zip(*corners, strict=True))
    shape = source.node.payload if source.is_polyhedron else picture.cone
    lines = [frame.line(*map(_flat, edge.ends), edge.is_open) for edge in (edges(shape, window) if shape else ())]
    marks = [*frame.blocks(picture.blocks), *lines, *frame.dots(picture, _flat)]
    if dimension == 3:
        return frame.svg(marks, f"{words}; x to the right, y away, z up")
    return frame.svg([*marks, *frame.ticks()], words + "; darker: denser" * bool(picture.blocks))


def _flat(point: Sequence[Number]) -> Sequence[Number]:
    """A point of the plane as it is, and one of space in an oblique view."""
    return point if len(point) == 2 else (point[0] + Fraction(3, 7) * point[1], point[2] + Fraction(2, 7) * point[1])


def _on_a_line(picture: Picture, words: str) -> Element:
    """A short window is laid out in rows, like a calendar."""
    ((low, high),) = picture.window
    if not picture.is_site_by_site or high - low < 30:
        frame = _Frame((low, high), (0, 0), 30)
        blocks = frame.blocks({(span, (0, 0)): number for (span,), number in picture.blocks.items()})
        return frame.svg([*blocks, *frame.dots(picture, lambda point: (point[0], 0)), *frame.ticks()[:2]], words)
    width = 20 if high - low < 400 else 50
    first, last = low // width, high // width
    frame = _Frame((0, width - 1), (-last, -first), min(_HEIGHT, (last - first + 1) * (_WIDTH - _LEFT) // width))
    dots = frame.dots(picture, lambda point: (point[0] % width, -(point[0] // width)))
    ticks = frame.ticks(("+0", f"+{width - 1}", _short(last * width), _short(first * width)))
    return frame.svg([*dots, *ticks], words)


def _of_formula(formula: FormulaValue) -> Element:
    graph = graph_of(formula, (60,) if len(formula.names) == 1 else (12, 12))
    least, most = graph.extremes
    finite = {point: value for point, value in graph.values.items() if not isinstance(value, float)}
    if len(graph.names) == 1:
        frame = _Frame(graph.window[0], (least, most), padding=Fraction(most - least or 1, 40))
        dots = [frame.dot((n, value), "point", 2.2) for (n,), value in finite.items()]
        return frame.svg([*dots, *frame.ticks()], graph.caption or f"against {graph.names[0]}")
    frame, (across, up) = _Frame(*graph.window), (axis.step for axis in graph.axes)
    shades = {point: Fraction(value - least, most - least or 1) for point, value in finite.items()}
    squares = [frame.square(((x, x + across - 1), (y, y + up - 1)), shade) for (x, y), shade in shades.items()]
    words = f"{graph.names[0]} across, {graph.names[1]} up; from {_short(least)} (light) to {_short(most)} (dark)"
    return frame.svg([*squares, *frame.ticks()], words)


def _short(number: Number) -> str:
    if len(text := shown(number)) <= 9:
        return text
    digits = shown(abs(int(number)))
    return (
        f"{float(number):.3g}"
        if len(digits) < 7
        else f"{'-' * (number < 0)}{digits[0]}.{digits[1:3]}e{len(digits) - 1}"
    )


class _Frame:
    """Places exact coordinates, of any size, in the picture."""

    def __init__(self, across: Sequence[Number], up: Sequence[Number], height: int = _HEIGHT, padding: Number = _HALF):
        self._ends, self._height = (*across, *up), height
        self._left, self._top = across[0] - _HALF, up[1] + padding
        self._across = Fraction(_WIDTH - _LEFT - _MARGIN) / (across[1] - across[0] + 1)
        self._up = Fraction(height) / (up[1] - up[0] + 2 * padding)

    def at(self, point: Sequence[Number]) -> tuple[float, float]:
        x, y = _LEFT + (point[0] - self._left) * self._across, _MARGIN + (self._top - point[1]) * self._up
        return round(float(x), 1), round(float(y), 1)

    def dot(self, point: Sequence[Number], kind: str, radius: float) -> Element:
        x, y = self.at(point)
        return ["circle", {"cx": x, "cy": y, "r": radius, "class": kind}]

    def dots(self, picture: Picture, placed: Any) -> Iterator[Element]:
        radius = max(1.2, float(min(12, self._across, self._up)) * (0.4 if len(picture.window) < 3 else 0.25))
        for kind, points in (("ring", picture.others), ("point", picture.points)):
            yield from (self.dot(placed(point), kind, radius) for point in points)

    def line(self, start: Sequence[Number], end: Sequence[Number], is_open: bool) -> Element:
        ends = dict(zip(("x1", "y1", "x2", "y2"), (*self.at(start), *self.at(end)), strict=True))
        return ["line", {**ends, "class": "edge open" if is_open else "edge"}]

    def square(self, window: Sequence[Sequence[int]], shade: Fraction) -> Element:
        (left, right), (low, high) = window
        (x, y), (far, deep) = self.at((left - _HALF, high + _HALF)), self.at((right + _HALF, low - _HALF))
        size = {"x": x, "y": y, "width": round(far - x, 1), "height": round(deep - y, 1)}
        return ["rect", {**size, "opacity": round(0.1 + 0.9 * float(shade), 2), "class": "point"}]

    def blocks(self, counts: dict[Any, int]) -> list[Element]:
        shares = {block: Fraction(number, sites(block)) for block, number in counts.items()}
        return [self.square(block, share / max(shares.values())) for block, share in shares.items()]

    def ticks(self, labels: Sequence[str] = ()) -> list[Element]:
        """The ends of both axes: left, right, bottom and top."""
        left, right, low, high = self._ends
        below = self._height + _MARGIN + 14
        places = [(self.at((left, low))[0] - 4, below, "start"), (self.at((right, low))[0] + 4, below, "end")]
        places += [(_LEFT - 6, self.at((left, y))[1] + 4, "end") for y in (low, high)]
        texts = labels or list(map(_short, self._ends))
        return [
            ["text", {"x": x, "y": y, "text-anchor": side}, text]
            for (x, y, side), text in zip(places, texts, strict=True)
        ]

    def svg(self, marks: list[Element], words: str) -> Element:
        height = self._height + _MARGIN + _BELOW
        text = ["text", {"x": _WIDTH / 2, "y": height - 6, "text-anchor": "middle"}, words]
        return ["svg", {"viewBox": f"0 0 {_WIDTH} {height}", "role": "img", "aria-label": words}, *marks, text]
