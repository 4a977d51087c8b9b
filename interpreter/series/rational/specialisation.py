"""Monomial substitution into a short rational function, through the poles of single terms (Theorem 2.6).

Where x^m -> z^(M m) sends a factor 1 - x^b to zero, substitute z^(M m)·exp(ε v·m) for a generic v instead, and expand
in ε. A factor that survives expands as 1 / (1 - y·e) = Σ_j y^j (e - 1)^j / (1 - y)^(j + 1), with e = exp(ε v·b), so
each coefficient of the expansion is again a short rational function.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from math import comb

from flint import fmpq, fmpq_poly

from ...control import checkpoint
from ...linear import Matrix, Vector, dot, plus, scaled
from .directions import generic_form
from .laurent import exponential_sum, todd_product
from .sums import (
    ONE,
    Denominator,
    Polynomial,
    RationalSum,
    add_fraction,
    binomial_power,
    check_size,
    polynomial_product,
)

Fractions = Iterable[tuple[Denominator, Polynomial]]


def specialised(fractions: Fractions, mapping: Matrix, pole: int = 0) -> RationalSum:
    """The coefficient of ε^-pole after x^m -> z^mapping(m), for an affine map.

    With pole = 0 this is the substitution itself, provided that the coefficients for all pole > 0 add up to zero.
    """
    origin, matrix = tuple(row[0] for row in mapping), [row[1:] for row in mapping]

    def linear(vector: Vector) -> Vector:
        return tuple([dot(row, vector) for row in matrix])

    image = cache(linear)
    total: RationalSum = {}
    singular: list[tuple[Denominator, Polynomial]] = []
    for done, (denominator, numerator) in enumerate(fractions):
        checkpoint("terms", done)
        check_size(len(total) + len(singular))
        factors = [(image(step), power) for step, power in denominator]
        if not all(any(step) for step, _ in factors):
            singular.append((denominator, numerator))
        elif not pole:
            moved: Polynomial = {}
            for exponent, coefficient in numerator.items():
                target = plus(origin, linear(exponent))
                moved[target] = moved.get(target, 0) + coefficient
            add_fraction(total, moved, factors)
    if lost := {step for denominator, _ in singular for step, _ in denominator if not any(image(step))}:
        form = generic_form(len(min(lost)), lost)
        for denominator, numerator in singular:
            points = [(plus(origin, linear(p)), dot(form, p), c) for p, c in numerator.items()]
            _add_singular(total, points, denominator, image, form, pole)
    return total


def _add_singular(
    total: RationalSum,
    points: list[tuple[Vector, int, fmpq]],
    denominator: Denominator,
    image: Callable[[Vector], Vector],
    form: Vector,
    pole: int,
) -> None:
    """Add what one fraction gives. Its numerator is given by the image, v·p and coefficient of each exponent p."""
    lost = [(dot(form, step), power) for step, power in denominator if not any(image(step))]
    length = sum(power for _, power in lost) - pole + 1
    if length <= 0:
        return
    kept = [(image(step), dot(form, step), power) for step, power in denominator if any(image(step))]
    exponentials = [(target, exponential_sum([height], [weight], length)) for target, height, weight in points]
    for raised, series in _raised_factors(kept, todd_product(lost, length), length).items():
        checkpoint()
        shift = (0,) * len(points[0][0])
        for step in raised:
            shift = plus(shift, step)
        numerator: Polynomial = {}
        for target, exponential in exponentials:
            target = plus(target, shift)
            numerator[target] = numerator.get(target, 0) + series.mul_low(exponential, length)[length - 1]
        add_fraction(total, numerator, [(step, power) for step, _, power in kept] + [(step, 1) for step in raised])


def _raised_factors(kept: list[tuple[Vector, int, int]], start: fmpq_poly, length: int) -> dict[Matrix, fmpq_poly]:
    """start · Π 1 / (1 - y·e)^r over Π 1 / (1 - y)^r, as a series in ε for each product of factors y / (1 - y)."""
    expansions: dict[Matrix, fmpq_poly] = {(): start}
    for step, slope, power in kept:
        growth = exponential_sum([slope], [ONE], length) - 1
        previous, expansions = expansions, {}
        for raised, series in previous.items():
            checkpoint()
            extra = 0
            while series:
                key = tuple(sorted(raised + (step,) * extra))
                expansions[key] = series * comb(power + extra - 1, extra) + expansions.get(key, 0)
                series, extra = series.mul_low(growth, length), extra + 1
        check_size(len(expansions))
    return expansions


def linear_map(matrix: Iterable[Vector]) -> Matrix:
    """A matrix as an affine map with no constant."""
    return tuple((0, *row) for row in matrix)


def twisted(terms: RationalSum, odd: Vector) -> RationalSum:
    """The function after x^m -> (-1)^(odd·m) x^m, using 1 / (1 + y) = (1 - y) / (1 - y²)."""
    total: RationalSum = {}
    for denominator, numerator in terms.items():
        numerator = {p: -c if dot(odd, p) % 2 else c for p, c in numerator.items()}
        for step, power in denominator:
            if dot(odd, step) % 2:
                numerator = polynomial_product(numerator, binomial_power(step, power))
        add_fraction(total, numerator, [(scaled(1 + dot(odd, step) % 2, step), power) for step, power in denominator])
    return total
