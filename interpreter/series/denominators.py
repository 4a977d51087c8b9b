"""A series as a numerator over a product of factors 1 - x^b: over those it prints with, or over given ones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from flint import fmpq

from ..control import Budget, BudgetSpentError, checkpoint
from ..errors import InputError, LimitError
from ..limits import MAX_SERIES_TERMS
from ..linear import Vector, minus, scaled
from .rational.common_denominator import one_fraction, times_factor
from .rational.directions import generic_form
from .rational.sums import Denominator, Polynomial, directions, oriented, quotient
from .series import Product, Series, from_product, from_terms, in_dimension
from .simplification import simplify
from .writing.printing import STEPS_TO_SIMPLIFY


def numerator(series: Series, steps: Sequence[Vector] | None = None) -> Series:
    """What stands above the line when the series is printed as one fraction, or over the product of the 1 - x^step.

    It must be a polynomial in x and 1/x.
    """
    if steps is None:
        if isinstance(written := series.written, Product):
            return from_product(written._replace(powers={step: n for step, n in written.powers.items() if n > 0}))
        return _polynomial(series.dimension, _as_printed(series)[1])
    series = in_dimension(series, len(steps[0])) if steps else series
    below, above = _as_printed(series)
    for step in (Counter(steps) - Counter(dict(below))).elements():
        checkpoint()
        if len(above := times_factor(above, step)) > MAX_SERIES_TERMS:
            raise _too_long()
    for step in sorted((Counter(dict(below)) - Counter(steps)).elements(), key=lambda step: -max(map(abs, step))):
        checkpoint()
        if (divided := quotient(above, step, MAX_SERIES_TERMS)) is None:
            raise _too_long() if _is_divisible(above, step) else _pole_left(step)
        above = divided
    return _polynomial(series.dimension, above)


def denominator(series: Series) -> Denominator:
    """The steps b of the factors 1 - x^b that stand below the line, with their exponents."""
    if isinstance(written := series.written, Product):
        return tuple([(step, -n) for step, n in written.powers.items() if n < 0 and written.coefficient])
    return _as_printed(series)[0]


def _is_divisible(polynomial: Polynomial, step: Vector) -> bool:
    """Whether the coefficients add up to 0 on each line along a step."""
    axis, sums = next(index for index, entry in enumerate(step) if entry), dict[Vector, fmpq]()
    for exponent, coefficient in polynomial.items():
        line = minus(exponent, scaled(exponent[axis] // step[axis], step))
        sums[line] = sums.get(line, fmpq(0)) + coefficient
    return not any(sums.values())


def _pole_left(step: Vector) -> InputError:
    power = "x" if step == (1,) else f"x^{step[0] if len(step) == 1 else step}"
    return InputError(
        f"this denominator does not clear the poles of the series: "
        f"the product is no polynomial, and keeps a pole at a zero of 1 - {power}",
        "`denominator(f)` gives one that does",
    )


def _too_long() -> LimitError:
    return LimitError(f"this numerator would have more terms than the limit of {MAX_SERIES_TERMS}")


def _as_printed(series: Series) -> tuple[Denominator, Polynomial]:
    """One fraction whose factors face the side of the series. A sum of fractions is brought over one denominator."""
    terms = simplify(series, STEPS_TO_SIMPLIFY).terms
    if len(terms) > 1:
        try:
            terms = dict([one_fraction(terms, Budget(MAX_SERIES_TERMS))])
        except BudgetSpentError:
            raise _too_long() from None
    form = generic_form(series.dimension, directions(terms), series.side)
    return next(iter(oriented(terms, form)), ((), {}))


def _polynomial(dimension: int, polynomial: Polynomial) -> Series:
    return from_terms(dimension, {(): polynomial} if polynomial else {})
