"""Parts of a rational series that are rational again: by an inequality, an equation or a congruence on the exponent.

An affine form cuts a series into rational parts if it has one sign on the exponents of the denominator. Then it is the
degree in a further variable, and finitely many coefficients in that variable are taken off. Other cuts, such as the
diagonal of 1 / (1 - x - y), are not rational in general.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz

from ...control import checkpoint
from ...errors import InputError, UnsupportedError
from ...linear import Vector, dot, negated, unit
from ...series.rational.sums import Polynomial, check_size
from .far import coefficient
from .fractions import Rational, from_dictionaries, from_polynomials, geometric, monomials, ring, times
from .recurrences import fraction_of_terms
from .roots import is_summable


class NotRationalError(UnsupportedError):
    """A part of a series has no rational series, or none that is derived."""

    def __init__(self, cause: str = "it takes a diagonal of a series in several variables") -> None:
        super().__init__(f"this has no rational series: {cause}", "make a table, as in `[expr for n in 1..9]`")


def sign_on(series: Rational, direction: Vector) -> int:
    """1 if a linear form is never negative on the denominator, and else -1 if it is never positive."""
    levels = [dot(direction, p) for p in series.below]
    if min(levels) < 0 < max(levels):
        raise NotRationalError
    return -1 if min(levels) < 0 else 1


def cut(series: Rational, row: Vector) -> Rational:
    """The part on which an affine form is at least 0."""
    if sign_on(series, row[1:]) > 0:
        return series - _lowest(series, row[1:], -row[0], is_all=True)
    return _lowest(series, negated(row[1:]), row[0] + 1, is_all=True)


def level(series: Rational, row: Vector) -> Rational:
    """The part on which an affine form is 0."""
    row = row if sign_on(series, row[1:]) > 0 else negated(row)
    return _lowest(series, row[1:], 1 - row[0], is_all=False)


def _lowest(series: Rational, direction: Vector, end: int, is_all: bool) -> Rational:
    """The part on which a linear form is below `end`; unless `is_all`, only where it is end - 1."""
    space, end = ring(series.dimension), end - dot(direction, series.shift)
    above, below = (_by_levels(side, direction) for side in (series.numerator, series.denominator))
    if not above or end <= (start := min(above)):
        return series.scaled(0)
    if len(below) == 1:
        kept = [part for k, part in above.items() if k == end - 1 or (is_all and k < end)]
        return Rational(sum(kept, space.constant(0)), series.denominator, series.shift)
    if series.dimension == 1 and direction[0] == 1 and is_all:
        return from_polynomials(series.leading(end), fmpq_poly([1]), series.shift[0])
    check_size(end - start)
    base, found = below.pop(0), list[fmpq_mpoly]()  # found[k] is the part of level start + k, times base^(k + 1)
    below = {k: part * base ** (k - 1) for k, part in below.items() if k < end - start}
    whole, power = space.constant(0), space.constant(1)
    for k in range(end - start):
        checkpoint()
        part = times(above[start + k], power) if start + k in above else space.constant(0)
        found.append(part - sum([times(q, found[k - j]) for j, q in below.items() if j <= k], space.constant(0)))
        whole, power = times(whole, base) + found[k] if is_all else found[k], times(power, base)
    return Rational(whole, power, series.shift)


def _by_levels(polynomial: fmpq_mpoly, direction: Vector) -> dict[int, fmpq_mpoly]:
    groups: dict[int, Polynomial] = {}
    for exponent, factor in monomials(polynomial).items():
        groups.setdefault(dot(direction, exponent), {})[exponent] = factor
    return {key: polynomial.context().from_dict(group) for key, group in groups.items()}


def congruent(series: Rational, row: Vector, modulus: int) -> Rational:
    """The part on which an affine form is a multiple of a number.

    For each prime p of the modulus, the denominator is multiplied by its conjugates under the p-th roots of unity.
    """
    dimension, done = series.dimension, 1
    if dimension == 1 and modulus > 1 and abs(row[1]) == 1:
        start = -row[0] * row[1] % modulus
        return subsequence(series, modulus, start).mapped(1, lambda p: (modulus * p[0],), (start,), is_injective=True)
    for prime in [int(p) for p, power in fmpz(modulus).factor() for _ in range(power)]:
        checkpoint()
        wide = ring(dimension + 1)
        marked = wide.from_dict({(*p, dot(row[1:], p) // done % prime): c for p, c in series.below.items()})
        check_size(prime * prime * len(marked))
        others = ring(dimension).constant(1)
        if marked.degrees()[-1]:
            norm = marked.resultant(
                wide.from_dict({unit(dimension + 1, dimension, k): 1 for k in range(prime)}), dimension
            )
            others = ring(dimension).from_dict({p[:-1]: c for p, c in norm.terms()})
        done *= prime
        above = monomials(times(series.numerator, others), series.shift)
        above = {p: c for p, c in above.items() if dot(row, (1, *p)) % done == 0}
        series = from_dictionaries(dimension, above, monomials(times(series.denominator, others)))
    return series


def _terms(series: Rational, start: int, step: int, length: int) -> Iterator[fmpq]:
    """For one variable, so many coefficients from an exponent on that is at least the shift."""
    first = start - series.shift[0]
    if first + step * length > 200 * length:
        return (coefficient(series, (start + step * k,)) for k in count())
    leading = series.leading(first + step * length)
    return (leading[first + step * k] for k in range(length))


def subsequence(series: Rational, step: int, offset: int) -> Rational:
    """For one variable and a positive step, the series of t -> the coefficient of step · t + offset."""
    if step == 1:
        return series.scaled(1, (-offset,))
    start, degree = -((offset - series.shift[0]) // step), int(series.denominator.total_degree())
    bound = degree + -((degree - series.order) // step)
    terms = _terms(series, step * start + offset, step, 2 * bound + 1)
    return from_polynomials(*fraction_of_terms(terms, bound), start)


def termwise(left: Rational, right: Rational) -> Rational:
    """The Hadamard product. In several variables it is rational only if one side is finite, or a product of axes."""
    for finite, other in ((left, right), (right, left)):
        if finite.is_polynomial:
            return from_dictionaries(left.dimension, {p: c * coefficient(other, p) for p, c in finite.above.items()})
    if left.dimension > 1:
        for axes, other in ((left, right), (right, left)):
            if (factors := _geometric_factors(axes)) is not None:
                for axis, start in enumerate(axes.shift):
                    other = cut(other, (-start, *unit(left.dimension, axis)))
                return other.scaled(axes.above[axes.shift], negated(axes.shift)).twisted(factors).scaled(1, axes.shift)
        raise UnsupportedError(
            "`hadamard` cannot take series in several variables with any denominator, since the result is not "
            "rational in general",
            "multiply single coefficients, or cut one side to a finite set",
        )
    start, degrees = max(left.shift[0], right.shift[0]), [int(s.denominator.total_degree()) for s in (left, right)]
    irregular = [side.shift[0] + side.order - degree for side, degree in zip((left, right), degrees, strict=True)]
    bound = degrees[0] * degrees[1] + max(start, *irregular) - start
    first, second = (_terms(side, start, 1, 2 * bound + 1) for side in (left, right))
    return from_polynomials(*fraction_of_terms(map(fmpq.__mul__, first, second), bound), start)


def _geometric_factors(series: Rational) -> list[fmpq] | None:
    """The c_k, if the series is a monomial over the product of all 1 - c_k · x_k."""
    axes = [unit(series.dimension, axis) for axis in range(series.dimension)]
    factors, rest = [-series.below.get(axis, fmpq(0)) for axis in axes], series
    for axis, factor in zip(axes, factors, strict=True):
        rest *= geometric(axis, factor) ** -1
    return factors if all(factors) and rest.is_polynomial and len(rest.above) == 1 else None


def summed_out(series: Rational, axis: int) -> Rational:
    """The sum of the coefficients along one axis, as a series in the others. It must converge absolutely."""
    alone = {p[axis : axis + 1]: c for p, c in series.below.items() if p[axis] == sum(p)}
    if not is_summable(from_dictionaries(1, alone).polynomials[0]):
        raise divergent()
    return series.mapped(series.dimension - 1, lambda p: p[:axis] + p[axis + 1 :])


def divergent(place: str = "") -> InputError:
    """The error for an infinite sum without a limit."""
    return InputError(
        f"this infinite sum does not converge absolutely{place}",
        "its terms must shrink geometrically in each direction in which the set is unbounded; or cut the set down",
    )
