"""A formula as disjoint parts of its domain, on each of which it is one polynomial in the parameters and floors."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from ..control import MILLISECOND, Budget, BudgetSpentError
from ..formulas.formula import Formula
from ..formulas.pieces.chambers import as_piece, cut_along
from ..formulas.pieces.vanishing import vanishes_on
from ..formulas.steps.regions import Region, lattice_point, tidied
from ..formulas.steps.terms import Term
from ..race import counted
from . import boolean
from .description import inhabited, regions_of
from .slices import simpler_parts

_STEPS_FOR_A_DOMAIN = 1000 * MILLISECOND

Value = tuple[Term | float, ...]
"""For each coordinate of a formula's value, a term without a guard, or an infinity."""


class Case(NamedTuple):
    """A value on some disjoint regions with lattice points."""

    regions: list[Region]
    value: Value


def cases_of(coordinates: Sequence[Formula], budget: Budget) -> list[Case]:
    """Few cases for some formulas on one domain. They are disjoint, and make up the domain."""
    found = [Case([region], ()) for region in _domain(coordinates[0])]
    for formula in coordinates:
        found = [Case([part], (*value, more)) for given, value in found for part, more in _cut(formula, given, budget)]
    return grouped(coordinates[0].dimension, found, budget)


def parts_of(formula: Formula) -> list[tuple[Region, Term | float]]:
    """Disjoint regions that cover the domain, each with the value there.

    They hold nothing else, unless the domain is hard to describe.
    """
    try:
        return exact_parts(formula)
    except BudgetSpentError:
        return _parts(formula, inhabited([formula.domain.context]))


def exact_parts(formula: Formula) -> list[tuple[Region, Term | float]]:
    """The same with nothing outside the domain. It raises BudgetSpentError if that is hard to describe."""
    return _parts(formula, counted(lambda: _domain(formula), 0)(Budget(_STEPS_FOR_A_DOMAIN)))


def _parts(formula: Formula, regions: list[Region]) -> list[tuple[Region, Term | float]]:
    infinite, chambers = _chambers(formula, regions, Budget())
    return [*infinite, *[part for chamber in chambers for part in simpler_parts(formula.dimension, *chamber)]]


def _domain(formula: Formula) -> list[Region]:
    return boolean.disjoint(boolean.fused(formula.dimension, regions_of(formula.domain.points)))


def _cut(formula: Formula, regions: list[Region], budget: Budget) -> list[tuple[Region, Term | float]]:
    infinite, chambers = _chambers(formula, regions, budget)
    size = formula.dimension
    return [*infinite, *[(part, as_piece(size, part, terms, budget)._replace(guard=())) for part, terms in chambers]]


def _chambers(
    formula: Formula, regions: list[Region], budget: Budget
) -> tuple[list[tuple[Region, float]], list[tuple[Region, list[Term]]]]:
    """The parts of some regions on which a formula is infinite, and the others with the terms that count on them."""
    infinite: list[tuple[Region, float]] = []
    for sign, points in formula.infinite.items():
        endless = boolean.disjoint(regions_of(points))
        infinite += [(region, sign * inf) for region in boolean.intersection(regions, endless)]
        regions = boolean.difference(regions, endless)
    return infinite, [(tidied(part) or (), terms) for part, (terms,) in cut_along([formula.terms], regions, budget)]


def grouped(dimension: int, cases: Sequence[Case], budget: Budget) -> list[Case]:
    """Few cases for the same function. Neighbours agree on their wall, so a thin region often joins another case."""
    values = list({_key(value): value for _, value in cases}.values())
    parts = [(region, value, (1, *lattice_point(dimension, region))) for regions, value in cases for region in regions]
    agreeing = [
        {
            place
            for place, (region, own, point) in enumerate(parts)
            if all(_agree(dimension, *pair, region, point, budget) for pair in zip(value, own, strict=True))
        }
        for value in values
    ]
    groups, left = [], set(range(len(parts)))
    while left:
        best = max(range(len(values)), key=lambda k: (len(agreeing[k] & left), -_length(values[k])))
        groups.append((sorted(agreeing[best] & left), best))
        left -= agreeing[best]
    groups.sort(key=lambda group: min(parts[place][2] for place in group[0]))
    return [Case([parts[place][0] for place in places], values[best]) for places, best in groups]


def _key(value: Value) -> object:
    return tuple([term if isinstance(term, float) else (term.forms, str(term.polynomial)) for term in value])


def _length(value: Value) -> int:
    return sum(len(term.polynomial) for term in value if not isinstance(term, float))


def _agree(
    dimension: int, first: Term | float, second: Term | float, region: Region, point: Sequence[int], budget: Budget
) -> bool:
    """Whether two values are equal on a region, of which a point is given as (1, x)."""
    if isinstance(first, float) or isinstance(second, float):
        return isinstance(first, float) and isinstance(second, float) and first == second
    forms = tuple(dict.fromkeys(first.forms + second.forms))
    gap = first.in_forms(forms).polynomial - second.in_forms(forms).polynomial
    if gap.is_zero() or gap(*[form.at(point) for form in forms]):
        return bool(gap.is_zero())
    return vanishes_on(Term((), forms, gap), region, dimension, budget)
