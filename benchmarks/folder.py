"""A suite made of someone's own files: every polytope in a folder is counted by lps, LattE and Normaliz."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean

from lps.errors import LpsError
from lps.formats.contents import CongruentPolyhedron
from lps.formats.reader import read
from lps.polyhedra.polyhedron import Polyhedron
from lps.polyhedra.vertices import generators

from . import rivals
from .model import Instance, Result
from .report import factor

_FORMATS = {  # the first that fits counts
    ".vrep.latte": "latte-vrep",
    **dict.fromkeys((".latte", ".equ", ".hrep"), "latte"),
    **dict.fromkeys((".ine", ".ext"), "cdd"),
    ".in": "normaliz-polytope",
}
_LATTE_OPTIONS = {"latte": (), "latte-vrep": ("--vrep",), "cdd": ("--cdd",)}
_GOAL = re.compile(r"(?m)^[ \t]*[A-Z]\w+[ \t]*$")
_HARD = 0.4  # seconds


def instances(folder: Path) -> Iterator[Instance]:
    """The count of each file below a folder. A file that holds no polytope is named and passed over."""
    for path in sorted(folder.absolute().rglob("*")):
        format = next((format for ending, format in _FORMATS.items() if path.name.endswith(ending)), None)
        try:
            if format is not None:
                yield _instance(path, format)
        except LpsError as error:
            print(f"Passed over {path.name}: {error.cause.removeprefix(f'{path} ')}", file=sys.stderr)


def _instance(path: Path, format: str) -> Instance:
    """Each peer gets its own file as it is, but for goals that ask for more than the count, or else a translation."""
    contents, text = read(str(path), format), path.read_text(encoding="utf-8", errors="replace")
    shape = contents.polyhedron if isinstance(contents, CongruentPolyhedron) else contents
    if not isinstance(shape, Polyhedron):
        raise LpsError("it is no polyhedron")
    if format in _LATTE_OPTIONS:
        peers = [rivals.latte_count(text, _LATTE_OPTIONS[format]), rivals.normaliz_count(rivals.normaliz_text(shape))]
    elif any(generators(shape)[1:]):
        raise LpsError("it is unbounded")
    else:
        peers = [rivals.latte_count(rivals.latte_text(shape))] if shape is contents else []
        peers.append(rivals.normaliz_count(_GOAL.sub("", text), ("NumberLatticePoints", "LatticePoints")))
    return Instance(path.name, f'count(read({json.dumps(str(path), ensure_ascii=False)}, "{format}"))', peers)


def summary(results: Sequence[Result]) -> Iterator[str]:
    """The mean ratio on LattE's own hard files, and the files on which lps is far behind the faster peer."""
    own = [result for result in results if "LattE" in result.rivals and not result.instance.name.endswith(".in")]
    hard = [ratio for result in own if result.rivals["LattE"].seconds >= _HARD and (ratio := result.speedup("LattE"))]
    if hard:
        yield f"LattE on the {len(hard)} of its files that take it {_HARD} s or more: {factor(geometric_mean(hard))}x."
    behind = [result.instance.name for result in results if _is_far_behind(result)]
    yield f"Slower than twice the faster peer plus 50 ms: {', '.join(behind) or 'none'}."


def _is_far_behind(result: Result) -> bool:
    return any(run.status == "done" and result.ours.seconds > 2 * run.seconds + 0.05 for run in result.rivals.values())
