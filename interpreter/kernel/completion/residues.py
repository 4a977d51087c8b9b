"""Shortest paths over the residues modulo one number."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

from ...control import checkpoint
from ..native import compiled


def least_in_each_class(modulus: int, generators: Sequence[int], starts: Sequence[int] = (0,)) -> list[int | None]:
    """For each residue, the least number of starts + <generators> in its class, or None. Generators are positive.

    Adding a generator moves the residues in cycles, and one round from a cycle's least entry settles it (Böcker and
    Lipták, 2007).
    """
    beyond = max(starts, default=0) + modulus * max(generators, default=0) + 1
    if native := compiled("completion"):
        return list(native.least_in_each_class(modulus, sorted(set(generators)), starts, beyond))
    least = [beyond] * modulus
    for start in starts:
        least[start % modulus] = min(least[start % modulus], start)
    for done, generator in enumerate(sorted(set(generators))):
        checkpoint("residue table", done, len(generators))
        is_redundant = len(starts) == 1 and least[(starts[0] + generator) % modulus] <= starts[0] + generator
        if not is_redundant:
            _add_generator(least, generator, beyond)
    return [value if value < beyond else None for value in least]


def _add_generator(least: list[int], generator: int, beyond: int) -> None:
    modulus = len(least)
    cycles = gcd(modulus, generator)
    for first in range(cycles):
        value = min(least[first::cycles])
        if value < beyond:
            for _ in range(modulus // cycles - 1):
                value += generator
                residue = value % modulus
                if least[residue] < value:
                    value = least[residue]
                else:
                    least[residue] = value
