"""Adding fractions over one denominator, as long as the numerator stays short."""

from __future__ import annotations

from collections import Counter

from ...control import Budget
from ...linear import Vector
from .sums import ONE, Denominator, Polynomial, RationalSum, add_shifted, quotient

Fraction = tuple[Denominator, Polynomial]


def one_fraction(terms: RationalSum, budget: Budget) -> Fraction:
    """The sum of the terms. Each monomial that is handled takes a step of the budget.

    The fractions that share the rarest factor are added first: no other has that pole, so it cancels now if ever.
    """
    pending = {denominator: dict(numerator) for denominator, numerator in terms.items()}
    while len(pending) > 1:
        budget.spend(len(pending))
        uses = Counter(step for denominator in pending for step, _ in denominator)
        shared = [(count, step) for step, count in uses.items() if count > 1]
        rarest = min(shared)[1] if shared else None
        group = [below for below in pending if rarest is None or rarest in dict(below)]
        below, above = cancelled(_sum([(below, pending.pop(below)) for below in group], budget), budget)
        add_shifted(pending.setdefault(below, {}), above, ONE, ())
        if not pending[below]:
            del pending[below]
    return next(iter(pending.items()), ((), {}))


def cancelled(fraction: Fraction, budget: Budget, most: int = 0) -> Fraction:
    """The fraction without each factor that divides its numerator and leaves it no longer, or at `most` terms."""
    denominator, numerator = fraction
    powers = dict(denominator)
    for step in sorted(powers, key=lambda step: -max(map(abs, step))):
        while powers[step]:
            budget.spend(len(numerator))
            divided = quotient(numerator, step, max(most, len(numerator)))
            if divided is None:
                break
            numerator = divided
            powers[step] -= 1
    return tuple((step, power) for step, power in powers.items() if power), numerator


def times_factor(numerator: Polynomial, step: Vector) -> Polynomial:
    """numerator · (1 - x^step)."""
    result = dict(numerator)
    add_shifted(result, numerator, -ONE, step)
    return result


def _sum(fractions: list[Fraction], budget: Budget) -> Fraction:
    """The sum over the least common multiple of the factors as they stand, by halves."""
    if len(fractions) == 1:
        return fractions[0]
    halves = _sum(fractions[: len(fractions) // 2], budget), _sum(fractions[len(fractions) // 2 :], budget)
    common = Counter(dict(halves[0][0])) | Counter(dict(halves[1][0]))
    total: Polynomial = {}
    for denominator, numerator in halves:
        for step, power in (common - Counter(dict(denominator))).items():
            for _ in range(power):
                budget.spend(len(numerator) + 1)
                numerator = times_factor(numerator, step)
        add_shifted(total, numerator, ONE, ())
    return tuple(sorted(common.items())) if total else (), total
