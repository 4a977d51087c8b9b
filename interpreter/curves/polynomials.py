"""Polynomials with rational coefficients in numbered variables, as FLINT holds them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from math import lcm
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ..linear import Matrix, Rows, Vector

Polynomial = fmpq_mpoly

Substitution = Sequence[Polynomial]
"""A polynomial map: the value of each old variable, in the new ones."""


@cache
def ring(dimension: int) -> fmpq_mpoly_ctx:
    """The polynomials in so many variables."""
    return fmpq_mpoly_ctx.get(("x", dimension), "degrevlex")


def variables(dimension: int) -> list[Polynomial]:
    """The variables of that ring."""
    return list(ring(dimension).gens())


def constant(dimension: int, value: int | fmpq) -> Polynomial:
    """A number, as a polynomial."""
    return ring(dimension).constant(value)


def dimension_of(polynomial: Polynomial) -> int:
    """How many variables its ring has."""
    return polynomial.context().nvars()


def constant_term(polynomial: Polynomial) -> fmpq:
    """The value at the origin."""
    return polynomial[(0,) * dimension_of(polynomial)]


def degree(polynomial: Polynomial, axis: int | None = None) -> int:
    """The degree in one variable or in all; -1 for zero."""
    return int(polynomial.total_degree() if axis is None else polynomial.degrees()[axis])


def support(polynomial: Polynomial) -> list[int]:
    """The variables that occur."""
    return [axis for axis, power in enumerate(polynomial.degrees()) if power > 0]


def denominator(polynomial: Polynomial) -> int:
    """The least common denominator of the coefficients."""
    return lcm(*[int(coefficient.q) for coefficient in polynomial.coeffs()])


def terms(polynomial: Polynomial) -> Matrix:
    """A row (coefficient, exponents...) for each term, by falling degree, once the denominators are cleared."""
    coefficients = polynomial.coeffs()
    scale = lcm(*[int(coefficient.q) for coefficient in coefficients])
    return tuple(
        [(int(c * scale), *map(int, powers)) for c, powers in zip(coefficients, polynomial.monoms(), strict=True)]
    )


def from_terms(dimension: int, rows: Iterable[Sequence[Any]]) -> Polynomial:
    """The polynomial with these terms, of which no two have the same exponents."""
    return ring(dimension).from_dict({tuple(row[1:]): row[0] for row in rows})


def affine_row(dimension: int, rows: Rows) -> Vector:
    """The terms of degree 0 and 1, as an affine form."""
    form = [0] * (dimension + 1)
    for coefficient, *powers in rows:
        if (total := sum(powers)) < 2:
            form[powers.index(1) + 1 if total else 0] = coefficient
    return tuple(form)


def affine_map(dimension: int, forms: Iterable[Sequence[int | fmpq]]) -> list[Polynomial]:
    """Affine forms as polynomials."""
    axes = variables(dimension)
    return [
        sum((entry * axis for entry, axis in zip(form[1:], axes, strict=True) if entry), constant(dimension, form[0]))
        for form in forms
    ]


def composed(polynomial: Polynomial, images: Substitution, dimension: int) -> Polynomial:
    """The polynomial with an image, in so many variables, for each of its own."""
    return polynomial.compose(*images, ctx=ring(dimension))


def replaced(polynomial: Polynomial, axis: int, image: Polynomial | int) -> Polynomial:
    """The polynomial with an image, in the same ring, for one variable."""
    if isinstance(image, int):
        return polynomial.subs({axis: image})
    images = variables(dimension_of(polynomial))
    images[axis] = image
    return polynomial.compose(*images)


def fixing(dimension: int, values: dict[int, int]) -> list[Polynomial]:
    """The substitution that gives values to some variables, and numbers the others anew."""
    left = dimension - len(values)
    others = iter(variables(left))
    return [constant(left, values[axis]) if axis in values else next(others) for axis in range(dimension)]


def by_powers(polynomial: Polynomial, axis: int) -> list[Polynomial]:
    """The coefficients of the powers of one variable, from the constant on."""
    groups: list[dict[Any, fmpq]] = [{} for _ in range(max(degree(polynomial, axis), 0) + 1)]
    for powers, coefficient in polynomial.terms():
        groups[powers[axis]][(*powers[:axis], 0, *powers[axis + 1 :])] = coefficient
    return [polynomial.context().from_dict(group) for group in groups]


def univariate(polynomial: Polynomial, axis: int) -> fmpq_poly:
    """A polynomial in which no other variable occurs."""
    coefficients = [fmpq(0)] * (degree(polynomial, axis) + 1)
    for powers, coefficient in polynomial.terms():
        coefficients[powers[axis]] = coefficient
    return fmpq_poly(coefficients)


@cache
def _power_sum(power: int) -> list[fmpq]:
    bernoulli = fmpq_poly.bernoulli_poly(power + 1)
    return list(((bernoulli(fmpq_poly([1, 1])) - bernoulli(1)) / (power + 1)).coeffs())


def primitive(polynomial: Polynomial, axis: int) -> Polynomial:
    """The P with P(v) - P(v - 1) = polynomial(v) and P(0) = 0, for one variable v."""
    result: defaultdict[Any, fmpq] = defaultdict(fmpq)
    for powers, coefficient in polynomial.terms():
        for power, factor in enumerate(_power_sum(int(powers[axis]))):
            result[(*powers[:axis], power, *powers[axis + 1 :])] += coefficient * factor
    return polynomial.context().from_dict(dict(result))


def summed(polynomial: Polynomial, axis: int, first: int, last: int) -> Polynomial:
    """The sum over the values first..last of one variable."""
    sums = primitive(polynomial, axis)
    return replaced(sums, axis, last) - replaced(sums, axis, first - 1)


def hessian(polynomial: Polynomial, axes: Sequence[int]) -> Matrix:
    """The second derivatives of a polynomial of degree 2 with integer coefficients, in some variables."""
    return second_derivatives(terms(polynomial), axes)


def second_derivatives(rows: Rows, axes: Sequence[int]) -> Matrix:
    """The same from its terms."""
    entries: dict[tuple[int, int], int] = {}
    for coefficient, *powers in rows:
        if sum(powers) == 2:
            first = powers.index(max(powers))
            second = first if powers[first] == 2 else powers.index(1, first + 1)
            entries[first, second] = entries[second, first] = coefficient * powers[first]
    return tuple(tuple(entries.get((i, j), 0) for j in axes) for i in axes)


def conic(polynomial: Polynomial) -> Vector:
    """The integer coefficients of x^2, xy, y^2, x, y and 1."""
    return tuple(int(polynomial[powers]) for powers in ((2, 0), (1, 1), (0, 2), (1, 0), (0, 1), (0, 0)))
