"""A Laurent series: a short rational function, and the side on which it is expanded."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from ..cells.cell import Cell, SignedCells
from ..cells.geometry import cell_rays
from ..errors import InputError
from ..linear import Vector, dot, minus, negated, primitive, scaled
from .one_cell import cell_terms
from .rational.directions import generic_form, positive_form
from .rational.sums import (
    ONE,
    Number,
    RationalSum,
    add_fraction,
    binomial_power,
    combination,
    directions,
    is_positive,
    polynomial_product,
    rational,
    size,
    turned,
)


class Product(NamedTuple):
    """coefficient · x^exponent · Π(1 - x^b)^r, with each b as it was written and r of either sign."""

    coefficient: fmpq
    exponent: Vector
    powers: Mapping[Vector, int]

    def multiplied_out(self) -> RationalSum:
        """The product as one fraction."""
        numerator = {self.exponent: self.coefficient} if self.coefficient else {}
        for step, power in self.powers.items():
            if power > 0:
                numerator = polynomial_product(numerator, binomial_power(step, power))
        terms: RationalSum = {}
        add_fraction(terms, numerator, [(step, -power) for step, power in self.powers.items() if power < 0])
        return terms

    def normal_form(self) -> tuple[fmpq, Vector, dict[Vector, int]] | None:
        """The product with every b lexicographically positive, in which form it is unique; None if it is zero."""
        powers, sign, shift = turned(self.powers.items(), is_positive)
        exponent = minus(self.exponent, shift) if shift else self.exponent
        return (sign * self.coefficient, exponent, {b: r for b, r in powers if r}) if self.coefficient else None


@dataclass(frozen=True, eq=False)
class Series:
    """The expansion of a rational function whose exponents run to infinity only within the cone of the rays `side`.

    The rays are primitive. Their cone is pointed, and may be larger than it need be.

    The function is the sum of `written` and of the rational functions of the cells. Cells are decomposed only when
    terms are asked for: a coefficient or a Hadamard product takes one polyhedron for each cell, where it would take one
    for each cone. A series in no variables is a number, and fits any dimension.
    """

    dimension: int
    side: frozenset[Vector]
    written: RationalSum | Product
    cells: Mapping[Cell, fmpq] = field(default_factory=dict)  # full-dimensional, with finite fibres and no line
    nonnegative: bool = False  # whether it is known that no coefficient is negative
    members: SignedCells | None = None  # for the series of a set, all its cells: a box is one, but gives many terms

    @cached_property
    def fractions(self) -> RationalSum:
        """The part of the function that is not held as cells."""
        return self.written.multiplied_out() if isinstance(self.written, Product) else self.written

    @cached_property
    def terms(self) -> RationalSum:
        """The whole rational function."""
        if not self.cells:
            return self.fractions
        return combination([(ONE, self.fractions), *((c, cell_terms(cell)) for cell, c in self.cells.items())])

    def parts(self) -> tuple[dict[Cell, fmpq], RationalSum, Vector]:
        """Cells and terms whose multisets add up to the series, and the form along which to expand those terms."""
        rays = self.side.union(*map(cell_rays, self.cells))
        if positive_form(self.dimension, rays) is None:
            return {}, self.terms, generic_form(self.dimension, directions(self.terms), self.side)
        return dict(self.cells), self.fractions, generic_form(self.dimension, directions(self.fractions), rays)


def from_product(product: Product) -> Series:
    """The series of a product whose negative powers expand on one side."""
    side = frozenset(primitive(step) for step, power in product.powers.items() if power < 0)
    nonnegative = product.coefficient >= 0 and all(power < 0 for power in product.powers.values())
    return Series(len(product.exponent), side, product, nonnegative=nonnegative)


def from_factors(coefficient: Number, exponent: Vector, powers: Mapping[Vector, int]) -> Series:
    """coefficient · x^exponent · Π(1 - x^b)^r, where each 1 / (1 - x^b) is 1 + x^b + x^2b + ..."""
    powers = {step: power for step, power in powers.items() if power}
    exponent = exponent or scaled(0, next(iter(powers), ()))
    divisors = [step for step, power in powers.items() if power < 0]
    if not all(map(any, divisors)):
        raise InputError("division by zero")
    if positive_form(len(exponent), divisors) is None:
        raise InputError(
            "the factors of this divisor expand on opposite sides, so a coefficient would be an infinite sum",
            "turn a factor round: 1 - x^-b is -x^-b * (1 - x^b)",
        )
    if not coefficient or not all(map(any, powers)):
        return from_product(Product(fmpq(0), exponent, {}))
    return from_product(Product(rational(coefficient), exponent, powers))


def from_terms(dimension: int, terms: RationalSum, form: Vector | None = None) -> Series:
    """A rational function, expanded along a form that is orthogonal to no factor, or else on any one side."""
    steps = directions(terms)
    side = frozenset(primitive(step if form is None or dot(form, step) > 0 else negated(step)) for step in steps)
    return Series(dimension, side, terms)


def constant(value: Number) -> Series:
    """A number as a series."""
    return from_product(Product(rational(value), (), {}))


def monomial(exponent: Vector) -> Series:
    """x^exponent."""
    return from_product(Product(ONE, exponent, {}))


def term_count(series: Series) -> int:
    """How many terms c·x^p / Π(1 - x^b) are held."""
    return size(series.terms)


def in_dimension(series: Series, dimension: int) -> Series:
    """The series itself, or a number as a constant in so many variables."""
    if series.dimension == dimension:
        return series
    if series.dimension:
        raise InputError(f"the dimensions differ: a series in dimension {series.dimension} meets dimension {dimension}")
    return from_product(Product(series.terms.get((), {}).get((), fmpq(0)), (0,) * dimension, {}))


def aligned(left: Series, right: Series) -> tuple[Series, Series]:
    """Two series in the same variables."""
    dimension = left.dimension or right.dimension
    return in_dimension(left, dimension), in_dimension(right, dimension)
