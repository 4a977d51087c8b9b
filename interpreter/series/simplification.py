"""A series as one fraction, where that is short."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress
from dataclasses import replace

from ..cells.geometry import cell_rays
from ..control import Budget, BudgetSpentError
from ..linear import apply, primitive
from ..polyhedra.enumeration import list_points
from .rational.common_denominator import Fraction, cancelled, one_fraction, times_factor
from .rational.sums import ONE, Polynomial, RationalSum, add_shifted, combination, quotient, size
from .rational.univariate import (
    covering,
    degree_of,
    leading_coefficients,
    possible_orders,
    powers_of,
    reduced_fraction,
    times_factors,
)
from .series import Series

MOST_TERMS = 2000
"""The longest numerator that counts as short."""

_FEW_TERMS = 12  # a polynomial this short reads better than any fraction
_MOST_DENSE_WORK = 3 * 10**6  # fractions times the degree
_MOST_DENSE_DEGREE = 20_000


def simplify(series: Series, steps: int = 500_000) -> Series:
    """The shortest single fraction that a number of steps finds; the series as it is if they find no short one."""
    if not series.cells and not any(series.fractions):
        return series
    found: list[RationalSum] = []
    for method in (_listed, _dense, _sparse):
        with suppress(BudgetSpentError):
            terms = method(series, Budget(steps))
            if terms is not None and size(terms) <= MOST_TERMS:
                found.append(terms)
                if _length(terms) == 0:
                    break
    if not found:
        return series
    shortest = min(found, key=_length)
    return replace(series, side=series.side if any(shortest) else frozenset(), written=shortest, cells={})


def _length(terms: RationalSum) -> int:
    """How long a fraction is to read, in half terms. A short polynomial beats all."""
    if not any(terms) and size(terms) <= _FEW_TERMS:
        return 0
    return 2 * size(terms) + sum(map(len, terms))


def _listed(series: Series, budget: Budget) -> RationalSum | None:
    """The points of polytopes, which may be few although their cones are many."""
    if not series.cells or any(series.fractions) or any(map(cell_rays, series.cells)):
        return None
    total: Polynomial = dict(series.fractions.get((), {}))
    for cell, weight in series.cells.items():
        points = list_points(cell.variables, cell.inequalities, budget, 4 * MOST_TERMS)
        if len(points) == 4 * MOST_TERMS:
            return None
        for point in points:
            add_shifted(total, {apply(cell.mapping, point): ONE}, weight, ())
    return {(): total} if total else {}


def _dense(series: Series, budget: Budget) -> RationalSum | None:
    """In one variable and at a small degree: the numerator over all possible poles, then in lowest terms."""
    terms = series.terms
    if series.dimension != 1 or not terms or max(degree_of(powers_of(below)) for below in terms) > _MOST_DENSE_DEGREE:
        return None
    budget.spend(sum(map(len, terms)))
    powers = covering(possible_orders(terms))
    start = min(p for numerator in terms.values() for (p,) in numerator)
    top = max(max(numerator)[0] - degree_of(powers_of(denominator)) for denominator, numerator in terms.items())
    length = top + degree_of(powers) - start + 1
    if max(length, degree_of(powers)) > _MOST_DENSE_DEGREE or length * len(terms) > _MOST_DENSE_WORK:
        return None
    budget.spend(sum(powers.values()) * length // 10)
    numerator = times_factors(leading_coefficients(terms, start, length), powers).truncate(length)
    return reduced_fraction(numerator, powers, start)


def _sparse(series: Series, budget: Budget) -> RationalSum:
    """Over the factors as they stand, without those whose cancelling shortens the fraction."""
    plain = _with_lower_factors(cancelled(one_fraction(series.terms, budget), budget), budget)
    choices = [plain]
    with suppress(BudgetSpentError):
        choices.append(cancelled(plain, budget, MOST_TERMS // 4))
    return min((combination([(ONE, dict([choice]))]) for choice in choices), key=_length)


def _with_lower_factors(fraction: Fraction, budget: Budget) -> Fraction:
    """The fraction with 1 - x^b in place of each 1 - x^kb for which that leaves the numerator no longer."""
    denominator, numerator = fraction
    powers = Counter(dict(denominator))
    for step, _ in denominator:
        while powers[step] and (lower := primitive(step)) != step:
            budget.spend(len(numerator))
            divided = quotient(times_factor(numerator, lower), step, len(numerator))
            if divided is None:
                break
            numerator = divided
            powers.update({step: -1, lower: 1})
    return tuple(sorted((+powers).items())), numerator
