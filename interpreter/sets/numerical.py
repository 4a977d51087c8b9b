"""Recognises the textbook expressions over a numerical semigroup S, and answers them from its Apéry set.

    S \\ (S + n)                      the Apéry set of an element n
    (S - g_1) & ... & (S - g_k) \\ S  the pseudo-Frobenius numbers, if the g_i generate S
    count(I \\ S), count(I & S)       Selmer's formula for the genus, if the interval I holds every gap
    max(I \\ S)                       the Frobenius number
    min(S & (N + 1))                 the multiplicity

Any other expression is left to the general methods. Where several projections meet, those race against bits.
"""

from __future__ import annotations

from collections.abc import Callable
from math import gcd, inf
from typing import NamedTuple, TypeVar

from ..cells.normal_form import CellSum, conditions, extent
from ..control import MILLISECOND, Budget, settings
from ..race import Steady, counted, priced, race
from .apery import apery
from .bit_windows import Window, window
from .combinations import Complement, Intersection, Union
from .lattice_set import LatticeSet
from .leaves import Pieces, Points
from .mappings import Embedding
from .order import least_value
from .semigroups import Semigroup

Answer = TypeVar("Answer")

_BITS = "bits: the projections change only within a window"
_FIRST_BUDGET = 20 * MILLISECOND
_SHARE = 0.15  # steps of the general method for each step of the bits: most rounds end before the bits are made
_GRACE = 10 * MILLISECOND


class Facts(NamedTuple):
    """What is known of a set of integers that is not empty. None is unknown, and the only floats are infinite."""

    size: int | float | None = None
    least: int | None = None
    greatest: int | float | None = None


class _OnALine(Intersection):
    """An intersection in Z that may be the gaps or the elements of a semigroup within an interval."""

    def count(self) -> int | None:
        if (known := _facts(self)) and known.size is not None:
            return known.size if isinstance(known.size, int) else None
        return self._raced(lambda found, _: found.size(), super().count)

    def is_empty(self) -> bool:
        return not _facts(self) and super().is_empty()

    def is_finite(self) -> bool:
        if (known := _facts(self)) and known.size is not None:
            return isinstance(known.size, int)
        return super().is_finite()

    def known_end(self, sign: int) -> int | float | None:
        if known := _facts(self):
            return known.least if sign > 0 else known.greatest
        if not self._is_joint():
            return None

        def searched() -> int | None:
            least = least_value(self.cover(), (0, 1 if sign > 0 else -1))
            return least if least is None or sign > 0 else -least

        return self._raced(lambda found, _: found.end(sign), searched)

    def _find_cells(self) -> CellSum:
        return self._raced(Window.cells, super()._find_cells)

    def _is_joint(self) -> bool:
        """Whether several projections meet."""
        projected = [operand for side in self.parts() for operand in side if not operand.is_plain]
        return len(projected) > 1 or any(isinstance(operand, Intersection | Union) for operand in projected)

    def _raced(self, from_bits: Callable[[Window, Budget], Answer], general: Callable[[], Answer]) -> Answer:
        if self.known_cells is not None or not self._is_joint():
            return general()
        methods = {_BITS: priced(lambda budget: from_bits(window(self, budget), budget))}
        return race(methods, _FIRST_BUDGET, Steady(None, counted(general, _GRACE), 0, share=_SHARE))


def recognised(general: Intersection | Complement) -> LatticeSet:
    """The same set, in a form that is cheaper to use if it may be one of the textbook expressions."""
    if general.dimension != 1 or general.is_plain or settings().method != "auto":
        return general
    source = _OnALine([general] if isinstance(general, Complement) else general.operands)
    kept, removed = source.parts()
    if len(removed) != 1:
        return source
    base, shift = _unshifted(removed[0])
    if not isinstance(base, Semigroup) or not base.numbers:
        return source
    copies = [_unshifted(operand) for operand in kept if _interval(operand) != (-inf, inf)]
    steps = {shift - start for _, start in copies}
    if not copies or any(copy is not base for copy, _ in copies) or min(steps) <= 0:
        return source
    if any(step not in base.numbers and not base.contains((step,)) for step in steps):
        return source
    if len(steps) == 1:
        (step,) = steps
        if (found := _apery_set(base, step)) is None:
            return source
        return found if shift == step else Embedding(found, ((shift - step, 1),))
    missing = [number for number in base.numbers if number not in steps]
    if (missing and not all(map(Semigroup(1, zip(steps)).contains, zip(missing)))) or base.apery is None:
        return source
    return Points(1, [(top - base.apery.modulus + shift,) for top in base.apery.maximal()])


def semigroup_of_gaps(source: LatticeSet) -> Semigroup | None:
    """S, if the set is seen to be all the gaps of a numerical semigroup S, of which there are some."""
    if not isinstance(source, _OnALine) or len(removed := source.parts()[1]) != 1 or not (known := _facts(source)):
        return None
    (base,) = removed
    starts = [interval[0] for operand in source.parts()[0] if (interval := _interval(operand))]
    is_all = max(starts, default=-inf) == 0 and isinstance(known.size, int) and known.size > 0
    return base if is_all and isinstance(base, Semigroup) else None


def _apery_set(base: Semigroup, element: int) -> LatticeSet | None:
    if element >= 2 * base.numbers[0] and base.table is not None:
        return base.table.of_element(element)
    found = base.apery if element == base.numbers[0] else apery(element, base.numbers)
    return None if found is None else found.as_set()


def _facts(source: Intersection) -> Facts | None:
    """For the gaps or the elements of a semigroup within an interval, where its Apéry set tells that there are some."""
    kept, removed = source.parts()
    intervals = [interval for operand in kept if (interval := _interval(operand))]
    others = [operand for operand in kept if not _interval(operand)] + removed
    if len(others) != 1 or not isinstance(base := others[0], Semigroup) or not base.numbers:
        return None
    low, high = max((i[0] for i in intervals), default=-inf), min((i[1] for i in intervals), default=inf)
    if settings().method != "auto" or low > base.numbers[0] or high < base.numbers[0]:
        return None
    if low > 0:
        return None if removed else Facts(least=base.numbers[0])
    if gcd(*base.numbers) > 1:
        return Facts(inf, greatest=inf) if high == inf else None
    if (high == inf and not removed) or base.apery is None:
        return None
    modulus, (total, top) = base.apery.modulus, base.apery.sum_and_greatest()
    genus, frobenius = (total - modulus * (modulus - 1) // 2) // modulus, top - modulus
    if not low <= frobenius <= high:
        return None
    if not removed:
        return Facts(high + 1 - genus, least=0)
    return Facts(inf if low == -inf else genus - low, greatest=frobenius)


def _interval(source: LatticeSet) -> tuple[int | float, int | float] | None:
    """The ends of a set that was given as an interval."""
    if isinstance(source, Pieces) and source.is_plain and len(cover := source.cover()) == 1:
        return extent(cover[0])[0] if conditions(cover[0]) is not None else None
    return None


def _unshifted(source: LatticeSet) -> tuple[LatticeSet, int]:
    shift = 0
    while isinstance(source, Embedding) and source.mapping[0][1:] == (1,):
        shift += source.mapping[0][0]
        source = source.source
    return source, shift
