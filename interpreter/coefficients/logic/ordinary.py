"""Between this package and the ordinary formulas, whose coefficients are numbers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod

from ...formulas import sums
from ...formulas.formula import Domain, Formula, from_terms
from ...formulas.steps.forms import Form, coordinates
from ...formulas.steps.terms import Term, ring
from ...polyhedra.polyhedron import Polyhedron
from ...sets import operations
from ...sets.lattice_set import LatticeSet
from ..numbers.arithmetic import floor
from ..numbers.classes import ONE, ZERO, Number, ResidueClass
from ..numbers.quasi import Quasi
from ..polytopes.weights import Weight


def weighted_sum(domain: Domain, pairs: LatticeSet, weight: Weight, variables: Sequence[int]) -> Formula:
    """The sum of a polynomial over the pairs, whose coordinates are these variables. Its coefficients are numbers."""
    size = len(variables)
    polynomial = ring(size).from_dict({tuple(map(m.count, variables)): entry[0] for m, entry in weight.items()})
    within = operations.intersection([pairs, operations.product([domain.points, everything(size - domain.dimension)])])
    return sums.total(domain, pairs, from_terms(Domain(within), [Term((), coordinates(size), polynomial)]))


def everything(dimension: int) -> LatticeSet:
    """All integer points."""
    return operations.from_polyhedron(Polyhedron(dimension))


def far_out(where: ResidueClass, terms: Iterable[Term], argument: Number) -> Quasi:
    """The sum of the terms of a formula in one parameter, at a whole polynomial in t."""

    def value(form: Form, part: ResidueClass) -> Number:
        floors = [factor * floor(part, value(inner, part) / divisor) for (divisor, inner), factor in form.floors]
        return sum(floors, form.row[0] + form.row[1] * argument)

    result = Quasi()
    for guard, forms, polynomial in terms:

        def on_class(
            part: ResidueClass, guard: Sequence[Form] = guard, forms: Sequence[Form] = forms
        ) -> list[Number] | None:
            holds = all(part.proof.is_natural(value(form, part)) for form in guard)
            return [value(form, part) for form in forms] if holds else None

        for part, values in where.filled().cases(on_class):
            if values is not None:
                monomials = (
                    prod(map(pow, values, map(int, powers)), start=ONE * c) for powers, c in polynomial.terms()
                )
                result.extend([(part.progression, sum(monomials, ZERO))])
    return result
