"""A value that is held as a sum of products of powers and coefficients, so that it can be taken modulo a number."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import log2

from flint import fmpq, fmpz

from ...formulas.formula import Formula
from ...formulas.steps.forms import Form
from ...linear import Vector
from ...series.rational.sums import fraction
from ..series import far
from .factors import Factors

Summands = Mapping[Factors, Formula]
"""The sum of each product of factors times its piecewise quasi-polynomial."""

Value = dict[Factors, fmpq]
"""A sum of multiples of factors whose forms are constants."""


def value_at(summands: Summands, point: Vector) -> Value:
    """The value at a point, with equal factors gathered."""
    value: Value = {}
    for factors, formula in summands.items():
        if multiple := formula.terms.at(point):
            number, fixed = factors.with_forms([Form((form.at((1, *point)),)) for form in factors.forms])
            value[fixed] = value.get(fixed, 0) + number * multiple
    return {factors: multiple for factors, multiple in value.items() if multiple}


def _exponent(forms: Iterable[Form]) -> Vector:
    return tuple([form.row[0] for form in forms])


def _power(base: int, exponent: int) -> fmpq:
    if abs(exponent) > far.MOST_BITS / log2(base):
        raise far.too_long()
    return fmpq(base) ** exponent


def exact(value: Value) -> Fraction:
    """The number."""
    total = fmpq(0)
    for (powers, coefficients), product in value.items():
        for series, forms in coefficients:
            product *= far.coefficient(series, _exponent(forms))
        for base, form in powers if product else ():
            product *= _power(base, form.row[0])
        total += product
    if total.height_bits() > far.MOST_BITS:
        raise far.too_long()
    return fraction(total)


def residue(value: Value, modulus: int) -> Fraction:
    """The number modulo a positive integer. With d a common denominator, d times it is taken modulo d · modulus."""
    multiples, common = [], fmpz(1)
    for (powers, coefficients), multiple in value.items():
        for base, form in powers:
            multiple *= _power(base, min(form.row[0], 0))
        for series, forms in coefficients:
            multiple /= far.divisor_of(series, _exponent(forms))
        multiples.append(multiple)
        common = common.lcm(multiple.q)
    wide, total = int(common * modulus), fmpz(0)
    for (powers, coefficients), multiple in zip(value, multiples, strict=True):
        product = (multiple * common).p
        for base, form in powers:
            product = product * pow(fmpz(base), max(form.row[0], 0), wide) % wide
        for series, forms in coefficients:
            product = product * far.residue(series, _exponent(forms), wide) % wide
        total += product
    return fraction(fmpq(total % wide, common))
