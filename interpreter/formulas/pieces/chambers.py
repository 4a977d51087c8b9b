"""Cuts the domain of a formula along its guards, and multiplies out what is left on each part."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from math import comb

from ...control import Budget, BudgetSpentError
from ...linear import identity_map
from ...polyhedra.polyhedron import Polyhedron
from ...sets import operations
from ...sets.lattice_set import LatticeSet
from ..formula import Domain, Formula
from ..steps.forms import Floor, Form, coordinates, of_floor
from ..steps.regions import Lifting, Region, has_lattice_point
from ..steps.terms import Term, Terms, linear, ring
from ..sums import count
from .atlas import Atlas, lean
from .residues import with_few_floors
from .vanishing import without_constants

Chamber = tuple[Region, list[Term]]

MOST_DOMAIN_CELLS = 12
"""A domain of more cells is replaced by the inequalities that hold on it."""

_STEPS_TO_MEET_THE_DOMAIN = 10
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
    return [(region, terms) for region, (terms,) in common_chambers([formula], budget)]


def as_piece(dimension: int, region: Region, terms: list[Term], budget: Budget) -> Term:
    """The sum of some terms on a region, multiplied out and with few floors."""
    if not terms:
        return Term(region, coordinates(dimension), ring(dimension).constant(0))
    region = lean(region)
    parts = Terms(dimension, (), without_constants(dimension, terms, region, budget))
    return with_few_floors(dimension, multiplied_out(dimension, parts, budget)._replace(guard=region), budget)


def cut_along(sums: Sequence[Terms], regions: list[Region], budget: Budget) -> list[tuple[Region, list[list[Term]]]]:
    """Regions cut along the guards of some sums. Each part has the terms of each sum that count on it."""
    budget.spend(sum(map(len, sums)) // 10)
    atlas = Atlas(sums[0].dimension, budget)
    chambers: list[tuple[Region, list[Region]]] = [(region, []) for region in regions]
    for guard in sorted({guard: None for terms in sums for guard in terms.bodies}, key=len):
        chambers = [
            (part, [*guards, guard] if is_inside else guards)
            for region, guards in chambers
            for part, is_inside in atlas.divided(region, guard)
        ]
    return [
        (
            region,
            [[Term((), *part) for guard in guards for part in terms.bodies.get(guard, {}).items()] for terms in sums],
        )
        for region, guards in chambers
    ]


def common_chambers(formulas: Sequence[Formula], budget: Budget) -> list[tuple[Region, list[list[Term]]]]:
    """The same for some formulas on the domain of the first. Each part meets that."""
    regions, is_close = regions_of(formulas[0])
    chambers = cut_along([formula.terms for formula in formulas], regions, budget)
    if is_close or len(chambers) == 1:
        return chambers
    budget.spend(_STEPS_TO_MEET_THE_DOMAIN * len(chambers))
    domain = formulas[0].finite
    return [
        part
        for part in chambers
        if not operations.intersection([domain, points_of(domain.dimension, part[0])]).is_empty()
    ]


def points_of(dimension: int, region: Region) -> LatticeSet:
    """A region as a set."""
    lifting = Lifting(dimension, region)
    shape = operations.from_polyhedron(Polyhedron(lifting.variables, tuple(map(lifting.row, region))))
    floors = [(lifting.row(form)[: dimension + 1 + k], divisor) for k, (divisor, form) in enumerate(lifting.floors)]
    return operations.preimage(shape, dimension, identity_map(lifting.variables), floors) if floors else shape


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


def plain_region(points: LatticeSet) -> Region | None:
    """A set as a region, if it is one cell in its own coordinates."""
    cells = list(points.cells())
    is_plain = (
        len(cells) == 1
        and cells[0].variables == points.dimension
        and cells[0].mapping == identity_map(points.dimension)
    )
    return tuple(map(Form, cells[0].inequalities)) if is_plain else None


def regions_of(formula: Formula) -> tuple[list[Region], bool]:
    """Disjoint regions that cover the finite part of the domain, and whether they hold nothing else."""
    dimension, context, points = formula.dimension, formula.domain.context, formula.finite
    if points.is_plain and (own := plain_region(points)) is not None:
        return [lean(own)] if has_lattice_point(dimension, own) else [], True
    regions = [lean(context)] if has_lattice_point(dimension, context) else []
    if (points.is_plain or formula.infinite) and len(points.cells()) <= MOST_DOMAIN_CELLS:
        with suppress(BudgetSpentError):
            budget = Budget(_STEPS_FOR_THE_DOMAIN)
            chambers = cut_along([indicator_terms(points, context)], regions, budget)
            return [
                region for region, (terms,) in chambers if as_piece(dimension, region, terms, budget).polynomial
            ], True
    return regions, False
