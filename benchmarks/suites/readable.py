"""Ehrhart functions beside their series and Normaliz, formulas whose values are cheap, and the cost of printing.

The closing lines set `ehrhart` beside `ehrhart_series`, and printing beside deriving. The second takes the PolyLib
files of the shared cases, which lie beside the checkout or in the folder that LPS_CASES names.
"""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from math import comb, perm
from pathlib import Path
from statistics import geometric_mean

from lps.linear import Rows, unit

from .. import rivals
from ..model import Instance, Result
from .polyhedra import hull_file, random_points

_AT = 1000
_REPEATS = 5
_SERIES = ", as a series"
_BIRKHOFF = "{{ A in N^({0}, {0}) : all(sum(r) == {1} for r in rows(A)), all(sum(c) == {1} for c in columns(A)) }}"
_QUEENS = "all(distinct(q[i, 1] * a + q[i, 2] * b for i in 1..4) for (a, b) in [(1, 0), (0, 1), (1, 1), (1, -1)])"
_GRID = "all(c[i, j] != c[i + 1, j] and c[j, i] != c[j, i + 1] for i in 1..5 for j in 1..6)"

# The count, a value of the parameter, and the value there if it is known from elsewhere.
_CHEAP = {
    "cross-polytope in Z^10": ("{ x in Z^10 : sum(abs(x)) <= t }", 5, 36365),
    "Birkhoff polytope B6": (_BIRKHOFF.format(6, "t"), 2, 202410),
    "12 distinct values": ("{ c in (1..t)^12 : distinct(c) }", 20, perm(20, 12)),
    "colourings of a 6 by 6 grid": (f"{{ c in (1..t)^(6, 6) : {_GRID} }}", 3, 101596896),
    "40 dice": ("{ x in (1..6)^40 : sum(x) == t }", 45, comb(44, 39)),
    "four queens": (f"{{ q in (1..t)^(4, 2) : {_QUEENS} }}", 8, 24 * 34568),
}


def _normaliz_value(output: str) -> str:
    """The count of one multiple of a lattice polytope, from its series."""
    above = rivals.first_match(r"(?:Ehrhart|Hilbert) series:\n(.*)")(output).split()
    degree = int(rivals.first_match(r"denominator with (\d+) factors")(output)) - 1
    return str(sum(int(entry) * comb(_AT - k + degree, degree) for k, entry in enumerate(above)))


def _polytope(name: str, points: Rows) -> Iterator[Instance]:
    shape = f"hull({list(map(tuple, points))})"
    peer = rivals.normaliz(hull_file(points), ["--EhrhartQuasiPolynomial"], _normaliz_value)
    yield Instance(name, f"ehrhart({shape})({_AT})", [peer], timeout=30)
    yield Instance(name + _SERIES, f"evaluate(ehrhart_series({shape}), 1/7)", timeout=30)


def instances() -> Iterator[Instance]:
    for dimension, count, side in ((2, 8, 9), (3, 10, 5), (4, 12, 3), (5, 20, 4), (6, 12, 2), (8, 20, 1)):
        yield from _polytope(f"{count} points of (0..{side})^{dimension}", random_points(dimension, count, side))
    for size in (5, 8):
        corners = [unit(size, axis, sign) for axis in range(size) for sign in (1, -1)]
        yield from _polytope(f"cross-polytope in Z^{size}", corners)
    for name, (points, t, value) in _CHEAP.items():
        yield Instance(name, f"formula(count({points}) for t in N)({t})", expected=str(value), timeout=30)


def _seconds_to_derive_and_print(script: Path) -> tuple[float, float]:
    """Each is the least of some runs, in a new session and with nothing remembered."""
    import lps
    from lps.control import afresh

    text = "".join(line for line in script.read_text("utf-8").splitlines(keepends=True) if "#=>" not in line)
    text, runs = text.replace('"data/', f'"{script.parent.as_posix()}/data/'), []
    for _ in range(_REPEATS):
        with afresh():  # which empties the memos
            pass
        session, start = lps.Session(jobs=1), time.process_time()
        formula = session.evaluate(f"{text}\nF")
        derived = time.process_time()
        repr(formula)
        runs.append((derived - start, time.process_time() - derived))
    return min(run[0] for run in runs), min(run[1] for run in runs)


def summary(results: list[Result]) -> Iterator[str]:
    """The two ratios."""
    seconds = {result.instance.name: result.ours.seconds for result in results}
    if ratios := [seconds[name] / seconds[name + _SERIES] for name in seconds if name + _SERIES in seconds]:
        mean = geometric_mean(ratios)
        yield f"`ehrhart` over `ehrhart_series`: {mean:.2f} in the geometric mean, and {max(ratios):.2f} at most."
    cases = Path(os.environ.get("LPS_CASES", Path(__file__).parents[3] / "shared" / "cases"))
    if times := list(map(_seconds_to_derive_and_print, sorted(cases.glob("formulas/polylib-*.lps")))):
        deriving, printing = map(sum, zip(*times, strict=True))
        yield f"Printing over deriving, on {len(times)} PolyLib files: {printing / deriving:.2f}."
