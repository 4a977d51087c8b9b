"""Guessing a polynomial from its value at one huge t. Whoever uses the guess must prove it."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt

from flint import fmpq, fmpq_poly

from .arithmetic import Row
from .classes import Number

PRECISIONS = (64, 180, 540)
"""The bits of the values of t that are tried. A coefficient may have about a third as many."""


def lifted(values: Sequence[int], t: int) -> Row | None:
    """The polynomials with small coefficients that have these values at t; None if one of them is not found."""
    polynomials = [_lifted(value, t) for value in values]
    return None if any(p is None for p in polynomials) else tuple([p for p in polynomials if p is not None])


def _lifted(value: int, t: int) -> Number | None:
    """Each coefficient, from the highest, is a convergent of the continued fraction of what is left."""
    bound = 1 << t.bit_length() // 3
    if abs(value) < bound:
        return fmpq_poly([value])
    rest, coefficients = Fraction(value), []
    for power in range((abs(value) * bound).bit_length() // (t.bit_length() - 1), -1, -1):
        unit = t**power
        coefficient = (rest / unit).limit_denominator(bound)
        if abs(coefficient.numerator) > isqrt(t):
            return None
        coefficients.append(fmpq(coefficient.numerator, coefficient.denominator))
        rest -= coefficient * unit
    return None if rest else fmpq_poly(coefficients[::-1])
