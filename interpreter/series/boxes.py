"""Cells whose every row bounds one variable. Their series and their sums are products, in any dimension."""

from __future__ import annotations

from collections import Counter
from functools import cache
from math import prod

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from ..cells.cell import Cell
from ..cells.geometry import Bounds
from ..control import checkpoint
from ..linear import apply, scaled, transposed
from .rational.sums import ONE, Polynomial, RationalSum, add_fraction, polynomial_product

_MOST_TERMS = 4096


def add_box(total: RationalSum, cell: Cell, bounds: Bounds, weight: fmpq) -> None:
    """Add weight times the product of geometric sums that a non-empty box with finite fibres has."""
    corner = [low if low is not None else high or 0 for low, high in bounds]
    numerator: Polynomial = {apply(cell.mapping, corner): weight}
    origin, *steps = transposed(cell.mapping, cell.variables + 1)
    factors = []
    for step, (low, high) in zip(steps, bounds, strict=True):
        if low is None or high is None:
            factors.append((scaled(-1 if low is None else 1, step), 1))
        elif not any(step):
            numerator = {exponent: value * (high - low + 1) for exponent, value in numerator.items()}
        elif low < high:
            numerator = polynomial_product(numerator, {scaled(0, origin): ONE, scaled(high - low + 1, step): -ONE})
            factors.append((step, 1))
    add_fraction(total, numerator, factors)


def has_short_numerator(cell: Cell, bounds: Bounds) -> bool:
    """Whether the factors 1 - x^e of the bounded sides multiply out to few terms, as equal or small ones do."""
    sides = zip(transposed(cell.mapping, cell.variables + 1)[1:], bounds, strict=True)
    ends = [
        scaled(high - low + 1, step)
        for step, (low, high) in sides
        if low is not None and high is not None and low < high
    ]
    if 2 ** len(ends) <= _MOST_TERMS:
        return True
    span = prod(1 + sum(map(abs, row)) for row in zip(*ends, strict=True))
    return min(span, prod(times + 1 for times in Counter(ends).values())) <= _MOST_TERMS


def box_sum(cell: Cell, sides: list[tuple[int, int]], polynomial: Polynomial) -> fmpq:
    """The sum of a polynomial over the values of a bounded, non-empty box, by Faulhaber's formula on each side."""

    @cache
    def power_sum(axis: int, degree: int) -> fmpq:
        low, high = sides[axis]
        bernoulli = fmpq_poly.bernoulli_poly(degree + 1)
        return (bernoulli(high + 1) - bernoulli(low)) / (degree + 1)

    inner = fmpq_mpoly_ctx.get(("k", cell.variables), "lex")
    variables = inner.gens()
    forms = [
        sum((a * k for a, k in zip(row[1:], variables, strict=True) if a), inner.constant(row[0]))
        for row in cell.mapping
    ]
    pulled_back = fmpq_mpoly_ctx.get(("m", len(forms)), "lex").from_dict(polynomial).compose(*forms, ctx=inner)
    total = fmpq(0)
    for exponent, coefficient in pulled_back.terms():
        checkpoint()
        total += prod((power_sum(axis, int(degree)) for axis, degree in enumerate(exponent)), start=coefficient)
    return total
