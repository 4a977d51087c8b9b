"""What a moving cone adds to a count: the plain twin of constant_terms.hpp.

Along x = exp(t·direction) a unimodular cone gives ± exp(h·t) / Π(1 - exp(b·t)), for the slopes b of its generators and
the height h of its apex. The constant term is a polynomial in h, and h is linear in floors of the parameters.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from math import comb, factorial, gcd, prod

from flint import fmpq, fmpz

from ...control import checkpoint
from ...linear import Vector, dot, negated, plus, scaled
from .moving_cones import MovingVertex

ConstantTerm = tuple[Vector, list[tuple[int, Vector, int]], Vector, int]
"""The height, as a row and sorted triples (divisor, numerator, factor) for its floors. Then the numerators of the
polynomial's coefficients from the constant up, and their denominator."""


def normal_floor(row: Vector, divisor: int) -> tuple[Vector, int, int, Vector]:
    """floor(row / divisor) as (whole, sign, m, rest), for whole + sign · floor(rest / m). The sign is 0 if m is 1.

    Equal floors get one spelling: in lowest terms, with small coefficients, and of floor(x / m) and
    -floor((m - 1 - x) / m) the one with the smaller residues.
    """
    common = gcd(divisor, *row[1:])
    row, divisor = tuple([entry // common for entry in row]), divisor // common
    if divisor == 1:
        return row, 0, 1, ()
    mirrored, sign = (divisor - 1 - row[0], *negated(row[1:])), 1
    if [entry % divisor for entry in (*mirrored[1:], mirrored[0])] < [entry % divisor for entry in (*row[1:], row[0])]:
        row, sign = mirrored, -1
    whole = (row[0] // divisor, *[(entry + (divisor - 1) // 2) // divisor for entry in row[1:]])
    return scaled(sign, whole), sign, divisor, plus(row, scaled(-divisor, whole))


@cache
def scaled_cumulants(dimension: int) -> Vector:
    """A scale s, and then for k = 1, ..., dimension the integer s^k · k! · [t^k] log(t / (exp(t) - 1))."""
    scale = int(fmpz.primorial_ui(fmpz(dimension + 1)))
    cumulants = [fmpq(-1, 2) if k == 1 else -fmpq.bernoulli(k) / k for k in range(1, dimension + 1)]
    return (scale, *[int((cumulant * scale**k).p) for k, cumulant in enumerate(cumulants, 1)])


def constant_terms(
    vertices: Sequence[MovingVertex], direction: Vector, cumulants: Vector, jobs: int = 1
) -> list[ConstantTerm]:
    """The term of each cone of each vertex. The direction is orthogonal to no generator."""
    found = []
    for done, (_, index, cones) in enumerate(vertices):
        checkpoint("cones", done, len(vertices))
        for sign, generators, bounds in cones:
            slopes = [dot(direction, generator) for generator in generators]
            found.append((*_height(bounds, index, slopes), *_polynomial(sign, slopes, cumulants)))
    return found


def _height(bounds: Sequence[Vector], index: int, slopes: list[int]) -> tuple[Vector, list[tuple[int, Vector, int]]]:
    row, factors = scaled(0, bounds[0]), dict[tuple[int, Vector], int]()
    for bound, slope in zip(bounds, slopes, strict=True):
        whole, sign, divisor, rest = normal_floor(bound, index)
        row = plus(row, scaled(slope, whole))
        factors[divisor, rest] = factors.get((divisor, rest), 0) + sign * slope
    return row, sorted([(*floor, factor) for floor, factor in factors.items() if factor])


def _polynomial(sign: int, slopes: list[int], cumulants: Vector) -> tuple[Vector, int]:
    """The moments of Π b·t / (exp(b·t) - 1) come from its cumulants, which add up over the factors."""
    size, scale = len(slopes), cumulants[0]
    sums = [cumulants[k] * sum(slope**k for slope in slopes) for k in range(1, size + 1)]
    moments = [1]
    for n in range(size):
        moments.append(sum(comb(n, k) * sums[k] * moments[n - k] for k in range(n + 1)))
    numerators = tuple([sign * comb(size, n) * moments[size - n] * scale**n for n in range(size + 1)])
    return numerators, prod(negated(slopes)) * factorial(size) * scale**size
