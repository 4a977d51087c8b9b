"""The coefficient-wise product of two series (Lemma 3.4), as fibre products of their polyhedra."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from math import lcm

from flint import fmpq_poly

from ..control import record
from ..linear import Vector
from ..polyhedra.vertices import cone_generators
from .coefficients import coefficients
from .multisets import assembled, fibre_product, multisets
from .rational.specialisation import specialised
from .rational.sums import RationalSum, check_size
from .rational.univariate import (
    covering,
    degree_of,
    leading_coefficients,
    pole_orders,
    possible_orders,
    powers_of,
    reduced_fraction,
    times_factors,
)
from .series import Series, aligned

_MOST_DENSE_DEGREE = 20_000
_FEW_FACTORS = 6  # up to so many distinct factors in all, the fibre products are quick and give fewer terms


def hadamard(left: Series, right: Series) -> Series:
    """Σ a_m·b_m x^m. The two series may be expanded on different sides."""
    left, right = aligned(left, right)
    nonnegative = left is right or (left.nonnegative and right.nonnegative)
    for listed, other in ((left, right), (right, left)):
        if not listed.cells and not any(listed.fractions):
            polynomial = listed.fractions.get((), {})
            values = zip(polynomial.items(), coefficients(other, list(polynomial)), strict=True)
            kept = {exponent: first * second for (exponent, first), second in values if second}
            return Series(left.dimension, frozenset(), {(): kept} if kept else {}, nonnegative=nonnegative)
    side = _common_cone(left, right)
    if left.dimension == 1 and side and not left.cells and not right.cells:
        (sign,) = min(side)
        terms = _by_recurrence(*(specialised(f.fractions.items(), ((0, sign),)) for f in (left, right)))
        if terms is not None:
            record("recurrence: many factors of small degree")
            return Series(1, side, specialised(terms.items(), ((0, sign),)), nonnegative=nonnegative)
    first, second = multisets(left), multisets(right)
    check_size(len(first) * len(second))
    record("fibre products: one for each pair of polyhedra", pairs=len(first) * len(second))
    products = assembled(left.dimension, (fibre_product(one, other) for one in first for other in second))
    return replace(products, side=side if products.side else frozenset(), nonnegative=nonnegative)


def _common_cone(left: Series, right: Series) -> frozenset[Vector]:
    """The rays of the intersection of two sides."""
    if left.side == right.side or not left.side or not right.side:
        return left.side & right.side
    duals = [cone_generators(left.dimension, list(series.side)) for series in (left, right)]
    return frozenset(cone_generators(left.dimension, duals[0][0] + duals[1][0], duals[0][1] + duals[1][1])[0])


def _by_recurrence(left: RationalSum, right: RationalSum) -> RationalSum | None:
    """The product of two series in rising powers of one variable, if its denominator has a small degree.

    Poles of orders r and s at two roots of unity give one of order r + s - 1 at their product. With the denominator
    known, the numerator is fixed by as many coefficients as its degree.
    """
    factors = [[powers_of(denominator) for denominator in terms] for terms in (left, right)]
    exponents = [p for terms in (left, right) for numerator in terms.values() for (p,) in numerator]
    if not left or not right or sum(max(map(len, each)) for each in factors) <= _FEW_FACTORS:
        return None
    if max(degree_of(powers) for each in factors for powers in each) > _MOST_DENSE_DEGREE:
        return None
    first, second, orders = possible_orders(left), possible_orders(right), Counter[int]()
    for j, r in first.items():
        for k, s in second.items():
            if lcm(j, k) > _MOST_DENSE_DEGREE:
                return None
            orders |= pole_orders({lcm(j, k): r + s - 1})
    powers = covering(orders)
    start = min(exponents)
    length = max(exponents) - start + degree_of(powers) + 1
    if length > _MOST_DENSE_DEGREE:
        return None
    one, other = (leading_coefficients(terms, start, length).coeffs() for terms in (left, right))
    values = fmpq_poly([a * b for a, b in zip(one, other, strict=False)])
    return reduced_fraction(times_factors(values, powers).truncate(length), powers, start)
