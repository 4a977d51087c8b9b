"""The two ways to write a formula down: as cases, where those can be found, and as a sum of guarded terms."""

from __future__ import annotations

from contextlib import suppress

from ...control import Budget, BudgetSpentError
from ...polyhedra.polyhedron import Polyhedron
from ...sets import operations
from ...sets.lattice_set import LatticeSet
from ..formula import Domain, Formula, from_terms
from ..pieces.chambers import as_piece, chambers_of, disjoint_regions, indicator_terms, multiplied_out
from ..pieces.merging import Case, cases_of
from ..pieces.residues import with_few_floors
from ..pieces.runs import with_runs
from ..steps.regions import Region
from ..steps.terms import Term, Terms, indicator

Summand = tuple[Region, list[Term]]
"""A guard, and terms without guards that count where it holds."""

STEPS_TO_PRINT = 6000
"""A step is about one small linear program."""

WORTH_A_SUM = 1.5
"""Cases are easier to read, so a sum must be this many times shorter."""

_STEPS_FOR_A_BODY = 60
_LESS_FOR_A_RIVAL = 10  # cases that take so much longer to find than others are seldom shorter


def cases(formula: Formula, steps: int = STEPS_TO_PRINT) -> list[Case] | None:
    """The finite values as cases, if a budget is enough to find them."""
    dimension, budget, found = formula.dimension, Budget(steps), []
    with suppress(BudgetSpentError):
        chambers = chambers_of(formula, budget)
        if dimension == 1 and (runs := with_runs(chambers, budget)) is not None:
            found.append(cases_of(dimension, runs, budget))
            budget = Budget(steps // _LESS_FOR_A_RIVAL)
        pieces = [as_piece(dimension, *chamber, budget) for chamber in chambers]
        found.append(cases_of(dimension, pieces or [indicator((), 0)], budget))
    return min(found, key=_length, default=None)


def _length(found: list[Case]) -> int:
    """About how much there is to read."""
    conditions = [form for case in found for region in case.regions for form in region]
    values = sum(len(case.value.polynomial) * len(case.value.lean().forms) for case in found)
    return 2 * len(found) + values + sum(2 + 3 * len(form.floors) for form in conditions)


def summands(terms: Terms) -> list[Summand]:
    """Each guard with its terms, which are multiplied out where that is quick and makes them no longer."""
    found = []
    for guard, body in terms.bodies.items():
        parts = [Term((), *part) for part in body.items()]
        if len(parts) > 1:
            with suppress(BudgetSpentError):
                budget = Budget(_STEPS_FOR_A_BODY)
                whole = with_few_floors(terms.dimension, multiplied_out(terms.dimension, parts, budget), budget)
                if len(whole.polynomial) <= sum(len(part.polynomial) + len(part.forms) for part in parts):
                    parts = [whole]
        found.append((guard, parts))
    return found


def membership(points: LatticeSet, context: Region) -> list[Region] | Terms:
    """Regions whose union is a set within a context, or else terms that are 1 on it and 0 off it."""
    terms = indicator_terms(points, context)
    regions = disjoint_regions(terms)
    if regions is not None and len(regions) <= 1:
        return regions
    whole = operations.from_polyhedron(Polyhedron(points.dimension))
    found = cases(from_terms(Domain(whole, context), terms), STEPS_TO_PRINT // 4)
    if found and len(found) == 2 and found[0].value.polynomial.is_one() and found[1].value.polynomial.is_zero():
        return found[0].regions
    return terms if regions is None else regions
