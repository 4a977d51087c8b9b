"""Large constants as further parameters. Then floor(1000/t) stays as it is, and raises no threshold."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from .. import expressions as ex
from ..expressions import Term

_LARGEST_SMALL = 8


def with_named_constants(term: Term, parameters: int) -> tuple[Term, list[int]]:
    """The term with the next parameters for the large constants of its comparisons, and their values, all positive."""
    found = {
        abs(c)
        for part in ex.walk(term)
        if isinstance(part, ex.Sign)
        for c, atoms in ex.monomials_of(part.term)
        if not atoms
    }
    values = sorted(int(c) for c in found if c > _LARGEST_SMALL and c.denominator == 1)
    term = ex.substituted(term, {p: ex.Variable(p) for p in range(parameters + len(values))})  # renames what is bound

    def named(factor: Fraction, atoms: tuple[Term, ...]) -> tuple[Fraction, tuple[Term, ...]]:
        if atoms or abs(factor) not in values:
            return factor, atoms
        return factor / abs(factor), (ex.Variable(parameters + values.index(int(abs(factor)))),)

    def changed(part: Any) -> Any:
        part = ex.rebuilt(part, changed)
        if isinstance(part, ex.Sign):
            return ex.Sign(ex.Polynomial(tuple([named(*pair) for pair in ex.monomials_of(part.term)])), part.relation)
        return part

    return changed(term), values
