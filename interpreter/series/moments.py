"""Counts and sums of polynomials, read off the expansion of a generating function around x = 1."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from math import gcd, prod

from flint import fmpq

from ..cells.cell import Cell, SignedCells
from ..cells.geometry import box_bounds, cell_rays
from ..control import checkpoint
from ..linear import Vector, dot, primitive
from ..polyhedra.counting import count_all
from .boxes import box_sum
from .from_cells import gathered, series_of_cells
from .one_cell import cell_terms
from .rational.directions import generic_form
from .rational.laurent import expansion
from .rational.powers_of_forms import Weights, powers_of_forms
from .rational.sums import ONE, Polynomial, RationalSum, combination, directions, fraction, rational
from .series import Series


def cells_total(dimension: int, cells: SignedCells) -> Fraction | None:
    """The weighted number of points of some cells in one pointed polyhedron, None if it is infinite."""
    total = series_total(Series(dimension, *gathered([(fmpq(weight), cell) for weight, cell in cells])))
    return None if total is None else fraction(total)


def series_total(series: Series) -> fmpq | None:
    """The sum of the coefficients, None if it is infinite. All but finitely many of them are not negative.

    So the sum is infinite exactly when the series has a pole at 1 along a direction that is positive on its side.
    Polytopes have no pole, and go to the counting kernel.
    """
    polytopes, parts = [], [(ONE, series.fractions)]
    for cell, weight in series.cells.items():
        if cell_rays(cell):
            parts.append((weight, cell_terms(cell)))
        else:
            polytopes.append((weight, cell))
    terms = combination(parts) if len(parts) > 1 else series.fractions
    poles, (value,) = expansion(terms, generic_form(series.dimension, directions(terms), series.side), 0)
    return None if any(poles) else value + _weighted_count(polytopes)


def _weighted_count(polytopes: list[tuple[fmpq, Cell]]) -> fmpq:
    counts = count_all([(cell.variables, cell.inequalities) for _, cell in polytopes])
    return sum((weight * count for (weight, _), count in zip(polytopes, counts, strict=True)), fmpq(0))


def polynomial_sum(dimension: int, cells: SignedCells, polynomial: Mapping[Vector, Fraction]) -> Fraction:
    """The sum of a polynomial over the finite set that the cells add up to. They lie in one pointed polyhedron."""
    weights = {exponent: rational(value) for exponent, value in polynomial.items() if value}
    series = series_of_cells(dimension, cells)
    total, others = fmpq(0), {}
    for cell, weight in series.cells.items():
        sides = [(low, high) for low, high in box_bounds(cell) or () if low is not None and high is not None]
        if len(sides) == cell.variables:
            total += weight * box_sum(cell, sides, weights)
        else:
            others[cell] = weight
    return fraction(total + moment(dimension, replace(series, cells=others, members=None).terms, weights))


def moment(dimension: int, terms: RationalSum, polynomial: Polynomial) -> fmpq:
    """Σ c_m · polynomial(m), for terms that add up to a Laurent polynomial Σ c_m x^m.

    The expansion along a form y gives every Σ c_m (y·m)^n / n!, and the polynomial is a combination of such powers.
    """
    steps = directions(terms)
    plain, terms = terms.get((), {}), {below: above for below, above in terms.items() if below}
    total = fmpq(0)
    for point, weight in plain.items():
        checkpoint()
        total += weight * sum(c * prod(map(pow, point, exponent)) for exponent, c in polynomial.items())
    if not terms:
        return total
    along: Weights = {}
    for form, by_degree in powers_of_forms(dimension, polynomial, lambda y: all(dot(y, b) for b in steps)).items():
        merged = along.setdefault(primitive(form), {})
        for degree, weight in by_degree.items():
            merged[degree] = merged.get(degree, 0) + weight * gcd(*form) ** degree
    for form, by_degree in along.items():
        _, values = expansion(terms, form, max(by_degree))
        total += sum(weight * values[degree] for degree, weight in by_degree.items())
    return total
