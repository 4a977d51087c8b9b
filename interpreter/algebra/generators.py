"""The minimal generators of a semigroup: its non-zero elements that are no sum of two such."""

from __future__ import annotations

from bisect import bisect_right
from functools import partial

from ..control import MILLISECOND, checkpoint, settings
from ..linear import Vector
from ..polyhedra.linear_programming import lie_on_one_side
from ..race import Steady, counted, race
from ..sets import operations, order
from ..sets.lattice_set import LatticeSet
from ..sets.leaves import Points
from ..sets.semigroups import Semigroup
from .sums_of_generators import by_search

_SMALL_MULTIPLICITY = 10**4
_FIRST_BUDGET, _GRACE = 10 * MILLISECOND, 40 * MILLISECOND
_SHARE = 6  # the steps of the search for each step of the integer programs in their last round


def minimal_generators(source: LatticeSet) -> LatticeSet:
    """For a set that holds 0 and is closed under addition. There are none if a sum of non-zero elements is 0."""
    if isinstance(source, Semigroup):
        return _among_generators(source)
    nonzero = operations.difference(source, Points(source.dimension, [(0,) * source.dimension]))
    if source.dimension == 1 and order.least_value(source.cover(), (0, 1)) == 0:
        least = order.least_value(nonzero.cover(), (0, 1))
        if least is not None and least <= _SMALL_MULTIPLICITY:
            apery = operations.difference(source, operations.image(source, ((least, 1),)))
            return _among_generators(Semigroup(1, [(least,), *order.first_points(apery, None)]))
    return operations.difference(nonzero, operations.sumset(nonzero, nonzero))


def _among_generators(source: Semigroup) -> Points:
    given, numbers = source.generators, source.numbers
    if not lie_on_one_side(source.dimension, given):
        return Points(source.dimension, ())
    if numbers or not given or settings().method != "auto":
        return Points(source.dimension, _by_membership(source))
    search = Steady(
        "search: the sums are short", counted(partial(by_search, given), _GRACE), head_start=0, share=_SHARE
    )
    programs = {"integer programs: the sums are long": counted(partial(_by_membership, source), 0)}
    return Points(source.dimension, race(programs, _FIRST_BUDGET, search))


def _by_membership(source: Semigroup) -> list[Vector]:
    given, numbers = source.generators, source.numbers
    kept: list[Vector] = []
    for generator in given:
        checkpoint("minimal generators", len(kept))
        if source.table is not None:
            halves = kept[: bisect_right(kept, (generator[0] // 2,))]  # a sum has a term of at most half its size
            is_sum = any(source.table.holds(generator[0] - lesser) for (lesser,) in halves)
        else:
            others = kept if numbers else [other for other in given if other != generator]
            is_sum = bool(others) and Semigroup(source.dimension, others).contains(generator)
        if not is_sum:
            kept.append(generator)
    return kept
