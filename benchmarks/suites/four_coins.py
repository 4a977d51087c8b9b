"""Fibres of dimension 3: four coins whose test set grows with t, beside the Groebner basis alone from 4ti2."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lps.linear import integer_kernel

from .. import rivals
from ..model import Instance

_DIGITS = (3, 4, 5, 13, 25, 50, 100)
_PEER_DIGITS = 5
# Each family has its coins as polynomials in t, and its answer as one in t / 6, fitted at small multiples of 60.
_SEMIGROUPS = {
    "Bresinsky": ([(4, -2, 0), (4, 0, -1), (4, 2, 0), (4, 4, -1)], (1152, -72, -20, 1)),
    "planted 1": ([(2, -3, -5), (2, -7, -13), (2, 7, -3), (4, 2, -30)], (456, 54, -194, -72)),
    "planted 2": ([(2, -24, -12), (8, 11, 10), (10, -20, -18), (22, -7, -11)], (2234, -1878, -2843, 266)),
    "two scales": (
        [(18, 12, -30, -1), (28, 10, -36, 0), (2, 10, -6, -5), (18, 12, -18, -6)],
        (46656, 54432, 2016, -2892, -184, 44),
    ),
}
_BOUNDED = [(1, 0, 0), (1, 1, 1), (1, 2, 3), (1, 3, 4)], (792, 216, -76, 3)


def _value(coefficients: Sequence[int], argument: int) -> int:
    return sum(coefficient * argument**power for power, coefficient in enumerate(reversed(coefficients)))


def instances() -> Iterator[Instance]:
    for name, (polynomials, answer) in (*_SEMIGROUPS.items(), ("bounded coins", _BOUNDED)):
        for digits in _DIGITS:
            t = 6 * 10 ** (digits - 1)
            coins = sorted(_value(polynomial, t) for polynomial in polynomials)
            script, peers = f"genus({coins})\n", []
            if name not in _SEMIGROUPS:
                script = f"count({{ dot({coins}, x) for x in box((0, 0, 0, 0), {(t, 2 * t, t, t)}) }})\n"
            elif digits <= _PEER_DIGITS:
                files = {
                    ".lat": rivals.matrix_text(integer_kernel([coins], 4)),
                    ".cost": rivals.matrix_text([[-1, 0, 0, 0]]),
                }
                peers = [rivals.four_ti_two("groebner", files, None, ["-parbitrary"])]
            yield Instance(f"{name}, t of {digits} digits", script, peers, str(_value(answer, t // 6)), timeout=5)
