"""The two ways to write a formula down: as cases, where those can be found, and as a sum of guarded terms."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from math import lcm

from flint import fmpq

from ...control import Budget, BudgetSpentError
from ...polyhedra.polyhedron import Polyhedron
from ...sets import operations
from ...sets.lattice_set import LatticeSet
from ..formula import Domain, Formula, from_terms
from ..pieces.chambers import as_piece, chambers_of, disjoint_regions, indicator_terms, multiplied_out
from ..pieces.merging import Case, cases_of
from ..pieces.residues import with_few_floors
from ..steps.forms import coordinates, cycle_of, floors_in
from ..steps.regions import Region
from ..steps.terms import Term, Terms, far_out, indicator, ring
from ..waves import on_classes
from .expressions import Added, Branch, Expression, Polynomial, Summand, in_factors
from .foresight import is_too_long
from .short.chains import chain_of
from .short.pieces import of_piece
from .short.spellings import Judge

STEPS_TO_PRINT = 6000
"""A step is about one small linear program."""

WORTH_A_SUM = 1.5
"""Cases are easier to read, so a sum must be this many times shorter."""

_PER_MONOMIAL, _PER_GUARD, _PER_FLOOR = 7, 20, 40  # characters; a floor is mostly written more than once
_FIRST_TERMS = 4
_STEPS_FOR_A_BODY = 60
_MOST_LISTED = 450  # entries of periodic lists; more would make the text too long to print
_FEW = 4  # with no more residue classes and cases, the floors that a formula came with do not help
_SURELY_SHORT = 12  # characters for each case
_LESS_FOR_A_RIVAL = 10  # cases that take so much longer to find than others are seldom shorter


class Layout:
    """The ways to write the finite values of a piecewise quasi-polynomial. A search without steps left gives None."""

    def __init__(self, formula: Formula, wants_factors: bool = False) -> None:
        self.formula, self.wants_factors = formula, wants_factors

    @property
    def size(self) -> int:
        """The number of terms of the sum."""
        return len(self.formula.terms)

    def least_length_as_sum(self) -> int:
        """About how many characters the sum takes at least, which is known without writing it."""
        bodies = self.formula.terms.bodies
        monomials = sum(max(map(len, body.values())) for body in bodies.values())
        floors = sum(len(floors_in(form for forms in body for form in forms)) for body in bodies.values())
        return (
            _PER_MONOMIAL * monomials
            + _PER_FLOOR * floors
            + sum(_PER_GUARD + _PER_MONOMIAL * len(guard) for guard in bodies if guard)
        )

    def as_sum(self) -> list[Branch]:
        """One case, which is the sum of the guarded terms."""
        return [Branch([()], Added(summands(self.formula.terms)))]

    def plain(self, steps: int) -> list[Branch] | None:
        """Cases of polynomials in floors, or of their products."""
        found = cases(self.formula, steps)
        if found and self.wants_factors:
            return [Branch(regions, in_factors(Polynomial(term.polynomial, term.forms))) for regions, term in found]
        return [Branch(*case) for case in found] if found else None

    def short(self, names: Sequence[str], steps: int, longest: int | None = None) -> list[Branch] | None:
        """The shortest cases found, unless they will be far longer than wanted. A polynomial is multiplied out."""
        formula, judge, found = self.formula, Judge(names, self.wants_factors), []
        if formula.dimension == 1 and sum(cycles := _longest_cycles(formula)) <= _MOST_LISTED:
            with suppress(BudgetSpentError):
                found.append(chain_of(formula, judge, Budget(steps)))
                if max(lcm(*cycles), len(found[0])) <= _FEW or _is_plain(found[0], judge):
                    return found[0]
                steps //= _LESS_FOR_A_RIVAL
        if plain := cases(formula, steps, longest):
            if (
                len(plain) == 1
                and not floors_in(plain[0].value.forms)
                and not (formula.infinite or judge.wants_factors)
            ):
                return [Branch(*plain[0])]
            found.append([Branch(r, of_piece(formula.dimension, term, judge, formula.is_whole)) for r, term in plain])
        return judge.shortest_chain(found) if found else None

    def start(self) -> Expression:
        """The first terms of the sum. In one parameter, its leading term if the terms of that degree do not cancel."""
        terms = self.formula.terms
        if terms.dimension == 1 and not any((far := Terms(1, (), far_out(terms))).bodies) and far:
            degree = max(term.polynomial.total_degree() for term in far)
            if leading := sum((on_classes(term)(0)[degree] for term in far), fmpq(0)):
                return Term((), coordinates(1), ring(1).from_dict({(degree,): leading}))
        return Added([(term.guard, [term._replace(guard=())]) for term in islice(terms, _FIRST_TERMS)])


def cases(formula: Formula, steps: int = STEPS_TO_PRINT, longest: int | None = None) -> list[Case] | None:
    """The finite values as cases of polynomials in floors, if a budget is enough to find them."""
    with suppress(BudgetSpentError):
        budget = Budget(steps)
        chambers = chambers_of(formula, budget)
        if longest is not None and is_too_long(formula.dimension, chambers, longest * 6 // 5):
            return None
        pieces = [as_piece(formula.dimension, *chamber, budget) for chamber in chambers]
        return cases_of(formula.dimension, pieces or [indicator((), 0)], budget)
    return None


def _longest_cycles(formula: Formula) -> list[int]:
    """The periods of the terms of a formula in one parameter, without those that divide another."""
    cycles = {cycle_of((*term.guard, *term.forms)) for term in formula.terms}
    return [c for c in cycles if c > _MOST_LISTED or not any(other % c == 0 for other in cycles if other > c)]


def _is_plain(chain: list[Branch], judge: Judge) -> bool:
    """Whether the floors that the formula came with can hardly give a shorter text."""
    is_polynomial = len(chain) == 1 and isinstance(chain[0].value, Term)
    return is_polynomial or len(judge.spelling.chain(chain)) <= _SURELY_SHORT * len(chain)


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
