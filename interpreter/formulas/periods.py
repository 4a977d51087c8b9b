"""The least period of a quasi-polynomial, and equality of two. Both are proved, at any size of the period."""

from __future__ import annotations

from collections.abc import Callable
from math import comb, lcm
from random import Random

from flint import fmpq, fmpz

from ..cells.cell import Cell
from ..control import checkpoint
from ..errors import LimitError
from ..series.from_cells import gathered
from ..series.series import Series
from ..series.vanishing import is_zero
from .quasi_polynomial import QuasiPolynomial

_MOST_RESIDUES = 3000  # beyond so many, a series proves what comparing each would
_MOST_FACTORED_BITS = 180


def period(function: QuasiPolynomial) -> int:
    """The least p such that the function is a polynomial on each residue class modulo p.

    The periods are the multiples of the least, so a known one is divided by each prime for as long as it stays one.
    No prime of the stride can go, since the function vanishes exactly off its multiples.
    """
    least = function.cycle // function.stride
    for prime in _primes({int(rate.q) for summand in function.summands for rate, _ in summand.waves}):
        while least % prime == 0 and _has_period(function, least // prime, least):
            least //= prime
    return least * function.stride


def are_same_function(left: QuasiPolynomial, right: QuasiPolynomial) -> bool:
    """Whether two quasi-polynomials agree at every integer."""
    if left.dilates is None or right.dilates is None:
        return left.dilates is right.dilates
    if (left.stride, left.degree) != (right.stride, right.degree):
        return False
    return _holds_always(
        lambda s: left.constituent(s * left.stride) == right.constituent(s * left.stride),
        lcm(left.cycle, right.cycle) // left.stride,
        [*left.cells(), *((-weight, cell) for weight, cell in right.cells())],
    )


def _has_period(function: QuasiPolynomial, candidate: int, known: int) -> bool:
    """Whether the difference of order degree + 1 with this step vanishes. Both periods are in units of the stride."""
    order, stride = function.degree + 1, function.stride
    signs = [(-1) ** j * comb(order, j) for j in range(order + 1)]
    cells = [(sign * weight, cell) for j, sign in enumerate(signs) for weight, cell in function.cells(j * candidate)]
    return _holds_always(
        lambda s: function.constituent(s * stride) == function.constituent((s + candidate) * stride), known, cells
    )


def _holds_always(holds: Callable[[int], bool], cycle: int, difference: list[tuple[fmpq, Cell]]) -> bool:
    """Whether a property of residues holds for all, which is so exactly when some cells cancel."""
    if cycle <= _MOST_RESIDUES:
        return all(map(holds, range(cycle)))
    chance = Random(0)
    if not all(holds(s) for s in (0, 1, -1, *(chance.randrange(cycle) for _ in range(8)))):
        return False
    return is_zero(Series(1, *gathered(difference)))


def _primes(numbers: set[int]) -> list[int]:
    """The primes that divide some of the numbers."""
    primes: set[int] = set()
    for number in sorted(numbers):
        checkpoint()
        for prime in primes:
            while number % prime == 0:
                number //= prime
        for factor, _ in fmpz(number).factor_smooth(32):
            if factor.bit_length() > _MOST_FACTORED_BITS and not factor.is_probable_prime():
                raise LimitError(f"the least period needs the prime factors of a number of {len(str(factor))} digits")
            primes.update(int(prime) for prime, _ in factor.factor())
    return sorted(primes)
