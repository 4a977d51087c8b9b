"""From disjoint pieces to the few cases of `if ... then ... else if ...`.

Neighbouring chambers agree on their wall, so a thin piece usually takes the polynomial of a neighbour. A condition
then keeps only the inequalities that tell its piece from the later ones that disagree.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...control import Budget
from ...linear import Vector
from ..steps.regions import Region, has_lattice_point, lattice_point
from ..steps.terms import Term
from .vanishing import vanishes_on


class Case(NamedTuple):
    """The value on a union of regions, unless an earlier case holds. The last case has the one region ()."""

    regions: list[Region]
    value: Term


def cases_of(dimension: int, pieces: Sequence[Term], budget: Budget) -> list[Case]:
    """Cases that agree with one or more disjoint pieces on each of them."""
    values = list({_key(piece): piece._replace(guard=()) for piece in pieces}.values())
    points = [(1, *lattice_point(dimension, piece.guard)) for piece in pieces]
    agreeing = [
        {k for k, piece in enumerate(pieces) if _agrees(dimension, value, piece, points[k], budget)} for value in values
    ]
    groups: list[tuple[int, set[int]]] = []
    left = set(range(len(pieces)))
    while left:
        best = max(range(len(values)), key=lambda v: (len(agreeing[v] & left), -len(values[v].polynomial)))
        groups.append((best, agreeing[best] & left))
        left -= agreeing[best]
    groups.sort(key=lambda g: (values[g[0]].polynomial.is_zero(), sum(len(pieces[k].guard) for k in g[1])))
    if dimension == 1 and len(groups) > 2:  # from left to right, so that one bound tells each case from the rest
        groups.sort(key=lambda group: max(points[k] for k in group[1]))
    cases, left = [], set(range(len(pieces)))
    for value, members in groups[:-1]:
        regions: list[Region] = []
        others = [pieces[k].guard for k in sorted(left - agreeing[value])]
        for k in sorted(members, key=lambda k: _key(pieces[k]) != _key(values[value])):
            if k in left:
                wide = _widened(dimension, pieces[k].guard, others, budget)
                regions = [*(region for region in regions if not _is_inside(dimension, region, wide, budget)), wide]
                left -= {j for j in left & agreeing[value] if _is_inside(dimension, pieces[j].guard, wide, budget)}
        if regions:
            cases.append(Case(regions, values[value]))
    return [*cases, Case([()], values[groups[-1][0]])]


def _key(piece: Term) -> object:
    return piece.forms, tuple(piece.polynomial.terms())


def _agrees(dimension: int, value: Term, piece: Term, point: Vector, budget: Budget) -> bool:
    forms = tuple(dict.fromkeys(value.forms + piece.forms))
    difference = value.in_forms(forms).polynomial - piece.in_forms(forms).polynomial
    if difference(*[form.at(point) for form in forms]):
        return False
    return vanishes_on(Term((), forms, difference), piece.guard, dimension, budget)


def _widened(dimension: int, region: Region, others: list[Region], budget: Budget) -> Region:
    """Some inequalities of a region that still keep it apart from the others. The plainest ones stay."""
    for form in sorted(region, key=lambda form: (len(form.floors), sum(map(abs, form.row[1:]))), reverse=True):
        fewer = tuple([other for other in region if other != form])
        for other in others:
            budget.spend()
            if has_lattice_point(dimension, fewer + other):
                break
        else:
            region = fewer
    return region


def _is_inside(dimension: int, small: Region, large: Region, budget: Budget) -> bool:
    budget.spend()
    return all(form in small or not has_lattice_point(dimension, (*small, form.violation())) for form in large)
