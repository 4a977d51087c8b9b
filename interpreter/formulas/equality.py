"""Exact equality of formulas. A value can refute it, and only a derivation confirms it."""

from __future__ import annotations

from collections.abc import Iterator
from math import lcm
from random import Random

from ..control import MICROSECOND, MILLISECOND, Budget, record
from ..linear import Vector, plus
from ..race import Steady, UnsuitedError, priced, race
from ..series.rational.sums import ONE
from ..sets.lattice_set import LatticeSet
from ..sets.queries import are_equal
from .formula import Domain, Formula, combination, some_point
from .generating import series_vanishes
from .pieces.chambers import pieces_of
from .pieces.vanishing import vanishes_on
from .stretches import stretches_of

_STEPS_FOR_PIECES = 90 * MILLISECOND
_PRICE_OF_PIECES = 150 * MICROSECOND  # of each unit that their search spends


def are_same_function(left: Formula, right: Formula) -> bool:
    """Whether two formulas have the same domain, and the same value at each of its points."""
    if left.dimension != right.dimension or left.infinite.keys() != right.infinite.keys():
        return False
    pairs = [(left.domain.points, right.domain.points), *((left.infinite[s], right.infinite[s]) for s in left.infinite)]
    if not all(are_equal(*pair) for pair in pairs):
        return False
    finite = Domain(left.finite, (*left.domain.context, *right.domain.context))
    return vanishes(combination(finite, [(ONE, left), (-ONE, right)]))


def vanishes(formula: Formula) -> bool:
    """Whether a formula that is never infinite is 0 on its whole domain."""
    points = formula.domain.points
    if not formula.terms:
        record("equal terms: they cancel")
        return True
    if any(formula.terms.at(point) for point in samples(points)):
        record("a value: it is not zero")
        return False

    def by_stretches(budget: Budget) -> bool:
        if formula.dimension != 1:
            raise UnsuitedError
        for stretch in stretches_of(formula, budget):
            # A polynomial of degree d that vanishes at d + 1 points of a residue class is 0 on it.
            enough = lcm(stretch.waves.period, stretch.inside.period) * (stretch.waves.degree + 1)
            for _, t in zip(range(enough), stretch.points(), strict=False):
                budget.spend(t % 8 == 0)
                if stretch.at(t):
                    if points.contains((t,)):
                        return False
                    raise UnsuitedError
        return True

    def by_pieces(budget: Budget) -> bool:
        if not all(vanishes_on(piece, piece.guard, formula.dimension, budget) for piece in pieces_of(formula, budget)):
            raise UnsuitedError
        return True

    by_series = Steady(
        "generating function: the pieces are many, or their period is long",
        lambda _: series_vanishes(formula.dimension, formula.fibred, points.cells()),
    )
    methods = {"pieces: each residue class is zero": by_stretches, "pieces: each is zero": by_pieces}
    return race({name: priced(run, _PRICE_OF_PIECES) for name, run in methods.items()}, _STEPS_FOR_PIECES, by_series)


def samples(points: LatticeSet) -> Iterator[Vector]:
    """A few points of a set, near one of them and far from it."""
    if (start := some_point(points)) is not None:
        chance = Random(0)
        near = (plus(start, [chance.getrandbits(bits) for _ in start]) for bits in (0, 2, 4, 8, 30, 60))
        yield from filter(points.contains, near)
