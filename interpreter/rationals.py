"""Arithmetic on exact numbers. Python's gcd and division take quadratic time, so long numbers go through FLINT."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple, cast

from flint import fmpq, fmpz

from .control import checkpoint
from .errors import LimitError
from .limits import MAX_NUMBER_DIGITS

Number = int | Fraction

FLINT_BITS = 20_000
"""Beyond this length, FLINT is faster than Python even with the conversions."""

_MAX_BITS = math.ceil(MAX_NUMBER_DIGITS * math.log2(10))


@Rational.register
class _LowestTerms(NamedTuple):
    """Fraction copies a Rational as it is, where for two integers it would take their gcd again."""

    numerator: int
    denominator: int


def from_flint(number: fmpq) -> int | Fraction:
    """The number as an int if it is whole, in linear time."""
    return int(number.p) if number.q == 1 else Fraction(cast(Fraction, _LowestTerms(int(number.p), int(number.q))))


def check_bits(length: float) -> None:
    """Refuse to compute a number that would be longer than the limit."""
    if length > _MAX_BITS:
        raise LimitError(
            f"this number would have more digits than the limit of {MAX_NUMBER_DIGITS}",
            "a remainder of a power, as in `a^b mod m`, is computed without the whole number",
        )


def simplest(number: Number) -> Number:
    """An int if the number is whole."""
    return number.numerator if number.denominator == 1 else number


def _bits(number: Number) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _to_flint(number: Number) -> fmpq:
    return fmpq(number.numerator, number.denominator)


def _within_limit(number: fmpq) -> Number:
    check_bits(number.height_bits())
    return from_flint(number)


def add(left: Number, right: Number) -> Number:
    """left + right."""
    if (type(left) is int and type(right) is int) or _bits(left) + _bits(right) < FLINT_BITS:
        return simplest(left + right)
    return _within_limit(_to_flint(left) + _to_flint(right))


def total(numbers: list[Number]) -> Number:
    """The sum. Fractions are added in pairs, so that only the last few sums are long."""
    parts = [sum([number for number in numbers if type(number) is int]), *[n for n in numbers if type(n) is not int]]
    while len(parts) > 1:
        checkpoint()
        parts = [*map(add, parts[::2], parts[1::2]), *parts[len(parts) & ~1 :]]
    return simplest(parts[0])


def multiply(left: Number, right: Number) -> Number:
    """left * right."""
    if _bits(left) + _bits(right) < FLINT_BITS:
        return simplest(left * right)
    return _within_limit(_to_flint(left) * _to_flint(right))


def power(base: Number, exponent: int) -> Number:
    """base ^ exponent, for a base that is not 0 if the exponent is negative."""
    if base in (-1, 0, 1):
        return simplest(base ** min(abs(exponent), 2 + exponent % 2))
    if abs(exponent) > 1:
        check_bits(abs(exponent))
        check_bits(abs(exponent) * math.log2(max(abs(base.numerator), base.denominator)))
    if abs(exponent) * _bits(base) < FLINT_BITS:
        return simplest(Fraction(base) ** exponent)
    return from_flint(_to_flint(base) ** exponent)


def compare(relation: Callable[[Any, Any], Any], left: Number, right: Number) -> bool:
    """A relation such as `operator.gt` between two numbers."""
    if (type(left) is int and type(right) is int) or _bits(left) + _bits(right) < FLINT_BITS:
        return bool(relation(left, right))
    return bool(relation(fmpz(left.numerator) * right.denominator, fmpz(right.numerator) * left.denominator))


def floor(number: Number) -> int:
    """The greatest integer that is at most the number."""
    return math.floor(number) if _bits(number) < FLINT_BITS else int(fmpz(number.numerator) // number.denominator)


def modulo(left: Number, right: Number) -> Number:
    """The remainder, which has the sign of a divisor that is not 0."""
    if _bits(right) < FLINT_BITS and _bits(left.denominator) < FLINT_BITS:
        return simplest(left % right)
    dividend, divisor = _to_flint(left), _to_flint(right)
    return _within_limit(dividend - (dividend / divisor).floor() * divisor)
