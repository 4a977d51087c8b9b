"""In one parameter, short stretches as runs of linear functions.

Below the conductor of a semigroup, say, a count follows no pattern, and its floors are longer than its values.
"""

from __future__ import annotations

from math import ceil, floor

from flint import fmpq

from ...control import Budget
from ...polyhedra.linear_programming import ranges
from ..steps.forms import Form, coordinates
from ..steps.regions import Lifting, Region
from ..steps.terms import Term, Terms, ring
from .chambers import Chamber, as_piece

_MOST_POINTS = 400
_LEAST_SLOPING = 3  # a line through fewer points says less than their values


def with_runs(chambers: list[Chamber], budget: Budget) -> list[Term] | None:
    """Pieces in which the short chambers are cut into runs; None if none of those has a floor."""
    values: dict[int, fmpq] = {}
    long, has_floors = [], False
    for region, terms in chambers:
        points = _points(region)
        if points is None or len(values) + len(points) > _MOST_POINTS:
            long.append((region, terms))
            continue
        budget.spend(len(points) * len(terms) // 20)
        has_floors |= any(form.floors for term in terms for form in (*region, *term.forms))
        total = Terms(1, (), terms)
        values.update({n: total.at((n,)) for n in points})
    return [*_runs(values), *(as_piece(1, *chamber, budget) for chamber in long)] if has_floors else None


def _points(region: Region) -> list[int] | None:
    lifting = Lifting(1, region)
    ((low, high),) = ranges(lifting.variables, lifting.rows(region), [lifting.row(*coordinates(1))]) or [(None, None)]
    if low is None or high is None or high - low > _MOST_POINTS:
        return None
    return [n for n in range(ceil(low), floor(high) + 1) if all(form.at((1, n)) >= 0 for form in region)]


def _runs(values: dict[int, fmpq]) -> list[Term]:
    runs, (n,), end = [], ring(1).gens(), None
    for start in sorted(values):
        if end is None or start > end:
            end, slope = start, values.get(start + 1, values[start]) - values[start]
            while values.get(end + 1) == values[end] + slope:
                end += 1
            if slope and end - start + 1 < _LEAST_SLOPING:
                end, slope = start, fmpq(0)
            runs.append(Term((Form((-start, 1)), Form((end, -1))), coordinates(1), values[start] + slope * (n - start)))
    return runs
