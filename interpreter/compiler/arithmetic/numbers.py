"""Arithmetic on numbers, infinities and the terms that stand for numbers, within the limit on their size."""

from __future__ import annotations

import math

from ...errors import InputError
from .. import expect
from ..logic import computed, piecewise, terms
from ..logic.terms import Polynomial, Term
from . import rationals
from .rationals import FLINT_BITS, Number

Scalar = Term | float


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
    if isinstance(right, Polynomial) and terms.are_bounded(right.variables):
        return multiply(left, computed.reciprocal(right))
    return multiply(left, rationals.power(_divisor(right), -1))


def modulo(left: Scalar, right: Scalar) -> Scalar:
    """left mod right, which has the sign of right."""
    if type(left) is int and type(right) is int and 0 < right.bit_length() < FLINT_BITS:
        return left % right
    dividend = expect.term(left, "the left side of `mod`")
    if isinstance(right, Polynomial) and terms.are_bounded(terms.variables_in([dividend, right])):
        return computed.remainder(dividend, right)
    divisor = _divisor(right)
    if terms.needs_circuit(dividend):
        return computed.remainder(dividend, divisor)
    if isinstance(dividend, Polynomial):
        return piecewise.remainder(dividend, divisor)
    return rationals.modulo(dividend, divisor)


def power(left: Scalar, right: Scalar) -> Scalar:
    """left ^ right, for a whole exponent."""
    if type(left) is int and type(right) is int and 0 <= right * (left.bit_length() + 1) < FLINT_BITS:
        return int(left**right)
    if isinstance(right, Polynomial) and not isinstance(left, float) and terms.are_bounded(right.variables):
        from ..tabulation import tabulated

        if (table := tabulated(power, [left, right])) is not None:
            return expect.term(table, "a power")
    base, exponent = expect.term(left, "the base of a power"), expect.integer(right, "the exponent")
    if exponent < 0:
        base, exponent = expect.term(divide(1, base), "a power"), -exponent
    if isinstance(base, Polynomial):
        terms.check_degree(terms.degree(base) * exponent)
        result: Term = 1
        for _ in range(exponent):
            result = terms.times(result, base)
        return result
    return rationals.power(base, exponent)
