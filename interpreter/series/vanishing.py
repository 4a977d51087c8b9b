"""Whether a series is zero. Every verdict is a proof: equal cones, a value, a numerator or a sum of squares."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from math import prod
from random import Random

from ..cells.geometry import cell_rays
from ..control import Budget, BudgetSpentError, checkpoint, record
from ..linear import Vector
from .cancellation import cones_cancel, merged
from .moments import series_total
from .multisets import Multiset, assembled, fibre_product, multisets
from .rational.common_denominator import one_fraction
from .rational.sums import RationalSum, size
from .series import Series

_PRIME = 2**61 - 1
_FEW_POLYHEDRA = 12  # so few polytopes are paired sooner than their cones are held as terms
_STEPS_FOR_A_PAIR = 100  # a fibre product and its count take about as long as so many monomials


def is_zero(series: Series) -> bool:
    """Whether every coefficient is zero."""
    if len(series.cells) > 1:
        cells = merged(series.cells)
        series = replace(series, cells={} if cones_cancel(cells) else cells)
    if not series.cells and len(series.fractions) <= 1:
        return not series.fractions
    polyhedra = len(series.cells) + size(series.fractions)
    are_polytopes = all(cell.variables <= series.dimension and not cell_rays(cell) for cell in series.cells)
    if not (series.cells and are_polytopes and polyhedra <= _FEW_POLYHEDRA):
        if _has_nonzero_residue(series.dimension, series.terms):
            record("a value modulo a prime: it is not zero")
            return False
        with suppress(BudgetSpentError):
            budget = Budget(_STEPS_FOR_A_PAIR * (polyhedra**2 // 2 + 20 * size(series.terms)))
            numerator = one_fraction(series.terms, budget)[1]
            record("common denominator: the numerator is short")
            return not numerator
    record("sum of the squares of the coefficients: no short numerator")
    return series_total(assembled(series.dimension, _squared(multisets(series)))) == 0


def _squared(found: list[Multiset]) -> Iterator[Multiset | None]:
    """Multisets that add up to the Hadamard square."""
    for done, multiset in enumerate(found):
        checkpoint("pairs of terms", done, len(found))
        yield fibre_product(multiset, multiset)
        doubled = multiset._replace(weight=2 * multiset.weight)
        yield from (fibre_product(doubled, other) for other in found[:done])


def _has_nonzero_residue(dimension: int, terms: RationalSum) -> bool:
    """Whether the function is shown to differ from zero by its value at one point modulo a prime."""
    chance = Random(0)
    point = [chance.randrange(2, _PRIME) for _ in range(dimension)]

    @cache
    def power(axis: int, exponent: int) -> int:
        return pow(point[axis], exponent % (_PRIME - 1), _PRIME)

    def value(exponent: Vector) -> int:
        return prod(map(power, range(dimension), exponent))

    above, below = 0, 1
    for denominator, numerator in terms.items():
        checkpoint()
        divisor = prod(pow(1 - value(step), r, _PRIME) for step, r in denominator) % _PRIME
        for exponent, coefficient in numerator.items():
            scale = int(coefficient.q) * divisor
            above = (above * scale + int(coefficient.p) * value(exponent) * below) % _PRIME
            below = below * scale % _PRIME
    return bool(above and below)
