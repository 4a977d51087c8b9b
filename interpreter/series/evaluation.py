"""The value of a series' rational function at a rational point, through the poles of single terms."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import gcd, prod

from flint import fmpq, fmpq_poly, fmpz

from ..control import checkpoint
from ..errors import InputError, LimitError
from ..linear import Matrix, Vector, dot, identity_map, negated, plus, primitive, unit
from .moments import series_total
from .multisets import cut
from .poles import has_pole, has_pole_at_one, possible_poles
from .rational.directions import generic_form
from .rational.laurent import balanced_sum, expansion
from .rational.specialisation import linear_map, specialised, twisted
from .rational.sums import Number, RationalSum, check_bits, directions, fraction
from .series import Series, from_terms, in_dimension
from .simplification import simplify
from .vanishing import is_zero


def evaluate(series: Series, point: Sequence[Number]) -> Fraction:
    """The value, or an error if the function in lowest terms has a denominator that vanishes at the point.

    The magnitudes of the coordinates are written as powers of pairwise coprime numbers. Substituting those exponents
    removes exactly the factors that vanish at the point, and what is left can be evaluated term by term.
    """
    series = in_dimension(series, len(point))
    if all(entry == 1 for entry in point) and (series.nonnegative or not series.side):
        value = series_total(series)
        if value is None:
            raise _pole()
        return fraction(value)
    bases, exponents = _over_coprime_bases([abs(Fraction(entry)) or Fraction(1) for entry in point])
    zeros = [axis for axis, entry in enumerate(point) if not entry]
    terms = twisted(series.terms, tuple(int(entry < 0) for entry in point))
    for step in possible_poles(series):
        signs = {step[axis] > 0 for axis in zeros if step[axis]}
        if len(signs) == 2 and has_pole(terms, step):
            raise _pole()
        if not signs and not any(dot(row, step) for row in exponents) and has_pole_at_one(terms, step):
            raise _pole()
    if any(not is_zero(cut(_rising(terms, len(point), axis), [_at_most(len(point), axis, -1)])) for axis in zeros):
        raise _pole()
    for axis in zeros:
        lowest = cut(_rising(terms, len(point), axis), [_at_most(len(point), axis, 0), unit(len(point) + 1, axis + 1)])
        flat = tuple(unit(len(point) + 1, 0, 0) if j == axis else row for j, row in enumerate(identity_map(len(point))))
        terms = specialised(lowest.terms.items(), flat)
    if not bases:
        return fraction(expansion(terms, generic_form(len(point), directions(terms)), 0)[1][0])
    terms = specialised(terms.items(), linear_map(exponents))
    try:
        return fraction(_value(terms, bases))
    except LimitError:  # huge powers in single terms may cancel
        return fraction(_value(simplify(from_terms(len(bases), terms)).terms, bases))


def _pole() -> InputError:
    return InputError("the series has a pole at this point")


def _at_most(dimension: int, axis: int, bound: int) -> Vector:
    return plus(unit(dimension + 1, 0, bound), unit(dimension + 1, axis + 1, -1))


def _rising(terms: RationalSum, dimension: int, axis: int) -> Series:
    """The expansion in rising powers of one variable."""
    steps = directions(terms)
    rays = {primitive(step if step[axis] > 0 else negated(step)) for step in steps if step[axis]}
    return from_terms(dimension, terms, generic_form(dimension, steps, rays))


def _over_coprime_bases(numbers: list[Fraction]) -> tuple[list[int], Matrix]:
    """Pairwise coprime bases above 1, and for each its exponents in some positive numbers. Nothing is factored."""
    pending = [part for number in numbers for part in (number.numerator, number.denominator)]
    bases: list[int] = []
    while pending:
        checkpoint()
        number = pending.pop()
        shared = next((base for base in bases if gcd(base, number) > 1), None)
        if shared is not None:
            bases.remove(shared)
            common = gcd(shared, number)
            pending += [common, *(part // common ** _multiplicity(common, part) for part in (shared, number))]
        elif number > 1:
            bases.append(number)
    return bases, tuple(
        tuple(_multiplicity(base, x.numerator) - _multiplicity(base, x.denominator) for x in numbers) for base in bases
    )


def _multiplicity(base: int, number: int) -> int:
    """The greatest n such that base^n divides the number."""
    if number % base:
        return 0
    twice = 2 * _multiplicity(base * base, number)
    return twice if number // base**twice % base else twice + 1


def _value(terms: RationalSum, bases: list[int]) -> fmpq:
    """The sum of the terms at a point where no factor vanishes."""

    def bits(exponent: Vector) -> int:
        return sum(abs(n) * (base - 1).bit_length() for base, n in zip(bases, exponent, strict=True))

    def power(exponent: Vector) -> fmpq:
        checkpoint()
        return prod((fmpq(fmpz(base)) ** n for base, n in zip(bases, exponent, strict=True)), start=fmpq(1))

    for denominator, numerator in terms.items():
        check_bits(max(*map(bits, numerator), sum(r * bits(step) for step, r in denominator)))
    return balanced_sum(
        fmpq_poly(sum((c * power(p) for p, c in above.items()), fmpq(0))) / prod((1 - power(b)) ** r for b, r in below)
        for below, above in terms.items()
    )[0]
