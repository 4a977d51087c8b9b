"""A rational function in lowest terms, which stands for its power series."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property
from math import prod
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ...control import charge, checkpoint
from ...errors import InputError, LimitError
from ...linear import Vector, minus, negated, plus, scaled
from ...series.rational.sums import Polynomial, check_bits, check_size

_MOST_REDUCED = 200_000  # monomials in the box of a polynomial; a greatest common divisor takes them all
_STEPS_PER_PRODUCT = 20


@cache
def ring(dimension: int) -> fmpq_mpoly_ctx:
    """The polynomials in so many variables."""
    return fmpq_mpoly_ctx.get(("x", dimension), "lex")


def monomials(polynomial: fmpq_mpoly, shift: Vector = ()) -> Polynomial:
    """x^shift times a polynomial, by its exponents."""
    found = {tuple(map(int, exponent)): factor for exponent, factor in polynomial.terms()}
    return {plus(p, shift): c for p, c in found.items()} if any(shift) else found


def times(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    """The product, unless it may have more terms than a series can hold."""
    box = prod([int(a + b) + 1 for a, b in zip(left.degrees(), right.degrees(), strict=True)])
    check_size(min(pairs := len(left) * len(right), box))
    charge(_STEPS_PER_PRODUCT * min(pairs, 50 * abs(box)))
    return left * right


def dense(polynomial: fmpq_mpoly) -> fmpq_poly:
    """A polynomial in one variable."""
    if (degree := int(polynomial.total_degree())) > _MOST_REDUCED:
        raise LimitError(f"a polynomial of a degree above {_MOST_REDUCED} is needed")
    factors = [fmpq(0)] * (degree + 1)
    for (exponent,), factor in polynomial.terms():
        factors[exponent] = factor
    return fmpq_poly(factors)


def _common(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    """The greatest common divisor; 1 for sparse polynomials of a huge degree."""
    sizes = [prod([int(degree) + 1 for degree in side.degrees()]) for side in (left, right)]
    if min(sizes) == 1 or (max(sizes) > _MOST_REDUCED and max(left.degrees() + right.degrees()) > 10**4):
        return left.context().constant(1)
    checkpoint()
    return left.gcd(right)


class Rational:
    """x^shift · numerator / denominator. No variable divides either polynomial, and they have no common factor.

    If the denominator has a constant term, that is 1, and the function stands for its expansion around 0.
    """

    def __init__(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly, shift: Vector, is_reduced: bool = False) -> None:
        if denominator.is_zero():
            raise InputError("division by zero")
        self.dimension, origin = len(shift), scaled(0, shift)
        if numerator.is_zero():
            denominator, shift = ring(self.dimension).constant(1), origin
        else:
            if not is_reduced and not (common := _common(numerator, denominator)).is_one():
                numerator, denominator = numerator / common, denominator / common
            above, below = numerator.term_content(), denominator.term_content()
            shift = plus(shift, map(int, minus(above.degrees(), below.degrees())))
            numerator, denominator = numerator / above, denominator / below
        scale = denominator.coefficient(len(denominator) - 1)
        self.numerator, self.denominator, self.shift = numerator / scale, denominator / scale, shift

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    @property
    def is_series(self) -> bool:
        """Whether the denominator has a constant term."""
        return not any(self.denominator.monomial(len(self.denominator) - 1))

    @property
    def is_polynomial(self) -> bool:
        """Whether the series is finite."""
        return bool(self.denominator.is_one())

    @cached_property
    def above(self) -> Polynomial:
        """The numerator with the shift."""
        return monomials(self.numerator, self.shift)

    @cached_property
    def below(self) -> Polynomial:
        """The denominator."""
        return monomials(self.denominator)

    @cached_property
    def polynomials(self) -> tuple[fmpq_poly, fmpq_poly]:
        """For one variable, the numerator and the denominator, in lowest terms at any degree."""
        above, below = dense(self.numerator), dense(self.denominator)
        if not (common := above.gcd(below)).is_one():
            above, below = above * common[0] // common, below * common[0] // common
        return above, below

    def __add__(self, other: Rational) -> Rational:
        if not self or not other:
            return self or other
        shift, space = tuple(map(min, self.shift, other.shift)), ring(self.dimension)
        first, second = (side.numerator * space.term(exp_vec=minus(side.shift, shift)) for side in (self, other))
        common = _common(self.denominator, other.denominator)
        mine, others = self.denominator / common, other.denominator / common
        above = times(first, others) + times(second, mine)
        return Rational(above, times(self.denominator, others), shift, is_reduced=common.is_one())

    def __sub__(self, other: Rational) -> Rational:
        return self + other.scaled(-1)

    def __mul__(self, other: Rational) -> Rational:
        above, below = times(self.numerator, other.numerator), times(self.denominator, other.denominator)
        return Rational(above, below, plus(self.shift, other.shift))

    def scaled(self, factor: fmpq | int, shift: Vector = ()) -> Rational:
        """factor · x^shift times the function."""
        moved = plus(self.shift, shift) if shift else self.shift
        return Rational(self.numerator * factor, self.denominator, moved, is_reduced=True)

    def __pow__(self, exponent: int) -> Rational:
        if exponent < 0:
            return Rational(self.denominator, self.numerator, negated(self.shift), is_reduced=True) ** -exponent
        if len(self.numerator) + len(self.denominator) > 2:
            check_size(exponent * exponent // 1000)
        check_bits(exponent * max([c.height_bits() - 1 for c in self.above.values()], default=0))
        above = below = ring(self.dimension).constant(1)
        for bit in f"{exponent:b}":
            above, below = times(above, above), times(below, below)
            if bit == "1":
                above, below = times(above, self.numerator), times(below, self.denominator)
        return Rational(above, below, scaled(exponent, self.shift), is_reduced=True)

    def weighted(self, row: Vector) -> Rational:
        """The series with each coefficient times an affine form of its exponent."""
        space = ring(self.dimension)

        def euler(polynomial: fmpq_mpoly) -> fmpq_mpoly:
            parts = (c * space.gen(k) * polynomial.derivative(k) for k, c in enumerate(row[1:]) if c)
            return sum(parts, space.constant(0))

        constant = row[0] + sum([c * s for c, s in zip(row[1:], self.shift, strict=True)])
        above, slope = constant * self.numerator + euler(self.numerator), euler(self.denominator)
        common = _common(self.denominator, slope) if slope else self.denominator
        rest = self.denominator / common
        return Rational(
            times(above, rest) - times(self.numerator, slope / common), times(self.denominator, rest), self.shift
        )

    def twisted(self, point: Sequence[fmpq]) -> Rational:
        """The function at (c_1 · x_1, c_2 · x_2, ...), for numbers other than 0."""
        if all(c == 1 for c in point):
            return self
        sides = [{p: c * power_product(point, p) for p, c in side.items()} for side in (self.above, self.below)]
        return from_dictionaries(self.dimension, sides[0], sides[1], is_reduced=True)

    def mapped(
        self, dimension: int, image: Callable[[Vector], Vector], offset: Vector = (), is_injective: bool = False
    ) -> Rational:
        """The function with each exponent replaced by its image under an affine map that takes 0 to the offset."""
        sides: list[Polynomial] = [{}, {}]
        for side, polynomial in zip(sides, (self.above, self.below), strict=True):
            for exponent, factor in polynomial.items():
                moved = image(exponent)
                side[moved] = side.get(moved, 0) + factor
        return from_dictionaries(dimension, sides[0], sides[1], is_injective).scaled(1, offset)

    def leading(self, count: int) -> fmpq_poly:
        """For one variable, the first coefficients from the exponent `shift` on."""
        check_size(count)
        above, below = self.polynomials
        inverse, length = fmpq_poly([1]), 1
        while length < count and below.degree():  # Newton's iteration
            checkpoint()
            length = min(2 * length, count)
            check_size(length * inverse.numer().height_bits() // 1000)
            inverse = inverse.mul_low(2 - below.mul_low(inverse, length), length)
        return above.mul_low(inverse, count) if count > 0 else fmpq_poly()

    @property
    def order(self) -> int:
        """For one variable, the order of a recurrence that holds for all the coefficients from `shift` on."""
        return int(max(self.denominator.total_degree(), self.numerator.total_degree() + 1))


def power_product(bases: Iterable[fmpq], exponents: Iterable[int]) -> fmpq:
    """The product of the powers, unless it is too long."""
    result = fmpq(1)
    for base, exponent in zip(bases, exponents, strict=True):
        if base.height_bits() > 1:
            check_bits(abs(exponent) * (base.height_bits() - 1))
            result *= base**exponent
        elif exponent:
            result *= base ** (2 - exponent % 2)
    return result


def from_dictionaries(
    dimension: int, above: Mapping[Vector, Any], below: Mapping[Vector, Any] | None = None, is_reduced: bool = False
) -> Rational:
    """The quotient of two Laurent polynomials."""
    sides, origin = [], (0,) * dimension
    for polynomial in (above, {origin: 1} if below is None else below):
        corner = tuple(map(min, zip(*polynomial, strict=True))) if polynomial else origin
        moved = {minus(p, corner): c for p, c in polynomial.items()} if any(corner) else dict(polynomial)
        sides.append((ring(dimension).from_dict(moved), corner))
    return Rational(sides[0][0], sides[1][0], minus(sides[0][1], sides[1][1]), is_reduced)


def from_polynomials(above: Any, below: Any, shift: int = 0) -> Rational:
    """x^shift times the quotient of two dense polynomials that have no common factor."""
    first, second = (ring(1).from_dict({(k,): c for k, c in enumerate(side.coeffs()) if c}) for side in (above, below))
    return Rational(first, second, (shift,), is_reduced=True)


def total(dimension: int, summands: Sequence[Rational]) -> Rational:
    """The sum, by halves."""
    if len(summands) <= 1:
        return summands[0] if summands else from_dictionaries(dimension, {})
    half = len(summands) // 2
    return total(dimension, summands[:half]) + total(dimension, summands[half:])


def geometric(step: Vector, ratio: fmpq | int = 1) -> Rational:
    """1 / (1 - ratio · x^step), for a step other than 0."""
    origin = scaled(0, step)
    return from_dictionaries(len(step), {origin: 1}, {origin: 1, step: -ratio}, is_reduced=True)
