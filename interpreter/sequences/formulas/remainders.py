"""The fractional parts of the coefficients of a series.

If the denominator has integer coefficients and the numerator has the common denominator m, then m times the
coefficients follow a recurrence over the integers. Modulo m it has finitely many states, so it ends by repeating.
"""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq, fmpq_poly

from ...control import checkpoint
from ...errors import LimitError, UnsupportedError
from ...formulas.fractional import MOST_CLASSES
from ...formulas.periodic import wave_terms
from ...formulas.steps.forms import coordinates
from ...formulas.steps.terms import Term, guarded, indicator
from ...formulas.waves import Waves
from ..series.fractions import Rational

_REMEDY = "single values need no formula, as in `F(10^18) mod 7`"


def fractional_parts(series: Rational) -> Iterator[Term]:
    """Terms in one parameter n that add up to the fractional part of the coefficient of x^n."""
    above, below = series.polynomials
    if below.denom() != 1:
        raise UnsupportedError("the floor of a power of a fraction has no formula", _REMEDY)
    modulus, (n,) = int(above.denom()), coordinates(1)
    first, cycle = _remainders([int(c) for c in above.numer().coeffs()], [int(c.p) for c in below.coeffs()], modulus)
    for place, rest in enumerate(first, series.shift[0]):
        if rest:
            yield indicator([n.shifted(-place), n.times(-1).shifted(place)], fmpq(rest, modulus))
    start = series.shift[0] + len(first)
    table = [fmpq_poly([fmpq(cycle[(place - start) % len(cycle)], modulus)]) for place in range(len(cycle))]
    yield from guarded(wave_terms(Waves([table])), (n.shifted(-start),))


def _remainders(above: list[int], below: list[int], modulus: int) -> tuple[list[int], list[int]]:
    """The coefficients of above / below modulo a number: those before they begin to repeat, and one cycle."""
    steps = [(back, factor) for back, factor in enumerate(below) if back and factor % modulus]
    order, rests, seen = len(below) - 1, list[int](), dict[tuple[int, ...], int]()
    while len(seen) <= MOST_CLASSES:
        checkpoint()
        if (n := len(rests)) >= max(len(above), order) and (start := seen.setdefault(tuple(rests[n - order :]), n)) < n:
            while start and rests[start - 1] == rests[n - 1]:
                start, n = start - 1, n - 1
            return rests[:start], rests[start:n]
        given = above[n] if n < len(above) else 0
        rests.append((given - sum([factor * rests[n - back] for back, factor in steps if back <= n])) % modulus)
    raise LimitError(f"these remainders do not repeat within the limit of {MOST_CLASSES} values", _REMEDY)
