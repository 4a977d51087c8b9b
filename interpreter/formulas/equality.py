"""Exact equality of formulas. A value can refute it, and only a derivation confirms it."""

from __future__ import annotations

from collections.abc import Iterator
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
    if any(formula.terms.at(point) for point in _samples(points)):
        record("a value: it is not zero")
        return False

    def by_pieces(budget: Budget) -> bool:
        if not all(vanishes_on(piece, piece.guard, formula.dimension, budget) for piece in pieces_of(formula, budget)):
            raise UnsuitedError
        return True

    by_series = Steady(
        "generating function: the pieces are many, or their period is long",
        lambda _: series_vanishes(formula.dimension, formula.fibred, points.cells()),
    )
    return race({"pieces: each is zero": priced(by_pieces, _PRICE_OF_PIECES)}, _STEPS_FOR_PIECES, by_series)


def _samples(points: LatticeSet) -> Iterator[Vector]:
    """A few points of a set, near one of them and far from it."""
    if (start := some_point(points)) is not None:
        chance = Random(0)
        near = (plus(start, [chance.getrandbits(bits) for _ in start]) for bits in (0, 2, 4, 8, 30, 60))
        yield from filter(points.contains, near)
