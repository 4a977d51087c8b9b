"""Cuts the domain of a formula along its guards, and multiplies out what is left on each part."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import comb

from ...control import Budget, BudgetSpentError
from ...sets.lattice_set import LatticeSet
from ..formula import Domain, Formula
from ..steps.forms import Floor, Form, combination, coordinates, floors_in, of_floor, remainder
from ..steps.regions import Region, has_lattice_point, on_a_remainder, tidied, within
from ..steps.terms import Term, Terms, linear, ring
from ..sums import count
from .residues import with_few_floors
from .vanishing import without_constants

Chamber = tuple[Region, list[Term]]

_MOST_DOMAIN_CELLS = 12
_STEPS_FOR_THE_DOMAIN = 200
_MONOMIALS_PER_STEP = 400  # a step is about one small linear program, counted as monomials times variables


def pieces_of(formula: Formula, budget: Budget) -> Iterator[Term]:
    """Terms with disjoint guards that cover the finite part of the domain, and agree with the formula there.

    The forms of each are the parameters, and then single floors.
    """
    for region, terms in chambers_of(formula, budget):
        yield as_piece(formula.dimension, region, terms, budget)


def chambers_of(formula: Formula, budget: Budget) -> list[Chamber]:
    """Disjoint regions that cover the finite part of the domain, each with the terms that count there."""
    return _chambers(formula.terms, _regions(formula), budget)


def as_piece(dimension: int, region: Region, terms: list[Term], budget: Budget) -> Term:
    """The sum of some terms on a region, multiplied out and with few floors."""
    parts = Terms(dimension, (), without_constants(dimension, terms, region, budget))
    return with_few_floors(dimension, multiplied_out(dimension, parts, budget)._replace(guard=region), budget)


def _chambers(terms: Terms, regions: list[Region], budget: Budget) -> list[Chamber]:
    budget.spend(len(terms) // 10)
    chambers: list[Chamber] = [(region, []) for region in regions]
    for guard in sorted(terms.bodies, key=len):
        body = [Term((), *part) for part in terms.bodies[guard].items()]
        chambers = [
            (part, found + body if is_inside else found)
            for region, found in chambers
            for part, is_inside in _divided(terms.dimension, region, guard, budget)
        ]
    return chambers


def indicator_terms(points: LatticeSet, context: Region = ()) -> Terms:
    """Terms that add up to 1 on a set and to 0 off it, within a context."""
    return count(Domain(points, context), points).terms


def disjoint_regions(terms: Terms) -> list[Region] | None:
    """The guards of an indicator function, if each of its terms is 1."""
    return [term.guard for term in terms] if all(term.polynomial.is_one() for term in terms) else None


def multiplied_out(dimension: int, terms: Iterable[Term], budget: Budget) -> Term:
    """The sum of terms without guards, as one polynomial in the parameters and single floors."""
    terms = list(terms)
    floors: list[Floor] = sorted({floor for term in terms for form in term.forms for floor, _ in form.floors})
    size = dimension + len(floors)
    total = ring(size).constant(0)
    for _, forms, polynomial in terms:
        rows = [(*form.row, *[dict(form.floors).get(floor, 0) for floor in floors]) for form in forms]
        used = sum(map(any, zip(*[row[1:] for row in rows], strict=True)))
        monomials = (
            comb(used + polynomial.total_degree(), used)
            if any(form.floors for form in forms) or len(forms) < used
            else len(polynomial)
        )
        budget.spend(1 + (monomials + len(total) // 10) * size // _MONOMIALS_PER_STEP)
        total += polynomial.compose(*map(linear, rows), ctx=ring(size))
    return Term((), (*coordinates(dimension), *map(of_floor, floors)), total)


def _regions(formula: Formula) -> list[Region]:
    """Disjoint regions that cover the finite part of the domain: closely, if that takes few."""
    dimension, context, points = formula.dimension, formula.domain.context, formula.finite
    regions = [_lean(context)] if has_lattice_point(dimension, context) else []
    if (points.is_plain or formula.infinite) and len(points.cells()) <= _MOST_DOMAIN_CELLS:
        with suppress(BudgetSpentError):
            budget = Budget(_STEPS_FOR_THE_DOMAIN)
            chambers = _chambers(indicator_terms(points, context), regions, budget)
            return [region for region, terms in chambers if as_piece(dimension, region, terms, budget).polynomial]
    return regions


def _divided(dimension: int, region: Region, guard: Region, budget: Budget) -> Iterator[tuple[Region, bool]]:
    """The parts of a region that have lattice points, each with whether the guard holds on it."""
    budget.spend()
    needed = within(guard, region)
    if needed is None or (needed and not has_lattice_point(dimension, region + needed)):
        yield region, False
        return
    for k, form in enumerate(needed):
        budget.spend(2)
        if has_lattice_point(dimension, rest := (*region, *needed[:k], form.violation())):
            yield _lean(rest), False
    yield _lean(region + needed) if needed else region, True


def _lean(region: Region) -> Region:
    """A region that has points, without needless inequalities, and without the floors that it makes exact."""
    region = tidied(region) or ()
    for floor in floors_in(region):
        if (is_exact := _exactness(floor, region)) is not None:
            region = (
                tidied(form if form in is_exact[1] else _exactly(form, floor, is_exact[0]) for form in region) or ()
            )
    return within(region, ()) or ()


def _exactness(floor: Floor, region: Region) -> tuple[int, list[Form]] | None:
    """The remainder of a floor, if a region allows only one, and the inequalities that say so."""
    bounds = {form: bound[1:] for form in region if (bound := on_a_remainder(form)) and bound[0] == floor}
    low, high = max((b[0] for b in bounds.values()), default=0), min((b[1] for b in bounds.values()), default=-1)
    return (low, list(bounds)) if low == high else None


def _exactly(form: Form, floor: Floor, rest: int) -> Form:
    """A multiple of a form without a floor whose remainder is known."""
    factor = dict(form.floors).get(floor, 0)
    return combination(form.times(floor.divisor), [(factor, remainder(floor).shifted(-rest))])
