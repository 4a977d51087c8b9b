"""A piecewise quasi-polynomial on a set of parameters, and its arithmetic."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from ..control import checkpoint
from ..errors import InputError, UnsupportedError
from ..limits import MAX_FORMULA_TERMS
from ..linear import Vector, apply
from ..polyhedra.integer_programming import integer_point
from ..series.rational.sums import fraction
from ..sets import operations
from ..sets.lattice_set import LatticeSet
from .fibres import Fibred, explicit
from .steps.forms import Form
from .steps.regions import Lifting, Region
from .steps.terms import Term, Terms, too_large


class Domain(NamedTuple):
    """A set of parameters, and inequalities that hold on it."""

    points: LatticeSet
    context: Region = ()

    @property
    def dimension(self) -> int:
        """The number of parameters."""
        return self.points.dimension


class Formula:
    """A function on a domain. It is ±infinity on the sets of `infinite`, by their sign, and a number elsewhere.

    The numbers have two descriptions, each made on first use. The explicit `terms` give values and text. The `fibred`
    terms are the sums that those came from. They are few, so they serve for further sums, for series and for proofs.
    """

    def __init__(
        self,
        domain: Domain,
        fibred: Callable[[], Iterable[Fibred]] | None = None,
        terms: Callable[[], Iterable[Term]] | None = None,
        infinite: Iterable[tuple[int, LatticeSet]] = (),
        is_whole: bool = False,
    ) -> None:
        self.domain, self.dimension = domain, domain.dimension
        self._find_fibred, self._find_terms = fibred, terms
        self._terms: Terms | None = None
        self.is_whole = is_whole  # whether it is known that the finite values are integers
        self.infinite = _by_sign(domain.points, list(infinite))

    @property
    def terms(self) -> Terms:
        """Guarded polynomials in the parameters and their floors."""
        if self._terms is None:
            self._terms = self._derived()
        return self._terms

    def _derived(self) -> Terms:
        terms = Terms(self.dimension, self.domain.context)
        if self._find_terms is not None:
            terms.extend(self._find_terms())
        else:
            for done, fibred in enumerate(self.fibred):
                checkpoint("cells", done, len(self.fibred))
                terms.extend(explicit(self.dimension, self.domain.context, fibred))
        return terms

    @cached_property
    def fibred(self) -> list[Fibred]:
        """Sums of polynomials over polytopes that move with the parameters."""
        return list(self._find_fibred()) if self._find_fibred else [Fibred(0, term) for term in self.terms]

    @cached_property
    def finite(self) -> LatticeSet:
        """The part of the domain on which the value is a number."""
        if not self.infinite:
            return self.domain.points
        return operations.difference(self.domain.points, operations.union(list(self.infinite.values())))

    def at(self, point: Vector) -> Fraction | float:
        """The value at a point of the domain."""
        for sign, points in self.infinite.items():
            if points.contains(point):
                return sign * math.inf
        return fraction(self.terms.at(point))


def _by_sign(domain: LatticeSet, parts: list[tuple[int, LatticeSet]]) -> Mapping[int, LatticeSet]:
    found = {}
    for sign in {sign for sign, _ in parts}:
        points = operations.intersection([domain, operations.union([part for s, part in parts if s == sign])])
        if not points.is_empty():
            found[sign] = points
    if len(found) == 2 and (point := some_point(operations.intersection(list(found.values())))) is not None:
        raise InputError(f"infinity minus infinity has no value{located(point)}")
    return found


def some_point(points: LatticeSet) -> Vector | None:
    """A point of a set, None if it is empty."""
    for piece in points.cover():
        if (inside := integer_point(piece.variables, piece.inequalities)) is not None:
            return apply(piece.mapping, inside)
    return None


def located(point: Vector) -> str:
    """The end of a message about a value of the parameters."""
    return f", for the parameter{'s' * (len(point) > 1)} {', '.join(map(str, point))}" if point else ""


def from_terms(domain: Domain, terms: Iterable[Term]) -> Formula:
    """The formula with these explicit terms."""
    listed = list(terms)
    is_whole = all(factor.q == 1 for term in listed for factor in term.polynomial.coeffs())
    return Formula(domain, terms=lambda: listed, is_whole=is_whole)


def combination(domain: Domain, multiples: Sequence[tuple[fmpq, Formula]]) -> Formula:
    """Σ factor · formula, on a part of all their domains."""
    infinite = []
    for factor, formula in multiples:
        for sign, points in formula.infinite.items():
            if factor:
                infinite.append((sign if factor > 0 else -sign, points))
            elif (point := some_point(operations.intersection([domain.points, points]))) is not None:
                raise InputError(f"zero times infinity has no value{located(point)}")
    return Formula(
        domain,
        lambda: (Fibred(n, term.scaled(factor)) for factor, f in multiples for n, term in f.fibred),
        lambda: (term.scaled(factor) for factor, f in multiples for term in f.terms),
        infinite,
        all(factor.q == 1 and formula.is_whole for factor, formula in multiples),
    )


def product(domain: Domain, left: Formula, right: Formula) -> Formula:
    """The product, on a part of both domains."""
    for first, second in ((left, right), (right, left)):
        for points in first.infinite.values():
            if (point := some_point(operations.intersection([domain.points, points, second.finite]))) is not None:
                raise UnsupportedError(
                    f"only a number can multiply a formula that is infinite, as this one is{located(point)}",
                    "leave those parameters out of the domain",
                )
    pairs = [(a, b) for a in left.infinite.items() for b in right.infinite.items()]

    def fibred() -> list[Fibred]:
        if len(left.fibred) * len(right.fibred) > MAX_FORMULA_TERMS:
            raise too_large()
        return [first.times(second, domain.dimension) for first in left.fibred for second in right.fibred]

    return Formula(
        domain,
        fibred,
        lambda: Terms(domain.dimension, domain.context, left.terms).times(right.terms),
        [(sign * other, operations.intersection([points, more])) for (sign, points), (other, more) in pairs],
        left.is_whole and right.is_whole,
    )


def composition(domain: Domain, formula: Formula, arguments: Sequence[Form]) -> Formula:
    """p -> formula(arguments(p)), where the arguments take the domain into that of the formula."""
    dimension, lifting = domain.dimension, Lifting(domain.dimension, arguments)
    mapping = tuple(map(lifting.row, arguments))
    floors = [(lifting.row(form)[: dimension + 1 + k], divisor) for k, (divisor, form) in enumerate(lifting.floors)]
    return Formula(
        domain,
        lambda: (fibred.substituted(arguments, dimension) for fibred in formula.fibred),
        lambda: formula.terms.substituted(arguments, dimension),
        [(sign, operations.preimage(points, dimension, mapping, floors)) for sign, points in formula.infinite.items()],
        formula.is_whole,
    )
