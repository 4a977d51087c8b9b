"""A formula as disjoint parts of its domain, on each of which it is one polynomial in the parameters and floors."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..control import Budget
from ..formulas.formula import Formula
from ..formulas.pieces.chambers import pieces_of
from ..formulas.pieces.vanishing import vanishes_on
from ..formulas.steps.regions import Region, lattice_point, tidied
from ..formulas.steps.terms import Term
from . import boolean
from .description import regions_of

Value = tuple[Term | float, ...]
"""For each coordinate of a formula's value, a term without a guard, or an infinity."""


class Case(NamedTuple):
    """A value on some disjoint regions with lattice points."""

    regions: list[Region]
    value: Value


def cases_of(coordinates: Sequence[Formula], budget: Budget) -> list[Case]:
    """Few cases for some formulas on one domain. They are disjoint, and make up the domain."""
    dimension = coordinates[0].dimension
    found = [Case([region], ()) for region in boolean.disjoint(regions_of(coordinates[0].domain.points))]
    for formula in coordinates:
        parts = _parts(formula, budget)
        found = [
            Case(regions, (*value, more))
            for given, value in found
            for own, more in parts
            if (regions := boolean.intersection(given, own))
        ]
    return grouped(dimension, found, budget)


def _parts(formula: Formula, budget: Budget) -> list[tuple[list[Region], Term | float]]:
    infinite = [
        (boolean.disjoint(regions_of(points)), sign * float("inf")) for sign, points in formula.infinite.items()
    ]
    holes = [region for regions, _ in infinite for region in regions]
    pieces = pieces_of(formula, budget)
    return [*infinite, *[(boolean.difference([tidied(p.guard) or ()], holes), p._replace(guard=())) for p in pieces]]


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
