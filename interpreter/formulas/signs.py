"""Where a formula is 0, and where it is negative.

In one parameter these are questions about the roots of the constituents. In several they cannot be decided in general:
a factor of a piece that is linear, or in one variable, gives regions, and any other must be shown to keep its sign.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise, product
from math import ceil, floor, inf, lcm, prod

from flint import fmpq_mpoly, fmpq_poly

from ..control import Budget, BudgetSpentError
from ..polyhedra.linear_programming import ranges
from ..race import UnsuitedError
from ..sets import operations
from ..sets.lattice_set import LatticeSet
from .formula import Formula
from .pieces.chambers import as_piece, common_chambers, points_of
from .steps.forms import Form, combination, constant
from .steps.regions import Lifting, Region, has_lattice_point
from .steps.terms import Term
from .stretches import Stretch, congruent, stretches_of

_STEPS = 20_000


def zeros(formula: Formula, besides: Formula | None = None) -> LatticeSet | None:
    """The points of the domain at which a finite formula is 0; None if they cannot be found.

    Zeros that it shares with a second formula may be left out.
    """
    budget, regions = Budget(_STEPS), list[Region]()
    with suppress(BudgetSpentError):
        if formula.dimension == 1:
            for stretch, classes in _classes(formula, budget):
                for region, part, rest in classes:
                    roots = [int(root.p) for root, _ in part.roots() if root.q == 1] if part else []
                    roots = [t for t in roots if stretch.low <= t <= stretch.high and (t - rest) % len(classes) == 0]
                    regions += [(Form((-t, 1)), Form((t, -1))) for t in roots] if part else [region]
            return _as_set(formula, regions)
        for region, terms in common_chambers([formula, besides or formula], budget):
            own, other = in_common_forms(*[as_piece(formula.dimension, region, part, budget) for part in terms])
            if besides is not None and own.polynomial:
                own = own._replace(polynomial=_unshared(own.polynomial, other.polynomial))
            regions += zeros_on(formula.dimension, own, region)
        return _as_set(formula, regions)
    return None


def negative_points(formula: Formula) -> LatticeSet | None:
    """The points of the domain at which a finite formula is below 0; None if they cannot be found."""
    budget, regions = Budget(_STEPS), list[Region]()
    with suppress(BudgetSpentError):
        if formula.dimension == 1:
            for stretch, classes in _classes(formula, budget):
                ends: dict[str, list[Stretch]] = {}
                for region, part, _ in classes:
                    if (key := str(part)) not in ends:
                        ends[key] = [replace(stretch, low=low, high=high) for low, high in _negative_ranges(part)]
                    regions += [region + each.bounds() for each in ends[key]]
            return _as_set(formula, regions)
        for region, (terms,) in common_chambers([formula], budget):
            regions += _negative_on(formula.dimension, as_piece(formula.dimension, region, terms, budget), budget)
        return _as_set(formula, regions)
    return None


def in_common_forms(left: Term, right: Term) -> tuple[Term, Term]:
    """Two terms as polynomials of the same forms."""
    forms = tuple(dict.fromkeys(left.forms + right.forms))
    return left.in_forms(forms), right.in_forms(forms)


def zeros_on(dimension: int, term: Term, region: Region) -> list[Region]:
    """The parts of a region on which the polynomial of a term is 0. Raises UnsuitedError if they cannot be found."""
    if not term.polynomial:
        return [region]
    found = []
    for factor, _ in term.polynomial.factor()[1]:
        if factor.total_degree() == 1:
            form = _as_form(dimension, factor, term.forms)
            found.append((*region, form, form.times(-1)))
        elif sum(degree > 0 for degree in factor.degrees()) > 1:  # irreducible in one variable, it has no whole root
            _steady_sign(dimension, factor, term.forms, region)
    return [part for part in found if has_lattice_point(dimension, part)]


def _unshared(polynomial: fmpq_mpoly, other: fmpq_mpoly) -> fmpq_mpoly:
    while not (common := polynomial.gcd(other)).is_constant():
        polynomial = polynomial / common
    return polynomial


def _classes(formula: Formula, budget: Budget) -> Iterator[tuple[Stretch, list[tuple[Region, fmpq_poly, int]]]]:
    """Each stretch with its residue classes: their regions, polynomials and remainders."""
    for stretch in stretches_of(formula, budget):
        budget.spend(period := stretch.waves.period)
        regions = [stretch.bounds() + (congruent(rest, period) if period > 1 else ()) for rest in range(period)]
        yield stretch, list(zip(regions, stretch.waves.constituents, range(period), strict=True))


def _as_set(formula: Formula, regions: list[Region]) -> LatticeSet:
    parts = [points_of(formula.dimension, region) for region in regions if has_lattice_point(formula.dimension, region)]
    if not parts:
        return operations.from_points(formula.dimension, [])
    return operations.intersection([formula.domain.points, operations.union(parts)])


def _negative_ranges(polynomial: fmpq_poly) -> list[tuple[int | float, int | float]]:
    """The ranges of integers on which a polynomial is negative."""
    cuts: list[int | float] = [-inf, *_sign_changes(polynomial), inf]
    return [
        (low, high - 1)
        for low, high in pairwise(cuts)
        if polynomial(int(low if low > -inf else min(high - 1, 0) if high == inf else high - 1)) < 0
    ]


def _sign_changes(polynomial: fmpq_poly) -> list[int]:
    """The t for which just one of p(t - 1) and p(t) is negative. Between those of its difference, p is monotone."""
    if polynomial.degree() < 1:
        return []
    bound = 2 + int((max(map(abs, polynomial.coeffs())) / abs(polynomial.leading_coefficient())).ceil())  # Cauchy
    turns = _sign_changes(polynomial(fmpq_poly([1, 1])) - polynomial)
    found = []
    for low, high in pairwise([-bound, *(t for t in turns if abs(t) < bound), bound]):
        if (at_low := polynomial(low) < 0) != (polynomial(high) < 0):
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if (polynomial(middle) < 0) == at_low else (low, middle)
            found.append(high)
    return found


def _negative_on(dimension: int, piece: Term, budget: Budget) -> Iterator[Region]:
    """The parts of a piece on which it is negative: one for each fitting choice of signs of its factors."""
    number, factors = piece.polynomial.factor()
    choices = [
        [(sign ** int(power), region) for sign, region in _signs_of(dimension, factor, piece)]
        for factor, power in factors
    ]
    for choice in product(*choices):
        budget.spend()
        if number * prod(sign for sign, _ in choice) < 0:
            yield (*piece.guard, *[bound for _, region in choice for bound in region])


def _signs_of(dimension: int, factor: fmpq_mpoly, piece: Term) -> list[tuple[int, Region]]:
    """The signs 1 and -1 of an irreducible factor of a piece, each with a region on which the factor has it."""
    if factor.total_degree() == 1:
        form = _as_form(dimension, factor, piece.forms)
        return [(sign, (form.times(sign).shifted(-1),)) for sign in (1, -1)]
    axis, *others = [axis for axis, degree in enumerate(factor.degrees()) if degree > 0]
    if others:
        return [(_steady_sign(dimension, factor, piece.forms, piece.guard), ())]
    form, found = piece.forms[axis], list[tuple[int, Region]]()
    polynomial = sum((fmpq_poly([0] * int(e[axis]) + [c]) for e, c in factor.terms()), fmpq_poly())
    for sign in (1, -1):
        for low, high in _negative_ranges(-sign * polynomial):
            below = (form.shifted(-int(low)),) if low > -inf else ()
            above = (form.times(-1).shifted(int(high)),) if high < inf else ()
            found.append((sign, below + above))
    return found


def _as_form(dimension: int, line: fmpq_mpoly, forms: tuple[Form, ...]) -> Form:
    """A positive multiple of a polynomial of degree 1 in some forms."""
    scale = lcm(*[int(c.q) for c in line.coeffs()])
    pairs = [(int((c * scale).p), forms[e.index(1)] if any(e) else constant(dimension, 1)) for e, c in line.terms()]
    return combination(constant(dimension, 0), pairs)


def _steady_sign(dimension: int, polynomial: fmpq_mpoly, forms: tuple[Form, ...], region: Region) -> int:
    """The sign of a polynomial on a region, if all its coefficients have it at a corner of the region's box."""
    lifting = Lifting(dimension, (*region, *forms))
    extremes = ranges(lifting.variables, lifting.rows(region), list(map(lifting.row, forms))) or []
    images = [
        ceil(low) + x if low is not None else floor(high) - x if high is not None else x
        for x, (low, high) in zip(polynomial.context().gens(), extremes, strict=True)
    ]
    moved = polynomial.compose(*images)
    free = [axis for axis, ends in enumerate(extremes) if ends == (None, None)]
    corner = moved(*[0] * len(forms))
    if not all(c * corner > 0 and not any(e[axis] % 2 for axis in free) for e, c in moved.terms()):
        raise UnsuitedError
    return 1 if corner > 0 else -1
