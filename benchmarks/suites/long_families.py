"""Bases and fibres of dimension 4 and 5 that no list can hold, as the digits grow; and joint projections."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import log

from ..model import Instance, Result

_DIGITS = (6, 12, 25, 50)
_CUBES = "t^3, t^3 + t^2{}, t^3 + t^2 + t{}, t^3 + 2t^2 + 1, "
_FIVE = _CUBES.format("", "") + "t^3 - 8t^2 + 4t - 3"
_SIX = _CUBES.format(" + 1", " + 1") + "t^3 - 3t^2 - t - 1, t^3 + 2t^2 - 2t"


def _hilbert(rays: str) -> str:
    return f"count(hilbert_basis(cone({rays})))"


# Each query has its answer as a polynomial in t / 60, fitted to listed results at small t.
_GROWING = {
    "Hilbert basis, Reeve's cone": (_hilbert("(0, 0, 0, 1), (1, 0, 0, 1), (0, 1, 0, 1), (1, 1, t, 1)"), (60, 3)),
    "Hilbert basis, simplicial": (_hilbert("(1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (2, 3, 5, t + 1)"), (48, 4)),
    "Hilbert basis, two large entries": (
        _hilbert("(1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (t - 1, 2, 3, t + 1)"),
        (60, 4),
    ),
    "Hilbert basis, five rays": (
        _hilbert("(0, 0, 0, 1), (t, 0, 0, 1), (0, 2, 0, 1), (1, 1, 3, 1), (0, 1, -2, 2)"),
        (180, 7),
    ),
    "Hilbert basis of size t^2": (_hilbert("(0, 0, 0, 1), (t, 0, 0, 1), (0, 0, 1, 1), (1, t, 1, 1)"), (3600, 0, 3)),
    "Hilbert basis in dimension 5": (
        _hilbert("(0, 0, 0, 0, 1), (1, 0, 0, 0, 1), (0, 1, 0, 0, 1), (0, 0, 1, 0, 1), (1, 2, 3, t + 1, 1)"),
        (60, 5),
    ),
    "Graver basis of rank 4": ("count(graver_basis([[1, 2, 3, t, t + 1]]))", (12000, 2700, 250, 54)),
    "neighbours of rank 3": (
        "count(neighbors(transpose(kernel([[t^2 - t, t^2 - 1, t^2 + t, t^2 + 2t - 1]]))))",
        (240, 22),
    ),
    "genus of five generators": (f"genus({_FIVE})", (9315000, 166500, -49575, -1980, 30)),
    "Frobenius number of six generators": (f"frobenius({_SIX})", (15120000, -252000, 7800, 270, 2)),
}
_JOINT = {
    "sum of gaps": ("G = gaps(100003, 141427, 173209)\ncount(G + G)", 145106745),
    "forall over a semigroup": (
        "S = semigroup(4142137, 7320509, 9869609)\ncount({ x in 0..10^12 : forall s in S : s == 0 or x + s in S })",
        976257309479,
    ),
    "intersection of three semigroups": (
        "S = semigroup(100003, 141427, 173209, 223621) & semigroup(104729, 130363, 161803, 271829)\n"
        "count(N \\ (S & semigroup(112909, 150001, 198491, 244957)))",
        16734766,
    ),
    "fourfold sum of 121 points": (
        "G = { (x, y) in N^2 : 3x + 5y <= 60, (x + 2y) mod 7 != 3 }\ncount(G + G + G + G)",
        1971,
    ),
    "sum of differences in the plane": (
        "A = semigroup((3, 0), (1, 2), (0, 5)) \\ semigroup((2, 1), (1, 3))\n"
        "B = semigroup((2, 0), (1, 1), (0, 3)) \\ semigroup((4, 1), (0, 2))\n"
        "count((A + B) & (0..10^6)^2)",
        1000001999963,
    ),
}


def _value(coefficients: Sequence[int], argument: int) -> int:
    return sum(coefficient * argument**power for power, coefficient in enumerate(reversed(coefficients)))


def instances() -> Iterator[Instance]:
    for name, (query, answer) in _GROWING.items():
        for digits in _DIGITS:
            t = 6 * 10 ** (digits - 1)
            yield Instance(f"{name}, {digits} digits", f"t = {t}\n{query}\n", expected=str(_value(answer, t // 60)))
    for name, (script, count) in _JOINT.items():
        yield Instance(name, f"{script}\n", expected=str(count))


def summary(results: list[Result]) -> Iterator[str]:
    """The growth of the time from the fewest digits to the most, as a power of the digits."""
    seconds = {result.instance.name: result.ours.seconds for result in results if result.ours.status == "done"}
    few, *_, many = _DIGITS
    for name in _GROWING:
        first, last = (seconds.get(f"{name}, {digits} digits") for digits in (few, many))
        if first and last:
            yield f"{name}: the power {log(last / first, many / few):.1f} of the digits"
