"""The pieces of a quotient of two formulas, each in lowest terms, and its cases."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import lcm
from typing import NamedTuple

from ...control import Budget
from ...race import UnsuitedError
from ..formula import Formula
from ..signs import in_common_forms, zeros_on
from ..steps.regions import Region, has_lattice_point
from ..steps.terms import Term
from .atlas import Atlas, lean
from .chambers import as_piece, common_chambers
from .merging import difference, grouped, value_at
from .vanishing import vanishes_on


class Quotient(NamedTuple):
    """Two polynomials of the same forms without a common factor, the second with the leading coefficient 1."""

    above: Term
    below: Term

    def whole(self) -> tuple[Term, Term]:
        """The same quotient with coprime whole coefficients."""
        coefficients = [*self.above.polynomial.coeffs(), *self.below.polynomial.coeffs()]
        scale = lcm(*[int(c.q) for c in coefficients])
        return self.above.scaled(scale), self.below.scaled(scale)


def quotient_pieces(
    above: Formula, below: Formula, budget: Budget, classes: Sequence[Region] = ((),)
) -> list[tuple[Region, Quotient]]:
    """Disjoint regions that cover the points at which the quotient is defined. They are also cut into given classes."""
    dimension, found = above.dimension, []
    for chamber, terms in common_chambers([above, below], budget):
        for region in [lean(chamber + each) for each in classes if has_lattice_point(dimension, chamber + each)]:
            top, bottom = in_common_forms(*[as_piece(dimension, region, part, budget) for part in terms])
            if not vanishes_on(bottom, region, dimension, budget):
                common = top.polynomial.gcd(bottom.polynomial)
                common *= (bottom.polynomial / common).leading_coefficient()
                found.append((region, Quotient(*[Term((), top.forms, t.polynomial / common) for t in (top, bottom)])))
    return found


def quotient_cases(
    dimension: int, pieces: Sequence[tuple[Region, Quotient]], budget: Budget
) -> list[tuple[list[Region], Quotient]]:
    """Cases that agree with the pieces. A piece takes the quotient of another only if that is nowhere 0/0 on it."""
    atlas = Atlas(dimension, budget)
    regions, quotients = zip(*pieces, strict=True)

    def agrees(k: int, j: int) -> bool:
        cross = difference(quotients[k].above.times(quotients[j].below), quotients[j].above.times(quotients[k].below))
        if not value_at(cross, atlas.point(regions[j])) and vanishes_on(cross, regions[j], dimension, budget):
            with suppress(UnsuitedError):
                return not zeros_on(dimension, quotients[k].below, regions[j])
        return False

    keys = [tuple([(term.lean().forms, str(term.lean().polynomial)) for term in pair]) for pair in quotients]
    sizes = [len(top.polynomial) * len(bottom.polynomial) for top, bottom in quotients]
    return [(condition, quotients[k]) for condition, k in grouped(atlas, regions, keys, sizes, agrees)]
