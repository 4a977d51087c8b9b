"""A volume from the cones at the vertices, by Lawrence's formula: the plain twin of corner_sums.hpp.

Where a generic form is f = f(v) + Σ y_i s_i in the slacks of the facets that meet in a vertex v, that vertex gives
(-f(v))^d / (|det| · Π y_i). The sum is d! times the volume. A vertex that is not simple is split by a relaxation.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import prod

from flint import fmpq, fmpz

from ...control import checkpoint
from ...linear import Rows, to_flint, transposed
from ..linear_programs.bases import vertex_bases
from ..native import twin_of


def corner_terms(dimension: int, rows: Rows) -> Iterator[fmpq | None]:
    """The summands, or None where the form is constant on an edge. It is the first row, positive on the polytope."""
    (constant, *form), *facets = rows
    column = to_flint([[entry] for entry in form], 1)
    for basis in vertex_bases(dimension, facets):
        checkpoint()
        constants, *normals = transposed([facets[index] for index in basis], dimension + 1)
        matrix = to_flint(normals, dimension)
        weights = matrix.solve(column).entries()
        height = sum(weight * entry for weight, entry in zip(weights, constants, strict=True)) - constant
        yield height**dimension / (abs(matrix.det()) * prod(weights)) if all(weights) else None


@twin_of("cones")
def corner_sums(dimension: int, rows: Rows, primes: Sequence[int], jobs: int) -> list[int] | None:
    """Their sum modulo some primes between 2^61 and 2^62; None if a denominator vanishes. The twin has no threads."""
    totals = [0] * len(primes)
    for term in corner_terms(dimension, rows):
        if term is None or not all(term.q % prime for prime in primes):
            return None
        totals = [(t + int(term.p) * pow(int(term.q), -1, p)) % p for t, p in zip(totals, primes, strict=True)]
    return totals


def large_primes() -> Iterator[int]:
    """The primes below 2^62, downwards."""
    return (number for number in range(2**62 - 1, 2**61, -2) if fmpz(number).is_prime())
