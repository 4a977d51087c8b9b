"""The graph of a formula in characters: dots over one parameter, and a table over two."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from fractions import Fraction

from ...api.labels import number_text
from ...api.pictures.graph import Graph, graph_of
from ...compiler.values import FormulaValue
from ..terminal import is_ascii_only
from .picture import ends

_HEIGHT = 16
_MARGIN = 16  # columns for the labels on the left


def text_graph(formula: FormulaValue) -> str:
    """The lines that show a formula within the terminal's width. The compiler must be active."""
    columns = max(40, shutil.get_terminal_size().columns)
    if len(formula.names) == 1:
        graph = graph_of(formula, (min(columns - _MARGIN, 100),))
        lines = _dots(graph, columns)
    else:
        lines = _table(graph := graph_of(formula, (2 * _HEIGHT, 2 * _HEIGHT)), columns)
    return "\n".join(line.rstrip() for line in (*lines, *filter(None, [graph.caption])))


def _dots(graph: Graph, columns: int) -> Iterator[str]:
    """An infinite value is an arrowhead in the highest or the lowest line."""
    (axis,), (least, greatest), dot = graph.axes, graph.extremes, "*" if is_ascii_only() else "●"
    top = _HEIGHT - 1 if greatest > least else 0
    signs = {}
    if logarithms := graph.logarithms:
        low, high = min(logarithms.values()), max(logarithms.values())
        signs = {(at, round((height - low) / (high - low) * top)): dot for (at,), height in logarithms.items()}
        least = min([value for value in graph.values.values() if value and not isinstance(value, float)])
    for (at,), value in () if logarithms else graph.values.items():
        if isinstance(value, float):
            signs[at, top * (value > 0)] = "^" if value > 0 else "v"
        else:
            signs[at, top and round(Fraction(value - least) / (greatest - least) * top)] = dot
    labels = {0: number_text(least), top: number_text(greatest)}
    margin, gap = max(map(len, labels.values())), " " * (2 * len(axis) + _MARGIN <= columns)
    for row in range(top, -1, -1):
        yield f"{labels.get(row, ''):>{margin}} |" + gap.join(signs.get((at, row), " ") for at in axis)
    yield f"{graph.names[0]:>{margin}}  {ends(axis[0], axis[-1], len(gap.join('.' * len(axis))))}"


def _table(graph: Graph, columns: int) -> Iterator[str]:
    """The first parameter goes down and the second across, as far as there is room. A dot is outside the domain."""
    down, across = graph.axes
    rows = [[" \\ ".join(graph.names), *map(number_text, across)]]
    for a in down:
        rows.append(
            [number_text(a), *(number_text(graph.values[a, b]) if (a, b) in graph.values else "." for b in across)]
        )
    widths = [max(map(len, column)) + 1 for column in zip(*rows, strict=True)]
    while len(widths) > 2 and sum(widths) > columns:
        widths.pop()
    for row in rows:
        yield "".join(text.rjust(width) for text, width in zip(row, widths, strict=False))
