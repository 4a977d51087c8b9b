"""How long the text of a formula will be, judged from its chambers before their floors are simplified.

A wrong guess costs no value: it only lets a formula print as its start, which an export would give whole.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq_mpoly

from ...linear import negated, primitive
from ..pieces.chambers import Chamber
from ..steps.forms import floors_in, relaxed
from ..steps.terms import Term, ring

_PER_MONOMIAL, _PER_INEQUALITY = 7, 8  # characters
_PER_DIRECTION = 25  # for each degree, what the floors along one direction add


def is_too_long(dimension: int, chambers: Sequence[Chamber], longest: int) -> bool:
    """Whether the cases will surely take more characters. Chambers with the same leading terms count as one case."""
    if len(chambers) < 3 or not any(form.floors for _, terms in chambers for term in terms for form in term.forms):
        return False
    space, length, seen = ring(dimension), 0, set[str]()
    axes, means = (space.constant(1), *space.gens()), dict[int, fmpq_mpoly]()

    def mean(term: Term) -> fmpq_mpoly:
        if id(term.polynomial) not in means:
            lines = [
                sum((c * x for c, x in zip(relaxed(f)[0], axes, strict=True) if c), space.constant(0))
                for f in term.forms
            ]
            means[id(term.polynomial)] = term.polynomial.compose(*lines, ctx=space)
        return means[id(term.polynomial)]

    for region, terms in chambers:
        total = sum(map(mean, terms), space.constant(0))
        degree = total.total_degree()
        leading = str([term for term in total.terms() if sum(term[0]) == degree])
        if degree > 0 and leading not in seen:
            seen.add(leading)
            rows = {primitive(floor.numerator.row[1:]) for floor in floors_in(f for term in terms for f in term.forms)}
            directions = {max(row, negated(row)) for row in rows}
            monomials = min(len(total), sum(len(term.polynomial) * len(term.forms) for term in terms))
            length += (
                _PER_MONOMIAL * monomials + _PER_INEQUALITY * len(region) + _PER_DIRECTION * degree * len(directions)
            )
            if length > longest:
                return True
    return False
