"""Fixed costs: many small counts in one session, and many values of one formula.

The counts are all different, so that nothing is remembered. The closing line sets a call of a formula from Python
beside a call of the function that it exports.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable

from .. import rivals
from ..model import Instance, Result

_COUNTS = 500
_CALLS = 20_000

# The variables and the conditions, as both tools read them, for a number n.
_SETS = {
    "intervals": ("x", "0 <= x <= {n}"),
    "triangles": ("x, y", "x >= 0 and y >= 0 and 3x + 5y <= {n}"),
    "loop nests of depth 3": ("i, j, k", "0 <= i <= {n} and 0 <= j <= i and j <= k <= {n}"),
    "coins": ("a, b, c", "a >= 0 and b >= 0 and c >= 0 and 2a + 3b + 7c = {n}"),
}

_FORMULAS = {
    "a polynomial": "formula(count({ (i, j) : 0 <= i <= j <= n }) for n in N)",
    "a quasi-polynomial": "formula(count({ (a, b, c) in N^3 : 2a + 3b + 7c = n }) for n in N)",
}


def _counts(printed: str) -> str:
    return "; ".join(line.strip("{ }") for line in printed.splitlines())


def instances() -> Iterable[Instance]:
    """One script of many counts for each kind of set."""
    for name, (variables, conditions) in _SETS.items():
        texts = [conditions.format(n=n) for n in range(100, 100 + _COUNTS)]
        script = "".join(f"count({{ ({variables}) : {text} }})\n" for text in texts)
        theirs = "".join(f"card {{ [{variables}] : {text} }};\n" for text in texts)
        yield Instance(f"{_COUNTS} {name}", script, [rivals.iscc(theirs, _counts)])


def _seconds_per_call(function: Callable[[int], object]) -> float:
    start = time.process_time()
    for n in range(_CALLS):
        function(n)
    return (time.process_time() - start) / _CALLS


def summary(results: list[Result]) -> Iterable[str]:
    """The cost of F(n) over that of its exported Python."""
    import lps

    for name, text in _FORMULAS.items():
        formula, defined = lps.evaluate(text), {}
        exec(formula.export("python"), defined)
        exported = [value for value in defined.values() if callable(value)][-1]
        assert all(formula(n) == exported(n) for n in range(50))
        ours, theirs = _seconds_per_call(formula), _seconds_per_call(exported)
        yield f"F(n) of {name}: {ours * 1e6:.2f} µs, or {ours / theirs:.1f} times its exported Python"
