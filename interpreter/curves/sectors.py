"""The plane, cut into vertical strips in which no two curves of a condition cross and none turns back.

Over a strip each curve is a few smooth branches, in a fixed order from below. The condition has one truth value on each
branch and one in each sector between two, so a single column tells them all.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ..control import poll
from .conditions import Condition, Junction, Sign, atoms, holds, substituted
from .intervals import hull
from .polynomials import Polynomial, by_powers, degree, fixing, replaced, terms, univariate
from .roots import Run, member, real_roots, separators, solutions, strips


class Branch(NamedTuple):
    """A real root in y of an irreducible curve, which is positive just below it. `rank` counts that curve's roots."""

    curve: Polynomial
    rank: int
    holds_below: bool
    holds_on: bool
    holds_above: bool


def solved_on_a_line(condition: Condition) -> list[Run]:
    """The integers that meet signs of polynomials in one variable."""
    polynomials = [univariate(atom.polynomial, 0) for atom in atoms(condition) if isinstance(atom, Sign)]
    return solutions(polynomials, lambda x: holds(condition, (x,)))


def column(condition: Condition, x: int) -> list[Run]:
    """The y for which a point of one column meets a condition."""
    return solved_on_a_line(substituted(condition, fixing(2, {0: x}), 1))


def derivatives(curve: Polynomial) -> list[Polynomial]:
    """The derivatives in y, from the first to the last that is not 0. Their signs tell the branches apart (Thom)."""
    found = [curve.derivative(1)]
    while degree(found[-1], 1) > 0:
        found.append(found[-1].derivative(1))
    return found


def meetings(curve: Polynomial, other: Polynomial) -> fmpq_poly:
    """A polynomial in x that vanishes wherever two curves meet."""
    poll()
    return univariate(curve.resultant(other, 1), 0)


class Sectors:
    """The curves of a condition that compares polynomials in two variables with 0."""

    def __init__(self, condition: Condition) -> None:
        self._condition = condition
        self._factors = {atom: atom.polynomial.factor() for atom in atoms(condition) if isinstance(atom, Sign)}
        factors = {terms(factor): factor for _, own in self._factors.values() for factor, _ in own}
        self.curves = [factor for factor in factors.values() if degree(factor, 1) > 0]
        self._critical = [univariate(by_powers(factor, 1)[-1], 0) for factor in factors.values()]
        self._critical += [meetings(curve, slope) for curve in self.curves for slope in derivatives(curve)[:-1]]
        self._critical += [meetings(*pair) for pair in combinations(self.curves, 2)]

    def strips(self, within: Run = (None, None)) -> Iterator[Run]:
        """The strips. One of a single column may hold a crossing, and has no branches."""
        return strips(self._critical, within)

    def branches(self, x: int) -> tuple[list[Branch], bool]:
        """The branches of the strip around a column, from below, and whether the condition holds under them all."""
        cuts = [univariate(replaced(curve, 0, x), 1) for curve in self.curves]
        levels = separators(real_roots(cuts))
        truths = [holds(self._condition, (x, y)) for y in levels]
        found, ranks = [], [0] * len(cuts)
        for k, (below, above) in enumerate(zip(levels, levels[1:], strict=False)):
            own = next(i for i, cut in enumerate(cuts) if cut(below) * cut(above) < 0)
            curve, is_met = self.curves[own], self._holds_on(self._condition, self.curves[own], (x, below))
            found.append(
                Branch(curve if cuts[own](below) > 0 else -curve, ranks[own], truths[k], is_met, truths[k + 1])
            )
            ranks[own] += 1
        return found, truths[0]

    def _holds_on(self, condition: Condition, curve: Polynomial, beside: tuple[int, fmpq]) -> bool:
        if isinstance(condition, Junction):
            return (all if condition.is_all else any)(self._holds_on(part, curve, beside) for part in condition.parts)
        if isinstance(condition, Sign) and any(factor == curve for factor, _ in self._factors[condition][1]):
            return condition.relation != "!="
        return holds(condition, beside)


def extent(condition: Condition) -> Run | None:
    """Bounds on x for the points of the plane that meet a condition; None if there is none."""
    sectors, found = Sectors(condition), []
    for first, last in sectors.strips():
        if first is not None and first == last:
            is_met = bool(column(condition, first))
        else:
            branches, is_met = sectors.branches(member((first, last)))
            is_met = is_met or any(branch.holds_on or branch.holds_above for branch in branches)
        found += [(first, last)] * is_met
    return hull(found) if found else None
