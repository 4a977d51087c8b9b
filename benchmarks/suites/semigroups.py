"""Semigroups: genus and Frobenius number, beside the time that 4ti2 needs for the Groebner basis alone."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from lps.linear import integer_kernel

from .. import rivals
from ..model import Instance


def _instance(count: int, digits: int) -> Instance:
    """4ti2 gets a reduced basis of the relations, and the order that prefers the least generator.

    Its 64-bit version stops with an error from 6 generators on, so it runs with arbitrary precision.
    """
    chance = Random(100 * count + digits)
    generators = sorted(chance.randrange(10 ** (digits - 1), 10**digits) for _ in range(count))
    files = {
        ".lat": rivals.matrix_text(integer_kernel([generators], count)),
        ".cost": rivals.matrix_text([[-1] + [0] * (count - 1)]),
    }
    return Instance(
        f"{count} generators of {digits} digits",
        f"S = semigroup({generators})\ngenus(S)\nfrobenius(S)\n",
        [rivals.four_ti_two("groebner", files, None, ["-parbitrary"])],
    )


def instances() -> Iterator[Instance]:
    for count, digits in ((4, 100), (6, 30), (7, 20), (8, 20)):
        yield _instance(count, digits)
