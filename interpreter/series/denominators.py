"""A series as a numerator over a product of factors 1 - x^b: over those it prints with, or over given ones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ..control import Budget, BudgetSpentError
from ..errors import InputError, LimitError
from ..limits import MAX_SERIES_TERMS
from ..linear import Vector
from .rational.common_denominator import cancelled, one_fraction, times_factor
from .rational.directions import generic_form
from .rational.sums import ONE, Denominator, Polynomial, RationalSum, add_fraction, directions, oriented
from .series import Product, Series, from_product, from_terms
from .simplification import simplify
from .writing.printing import STEPS_TO_SIMPLIFY

_STEPS = 10 * MAX_SERIES_TERMS


def numerator(series: Series) -> Series:
    """What stands above the line when the series is printed as one fraction."""
    if isinstance(written := series.written, Product):
        return from_product(written._replace(powers={step: n for step, n in written.powers.items() if n > 0}))
    return _polynomial(series.dimension, _as_printed(series)[1])


def denominator(series: Series) -> Series:
    """What stands below it."""
    if isinstance(written := series.written, Product):
        powers = {step: -n for step, n in written.powers.items() if n < 0 and written.coefficient}
    else:
        powers = dict(_as_printed(series)[0])
    return from_product(Product(ONE, (0,) * series.dimension, powers))


def numerator_over(series: Series, steps: Sequence[Vector]) -> Series:
    """The series times the product of the 1 - x^step, which must be a polynomial in x and 1/x."""
    terms: RationalSum = {}
    below, above = _as_printed(series)
    left = Counter(dict(below))
    for step in steps:
        if left[step]:
            left[step] -= 1
        else:
            above = times_factor(above, step)
    add_fraction(terms, above, (+left).items())
    for below, above in terms.items():
        below, above = cancelled((below, above), Budget(), MAX_SERIES_TERMS)
        if below:
            _refuse(below, above)
        return _polynomial(series.dimension, above)
    return _polynomial(series.dimension, {})


def _refuse(below: Denominator, above: Polynomial) -> None:
    step = below[0][0]
    if divides(above, step):
        raise _too_long()
    factor = f"1 - x^{step[0] if len(step) == 1 else step}".replace("x^1", "x") if step == (1,) else f"1 - x^{step[0] if len(step) == 1 else step}"
    raise InputError(
        f"this denominator does not clear the poles of the series, so the product is no polynomial: a pole of {factor} is left",
        "`denominator(f)` is one that does",
    )


def _too_long() -> LimitError:
    return LimitError(f"this numerator would have more terms than the limit of {MAX_SERIES_TERMS}")


def _as_printed(series: Series) -> tuple[Denominator, Polynomial]:
    """One fraction whose factors face the side of the series. A sum of fractions is brought over one denominator."""
    terms = simplify(series, STEPS_TO_SIMPLIFY).terms
    if len(terms) > 1:
        try:
            terms = dict([one_fraction(terms, Budget(_STEPS))])
        except BudgetSpentError:
            raise _too_long() from None
    form = generic_form(series.dimension, directions(terms), series.side)
    return next(iter(oriented(terms, form)), ((), {}))


def _polynomial(dimension: int, polynomial: Polynomial) -> Series:
    return from_terms(dimension, {(): polynomial} if polynomial else {})
