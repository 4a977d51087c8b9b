"""Recurrences and growth."""

from __future__ import annotations

from ...dag.asking import ask
from ...errors import LimitError
from ...rationals import simplest
from .. import expect
from ..arithmetic.decimals import FixedPoint
from ..formulas import algebra
from ..values import SeriesValue, Value
from .registry import builtin

_MOST_PLACES = 10_000


def _sequence(value: Value, name: str) -> Value:
    """The node of a formula in one parameter. A series stands for its coefficients."""
    if isinstance(value, SeriesValue):
        value = algebra.coefficients(value, value.node.dimension or 1)
    return algebra.in_one_parameter(value, f"the argument of `{name}`")


@builtin("recurrence(F)")
def recurrence(value: Value) -> Value:
    """The shortest `[c1, ..., ck]` with F(n) = c1·F(n - 1) + ... + ck·F(n - k) for all large n. Also of a series.

    recurrence(formula(2^n + n for n in N))  #=> [4, -5, 2]
    """
    return list(map(simplest, ask("sequence_recurrence", _sequence(value, "recurrence"))))


@builtin("growth(F, places)")
def growth(value: Value, places: Value = 6) -> Value:
    """The upper limit of the n-th root of abs(F(n)), as `decimal` would print it. Also of a series.

    growth(1 / (1 - monomial(1) - monomial(2)), 4)  #=> 1.6180
    """
    if expect.integer(places, "the number of places", least=0) > _MOST_PLACES:
        raise LimitError(f"`growth` gives at most {_MOST_PLACES} places")
    rate = simplest(ask("sequence_growth", _sequence(value, "growth"), payload=places))
    return FixedPoint.of(rate, places) if places else rate
