"""Cuts the domain of a formula along its guards, and multiplies out what is left on each part."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import comb

from ...control import Budget
from ...sets.lattice_set import LatticeSet
from ..formula import Domain, Formula
from ..steps.forms import Floor, coordinates, of_floor
from ..steps.regions import Region, has_lattice_point, tidied, within
from ..steps.terms import Term, Terms, linear, ring
from ..sums import count
from .residues import with_few_floors
from .vanishing import without_constants

_MOST_DOMAIN_CELLS = 6
_MONOMIALS_PER_STEP = 400  # a step is about one small linear program, counted as monomials times variables


def pieces_of(formula: Formula, budget: Budget) -> Iterator[Term]:
    """Terms with disjoint guards that cover the finite part of the domain, and agree with the formula there.

    The forms of each are the parameters, and then single floors.
    """
    dimension, bodies = formula.dimension, formula.terms.bodies
    budget.spend(len(formula.terms) // 10)
    chambers: list[tuple[Region, list[Region]]] = [(region, []) for region in _regions(formula)]
    for guard in sorted(bodies, key=len):
        chambers = [
            (part, [*guards, guard] if is_inside else guards)
            for region, guards in chambers
            for part, is_inside in _divided(dimension, region, guard, budget)
        ]
    for region, guards in chambers:
        parts = Terms(dimension, (), (Term((), *part) for guard in guards for part in bodies[guard].items()))
        parts = Terms(dimension, (), without_constants(dimension, list(parts), region, budget))
        yield with_few_floors(dimension, multiplied_out(dimension, parts, budget)._replace(guard=region), budget)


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
    """Disjoint regions that cover the finite part of the domain: exactly, if that takes few."""
    context = formula.domain.context
    regions = None
    if (formula.finite.is_plain or formula.infinite) and len(formula.finite.cells()) <= _MOST_DOMAIN_CELLS:
        regions = disjoint_regions(indicator_terms(formula.finite, context))
    whole = (tidied((*context, *region)) for region in ([()] if regions is None else regions))
    return [region for region in whole if region is not None and has_lattice_point(formula.dimension, region)]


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
    """A region that has points, without needless inequalities."""
    return within(tidied(region) or (), ()) or ()
