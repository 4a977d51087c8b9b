"""Projection: skewed fibres of dimension 2 as the digits grow, and the gaps of semigroups beside barvinok."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from math import log

from .. import rivals
from ..model import Instance, Result

_DIGITS = (5, 10, 20, 40, 80)
# The counts are polynomials in t on multiples of 60, fitted to enumeration at small t.
_SKEWED = {
    "skew box": (
        "{ (2t + 1) * x + (2t + 4) * y + 5z for (x, y, z) in box((0, 0, 0), (t, t, t / 2)) }",
        lambda t: 4 * t * t + 3 * t // 10 - 1,
    ),
    "skew plane": (
        "image(box((0, 0, 0, 0), (t, t, t, 2)), [[1, 2, 0, t], [t + 1, 2t, 3, 1]])",
        lambda t: 33 * t * t - 42 * t + 33,
    ),
}


def instances() -> Iterator[Instance]:
    for name, (image, count) in _SKEWED.items():
        for digits in _DIGITS:
            t = 6 * 10 ** (digits - 1)
            start = f"t = {t}\nS = {image}\n"
            yield Instance(f"{name}, count, {digits} digits", f"{start}count(S)\n", expected=str(count(t)))
            yield Instance(f"{name}, terms, {digits} digits", f"{start}terms(gf(S))\n")
    for coins in (
        (23, 29, 44),
        (101, 157, 233),
        (10**20 + 39, 3 * 10**20 + 53, 7 * 10**20 + 9),
        (1009, 1361, 1877, 2953),
    ):
        names = "abcd"[: len(coins)]
        total = " + ".join(f"{coin}{name}" for coin, name in zip(coins, names, strict=True))
        paid = f"exists {', '.join(names)} : {', '.join(names)} >= 0 and n = {total}"
        peers = [rivals.iscc_count(f"{{ [n] : n >= 0 and not ({paid}) }}"), rivals.barvinok_semigroup(coins)]
        size = f"{len(coins)} coins of {len(str(coins[0]))} digits"
        yield Instance(f"gaps of {size}", f"count(N \\ semigroup{coins})\n", peers)


def summary(results: list[Result]) -> Iterator[str]:
    """The steepest growth from one number of digits to the next, as a power of the digits."""
    runs = {result.instance.name: result.ours for result in results if result.ours.status == "done"}
    for name in _SKEWED:
        counts, series = (
            [runs.get(f"{name}, {kind}, {digits} digits") for digits in _DIGITS] for kind in ("count", "terms")
        )
        if all(counts) and all(series):
            terms = [int(run.answer) for run in series]
            growths = ([run.seconds for run in counts], [run.seconds for run in series], terms)
            powers = [max(log(after / before, 2) for before, after in pairwise(values)) for values in growths]
            yield (
                f"{name}: {terms} terms; at most the power {powers[0]:.1f} of the digits for the time of the count, "
                f"{powers[1]:.1f} for the time of the series, and {powers[2]:.1f} for its terms"
            )
