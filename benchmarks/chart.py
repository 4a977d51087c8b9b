"""The chart for the README: every tool's time on one thread, a row an instance."""

from __future__ import annotations

from collections.abc import Sequence

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .model import Measurement, Result
from .report import duration

_COLOURS = {
    "lps": "#1f5fbf",
    "LattE": "#e08214",
    "Normaliz": "#2a9d6f",
    "4ti2": "#a05cb5",
    "barvinok": "#c8453c",
    "iscc": "#8c2d26",
    "Python": "#666666",
    "CP-SAT": "#b8a000",
}
_NOTICEABLE = 0.05  # seconds


def _longest(result: Result) -> float:
    return max(run.seconds for run in (result.ours, *result.rivals.values()))


def draw(results: Sequence[Result], path: str) -> None:
    """Save the chart of the instances on which a peer ran and some tool needs a noticeable time, losses included."""
    results = [result for result in results if result.rivals and _longest(result) >= _NOTICEABLE]
    figure = Figure(figsize=(8.5, 1.3 + 0.24 * len(results)), layout="constrained")
    axes = figure.subplots()
    for tool in _COLOURS:
        runs = [result.ours if tool == "lps" else result.rivals.get(tool) for result in results]
        _draw_tool(axes, tool, {row: run for row, run in enumerate(runs) if run})
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(lambda seconds, _: duration(seconds))
    axes.set_xlabel("time on one thread, start-up aside; ▷ cut off without an answer")
    axes.set_yticks(range(len(results)), [result.instance.name for result in results], fontsize=9, parse_math=False)
    axes.set_ylim(len(results) - 0.4, -0.6)
    axes.tick_params(which="both", length=0)
    axes.grid(color="0.92")
    axes.set_axisbelow(True)
    axes.spines[:].set_visible(False)
    figure.legend(loc="outside upper right", ncols=len(_COLOURS), frameon=False, handletextpad=0)
    with rc_context({"svg.hashsalt": "lps", "svg.fonttype": "none"}):
        figure.savefig(path, dpi=130, metadata={"Date": None} if path.endswith(".svg") else None)


def _draw_tool(axes: Axes, tool: str, runs: dict[int, Measurement]) -> None:
    colour = _COLOURS[tool]
    done = {row: run.seconds for row, run in runs.items() if run.status == "done"}
    late = {row: run.seconds for row, run in runs.items() if run.status == "timeout"}
    if done or late:
        axes.scatter(list(done.values()), list(done), color=colour, label=tool, zorder=3 if tool == "lps" else 2)
        shift = 0.12 * (list(_COLOURS).index(tool) - 1.5)  # so that two tools cut off at the same time both show
        axes.scatter(list(late.values()), [row + shift for row in late], marker=">", facecolor="none", edgecolor=colour)
