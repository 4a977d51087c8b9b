"""From disjoint pieces to the few cases of `if ... then ... else if ...`.

Neighbouring chambers agree on their wall, so a thin piece usually takes the polynomial of a neighbour. A condition
then keeps only the inequalities that tell its pieces from the later ones that disagree.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...control import Budget
from ...linear import Vector
from ..steps.regions import Region
from ..steps.terms import Term
from .atlas import Atlas
from .regrouping import united
from .vanishing import vanishes_on


class Case(NamedTuple):
    """The value on a union of regions, unless an earlier case holds. The last case has the one region ()."""

    regions: list[Region]
    value: Term


def cases_of(dimension: int, pieces: Sequence[Term], budget: Budget) -> list[Case]:
    """Cases that agree with one or more disjoint pieces on each of them."""
    atlas = Atlas(dimension, budget)
    keys = [(piece.forms, tuple(piece.polynomial.terms())) for piece in pieces]
    own = [value_at(piece, atlas.point(piece.guard)) for piece in pieces]

    def agrees(k: int, j: int) -> bool:
        if value_at(pieces[k], atlas.point(pieces[j].guard)) != own[j]:
            return False
        return vanishes_on(difference(pieces[k], pieces[j]), pieces[j].guard, dimension, budget)

    found = grouped(atlas, [piece.guard for piece in pieces], keys, [len(piece.polynomial) for piece in pieces], agrees)
    return [Case(regions, pieces[k]._replace(guard=())) for regions, k in found]


def value_at(term: Term, point: Vector) -> object:
    """The polynomial of a term at (1, x), whatever its guard."""
    return term.polynomial(*[form.at(point) for form in term.forms])


def difference(left: Term, right: Term) -> Term:
    """The difference of the polynomials of two terms."""
    forms = tuple(dict.fromkeys(left.forms + right.forms))
    return Term((), forms, left.in_forms(forms).polynomial - right.in_forms(forms).polynomial)


def grouped(
    atlas: Atlas,
    regions: Sequence[Region],
    keys: Sequence[object],
    sizes: Sequence[int],
    agrees: Callable[[int, int], bool],
) -> list[tuple[list[Region], int]]:
    """The cases for disjoint regions with values: each a condition, and the number of a region whose value it has.

    Equal keys mean equal values, and the size of 0 is 0. agrees(k, j) says that the k-th value is right on region j.
    """
    values = list({key: k for k, key in enumerate(keys)}.values())
    agreeing = {k: {j for j in range(len(regions)) if keys[j] == keys[k] or agrees(k, j)} for k in values}
    groups: list[tuple[int, set[int]]] = []
    left = set(range(len(regions)))
    while left:
        best = max(values, key=lambda k: (len(agreeing[k] & left), -sizes[k]))
        groups.append((best, agreeing[best] & left))
        left -= agreeing[best]
    for group in list(groups):  # one that the later choices have made needless
        if group[1] <= set().union(*[agreeing[k] for k, _ in groups if k != group[0]]):
            groups.remove(group)
            for j in group[1]:
                next(members for k, members in groups if j in agreeing[k]).add(j)
    groups.sort(key=lambda group: (not sizes[group[0]], sum(len(regions[j]) for j in group[1])))
    if atlas.dimension == 1 and len(groups) > 2:  # from left to right, so that one bound tells each from the rest
        groups.sort(key=lambda group: max(atlas.point(regions[j]) for j in group[1]))
    cases, left = [], set(range(len(regions)))
    for at, (k, _) in enumerate(groups[:-1]):
        later = [agreeing[other] for other, _ in groups[at + 1 :]]
        needed = sorted(j for j in left & agreeing[k] if not any(j in others for others in later))
        condition = united(atlas, [regions[j] for j in needed], [regions[j] for j in sorted(left - agreeing[k])])
        shared = sorted((left & agreeing[k]).difference(needed))
        left -= {*needed, *(j for j in shared if any(atlas.is_inside(regions[j], wide) for wide in condition))}
        cases += [(condition, k)] * bool(condition)
    return [*cases, ([()], groups[-1][0])]
