"""Recognises the textbook expressions over a numerical semigroup S, and answers them from its Apéry set.

    S \\ (S + n)                      the Apéry set of an element n
    (S - g_1) & ... & (S - g_k) \\ S  the pseudo-Frobenius numbers, if the g_i generate S
    count(I \\ S), count(I & S)       Selmer's formula for the genus, if the interval I holds every gap
    max(I \\ S)                       the Frobenius number

Each function gives None for any other expression, which the general methods then answer.
"""

from __future__ import annotations

from math import gcd, inf
from typing import NamedTuple

from ..control import settings
from .apery import apery
from .cells import conditions, extent
from .combinations import Complement, Intersection
from .lattice_set import LatticeSet
from .leaves import Pieces, Points
from .mappings import Embedding
from .semigroups import Semigroup


class _Window(NamedTuple):
    """The gaps or the elements of a semigroup within an interval from at most 0 to at least its Frobenius number."""

    low: int | float
    high: int | float
    has_gaps: bool
    genus: int
    frobenius: int


def recognised(source: Intersection) -> LatticeSet:
    """The same set, in a form that is cheaper to use if it is an Apéry set or the pseudo-Frobenius numbers."""
    if source.dimension != 1 or source.is_plain or settings().method != "auto":
        return source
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
        found = base.apery if step == base.numbers[0] else apery(step, base.numbers)
        if found is None:
            return source
        return found.as_set() if shift == step else Embedding(found.as_set(), ((shift - step, 1),))
    missing = [number for number in base.numbers if number not in steps]
    if (missing and not all(map(Semigroup(1, zip(steps)).contains, zip(missing)))) or base.apery is None:
        return source
    return Points(1, [(top - base.apery.modulus + shift,) for top in base.apery.maximal()])


def finite_count(source: LatticeSet) -> int | None:
    """The number of gaps or of elements in an interval that holds every gap, if that is finite."""
    if (window := _window(source)) is None:
        return None
    if window.has_gaps:
        return window.genus - window.low if isinstance(window.low, int) else None
    return window.high + 1 - window.genus if isinstance(window.high, int) else None


def greatest_gap(source: LatticeSet) -> int | None:
    """The greatest of the gaps in an interval that holds them all, if there are any."""
    window = _window(source)
    return window.frobenius if window and window.has_gaps and window.frobenius >= window.low else None


def _window(source: LatticeSet) -> _Window | None:
    if source.dimension != 1 or settings().method != "auto" or not isinstance(source, Complement | Intersection):
        return None
    kept, removed = Intersection([source]).parts()
    intervals = [interval for operand in kept if (interval := _interval(operand))]
    others = [operand for operand in kept if not _interval(operand)] + removed
    if len(others) != 1 or not isinstance(base := others[0], Semigroup) or gcd(*base.numbers) != 1:
        return None
    low, high = max((i[0] for i in intervals), default=-inf), min((i[1] for i in intervals), default=inf)
    if low > 0 or high < base.numbers[0] - 1 or base.apery is None:
        return None
    modulus, (total, greatest) = base.apery.modulus, base.apery.sum_and_greatest()
    genus = (total - modulus * (modulus - 1) // 2) // modulus
    return _Window(low, high, bool(removed), genus, greatest - modulus) if high >= greatest - modulus else None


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
