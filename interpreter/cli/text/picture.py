"""Pictures of sets in characters, for a terminal."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterator
from fractions import Fraction
from math import ceil

from ...api.labels import number_text
from ...api.pictures.picture import Picture, Window, block_length, caption, drawable, picture_of, sites, window_of
from ...compiler.values import Value
from ...errors import InputError
from ...linear import Vector
from ..terminal import has_colour, is_ascii_only

_MARGIN = 10  # columns for the labels on the left
_BAR_HEIGHT = 8


def text_picture(value: Value) -> str:
    """The lines that show a set within the terminal's size. The compiler must be active."""
    source = drawable(value)
    columns, lines = shutil.get_terminal_size()
    across, down = max(10, (columns - _MARGIN) // 2), max(10, lines - 5)
    window = window_of(source)
    sides = [high - low + 1 for low, high in window]
    if len(sides) == 1:
        fits, grid = sides[0] <= across // 10 * 10 * down, [2 * min(across, 50)]
    else:
        fits, grid = sides[0] <= across and sides[1] <= max(down, 40), [min(across, 32), min(down, 24)]
    if len(sides) == 3 and not (fits and sides[2] * (sides[1] + 3) <= 6 * down):
        raise InputError("this set in Z^3 is too large for the terminal", "draw it in a file: add `-o picture.png`")
    picture = picture_of(source, window, fits, 0, grid)
    painter = _Painter(picture)
    if not fits:
        body = painter.bars(grid[0]) if len(sides) == 1 else painter.shades(*grid)
    else:
        body = painter.rows(across // 10 * 10) if len(sides) == 1 else painter.layers()
    return "\n".join(line.rstrip() for line in (*body, f"{caption(picture)}; {painter.legend()}"))


class _Painter:
    def __init__(self, picture: Picture) -> None:
        self._picture = picture
        point, ring, site, origin, self._shades, self._bars = (
            (*"#o.@", " .+*#", " ___-===#") if is_ascii_only() else (*"●○·■", " ░▒▓█", " ▁▂▃▄▅▆▇█")
        )
        self._site = _coloured(site, "2")
        self._kinds = [
            (_coloured(point, "34"), "in the set", picture.points),
            (_coloured("+" if picture.cone else ring, "33"), picture.others_name, picture.others),
            (origin, "the origin", [(0,) * len(picture.window)] if picture.cone else []),
        ]
        self._signs = {point: sign for sign, _, points in self._kinds for point in points}
        self._shares = {block: Fraction(number, sites(block)) for block, number in picture.blocks.items()}
        self._fullest = max(self._shares.values(), default=Fraction(1))

    def legend(self) -> str:
        if self._picture.is_site_by_site:
            return ", ".join(f"{sign} {name}" for sign, name, points in self._kinds if points or name == "in the set")
        share = f"{100 * float(self._fullest):.3g}%" if self._fullest > 1e-300 else "under 1e-298%"
        return f"{_coloured(self._shades[-1], '34')} is where {share} of the lattice is in the set"

    def _line(self, points: Iterator[Vector]) -> str:
        return " ".join(self._signs.get(point, self._site) for point in points)

    def rows(self, width: int) -> Iterator[str]:
        """Numbers in rows of a round length, each after its first number."""
        ((low, high),) = self._picture.window
        width = min(width, 20 if high - low < 400 else 50)
        starts = range(low - low % 10, high + 1, width)
        margin = max(len(number_text(start)) for start in starts)
        yield " " * (margin + 2) + "".join(
            f"+{step}".ljust(10) for step in range(0, min(width, high + 1 - starts[0]), 5)
        )
        for start in starts:
            numbers = range(start, min(start + width, high + 1))
            yield f"{number_text(start):>{margin}}  {self._line((number,) for number in numbers)}"

    def layers(self) -> Iterator[str]:
        """The plane with y upwards, and in space one plane for each z."""
        (left, right), (bottom, top), *rest = self._picture.window
        margin = max(len(number_text(bottom)), len(number_text(top)))
        for tail in [(z,) for z in range(rest[0][0], rest[0][1] + 1)] if rest else [()]:
            yield from (f"z = {number_text(z)}" for z in tail)
            for y in range(top, bottom - 1, -1):
                yield f"{number_text(y):>{margin}}  {self._line((x, y, *tail) for x in range(left, right + 1))}"
            yield " " * (margin + 2) + ends(left, right, 2 * (right - left) + 1)

    def _level(self, site: Vector, levels: int) -> int:
        """The share of the block around a site, from 0 for none to `levels` for the fullest."""
        around = (share for block, share in self._shares.items() if _holds(block, site))
        return ceil(next(around, 0) / self._fullest * levels)

    def bars(self, count: int) -> Iterator[str]:
        """The density along a line."""
        ((low, high),) = self._picture.window
        heights = [self._level((x,), 8 * _BAR_HEIGHT) for x in _starts(low, high, count)]
        for row in reversed(range(_BAR_HEIGHT)):
            yield _coloured("".join(self._bars[min(max(height - 8 * row, 0), 8)] for height in heights), "34")
        yield ends(low, high, len(heights))

    def shades(self, across: int, down: int) -> Iterator[str]:
        """The density in the plane."""
        (left, right), (bottom, top) = self._picture.window
        xs, ys = _starts(left, right, across), _starts(bottom, top, down)
        labels = {ys[-1]: number_text(top), ys[0]: number_text(bottom)}
        margin = max(map(len, labels.values()))
        for y in reversed(ys):
            row = "".join(2 * self._shades[self._level((x, y), len(self._shades) - 1)] for x in xs)
            yield f"{labels.get(y, ''):>{margin}}  {_coloured(row.rstrip(), '34')}"
        yield " " * (margin + 2) + ends(left, right, 2 * len(xs))


def _holds(block: Window, site: Vector) -> bool:
    return all(low <= entry <= high for (low, high), entry in zip(block, site, strict=True))


def _starts(low: int, high: int, parts: int) -> range:
    return range(low, high + 1, block_length(low, high, parts))


def ends(low: int, high: int, width: int) -> str:
    """The first and the last number of an axis, at the ends of a line."""
    first, last = number_text(low), number_text(high)
    return first if low == high else f"{first} {last:>{max(0, width - len(first) - 1)}}"


def _coloured(text: str, code: str) -> str:
    return f"\x1b[{code}m{text}\x1b[0m" if has_colour(sys.stdout) else text
