"""Results as the rows of a Markdown table, and what they add up to."""

from __future__ import annotations

import os
import platform
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean

from .model import Instance, Measurement, Result

_WIDTH = 34


def machine() -> str:
    """The processor, the cores and the software."""
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", details.read_text() if details.exists() else "")
    processor = model[1] if model else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"


def duration(seconds: float) -> str:
    """A time with about three digits."""
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def factor(ratio: float) -> str:
    """A ratio with two or three digits."""
    return f"{ratio:.0f}" if ratio >= 10 else f"{ratio:.2g}"


class Table:
    """A suite's table, whose rows are printed as they are measured. A ratio is the peer's time over ours."""

    def __init__(self, instances: Sequence[Instance]) -> None:
        self._tools = list(dict.fromkeys(rival.tool for instance in instances for rival in instance.rivals))
        self._first = max(len(name) for name in ["  on all cores", *(instance.name for instance in instances)])

    def header(self) -> str:
        """The two lines above the rows."""
        titles = ["lps", *self._tools]
        return self._line("Instance", titles) + "\n" + self._line("-" * self._first, ["-" * _WIDTH for _ in titles])

    def rows(self, result: Result) -> Iterator[str]:
        """The row for one thread, and the row for all cores if there is one."""
        theirs = [_cell(result.rivals.get(tool), result.ours) for tool in self._tools]
        yield self._line(result.instance.name, [_cell(result.ours), *theirs])
        if result.threaded:
            ours = result.threaded.get("lps")
            gain = f", gain {result.ours.seconds / ours.seconds:.2f}" if ours and ours.status == "done" else ""
            theirs = [_cell(result.threaded.get(tool), ours or result.ours) for tool in self._tools]
            yield self._line("  on all cores", [_cell(ours) + gain, *theirs])

    def _line(self, first: str, cells: Sequence[str]) -> str:
        return "| " + " | ".join([first.ljust(self._first), *(cell.ljust(_WIDTH) for cell in cells)]) + " |"


def _cell(run: Measurement | None, ours: Measurement | None = None) -> str:
    if run is None or run.status == "failed":
        return "" if run is None else "failed"
    bound = ">" if run.status == "timeout" else ""
    text = f"{bound}{duration(run.seconds)}, {run.megabytes:.0f} MB"
    if ours is not None and ours.status == "done":
        text += f", {bound}{factor(run.seconds / ours.seconds)}x"
    return f"{text} ({run.mode})" if run.mode and not bound else text


def comparisons(results: Sequence[Result]) -> Iterator[str]:
    """For each peer the mean ratio, its failures, and every instance on which it beat lps."""
    for tool in dict.fromkeys(tool for result in results for tool in result.rivals):
        if ratios := [ratio for result in results if (ratio := result.speedup(tool))]:
            yield f"{tool}: {factor(geometric_mean(ratios))} times our time in the geometric mean of {len(ratios)}."
        runs = [(result.instance.name, result.rivals.get(tool)) for result in results]
        yield from (f"{tool} failed on {name}: {run.complaint}" for name, run in runs if run and run.status == "failed")
        if losses := [_loss(result, tool) for result in results if _has_lost(result, tool)]:
            yield f"{tool} is faster on: {', '.join(losses)}."


def _has_lost(result: Result, tool: str) -> bool:
    theirs = result.rivals.get(tool)
    return theirs is not None and theirs.status == "done" and theirs.seconds < result.ours.seconds


def _loss(result: Result, tool: str) -> str:
    ours = duration(result.ours.seconds) if result.ours.status == "done" else "no answer"
    return f"{result.instance.name} ({duration(result.rivals[tool].seconds)} against {ours})"
