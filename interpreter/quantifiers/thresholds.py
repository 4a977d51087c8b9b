"""Where a formula is positive, or 0, as linear regions; and its least value. Both are found piece by piece."""

from __future__ import annotations

from fractions import Fraction

from ..control import record
from ..formulas.formula import Formula
from ..formulas.steps.regions import Region
from ..formulas.steps.terms import Term
from ..series.rational.sums import fraction
from .bisection import Bisection, Relation
from .cases import exact_parts, parts_of
from .description import Disjoint


class Threshold(Disjoint):
    """The points of the domain at which `formula relation 0`, but for those of the `curved` pieces.

    These are terms with a guard, whose polynomials are still to be compared with 0.
    """

    def __init__(self, formula: Formula, relation: Relation) -> None:
        super().__init__(formula.dimension, found := list[Region]())
        self.curved: list[Term] = []
        for region, value in parts_of(formula):
            if isinstance(value, float):
                found += [region] * (value > 0 and relation != "==")
            elif (regions := Bisection(self.dimension, value, relation).regions(region)) is None:
                self.curved.append(value._replace(guard=region))
            else:
                found += regions
        record("pieces: the formula is compared on each of its pieces", regions=len(found), curves=len(self.curved))


def minimum(formula: Formula) -> Fraction | None:
    """The least value on the domain. None if it is not found so, as where the domain is empty or the values fall."""
    best = None
    for region, value in sorted(exact_parts(formula), key=lambda part: _degree(part[1])):
        if isinstance(value, float):
            if value < 0:
                return None
        else:
            is_found, best = Bisection(formula.dimension, value, ">=").least(region, best)
            if not is_found:
                return None
    return None if best is None else fraction(best)


def _degree(value: Term | float) -> int:
    return 0 if isinstance(value, float) else int(value.polynomial.total_degree())
