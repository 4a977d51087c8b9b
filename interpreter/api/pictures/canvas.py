"""What all pictures on matplotlib share, which is the extra `plot`. A user's text is never read as TeX."""

from __future__ import annotations

import io
import warnings
from collections.abc import Sequence
from typing import Any

from ...errors import InputError
from ..labels import shortened
from .rulers import Ruler

try:
    from matplotlib import rc_context
    from matplotlib.cm import ScalarMappable
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import LinearSegmentedColormap, Normalize
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator
except ImportError:
    raise InputError("pictures need matplotlib", "pip install 'lps-lang[plot]'") from None

POINT, HOLE, SITE, EDGE, IN_CONE = "#1f5fbf", "#e08214", "#d4d4d4", "#333333", "#8fb0e0"
_SHADES = LinearSegmentedColormap.from_list("shades", ["#e4edf9", POINT, "#10305f"])

Polygon = Sequence[tuple[float, float]]


def new_figure(is_in_space: bool = False) -> tuple[Figure, Any]:
    """An empty figure and its axes."""
    figure = Figure(figsize=(7, 5.6), layout="constrained")
    return figure, figure.add_subplot(projection="3d" if is_in_space else None)


def finish(figure: Figure, axes: Any, title: str, caption: str, has_legend: bool) -> None:
    """Add the words."""
    heading = "\n".join(filter(None, [shortened(title, 70), caption]))
    axes.set_title(heading, fontsize=11, parse_math=False, usetex=False)
    if has_legend:
        figure.legend(loc="outside lower center", ncols=3, frameon=False, handletextpad=0.1)


def rendered(figure: Figure, format: str, dots_per_inch: int = 150) -> bytes:
    """The file of a figure, with the same bytes on every run."""
    file = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(format)
    with rc_context({"svg.hashsalt": "lps"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure.savefig(file, format=format, dpi=dots_per_inch, metadata=undated, bbox_inches="tight")
    return file.getvalue()


def corners(left: float, right: float, bottom: float, top: float) -> list[tuple[float, float]]:
    """A rectangle."""
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def fill(axes: Any, polygons: Sequence[Polygon], colours: Any) -> None:
    """Draw polygons without seams between them."""
    axes.add_collection(PolyCollection(polygons, color=colours, lw=0.3))


def paint(
    figure: Figure, axes: Any, polygons: Sequence[Polygon], values: list[float], least: float, label: str
) -> None:
    """Shade each polygon by its value, with the scale beside the axes."""
    scale = Normalize(least, max(values))
    fill(axes, polygons, [_SHADES(scale(value)) for value in values])
    bar = figure.colorbar(ScalarMappable(scale, _SHADES), cax=axes.inset_axes((1.03, 0, 0.03, 1)), label=label)
    bar.outline.set_visible(False)


def whole_ticks(axes: Any, name: str, ruler: Ruler) -> None:
    """Label the axis x, y or z, and put its ticks at integers if its unit is 1."""
    axes.set(**{f"{name}label": ruler.label})
    locator = MaxNLocator("auto", integer=ruler.is_integer, min_n_ticks=1, steps=[1, 2, 5, 10])
    getattr(axes, f"{name}axis").set_major_locator(locator)
