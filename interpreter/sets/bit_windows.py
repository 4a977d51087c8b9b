"""Boolean combinations of projections in Z as the bits of one number, where a window of moderate width shows it all.

Three semigroups with four generators each meet in polytopes of dimension 10. But each is a box of exponents under a
linear form, whose image takes one shift of the bits for each binary digit of a side.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice
from math import gcd, inf
from operator import and_, or_
from typing import NamedTuple

from ..cells.cell import Cell
from ..cells.geometry import box_bounds
from ..cells.normal_form import CellSum, Span, cells_within, extent, summed, universe, within
from ..cells.tables import run_cell
from ..control import Budget
from ..limits import MAX_LIST_LENGTH
from ..race import UnsuitedError
from .combinations import Complement, Intersection, Union
from .lattice_set import LatticeSet
from .leaves import Pieces
from .mappings import Embedding
from .semigroups import Semigroup
from .sizes import size

_MOST_BITS = 2**30
_MOST_PARTS = 500  # an expression that shares its parts can be exponentially larger than its cells
# A step is about a microsecond.
_BITS_PER_STEP = 5_000
_STEPS_PER_RUN = 30


class Window(NamedTuple):
    """A set of integers: bit k stands for low + k, and the rest lies below and above the bits."""

    low: int
    bits: int
    below: CellSum
    above: CellSum

    def size(self) -> int | None:
        """The number of points, None if it is infinite."""
        below, above = size(1, self.below), size(1, self.above)
        return None if below is None or above is None else below + self.bits.bit_count() + above

    def end(self, sign: int) -> int:
        """The least element for a positive sign and else the greatest, if it is among the bits."""
        if not self.bits or (self.below if sign > 0 else self.above):
            raise UnsuitedError
        return self.low + (self.bits & -self.bits if sign > 0 else self.bits).bit_length() - 1

    def cells(self, budget: Budget) -> CellSum:
        """With a cell for each run of bits."""
        if (runs := (self.bits & ~(self.bits << 1)).bit_count()) > MAX_LIST_LENGTH // 10:
            raise UnsuitedError
        budget.spend(_STEPS_PER_RUN * runs + self.bits.bit_length() // 100)
        found = re.finditer("1+", f"{self.bits:b}"[::-1])
        cells = ((run_cell(1, self.low, run.start(), run.end() - 1), 1) for run in found)
        return summed((*self.below.items(), *cells, *self.above.items()))


def window(source: Intersection, budget: Budget) -> Window:
    """The set, if its projections are images of boxes, and are constant or cut off outside a window."""
    kept, removed = source.parts()
    operands = [*kept, *map(Complement, removed)]
    everything = Pieces(1, [universe(1)], disjoint=True)
    frame = Intersection([everything, *(operand for operand in operands if operand.is_plain)])
    projected = Intersection([operand for operand in operands if not operand.is_plain])
    if len(list(islice(_parts(source), _MOST_PARTS))) == _MOST_PARTS:
        raise UnsuitedError
    (first, last), (start, end) = _hull(frame.cover()), _unsettled(projected)
    low, high = max(first, start), min(last, end)
    if not isinstance(low, int) or not isinstance(high, int) or not 0 <= high - low < _MOST_BITS:
        raise UnsuitedError
    bits = _bits(frame, low, high, budget) & _bits(projected, low, high, budget)
    below = cells_within(frame.cells(), [(low - 1, -1)]) if first < low and projected.contains((low - 1,)) else {}
    above = cells_within(frame.cells(), [(-high - 1, 1)]) if last > high and projected.contains((high + 1,)) else {}
    return Window(low, bits, below, above)


def _parts(source: LatticeSet) -> Iterator[LatticeSet]:
    """The set and its operands at all levels, as often as they occur."""
    yield source
    for operand in _operands(source):
        yield from _parts(operand)


def _operands(source: LatticeSet) -> Sequence[LatticeSet]:
    match source:
        case Complement():
            return [source.operand]
        case Intersection():
            return source.operands
        case Union():
            return source.members()
        case Embedding():
            return [source.source]
    return []


def _hull(pieces: list[Cell]) -> Span:
    return _widest([extent(piece)[0] for piece in pieces])


def _widest(spans: list[Span]) -> Span:
    return min((low for low, _ in spans), default=0), max((high for _, high in spans), default=0)


def _unsettled(source: LatticeSet) -> Span:
    """An interval on either side of which the set holds every number or none."""
    match source:
        case Complement() | Intersection() | Union():
            return _widest(list(map(_unsettled, _operands(source))))
        case Embedding(mapping=((shift, 1),)):
            low, high = _unsettled(source.source)
            return low + shift if isinstance(low, int) else low, high + shift if isinstance(high, int) else high
        case Semigroup() if gcd(*source.numbers) == 1:
            apery = source.apery
            return 0, source.numbers[0] * source.numbers[-1] if apery is None else apery.sum_and_greatest()[1]
        case Semigroup() if source.numbers:
            return 0, inf
    return _hull(source.cover())


def _bits(source: LatticeSet, low: int, high: int, budget: Budget) -> int:
    """The part of a set from low to high."""
    budget.spend(1 + (high - low) // _BITS_PER_STEP)
    match source:
        case Complement():
            return _ones(high - low + 1) ^ _bits(source.operand, low, high, budget)
        case Intersection() | Union():
            parts = (_bits(operand, low, high, budget) for operand in _operands(source))
            return reduce(or_ if isinstance(source, Union) else and_, parts)
        case Embedding(mapping=((shift, 1),)):
            return _bits(source.source, low - shift, high - shift, budget)
        case Semigroup() if source.numbers and (full := _unsettled(source)[1]) < high:
            start = max(int(full), low)
            head = _bits_of_box(source.piece, low, start, budget) if start > low else 0
            return head | _ones(high - start + 1) << start - low
    pieces = [source.piece] if isinstance(source, Semigroup) and source.numbers else source.cover()
    clipped = (within(piece, [(-low, 1), (high, -1)]) if piece.variables == 1 else piece for piece in pieces)
    return reduce(or_, (_bits_of_box(piece, low, high, budget) for piece in clipped if piece is not None), 0)


def _bits_of_box(piece: Cell, low: int, high: int, budget: Budget) -> int:
    """Its values spread from one corner, up or down."""
    ((least, greatest),), sides = extent(piece), box_bounds(piece)
    if sides is None:
        raise UnsuitedError
    if least > high or greatest < low:
        return 0
    if isinstance(least, int):
        start, width = least, int(min(high, greatest)) - least + 1
    elif isinstance(greatest, int):
        start, width = low, greatest - low + 1
    else:
        raise UnsuitedError
    if width > _MOST_BITS:
        raise UnsuitedError
    shifts = [
        abs(step) * times
        for step, (first, last) in zip(piece.mapping[0][1:], sides, strict=True)
        if step
        for times in _doublings(min(width // abs(step), width if first is None or last is None else last - first))
    ]
    budget.spend(_STEPS_PER_RUN + (len(shifts) * width + high - low) // _BITS_PER_STEP)
    bits, mask = 1 if isinstance(least, int) else 1 << width - 1, _ones(width)
    for shift in shifts:
        bits |= bits << shift & mask if isinstance(least, int) else bits >> shift
    return (bits << start - low if start > low else bits >> low - start) & _ones(high - low + 1)


def _doublings(total: int) -> Iterator[int]:
    """Few numbers whose partial sums are all those from 0 to the total."""
    batch = 1
    while total:
        yield (batch := min(batch, total))
        total, batch = total - batch, 2 * batch


def _ones(length: int) -> int:
    return (1 << length) - 1
