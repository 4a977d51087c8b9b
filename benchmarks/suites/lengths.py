"""Lengths and exponents: recurrences of strips beside a transfer matrix written by hand, and far values."""

from __future__ import annotations

import sys
from collections.abc import Iterable

from ..model import Instance, Result, Rival

_STRIP = """\
S(n) = {{ x in (0..1)^({k}, n) : all(x[i, j] + x[i + 1, j] <= 1 for i in 1..{k} - 1 for j in 1..n),
    all(x[i, j] + x[i, j + 1] <= 1 for i in 1..{k} for j in 1..n - 1) }}
"""
_RECURRENCE = "c = recurrence(formula(count(S(n)) for n in 1..infinity))\n[len(c), sum(c) mod 1000003]\n"

_BY_HAND = """\
from flint import fmpz_mod_poly_ctx
columns = [c for c in range(1 << {k}) if not c & c >> 1]
followers = [[j for j, d in enumerate(columns) if not c & d] for c in columns]
ways, terms = [1] * len(columns), []
for _ in range(2 * len(columns)):
    terms.append(sum(ways))
    ways = [sum(map(ways.__getitem__, row)) for row in followers]
p = 2**{bits} - 1
c = [(p // 2 - int(a)) % p - p // 2 for a in fmpz_mod_poly_ctx(p).minpoly(terms).coeffs()[:-1]]
print([len(c), sum(c) % 1000003])
"""

_DIGITS = (10, 100, 1000)  # of a far length


def instances() -> Iterable[Instance]:
    """The program by hand takes the least Mersenne prime that holds the coefficients, and proves nothing about it."""
    for k, bits, seconds in ((12, 1279, 10), (13, 1279, 15), (14, 2203, 30)):
        files = {"problem.py": _BY_HAND.format(k=k, bits=bits)}
        rival = Rival("Python", {"": [sys.executable, "problem.py"]}, files, ("stdout",), str.strip)
        yield Instance(
            f"recurrence of a strip of width {k}", _STRIP.format(k=k) + _RECURRENCE, [rival], timeout=seconds
        )
    for digits in _DIGITS:
        yield Instance(
            f"strip of width 10, length 10^{digits}, mod p",
            _STRIP.format(k=10) + f"count(S(10^{digits})) mod (10^9 + 7)",
        )
    words = "{ x in (0..1)^(10^6) : all(x[i] + x[i + 1] <= 1 for i in 1..10^6 - 1) }"
    yield Instance(
        "words of length 10^6, exactly",
        f"c = count({words})\n[c > 10^208987, c mod (10^9 + 7)]",
        expected="[true, 452491922]",
    )
    yield Instance(
        "strip of width 8 by its sum",
        _STRIP.format(k=8) + "formula(count({ x in S(n) : sum(x) == s }) for (n, s) in N^2)(8, 10)",
        expected="8395593732",
    )
    yield Instance(
        "powers over a tetrahedron of size 10^12",
        "sum(2^i * 3^j * 5^k for (i, j, k) in N^3 if 23i + 29j + 44k <= 10^12) mod (10^9 + 7)",
    )


def summary(results: list[Result]) -> Iterable[str]:
    """The least lead, and how the time for a far value grows."""
    if ratios := [ratio for result in results if (ratio := result.speedup("Python"))]:
        yield f"against a transfer matrix by hand: at least {min(ratios):.1f} times as fast"
    if len(far := [result.ours.seconds for result in results if "mod p" in result.instance.name]) == len(_DIGITS):
        yield f"a length of {_DIGITS[-1]} digits takes {far[-1] / far[-2]:.1f} times as long as one of {_DIGITS[-2]}"
