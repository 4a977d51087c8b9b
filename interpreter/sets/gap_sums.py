"""The sums of a gap of one numerical semigroup and a gap of another, or of the same.

As a projection this has fibres of dimension 5 and more. But above both Frobenius numbers no term of a sum can be
negative, so there the gaps may be replaced by all of Z \\ S, which is PF - S for the pseudo-Frobenius numbers PF. Up to
the greater Frobenius number nearly every number is a sum, and integer programs find the few that are not.
"""

from __future__ import annotations

from ..cells.cell import Cell
from ..cells.geometry import restricted
from ..cells.joins import product
from ..cells.normal_form import normalised, within
from ..cells.tables import run_cell
from ..control import Budget, BudgetSpentError, record
from ..linear import plus
from .combinations import Complement, Intersection, Union
from .lattice_set import LatticeSet
from .leaves import Pieces, Points
from .mappings import Embedding
from .numerical import recognised
from .order import first_points, least_value
from .semigroups import Semigroup

_MOST_PROGRAMS = 2_000
_MOST_SHIFTS = 1_000


def sum_of_gaps(first: Semigroup, second: Semigroup) -> LatticeSet:
    """For semigroups without a common factor that have gaps. Raises BudgetSpentError if they are of extreme shape."""
    other_tops, tops = _pseudo_frobenius(first), _pseudo_frobenius(second)
    if other_tops[-1] > tops[-1]:
        return sum_of_gaps(second, first)
    if len(starts := {a + b for a in other_tops for b in tops}) > _MOST_SHIFTS:
        raise BudgetSpentError
    top = max(starts)  # the sums are counted down from here, so that the shifts are those of a semigroup
    holes = Points(1, [(top - hole,) for hole in _holes(first, second, tops[-1])])
    record("gaps: their sums are an interval with few holes, and then shifts of a semigroup")
    both = Semigroup(1, (*first.generators, *second.generators))
    shifts = [Embedding(both, ((top - start, 1),)) for start in sorted(starts)]
    with_holes = Union([*shifts, _interval(top - tops[-1], top)])
    return Embedding(recognised(Intersection([_interval(0, top - 2), with_holes, Complement(holes)])), ((top, -1),))


def _interval(low: int, high: int) -> LatticeSet:
    return Pieces(1, [run_cell(1, 0, low, high)], disjoint=True)


def _pseudo_frobenius(source: Semigroup) -> list[int]:
    if source.apery is None:
        raise BudgetSpentError
    return sorted(top - source.apery.modulus for top in source.apery.maximal())


def _holes(other: Semigroup, source: Semigroup, frobenius: int) -> list[int]:
    """The numbers from 2 to the Frobenius number f of a semigroup that are no sum of its gap and one of another.

    With m its least generator, all positive f - k·m are gaps. So n = f + r - k·m is a sum if r is a gap of the other
    with r < n; and the n <= m are 1 + (n - 1). Only the classes of the other's elements r < m are left.
    """
    modulus, budget = source.numbers[0], Budget(_MOST_PROGRAMS)
    classes = first_points(Intersection([other, _interval(0, modulus - 1)]), _MOST_PROGRAMS + 1)
    budget.spend(len(classes))
    pairs = [product([a, b]) for a in _gap_pieces(other) for b in _gap_pieces(source)]
    holes = []
    for (residue,) in classes:
        number = frobenius - -residue % modulus
        while number > modulus:
            budget.spend(len(pairs))
            if (term := _least_first_term(pairs, number)) is None:
                holes.append(number)
                number -= modulus
            else:
                number = term + (number - term) % modulus - modulus
    return holes


def _gap_pieces(source: Semigroup) -> list[Cell]:
    return [part for piece in source.cocover() if (part := within(piece, [(-1, 1)])) is not None]


def _least_first_term(pairs: list[Cell], total: int) -> int | None:
    parts = (restricted(pair, [plus(plus(*pair.mapping), (-total,) + (0,) * pair.variables)]) for pair in pairs)
    return least_value([piece for piece in map(normalised, parts) if piece is not None], (0, 1, 0))
