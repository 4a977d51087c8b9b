"""Between rational series and the short ones, whose denominators are products of factors 1 - x^b."""

from __future__ import annotations

from collections import Counter
from math import gcd

from flint import fmpq, fmpq_poly

from ...errors import UnsupportedError
from ...linear import Vector, primitive, scaled
from ...series.poles import with_least_side
from ...series.rational.sums import RationalSum, add_fraction, binomial_power
from ...series.rational.univariate import covering
from ...series.series import Series, in_dimension
from ...series.simplification import simplify
from .fractions import Rational, from_dictionaries, monomials, total

_MOST_FACTORED = 2000  # the degree of a denominator, after its exponents are divided by their gcd


def faces_zero(series: Series) -> bool:
    """Whether the exponents of a short series are bounded below in each variable."""
    return all(min(ray) >= 0 for ray in series.side) or all(min(ray) >= 0 for ray in with_least_side(series).side)


def function_of(terms: RationalSum, dimension: int) -> Rational:
    """The sum of some short fractions."""
    fractions = []
    for denominator, numerator in terms.items():
        fractions.append(from_dictionaries(dimension, numerator))
        for step, power in denominator:
            fractions[-1] *= from_dictionaries(dimension, binomial_power(step, power)) ** -1
    return total(dimension, fractions)


def as_rational(series: Series | Rational, dimension: int) -> Rational:
    """Any series that is a power series times a monomial."""
    if isinstance(series, Rational):
        return series
    if not faces_zero(series):
        raise UnsupportedError(
            "a series that runs to negative exponents cannot be combined with one whose denominator is not a product "
            "of factors `1 - monomial`",
            "turn it round with `substitute`, or cut it to a finite range",
        )
    return function_of(simplify(in_dimension(series, dimension)).terms, dimension)


def shortened(series: Rational) -> Series | Rational:
    """The same as a short series, if all factors of its denominator are cyclotomic polynomials of monomials."""
    orders = _cyclotomic_orders(series)
    if orders is None:
        return series
    factors = [(scaled(k, ray), power) for ray, found in orders.items() for k, power in covering(found).items()]
    whole = from_dictionaries(series.dimension, {scaled(0, series.shift): 1})
    for step, power in factors:
        whole *= from_dictionaries(series.dimension, binomial_power(step, power))
    terms: RationalSum = {}
    add_fraction(terms, monomials(series.numerator * (whole.numerator / series.denominator), series.shift), factors)
    return Series(series.dimension, frozenset(map(primitive, orders)), terms)


def _cyclotomic_orders(series: Rational) -> dict[Vector, Counter[int]] | None:
    """For each b, how often the k-th cyclotomic polynomial of x^b divides the denominator, if nothing else does."""
    below, top = series.below, max(series.below)
    if any(c.q != 1 or abs(below.get(tuple(map(int.__sub__, top, p)), fmpq(0))) != abs(c) for p, c in below.items()):
        return None  # such a product reads the same from both ends
    strides = [gcd(*column) or 1 for column in zip(*below, strict=True)]
    if max(map(int.__floordiv__, top, strides), default=0) > _MOST_FACTORED:
        return None
    orders: dict[Vector, Counter[int]] = {}
    for factor, power in series.denominator.deflate(strides).factor()[1]:
        terms = monomials(factor)
        ray, degree = primitive(max(terms)), gcd(*max(terms))
        along = fmpq_poly([terms.pop(scaled(k, ray), 0) for k in range(degree + 1)])
        if terms or not (order := (along / along[degree]).numer().is_cyclotomic()):
            return None
        orders.setdefault(tuple(map(int.__mul__, ray, strides)), Counter())[int(order)] += int(power)
    return orders
