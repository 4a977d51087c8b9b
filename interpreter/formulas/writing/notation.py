"""A whole formula in some notation: its infinite parts, its cases and its domain."""

from __future__ import annotations

from ...sets.lattice_set import LatticeSet
from ..formula import Formula
from ..steps.regions import Region
from ..steps.terms import Terms
from . import layout
from .expressions import Branch
from .spelling import Spelling


class Notation(Spelling):
    """Writes a formula as an expression of the language."""

    INFINITY = "infinity"

    def formula(self, formula: Formula, cases: list[Branch]) -> str:
        """The values on the domain, given the finite ones."""
        branches = [
            (self.membership(points, formula.domain.context), "-" * (sign < 0) + self.INFINITY)
            for sign, points in sorted(formula.infinite.items(), reverse=True)
        ]
        branches += [(self.union(regions), self.value(value)) for regions, value in cases]
        last = [condition for condition, _ in branches].index(self.TRUE)
        return self.choice(branches[:last], branches[last][1]) if last else branches[0][1]

    def membership(self, points: LatticeSet, context: Region = ()) -> str:
        """That the parameters lie in a set, if the context holds."""
        found = layout.membership(points, context)
        if isinstance(found, Terms):
            return self.comparison(self.added(layout.summands(found)), self.EQUAL, self.value_of_one())
        return self.union(found)

    def value_of_one(self) -> str:
        return "1"
