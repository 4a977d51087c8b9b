"""A power of a number that is compared with a number bounds its exponent. That holds only at lattice points."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import cast

from ...dag.logic import terms
from ...dag.logic.anatomy import expressions_in
from ...dag.logic.computed import is_constant_power
from ...dag.logic.conditions import Condition, Unsplit, constraint
from ...dag.logic.substitution import rewritten
from ...dag.logic.terms import Expression, Polynomial, Term
from ...rationals import Number

_LEAST_LOGARITHM, _MOST_BITS = 1e-6, 10**5  # of a base, and of a power that is computed to compare it


def by_exponents(condition: Condition) -> Condition:
    """The condition with each such comparison made linear; the same object if it has none."""
    if all(_on_exponent(part) is None for part in expressions_in(condition, only_hard=True)):
        return condition
    linear: Condition = rewritten(condition, _on_exponent)
    return linear


def _on_exponent(part: Expression) -> Condition | None:
    """The linear form of a comparison of a · c^e + b with 0, for c > 0 and a whole form e. None for any other part."""
    if not isinstance(part, Unsplit) or (term := _with_same_sign(part.term)) is None:
        return None
    return constraint(term, part.relation)


def _with_same_sign(term: Polynomial) -> Term | None:
    match [pair for pair in term.coefficients.items() if pair[0]]:
        case [((power,), factor)] if is_constant_power(power):
            base, exponent = Fraction(cast(Number, power.arguments[0])), power.arguments[1]
        case _:
            return None
    if base <= 0 or base == 1 or not terms.is_affine(exponent) or terms.denominator(exponent) > 1:
        return None
    sign, level = (1 if factor > 0 else -1), -Fraction(term.coefficients.get((), 0)) / factor
    if level <= 0:
        return sign
    if base < 1:
        base, exponent = 1 / base, terms.scaled(-1, exponent)
    place = _logarithm(level, base)
    return None if place is None else terms.scaled(sign, terms.minus(exponent, place))


def _logarithm(number: Fraction, base: Fraction) -> Number | None:
    """The logarithm if it is whole, and else the half-integer nearest to it. None if its power is too long to try."""
    above, below = (math.log(side.numerator) - math.log(side.denominator) for side in (number, base))
    if below < _LEAST_LOGARITHM or abs(whole := math.floor(above / below)) * base.numerator.bit_length() > _MOST_BITS:
        return None
    while base**whole > number:  # the floating logarithm only proposes
        whole -= 1
    while base ** (whole + 1) <= number:
        whole += 1
    return whole if base**whole == number else whole + Fraction(1, 2)
