"""Symmetry that a count finds for itself, beside a Python recursion on sorted column sums; and counts of orbits.

With LPS_LONG=1 in the environment, the suite also has the Birkhoff polytope of order 8.
"""

from __future__ import annotations

import os
from collections.abc import Iterable

from ..model import Instance, Result
from ..rivals import python_program

_TABLES = """\
from functools import cache
n, most, margin = {n}, {most}, {margin}
def rows(columns, k, left, room, done):
    if not left:
        return ways(tuple(sorted(done + columns[k:])))
    total, here = 0, min(most, columns[k])
    for x in range(max(0, left - room + here), min(here, left) + 1):
        total += rows(columns, k + 1, left - x, room - here, done + (columns[k] - x,))
    return total
@cache
def ways(columns):
    return rows(columns, 0, margin, sum(min(most, c) for c in columns), ()) if any(columns) else 1
print(ways((margin,) * n))
"""

_LINES = "for line in concat(rows(x), columns(x))"
_VOLUMES = {  # the leading coefficients times (n - 1)^2 factorial, which are the normalised volumes
    6: "14666561365176",
    7: "17832560768358341943028",
    8: "12816077964079346687829905128694016",
}
_LATIN_SQUARES = {7: "61479419904000", 8: "108776032459082956800"}
_WITHOUT_SYMMETRY = {
    "subset sums of 120 squares": "x in (0..1)^120 : sum(i^2 * x[i] for i in 1..120) == 291610",
    "independent sets of a 20 by 20 grid": "x in (0..1)^(20, 20) : "
    "all(x[i, j] + x[i, j + 1] <= 1 and x[j, i] + x[j + 1, i] <= 1 for i in 1..20 for j in 1..19)",
    "kings on an 18 by 18 board": "x in (0..1)^(18, 18) : "
    "all(x[i, j] + x[i, j + 1] + x[i + 1, j] + x[i + 1, j + 1] <= 1 for i in 1..17 for j in 1..17)",
}


def _tables(n: int, most: int, margin: int) -> Instance:
    script = f"count({{ x in (0..{most})^({n}, {n}) : all(sum(line) == {margin} {_LINES}) }})"
    rival = python_program("Python", _TABLES.format(n=n, most=most, margin=margin))
    return Instance(f"{n} by {n} tables up to {most} with margins {margin}", script, [rival], timeout=60)


def _birkhoff(n: int) -> Instance:
    polynomial, degree = f"ehrhart({{ x in N^({n}, {n}) : all(sum(line) == 1 {_LINES}) }})", (n - 1) ** 2
    script = f"coefficient({polynomial}, {degree}) * factorial({degree})"
    return Instance(f"Ehrhart polynomial of Birkhoff {n}", script, expected=_VOLUMES[n], timeout=600)


def _latin(n: int) -> Instance:
    script = f"count({{ x in (1..{n})^({n}, {n}) : all(distinct(line) {_LINES}) }})"
    return Instance(f"Latin squares of order {n}", script, expected=_LATIN_SQUARES[n], timeout=600)


def instances() -> Iterable[Instance]:
    """A problem without symmetry comes twice: as it is run, and with no look for symmetry."""
    yield from (_tables(*sizes) for sizes in ((12, 1, 6), (13, 1, 6), (7, 10, 10)))
    yield from map(_birkhoff, range(6, 8 + (os.environ.get("LPS_LONG") == "1")))
    yield from map(_latin, _LATIN_SQUARES)
    graphs = "{ A in (0..1)^(12, 12) : A == transpose(A), all(A[i, i] == 0 for i in 1..12) }"
    yield Instance("graphs on 12 vertices", f"count(orbits({graphs}, graph_group(12)))", expected="165091172592")
    for name, condition in _WITHOUT_SYMMETRY.items():
        yield Instance(name, f"count({{ {condition} }})", method="diagram")
        yield Instance(f"{name}, unsorted", f"count({{ {condition} }})", method="unsorted")


def summary(results: list[Result]) -> Iterable[str]:
    """The range of the lead over Python, and what the look for symmetry costs where there is none."""
    if ratios := [ratio for result in results if (ratio := result.speedup("Python"))]:
        yield f"tables against Python: {min(ratios):.0f} to {max(ratios):.0f} times as fast"
    seconds = {result.instance.name: result.ours.seconds for result in results}
    for name in _WITHOUT_SYMMETRY:
        if name in seconds and f"{name}, unsorted" in seconds:
            yield f"{name}: {seconds[name] / seconds[f'{name}, unsorted']:.2f} times the time with no look for symmetry"
