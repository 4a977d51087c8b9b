"""Partial sums of Moebius's function, by residue class and with a power as weight: the plain twin of mertens.hpp."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt

from ...control import charge
from ...linear import Matrix, Rows, Vector
from ..native import twin_of


@twin_of("curves")
def moebius_values(limit: int) -> bytes:
    """μ(d) + 1 for d in 0..limit, where μ(0) is 0."""
    values, is_composite = [0] + [1] * limit, bytearray(limit + 1)
    for prime in range(2, limit + 1):
        if not is_composite[prime]:
            is_composite[prime::prime] = b"\1" * (limit // prime)
            values[prime::prime] = [-value for value in values[prime::prime]]
            values[prime * prime :: prime * prime] = [0] * (limit // (prime * prime))
    return bytes(value + 1 for value in values)


@twin_of("curves")
def mertens_sums(ends: Sequence[int], power: int, progressions: Rows, denominator: int, sieved: int) -> Matrix:
    """For each end x, and each r in 0..m - 1, the sum M_r(x) of μ(d) d^power over the d <= x that are r modulo m.

    Row r of the m `progressions` is the polynomial in t, from its constant on and over the denominator, that sums
    k^power over the first t numbers k = r, r + m, ... Ends up to `sieved` are read from a table. For the others,
    the sum of k^power M_r(x / k) over all k and r with kr = s modulo m is 1 for s = 1, and else 0. As x / k takes few
    values, and results are kept, the cost is about x^(2/3) if `sieved` is that too.
    """
    modulus = len(progressions)
    running = [0] * modulus
    table = []
    for d, value in enumerate(moebius_values(sieved)):
        running[d % modulus] += (value - 1) * d**power
        table.append(tuple(running))
    known: dict[int, Vector] = {}

    def powers_up_to(x: int) -> list[int]:
        lengths = [(x - r + modulus) // modulus for r in range(modulus)]
        return [
            sum(c * t**i for i, c in enumerate(row)) // denominator
            for row, t in zip(progressions, lengths, strict=True)
        ]

    def sums(x: int) -> Vector:
        if x <= sieved:
            return table[x]
        if x not in known:
            charge(10 * modulus**2 * isqrt(x))
            result, last, before = [int(s == 1 % modulus) for s in range(modulus)], 1, powers_up_to(1)
            while last < x:
                quotient = x // (last + 1)
                last, inner = x // quotient, sums(quotient)
                after = powers_up_to(last)
                for k in range(modulus):
                    for r in range(modulus):
                        result[k * r % modulus] -= (after[k] - before[k]) * inner[r]
                before = after
            known[x] = tuple(result)
        return known[x]

    return tuple(map(sums, ends))
