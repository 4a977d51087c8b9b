"""Arithmetic on numbers, infinities and the terms that stand for numbers, within the limit on their size."""

from __future__ import annotations

import math

from ... import rationals
from ...dag.logic import folds, piecewise, terms
from ...dag.logic.anatomy import has_fold
from ...dag.logic.computed import computed, reciprocal
from ...dag.logic.terms import Polynomial, Term
from ...errors import InputError
from ...rationals import FLINT_BITS, Number
from .. import expect

Scalar = Term | float


def _sign(value: Scalar) -> int:
    known: Number | float = expect.known(value, "what is combined with infinity")
    return (known > 0) - (known < 0)


def add(left: Scalar, right: Scalar) -> Scalar:
    """left + right."""
    if isinstance(left, float) or isinstance(right, float):
        if isinstance(left, float) and isinstance(right, float) and left != right:
            raise InputError("infinity minus infinity has no value")
        infinity, other = (left, right) if isinstance(left, float) else (right, left)
        if isinstance(other, Polynomial) and has_fold(other):  # which may be the opposite infinity
            return terms.total([folds.as_term(infinity, other), other])
        return infinity
    if isinstance(left, Polynomial) or isinstance(right, Polynomial):
        return terms.total([left, right])
    return rationals.add(left, right)


def multiply(left: Scalar, right: Scalar) -> Scalar:
    """left * right."""
    if type(left) is int and type(right) is int and left.bit_length() + right.bit_length() < FLINT_BITS:
        return left * right
    if isinstance(left, float) or isinstance(right, float):
        if not (sign := _sign(left) * _sign(right)):
            raise InputError("zero times infinity has no value")
        return sign * math.inf
    if isinstance(left, Polynomial):
        return terms.times(left, right) if isinstance(right, Polynomial) else terms.scaled(right, left)
    if isinstance(right, Polynomial):
        return terms.scaled(left, right)
    return rationals.multiply(left, right)


def _divisor(value: Scalar) -> Number:
    if (divisor := expect.number(value, "the divisor")) == 0:
        raise InputError("division by zero")
    return divisor


def divide(left: Scalar, right: Scalar) -> Scalar:
    """left / right."""
    if isinstance(right, Polynomial):
        return multiply(left, reciprocal(right))
    return multiply(left, rationals.power(_divisor(right), -1))


def modulo(left: Scalar, right: Scalar) -> Scalar:
    """left mod right, which has the sign of right."""
    if type(left) is int and type(right) is int and 0 < right.bit_length() < FLINT_BITS:
        return left % right
    dividend = expect.term(left, "the left side of `mod`")
    divisor = right if isinstance(right, Polynomial) else _divisor(right)
    if isinstance(dividend, Polynomial) or isinstance(divisor, Polynomial):
        return piecewise.remainder(dividend, divisor)
    return rationals.modulo(dividend, divisor)


def power(left: Scalar, right: Scalar) -> Scalar:
    """left ^ right, for a whole exponent."""
    if type(left) is int and type(right) is int and 0 <= right * (left.bit_length() + 1) < FLINT_BITS:
        return int(left**right)
    if isinstance(right, Polynomial):
        return computed("power", [expect.term(left, "the base of a power"), right])
    base, exponent = expect.term(left, "the base of a power"), expect.integer(right, "the exponent")
    if exponent < 0:
        base, exponent = expect.term(divide(1, base), "a power"), -exponent
    return terms.power(base, exponent) if isinstance(base, Polynomial) else rationals.power(base, exponent)
