"""Cuts a piece of a formula into parts with fewer variables or floors, where those parts are few."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import groupby, repeat
from math import lcm
from operator import add, itemgetter, mul

from flint import fmpq

from ..control import Budget, charge, checkpoint
from ..formulas.pieces.chambers import as_piece, multiplied_out
from ..formulas.steps.forms import Form, combination, coordinates, cycle_of, floor_of, floors_in
from ..formulas.steps.regions import Region, tidied
from ..formulas.steps.terms import Term, ring
from ..linear import negated
from . import boolean

_STEPS_PER_ENTRY = 100
_THIN = 4  # values of a linear form
_CLASSES_PER_FLOOR = 8  # with more floors than that allows, they only spell out a table


def simpler_parts(dimension: int, region: Region, terms: list[Term]) -> Iterator[tuple[Region, Term]]:
    """Disjoint regions that make up a region, each with the sum of some terms there. Some may have no lattice point."""
    forms = [form for term in terms for form in term.forms]
    floors = len(floors_in(forms))
    if dimension == 1 and floors > _CLASSES_PER_FLOOR and cycle_of(forms) <= _CLASSES_PER_FLOOR * floors:
        return _on_classes(region, terms, cycle_of(forms))
    return _on_slices(region, as_piece(dimension, region, terms, Budget())._replace(guard=()))


def _on_classes(region: Region, terms: list[Term], period: int) -> Iterator[tuple[Region, Term]]:
    """On each residue class of the one parameter, each floor is linear in it."""
    (axis,), space = coordinates(1), ring(1)
    slopes = {f: fmpq(f.at((1, period)) - f.at((1, 0)), period) for term in terms for f in term.forms}
    for rest in range(period):
        checkpoint()
        images = {form: form.at((1, rest)) + slope * (space.gen(0) - rest) for form, slope in slopes.items()}
        parts = [polynomial.compose(*[images[form] for form in forms], ctx=space) for _, forms, polynomial in terms]
        wall = combination(axis.shifted(-rest).times(-1), [(period, floor_of(axis.shifted(-rest), period))])
        if (part := tidied([*region, wall])) is not None:
            yield part, Term((), (axis,), sum(parts, space.constant(0)))


def values_on_range(term: Term, first: int, last: int) -> list[int]:
    """A positive multiple of a term in one parameter, at each point of a range. It works on whole columns."""
    points = range(first, last + 1)

    @cache
    def column(form: Form) -> list[int]:
        start, slope = form.row
        total = [start + slope * point for point in points]
        for (divisor, numerator), factor in form.floors:
            total = [old + factor * (above // divisor) for old, above in zip(total, column(numerator), strict=True)]
        return total

    def nested(monomials: dict[tuple[int, ...], int]) -> list[int]:
        """By Horner's rule, with each monomial as the sorted list of its factors."""
        total = [monomials.get((), 0)] * len(points)
        for axis, group in groupby(sorted(filter(None, monomials)), itemgetter(0)):
            charge(_STEPS_PER_ENTRY * len(points))
            inner = {factors[1:]: monomials[factors] for factors in group}
            others = repeat(inner[()]) if list(inner) == [()] else nested(inner)
            total = list(map(add, total, map(mul, column(term.forms[axis]), others)))
        return total

    whole = term.polynomial * lcm(*[int(factor.q) for factor in term.polynomial.coeffs()])
    return nested({tuple([k for k, n in enumerate(powers) for _ in range(n)]): int(c.p) for powers, c in whole.terms()})


def _on_slices(region: Region, value: Term) -> Iterator[tuple[Region, Term]]:
    """Cuts across a slanted direction in which the region is thin. On each slice the value has a variable less."""
    lows = {form.row[1:]: form for form in region if not form.floors and value.polynomial.total_degree() > 1}
    used = value.lean().forms
    for normal, form in lows.items():
        axes = [k for k, entry in enumerate(normal) if entry]
        high, last = lows.get(negated(normal)), axes[-1]
        if high and len(axes) > 1 and normal[last] == 1 and (width := form.row[0] + high.row[0]) < _THIN:
            if not any(boolean.reads(each, last + 1) for each in used):
                continue
            images = list(coordinates(size := form.dimension))
            for level in (form.shifted(-step) for step in range(width + 1)):
                images[last] = combination(coordinates(size)[last], [(-1, level)])
                if (part := boolean.lean([*region, level, level.times(-1)])) is not None:
                    yield from _on_slices(part, multiplied_out(size, [value.substituted(images, size)], Budget()))
            return
    yield region, value
