"""The sum of cones at x = 1, modulo primes: the plain twin of todd.hpp.

Along x = exp(t·direction) a unimodular cone gives ± exp(a·t) / Π(1 - exp(b_i·t)). The poles at t = 0 cancel over the
cones of a polytope, so its count is the sum of the constant terms.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from math import factorial, prod
from random import Random

from flint import fmpq, fmpz

from ...control import checkpoint, record
from ...linear import Vector, dot
from .signed_cones import SignedCone, decomposed

PRIME_BITS = 47
"""The size of the primes: the compiled kernel multiplies such residues exactly in vector registers."""

_PLAIN_ORDER = 16 * 9 * 5 * 7 * 11 * 13
_RICH_ORDER = _PLAIN_ORDER * 2 * 3 * 5 * 17 * 19 * 23


def cone_sum(
    cones: Iterable[SignedCone], primes: Sequence[int], direction: Vector, jobs: int = 1
) -> tuple[int, int] | None:
    """The sum of the cones' constant terms modulo the product of the primes, and the number of cones summed.

    None if the direction is orthogonal to a generator modulo one of the primes. Python runs one thread, whatever
    `jobs` allows. The sum is the same for every decomposition, so parts of a polytope may be summed by either twin.
    """
    modulus, dimension = prod(primes), len(direction)
    logarithm = [c.p * pow(int(c.q), -1, modulus) % modulus for c in _todd_logarithm(dimension)]
    inverses = [pow(n, -1, modulus) for n in range(1, dimension + 1)]
    numerator, denominator, done = 0, 1, 0
    for done, (sign, apex, generators) in enumerate(decomposed(cones), 1):
        checkpoint("cones", done)
        slopes = [dot(direction, generator) % modulus for generator in generators]
        derivative = [int(c) * sum(pow(b, n, modulus) for b in slopes) if c else 0 for n, c in enumerate(logarithm, 1)]
        if derivative:
            derivative[0] += dot(direction, apex)
        series = [1]  # exp(a·t) Π b·t / (exp(b·t) - 1), from its logarithmic derivative
        for inverse in inverses:
            series.append(dot(derivative, reversed(series)) * inverse % modulus)
        below = prod(-b for b in slopes) % modulus
        numerator = (numerator * below + sign * series[-1] * denominator) % modulus
        denominator = denominator * below % modulus
    if any(denominator % prime == 0 for prime in primes):
        return None
    return numerator * pow(denominator, -1, modulus) % modulus, done


def exact_sum(dimension: int, bits: int, attempt: Callable[[list[int], Vector], tuple[int, int] | None]) -> int:
    """A count known to be below 2^bits, from `attempt(primes, direction)`, which answers as `cone_sum` does."""
    chance, supply = Random(0), _primes()
    while True:
        primes: list[int] = []
        while prod(primes) >> max(bits, 1) == 0:
            primes.append(next(supply))
        result = attempt(primes, tuple(chance.getrandbits(PRIME_BITS - 1) for _ in range(dimension)))
        if result is not None:
            record(cones=result[1])
            return result[0]


def _primes() -> Iterator[int]:
    """Primes of PRIME_BITS bits whose fields have many roots of unity, which the compiled kernel makes use of."""
    top = 2**PRIME_BITS
    rich, plain = (range(top - top % order, top // 2, -order) for order in (_RICH_ORDER, _PLAIN_ORDER))
    return (n + 1 for n in chain(rich, (n for n in plain if n % _RICH_ORDER)) if fmpz(n + 1).is_prime())


@cache
def _todd_logarithm(degree: int) -> list[fmpq]:
    """The coefficients of 1, t, ..., t^(degree - 1) in the derivative of log(t / (exp(t) - 1))."""
    return [fmpq(-1, 2) if n == 1 else -fmpq.bernoulli(n) / factorial(n) for n in range(1, degree + 1)]
