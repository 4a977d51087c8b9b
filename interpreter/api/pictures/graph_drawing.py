"""The graph of a formula on matplotlib: dots over one parameter, and colours over two."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from ...compiler.printing import shown
from ...compiler.values import FormulaValue
from .canvas import HOLE, POINT, corners, finish, new_figure, paint, whole_ticks
from .graph import Graph, graph_of
from .rulers import Ruler

_MOST = {1: (200,), 2: (40, 40)}


def figure_of_formula(formula: FormulaValue, title: str) -> Any:
    """The Figure of a formula in one or two parameters. The compiler must be active."""
    graph = graph_of(formula, _MOST.get(len(formula.names), ()))
    figure, axes = new_figure()
    rulers = [Ruler(name, *span) for name, span in zip(graph.names, graph.window, strict=True)]
    height = Ruler("value", math.floor(graph.extremes[0]), math.ceil(graph.extremes[1]))
    if len(rulers) == 1 and (logarithms := graph.logarithms):
        _draw_logarithms(axes, logarithms, rulers[0])
    elif len(rulers) == 1:
        _draw_dots(axes, graph, rulers[0], height)
    else:
        _draw_colours(figure, axes, graph, rulers, height)
    for name, ruler in zip("xy", rulers, strict=False):
        whole_ticks(axes, name, ruler)
    axes.spines[["top", "right"]].set_visible(False)
    finish(figure, axes, title, graph.caption, has_legend=any(isinstance(v, float) for v in graph.values.values()))
    return figure


def _draw_dots(axes: Any, graph: Graph, x: Ruler, height: Ruler) -> None:
    """An infinite value is an arrowhead at the upper or the lower edge."""
    finite = [(x(at), height(value)) for (at,), value in graph.values.items() if not isinstance(value, float)]
    axes.scatter(*zip(*finite, strict=True), s=24 if len(finite) < 80 else 8, color=POINT, lw=0)
    for infinity, edge, marker in ((math.inf, 0.98, "^"), (-math.inf, 0.02, "v")):
        if places := [x(at) for (at,), value in graph.values.items() if value == infinity]:
            style = {"transform": axes.get_xaxis_transform(), "color": HOLE, "label": shown(infinity)}
            axes.plot(places, [edge] * len(places), marker, **style)
    axes.set_ylabel(height.label)


def _draw_logarithms(axes: Any, logarithms: dict[tuple[int, ...], float], x: Ruler) -> None:
    """The heights are the exponents, since the values may be too large for a float."""
    axes.scatter([x(at) for (at,) in logarithms], list(logarithms.values()), s=8, color=POINT, lw=0)
    axes.yaxis.get_major_locator().set_params(integer=True)
    axes.yaxis.set_major_formatter(lambda exponent, _: f"$10^{{{exponent:g}}}$")
    axes.set_ylabel("value")


def _draw_colours(figure: Any, axes: Any, graph: Graph, rulers: list[Ruler], height: Ruler) -> None:
    x, y = rulers
    wide, high = (Fraction(axis.step, 2) for axis in graph.axes)
    finite = {at: value for at, value in graph.values.items() if not isinstance(value, float)}
    squares = [corners(x(a - wide), x(a + wide), y(b - high), y(b + high)) for a, b in finite]
    heights = list(map(height, finite.values()))
    paint(figure, axes, squares, heights, min(heights), height.label)
    for infinity, marker in ((math.inf, "^"), (-math.inf, "v")):
        if places := [(x(a), y(b)) for (a, b), value in graph.values.items() if value == infinity]:
            axes.scatter(*zip(*places, strict=True), marker=marker, color=HOLE, label=shown(infinity))
    axes.autoscale()
