"""A formula in one parameter as quasi-polynomials on a few stretches of the line.

A guard either is periodic, or changes only within a short window. Between those windows the formula is one
quasi-polynomial, and within them each point is a stretch of its own.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import inf

from flint import fmpq, fmpq_poly

from ..control import Budget
from ..race import UnsuitedError
from .formula import Formula
from .pieces.chambers import MOST_DOMAIN_CELLS, indicator_terms, plain_region
from .steps.forms import Form, coordinates, floor_of, floors_in, relaxed, remainder
from .steps.regions import Region
from .steps.terms import Term, Terms, indicator
from .waves import Waves, waves_of

(_T,) = coordinates(1)

MOST_POINTS = 400
"""The windows of all guards may hold so many points."""


@dataclass
class Stretch:
    """The values of the formula from `low` to `high`, on the classes at which the waves `inside` are not 0."""

    low: int | float
    high: int | float
    waves: Waves
    inside: Waves

    def points(self) -> Iterator[int]:
        """The points of the domain, from a finite end on."""
        point, step = (
            (int(self.low), 1) if self.low > -inf else (int(min(self.high, 0) if self.high == inf else self.high), -1)
        )
        while self.low <= point <= self.high:
            if self.inside.constituent(point):
                yield point
            point += step

    def at(self, point: int) -> fmpq:
        """The value of the quasi-polynomial, which may be asked outside the stretch."""
        return self.waves.constituent(point)(point)

    def bounds(self) -> Region:
        """The inequalities for the ends."""
        ends = ((1, self.low), (-1, self.high))
        return tuple([Form((-sign * int(end), sign)) for sign, end in ends if abs(end) < inf])


def stretches_of(formula: Formula, budget: Budget) -> list[Stretch]:
    """Disjoint stretches from left to right that cover the finite part of the domain.

    A domain of many cells is taken to have no gaps outside the windows. Raises UnsuitedError if those are long.
    """
    domain, context = formula.finite, formula.domain.context
    is_close = (domain.is_plain or bool(formula.infinite)) and len(domain.cells()) <= MOST_DOMAIN_CELLS
    region = plain_region(domain) if is_close else context
    inside = indicator_terms(domain) if region is None else Terms(1, (), [indicator(region)])
    found = []
    for low, high in pairwise([-inf, *_cuts([*formula.terms.bodies, *inside.bodies]), inf]):
        point = int(low if low > -inf else min(high - 1, 0))
        if high - low == 1:
            budget.spend(len(formula.terms) // 20)
            if inside.at((point,)) and (is_close or domain.contains((point,))):
                found.append(Stretch(low, low, constant_waves(formula.terms.at((point,))), constant_waves(fmpq(1))))
        elif (classes := waves_of(_near(inside, point), budget)).tables:
            stretch = Stretch(low, high - 1, waves_of(_near(formula.terms, point), budget), classes)
            found += [stretch] * (next(stretch.points(), None) is not None)
    return found


def constant_waves(value: fmpq) -> Waves:
    """A number as a quasi-polynomial."""
    return Waves([[fmpq_poly([value])]])


def _cuts(guards: list[Region]) -> list[int]:
    """The points at which an inequality that is not periodic may hold otherwise than just before."""
    cuts: set[int] = set()
    for form in {form for guard in guards for form in guard}:
        (offset, slope), error = relaxed(form)
        if slope:
            low, high = sorted([(side - offset) / slope for side in (error, -error)])
            if high - low > MOST_POINTS:
                raise UnsuitedError
            first, last = (low.ceil(), high.ceil()) if slope > 0 else (low.floor() + 1, high.floor() + 1)
            cuts.update(range(int(first), int(last) + 1))
    if len(cuts) > MOST_POINTS:
        raise UnsuitedError
    return sorted(cuts)


def _near(terms: Terms, point: int) -> Iterator[Term]:
    """The terms that count on the stretch of a point, with only the periodic parts of their guards."""
    for guard, body in terms.bodies.items():
        periodic = tuple([form for form in guard if form.floors and not relaxed(form)[0][1]])
        if all(form.at((1, point)) >= 0 for form in guard if form not in periodic):
            yield from (Term(periodic, *part) for part in body.items())


def congruent(rest: int, modulus: int) -> Region:
    """The residue class of a number."""
    left = remainder(*floors_in([floor_of(_T, modulus)]))
    return (*[left.shifted(-rest)] * (rest > 0), *[left.times(-1).shifted(rest)] * (rest < modulus - 1))
