"""The operations of the language on series of which at least one is rational and not short."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq

from ...errors import InputError, UnsupportedError
from ...linear import Matrix, Vector, dot, unit
from ...series.hadamard import hadamard as short_hadamard
from ...series.rational.sums import Number, fraction, rational
from ...series.series import Series, from_factors, in_dimension
from ...series.writing.export import series_to_sympy
from ...series.writing.notation import Latex, Text
from . import fractions, parts, writing
from .fractions import Rational, from_dictionaries, power_product
from .short import as_rational, faces_zero, shortened

Either = Series | Rational


def _alike(operands: Sequence[Either]) -> list[Rational]:
    dimension = max(operand.dimension for operand in operands)
    return [as_rational(operand, dimension) for operand in operands]


def total(summands: Sequence[Either]) -> Either:
    """The sum."""
    alike = _alike(summands)
    return shortened(fractions.total(alike[0].dimension, alike))


def product(left: Either, right: Either) -> Either:
    """The product."""
    first, second = _alike([left, right])
    return shortened(first * second)


def power(base: Either, exponent: int) -> Either:
    """A power. For a negative one the base must be a power series with a constant term."""
    is_power_series = isinstance(base, Rational) or faces_zero(base)
    series = as_rational(base, base.dimension) if is_power_series else None
    if series is not None and not series and exponent < 0:
        raise InputError("division by zero")
    if series is None or (exponent < 0 and (any(series.shift) or series.shift not in series.above)):
        raise InputError(
            "a divisor must have a constant term and no negative exponent, or else be written as a product of "
            "powers of numbers, monomials and `1 - monomial`",
            "divide by a monomial apart: write `1 / x / (1 + x)` for `1 / (x + x^2)`",
        )
    return shortened(series**exponent)


def are_equal(left: Either, right: Either) -> bool:
    """Whether all coefficients agree."""
    if not all(isinstance(side, Rational) or faces_zero(side) for side in (left, right)):
        return False
    first, second = _alike([left, right])
    return not first - second


def hadamard(left: Either, right: Either) -> Either:
    """The product coefficient by coefficient. A short side is first cut to where the other has its exponents."""
    series, other = (left, right) if isinstance(left, Rational) else (right, left)
    assert isinstance(series, Rational)
    if isinstance(other, Series):
        other = in_dimension(other, series.dimension)
        if not faces_zero(other):
            axes = {unit(series.dimension, axis): -1 for axis in range(series.dimension)}
            other = short_hadamard(other, from_factors(1, series.shift, axes))
    return shortened(parts.termwise(series, as_rational(other, series.dimension)))


def substitute(series: Rational, matrix: Matrix) -> Either:
    """Σ c_m z^(matrix·m), if that is a power series again."""

    def image(exponent: Vector) -> Vector:
        return tuple([dot(row, exponent) for row in matrix])

    images = [image(exponent) for exponent in series.below if any(exponent)]
    if not all(map(any, images)):
        raise InputError("a coefficient would be an infinite sum: the series runs along a direction that is sent to 0")
    if any(min(exponent) < 0 for exponent in images):
        raise UnsupportedError("`substitute` cannot send a series with any denominator to negative exponents")
    return shortened(series.mapped(len(matrix), image))


def evaluate(series: Rational, point: Sequence[Number]) -> Fraction:
    """The value of the rational function."""
    bases = list(map(rational, point))
    if not any(exponent < 0 and not base for base, exponent in zip(bases, series.shift, strict=True)):
        above, below = (
            sum([c * power_product(bases, p) for p, c in side.items()], fmpq(0))
            for side in (series.above, series.below)
        )
        if below:
            return fraction(above / below)
    raise InputError("the series has a pole at this point")


def numerator(series: Rational, steps: Sequence[Vector] | None) -> Either:
    """What stands above the line. No product of factors 1 - x^step can stand below it."""
    if steps is not None:
        raise InputError(
            "this denominator does not clear the poles of the series, which are not all at roots of unity",
            "`denominator(f)` gives one that does",
        )
    return shortened(from_dictionaries(series.dimension, series.above))


def denominator(series: Rational) -> Either:
    """What stands below the line."""
    return shortened(from_dictionaries(series.dimension, series.below))


def written(series: Rational, format: str | None) -> str:
    """One line of text, or else the series for a "notebook", or whole in "latex" or as a script in "lps"."""
    style = Text() if format in (None, "lps") else Latex()
    text = writing.written(series, style, is_whole=format in ("latex", "lps"))
    return "\n".join([*writing.definitions(style.variables(series.dimension)), text]) if format == "lps" else text


def to_sympy(series: Either, symbols: Sequence[Any] | None) -> Any:
    """The rational function."""
    return writing.to_sympy(series, symbols) if isinstance(series, Rational) else series_to_sympy(series, symbols)
