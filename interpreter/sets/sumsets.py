"""A + B: in general a projection of A * B, but semigroups, short lists and small sets of integers have better ways."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from math import prod
from weakref import WeakKeyDictionary

from ..cells.cell import Cell
from ..cells.convolution import box_of_sums, sum_in_a_box, sum_of_integers
from ..cells.normal_form import CellSum
from ..control import Budget, BudgetSpentError, checkpoint, record, settings
from ..limits import MAX_LIST_LENGTH
from ..linear import Matrix, Vector, plus, shift_map, unit
from ..polyhedra.linear_programming import lie_on_one_side
from .combinations import Intersection, Product, Union
from .gap_sums import sum_of_gaps
from .lattice_set import LatticeSet
from .leaves import Points
from .mappings import Embedding, Projection
from .numerical import semigroup_of_gaps
from .semigroups import Semigroup

_MOST_SHIFTS = 1000
_ENTRIES_PER_PAIR = 200  # of two plain cells; each hidden variable makes their sum 8 times as costly
_MOST_ENTRIES = 4 * 10**6

Ideal = tuple[Semigroup, Matrix]
"""S and F, standing for F + S. Then (F + S) + (F' + S) = (F + F') + S."""

_united: WeakKeyDictionary[Union, Ideal | None] = WeakKeyDictionary()  # nested unions share their members


def sumset(left: LatticeSet, right: LatticeSet) -> LatticeSet:
    """All sums of a point of each."""
    if isinstance(left, Semigroup) and isinstance(right, Semigroup):
        return Semigroup(left.dimension, (*left.generators, *right.generators))
    if (
        isinstance(left, Points)
        and isinstance(right, Points)
        and len(left.members) * len(right.members) <= MAX_LIST_LENGTH
    ):
        return Points(left.dimension, _sums(left, right))
    if (first := _ideal(left)) and (second := _ideal(right)) and first[0] is second[0]:
        starts = sorted({plus(p, q) for p, q in product(first[1], second[1])})
        if len(starts) <= _MOST_SHIFTS:
            return _shifts(first[0], tuple(starts))
    if (lower := semigroup_of_gaps(left)) and (upper := semigroup_of_gaps(right)):
        with suppress(BudgetSpentError):
            return sum_of_gaps(lower, upper)
    for listed, other in ((left, right), (right, left)):
        if isinstance(listed, Points) and 0 < len(listed.members) <= _MOST_SHIFTS and not other.is_plain:
            return _shifts(other, tuple(listed.members))  # project once, and shift the cells
    return Sumset(left, right)


def beyond_ideal(kept: LatticeSet, removed: LatticeSet) -> LatticeSet:
    """A subset of the first set that holds all of it outside the second.

    It is F, if the first is F + S and the second takes in F + g for each generator g, as in the definition of the
    minimal generators.
    """
    if isinstance(removed, Union) and (first := _ideal(kept)) and (second := _ideal(removed)) and first[0] is second[0]:
        steps = set(second[1])
        if all(plus(start, generator) in steps for start in first[1] for generator in first[0].generators):
            return Points(kept.dimension, first[1])
    return kept


def _sums(left: Points, right: Points) -> Iterator[Vector]:
    for point in left.members:
        checkpoint()
        yield from [plus(point, other) for other in right.members]


def _shifts(source: LatticeSet, starts: Matrix) -> LatticeSet:
    return Union([Embedding(source, shift_map(start)) for start in starts])


def _ideal(source: LatticeSet) -> Ideal | None:
    """S and F, if the set is seen to be F + S for a semigroup S and a short list F."""
    origin = (0,) * source.dimension
    if isinstance(source, Semigroup):
        return source, (origin,)
    if isinstance(source, Embedding):
        shift = tuple(row[0] for row in source.mapping)
        inner = _ideal(source.source) if source.mapping == shift_map(shift) else None
        return inner and (inner[0], tuple(plus(start, shift) for start in inner[1]))
    if isinstance(source, Union):
        if source not in _united:
            _united[source] = _union_of_ideals(source.members())
        return _united[source]
    if isinstance(source, Intersection):
        match source.parts():
            case [Semigroup() as base], [Points() as zero] if zero.members == [origin] and _is_pointed(base):
                return base, base.generators
    return None


def _union_of_ideals(members: list[LatticeSet]) -> Ideal | None:
    bases: set[Semigroup] = set()
    starts: set[Vector] = set()
    for member in members:
        checkpoint()
        if (part := _ideal(member)) is None:
            return None
        bases.add(part[0])
        starts.update(part[1])
        if len(bases) > 1 or len(starts) > _MOST_SHIFTS:
            return None
    return bases.pop(), tuple(sorted(starts))


def _is_pointed(source: Semigroup) -> bool:
    return bool(source.generators) and lie_on_one_side(source.dimension, source.generators)


class Sumset(Projection):
    """The image of the product under addition."""

    def __init__(self, left: LatticeSet, right: LatticeSet) -> None:
        dimension = left.dimension
        super().__init__(Product([left, right]), tuple((0, *unit(dimension, i) * 2) for i in range(dimension)))
        self._operands = left, right

    def _find_cover(self) -> list[Cell]:
        if settings().method == "auto":
            with suppress(BudgetSpentError):
                self.known_cells = self._by_convolution()
                record("convolution: the sets lie in short windows, or repeat beyond them")
                return list(self.known_cells)
        return super()._find_cover()

    def _find_cells(self) -> CellSum:
        self.cover()
        return super()._find_cells() if self.known_cells is None else self.known_cells

    def _by_convolution(self) -> CellSum:
        """Raises BudgetSpentError unless it costs less than projecting the pairs of pieces."""
        dimension, (left, right) = self.dimension, self._operands
        hidden = [[max(0, piece.variables - dimension) for piece in operand.cover()] for operand in self._operands]
        pairs = prod(sum(8**variables for variables in operand) for operand in hidden)
        budget = Budget(min(_ENTRIES_PER_PAIR * pairs, _MOST_ENTRIES))
        if dimension == 1 and pairs > 8:
            return sum_of_integers(left.cells(), right.cells(), budget)
        if dimension > 1 and pairs > 8 and any(map(any, hidden)):
            return sum_in_a_box(box_of_sums(left.cover(), right.cover(), budget), left.cells(), right.cells(), budget)
        raise BudgetSpentError
