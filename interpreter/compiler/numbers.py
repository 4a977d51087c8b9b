"""Arithmetic on numbers, infinities and the terms that stand for numbers, within the limit on their size."""

from __future__ import annotations

import math
from fractions import Fraction

from flint import fmpz

from ..errors import InputError, LimitError
from ..limits import MAX_NUMBER_DIGITS
from . import expect, piecewise, terms
from .terms import Number, Polynomial, Term

Scalar = Term | float
_MAX_BITS = math.ceil(MAX_NUMBER_DIGITS * math.log2(10))
_FLINT_BITS = 20_000  # beyond this, FLINT multiplies and divides faster than Python


def check_bits(bits: float) -> None:
    """Refuse to compute a number that would be longer than the limit."""
    if bits > _MAX_BITS:
        raise LimitError(f"this number would have more digits than the limit of {MAX_NUMBER_DIGITS}")


def _bits(number: Number) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _sign(value: Scalar) -> int:
    known: Number | float = expect.known(value, "what is combined with infinity")
    return (known > 0) - (known < 0)


def add(left: Scalar, right: Scalar) -> Scalar:
    """left + right."""
    if isinstance(left, float) or isinstance(right, float):
        if isinstance(left, float) and isinstance(right, float) and left != right:
            raise InputError("infinity minus infinity has no value")
        return left if isinstance(left, float) else right
    if isinstance(left, Polynomial) or isinstance(right, Polynomial):
        return terms.total([left, right])
    return terms.simplest(left + right)


def multiply(left: Scalar, right: Scalar) -> Scalar:
    """left * right."""
    if type(left) is int and type(right) is int and left.bit_length() + right.bit_length() < _FLINT_BITS:
        return left * right
    if isinstance(left, float) or isinstance(right, float):
        if not (sign := _sign(left) * _sign(right)):
            raise InputError("zero times infinity has no value")
        return sign * math.inf
    if isinstance(left, Polynomial):
        return terms.times(left, right) if isinstance(right, Polynomial) else terms.scaled(right, left)
    if isinstance(right, Polynomial):
        return terms.scaled(left, right)
    check_bits((bits := _bits(left) + _bits(right)) - 1)
    if bits > _FLINT_BITS and isinstance(left, int) and isinstance(right, int):
        return int(fmpz(left) * right)
    return terms.simplest(left * right)


def _divisor(value: Scalar) -> Number:
    if (divisor := expect.number(value, "the divisor")) == 0:
        raise InputError("division by zero")
    return divisor


def divide(left: Scalar, right: Scalar) -> Scalar:
    """left / right."""
    return multiply(left, 1 / Fraction(_divisor(right)))


def modulo(left: Scalar, right: Scalar) -> Scalar:
    """left mod right, which has the sign of right."""
    if type(left) is int and type(right) is int and 0 < right.bit_length() < _FLINT_BITS:
        return left % right
    dividend, divisor = expect.term(left, "the left side of `mod`"), _divisor(right)
    if isinstance(dividend, Polynomial):
        return piecewise.remainder(dividend, divisor)
    if isinstance(dividend, int) and isinstance(divisor, int) and _bits(divisor) > _FLINT_BITS:
        return int(fmpz(dividend) % divisor)
    return terms.simplest(dividend % divisor)


def power(left: Scalar, right: Scalar) -> Scalar:
    """left ^ right, for a whole exponent."""
    if type(left) is int and type(right) is int and 0 <= right * (left.bit_length() + 1) < _FLINT_BITS:
        return int(left**right)
    base, exponent = expect.term(left, "the base of a power"), expect.integer(right, "the exponent")
    if exponent < 0:
        base, exponent = terms.simplest(1 / Fraction(_divisor(base))), -exponent
    if isinstance(base, Polynomial):
        terms.check_degree(terms.degree(base) * exponent)
        result: Term = 1
        for _ in range(exponent):
            result = terms.times(result, base)
        return result
    if base in (-1, 0, 1):
        exponent = min(exponent, 2 + exponent % 2)
    check_bits(exponent)
    check_bits(exponent * math.log2(max(abs(base.numerator), base.denominator)))
    return int(fmpz(base) ** exponent) if isinstance(base, int) else terms.simplest(base**exponent)
