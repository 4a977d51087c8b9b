"""From which value on a formula in one parameter is its constituents."""

from __future__ import annotations

from math import inf

from ..polyhedra.polyhedron import Polyhedron
from ..series.rational.sums import ONE
from ..sets import operations, order
from ..sets.lattice_set import LatticeSet
from .equality import vanishes
from .formula import Domain, Formula, combination
from .steps.forms import relaxed


def threshold(formula: Formula, eventual: Formula) -> int | float:
    """The least point of the domain from which on two formulas agree, as they do in the end; or minus infinity.

    Their difference is shown to vanish on half-lines whose ends are found by bisection.
    """
    points = formula.domain.points
    difference = combination(Domain(formula.finite, formula.domain.context), [(ONE, formula), (-ONE, eventual)])

    def agree_from(start: int | None) -> bool:
        ahead = points if start is None else _from(points, start)
        if any(not operations.intersection([ahead, part]).is_empty() for part in formula.infinite.values()):
            return False
        return vanishes(combination(formula.domain._replace(points=ahead), [(ONE, difference)]))

    if agree_from(None):
        least = order.minimum(points, (0, 1))
        return -inf if least is None else least
    lines = [relaxed(form) for guard in difference.terms.bodies for form in guard]
    high = max((int(((error - offset) / slope).ceil()) for (offset, slope), error in lines if slope), default=0)
    step = 1
    while not agree_from(high):
        high, step = high + step, 2 * step
    step = 1
    while agree_from(low := high - step):
        high, step = low, 2 * step
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if agree_from(middle) else (middle, high)
    return order.nth(_from(points, high), 1)[0]


def _from(points: LatticeSet, start: int) -> LatticeSet:
    return operations.intersection([points, operations.from_polyhedron(Polyhedron(1, ((-start, 1),)))])
