"""What a step polynomial comes to on a thin region."""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil, floor

from flint import fmpq_mpoly

from ...cells.cell import Cell
from ...cells.geometry import full_dimensional, restricted
from ...control import Budget
from ...polyhedra.linear_programming import ranges
from ..steps.forms import Floor, Form, combination, constant, coordinates, floor_of
from ..steps.regions import Lifting, Region
from ..steps.terms import Term, linear, ring

_MOST_SLICES = 64


def without_constants(dimension: int, terms: list[Term], region: Region, budget: Budget) -> Iterator[Term]:
    """Terms that are the same on a region, in which each parameter or floor that has one value there is that value."""
    lifting = Lifting(dimension, (*region, *[form for term in terms for form in term.forms]))
    own = Lifting(dimension, region)
    budget.spend(1 + len(lifting.floors) // 4)
    plain = [entry for entry in lifting.floors if not entry.numerator.floors or entry in own.floors]
    fractions = [(1, form) for form in coordinates(dimension)] + plain
    extremes = ranges(own.variables, own.rows(region), [own.row(numerator) for _, numerator in fractions]) or []
    values = {
        fraction: ceil(low) // fraction[0]
        for fraction, (low, high) in zip(fractions, extremes, strict=True)
        if low is not None and high is not None and ceil(low) // fraction[0] == floor(high) // fraction[0]
    }
    images = [constant(dimension, values[1, form]) if (1, form) in values else form for form in coordinates(dimension)]

    def settled(form: Form) -> Form:
        inner = [(factor, settled_floor(entry)) for entry, factor in form.floors]
        return combination(constant(dimension, form.row[0]), [*zip(form.row[1:], images, strict=True), *inner])

    def settled_floor(entry: Floor) -> Form:
        return (
            constant(dimension, values[entry]) if entry in values else floor_of(settled(entry.numerator), entry.divisor)
        )

    for term in terms:
        yield term._replace(forms=tuple(map(settled, term.forms))) if values else term


def vanishes_on(term: Term, region: Region, dimension: int, budget: Budget) -> bool:
    """True only if the polynomial of a term is 0 at each lattice point of a region: on each of a few slices of it."""
    _, forms, polynomial = term.lean()
    if polynomial.is_zero():
        return True
    lifting = Lifting(dimension, (*region, *forms))
    cell = Cell(lifting.variables, lifting.rows(region), tuple(map(lifting.row, forms)))
    return _vanishes(polynomial, cell, budget)


def _vanishes(polynomial: fmpq_mpoly, given: Cell | None, budget: Budget) -> bool:
    budget.spend(2)
    cell = full_dimensional(given)
    if cell is None or polynomial.compose(*map(linear, cell.mapping), ctx=ring(cell.variables)).is_zero():
        return True
    extremes = ranges(cell.variables, cell.inequalities, cell.inequalities) or []
    widths = [
        (floor(high), row) for (_, high), row in zip(extremes, cell.inequalities, strict=True) if high is not None
    ]
    if not widths or min(widths)[0] >= _MOST_SLICES:
        return False
    width, row = min(widths)
    slices = (restricted(cell, [(row[0] - level, *row[1:])]) for level in range(width + 1))
    return all(_vanishes(polynomial, part, budget) for part in slices)
