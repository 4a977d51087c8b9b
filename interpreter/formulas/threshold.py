"""From which value on a formula in one parameter is its constituents."""

from __future__ import annotations

from math import inf

from ..polyhedra.polyhedron import Polyhedron
from ..series.rational.sums import ONE
from ..sets import operations, order
from ..sets.lattice_set import LatticeSet
from .equality import vanishes
from .formula import Domain, Formula, combination
from .steps.forms import Form, cycle_of, relaxed

_MOST_SCANNED = 100_000  # points times terms
_MORE_IF_LONG = 100  # with a long period, each step of the bisection takes seconds


def threshold(formula: Formula, eventual: Formula) -> int | float:
    """The least point of the domain from which on two formulas agree, as they do in the end; or minus infinity.

    They are compared point by point, downwards from the last change of a guard. If that takes long, their difference
    is shown to vanish on half-lines whose ends are found by bisection.
    """
    points = formula.domain.points
    difference = combination(Domain(formula.finite, formula.domain.context), [(ONE, formula), (-ONE, eventual)])

    def agree_from(start: int | None) -> bool:
        ahead = points if start is None else _from(points, start)
        if any(not operations.intersection([ahead, part]).is_empty() for part in formula.infinite.values()):
            return False
        context = formula.domain.context + (() if start is None else (Form((-start, 1)),))
        return vanishes(combination(Domain(ahead, context), [(ONE, difference)]))

    lines = [relaxed(form) for guard in difference.terms.bodies for form in guard]
    ends = [
        int(((side - offset) / slope).ceil()) for (offset, slope), error in lines if slope for side in (error, -error)
    ]
    high, step = max(ends, default=0) + 1, 1
    while not agree_from(high):
        high, step = high + step, 2 * step
    least = order.minimum(points, (0, 1))
    is_long = cycle_of(form for term in difference.terms for form in term.forms) > _MOST_SCANNED
    scanned = _MOST_SCANNED * (_MORE_IF_LONG if is_long else 1) // (len(difference.terms) + 5)
    for t in range(high - 1, high - 1 - scanned, -1) if ends else ():
        if least is not None and t < least:
            return least
        if (
            (formula.infinite or difference.terms.at((t,)))
            and points.contains((t,))
            and formula.at((t,)) != eventual.at((t,))
        ):
            return order.nth(_from(points, t + 1), 1)[0]
    if agree_from(None):
        return -inf if least is None else least
    step = 1
    while agree_from(low := high - step):
        high, step = low, 2 * step
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if agree_from(middle) else (middle, high)
    return order.nth(_from(points, high), 1)[0]


def _from(points: LatticeSet, start: int) -> LatticeSet:
    return operations.intersection([points, operations.from_polyhedron(Polyhedron(1, ((-start, 1),)))])
