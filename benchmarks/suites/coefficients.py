"""Formulas with a parameter in a coefficient. No peer derives them, so lps runs alone.

Each script derives a formula and prints one value of it, modulo a prime. The expected value is that of the same
expression at a number. The last pairs differ only in the threshold, or in a period that the cones do not share.
"""

from __future__ import annotations

from collections.abc import Iterable
from statistics import median

from ..model import Instance, Result

_AT, _PRIME = 10**30 + 123457, 10**9 + 7

_FAMILIES = {
    "a floor": "floor((t^2 + 3)/(2t + 1))",
    "a floor with a large threshold": "floor(t^2/(t + 1000))",
    "a gcd": "gcd(t^2 + 1, 2t + 3)",
    "two generators with a common factor": "frobenius(t + 1, t^2 + 5)",
    "Roberts's three generators": "frobenius(t, t + 1, t + 2)",
    "three linear generators": "frobenius(t, t + 1, t + 5)",
    "four linear generators": "genus(t, t + 2, t + 7, t + 11)",
    "five linear generators": "frobenius(t, t + 1, t + 3, t + 7, t + 12)",
    "three quadratic generators": "frobenius(t^2, t^2 + 1, t^2 + t)",
    "Bresinsky's four generators": "frobenius(4t^2 - 2t, 4t^2 - 1, 4t^2 + 2t, 4t^2 + 4t - 1)",
    "Reeve's tetrahedron": "count(hull((0, 0, 0), (2, 0, 0), (0, 2, 0), (2, 2, 2t)))",
    "a triangle": "count({ (x, y) in N^2 : t * x + (t + 1) * y <= t^3 })",
    "a twisting square": "count({ (x, y) : abs(2x + (2t - 2) * y) <= t^2 - 2t + 2, "
    "abs((2 - 2t) * x + 2y) <= t^2 - 2t + 2 })",
    "an equation": "count({ (x, y, z) in N^3 : t * x + (t + 1) * y + (t + 3) * z == t^3 + 1 })",
    "a tetrahedron": "count({ (x, y, z) in N^3 : t * x + (2t + 1) * y + (3t + 5) * z <= t^3 })",
    "a long period": "count({ (x, y, z) in N^3 : (7t + 2) * x + (8t + 9) * y + (9t + 5) * z <= 5t^2 + 1 })",
    "a tiled loop": "count({ (a, i, j) : a >= 0, t * a <= i < t * a + t, 0 <= j <= i < t^2 + 5 })",
    "an integer program": "max(2t * x + (3t + 4) * y for (x, y) in N^2 if (2t + 1) * x + (3t + 5) * y <= t^3)",
    "Shi's arrangement": "count({ x in (0..t - 1)^3 : all((x[i] - x[j]) mod t > 1 for i in 1..3 for j in i + 1..3) })",
}

_TILES = "count({ (floor(i / t), floor(j / t)) for (i, j) in N^2 if i < n and j <= 2i })"

_PAIRS = {
    "threshold": {
        "threshold 10^2": "floor(t^2/(t + 10))",
        "threshold 10^24": "floor(t^2/(t + 10^12))",
    },
    "period": {
        "period 97": "floor(t^2/(97t + 1)) + floor(t^3/(t + 1)) + floor(t^3/(t + 2))",
        "period 97 * 101 * 103": "floor(t^2/(97t + 1)) + floor(t^2/(101t + 1)) + floor(t^2/(103t + 1))",
    },
}


def _instance(name: str, text: str, parameters: str = "t", domain: str = "N + 1", point: str = str(_AT)) -> Instance:
    import lps

    defined = f"f({parameters}) = {text}\n"
    derived = f"F = formula(f({parameters}) for ({parameters}) in {domain})\n"
    value = f"min({{}}({point}), 10^999) mod {_PRIME}"
    return Instance(
        name, defined + derived + value.format("F"), expected=str(lps.evaluate(defined + value.format("f")))
    )


def instances() -> Iterable[Instance]:
    """The families, and then the pairs."""
    for name, text in _FAMILIES.items():
        yield _instance(name, text)
    yield _instance("tiles of a triangle", _TILES, "t, n", "(N + 1) * N", f"64, {_AT}")
    for pair in _PAIRS.values():
        for name, text in pair.items():
            yield _instance(name, text)


def summary(results: list[Result]) -> Iterable[str]:
    """The median and the longest time of the families, and the ratios within each pair."""
    runs = {result.instance.name: result.ours for result in results}
    paired = [name for pair in _PAIRS.values() for name in pair]
    if seconds := [run.seconds for name, run in runs.items() if name not in paired]:
        yield f"{len(seconds)} families: median {1000 * median(seconds):.0f} ms, longest {max(seconds):.2f} s"
    for grown, (small, large) in _PAIRS.items():
        if small in runs and large in runs:
            time, memory = runs[large].seconds / runs[small].seconds, runs[large].megabytes / runs[small].megabytes
            yield f"With the larger {grown}: {time:.1f} times the time, and {memory:.2f} times the memory"
