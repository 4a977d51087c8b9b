"""The sum of a polynomial over the highest lattice points under a branch of a plane curve.

Reflections and an exchange of the axes bring each part of a branch to one position: falling, and for a conic also
concave and no steeper than the diagonal. Parts that then agree, as the eight of a circle do, are walked once.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from flint import fmpq, fmpz_mat

from ..control import MICROSECOND, charge, poll, record, settings
from ..kernel.curves.hull import walk_hull
from ..kernel.curves.paths import Orders, Walked, exponents
from ..kernel.curves.stairs import Test, walk_stairs
from ..linear import Vector, plus
from .intervals import values
from .polynomials import (
    Polynomial,
    by_powers,
    composed,
    conic,
    constant_term,
    degree,
    primitive,
    replaced,
    summed,
    terms,
    univariate,
    variables,
)
from .roots import real_roots, separators
from .rounds import TASK_STEPS, halves, rounds, slowness
from .sectors import derivatives, meetings

_STEPS_PER_PART = 150 * MICROSECOND
_STEPS_PER_TEST = 6  # of a point in the kernel; each moment that is kept adds as much again
_FEW_PERIODS = 8

Walk = Callable[[Sequence[tuple[int, int]], int, int], list[Walked]]


class Arc(NamedTuple):
    """A branch y = g(x) of a curve that is positive just below it. A negative `rank` counts the roots from above."""

    curve: Polynomial
    rank: int
    is_strict: bool  # whether the points on it are left out

    def height(self, x: int) -> int:
        """The highest point of a column."""
        root = real_roots([univariate(replaced(self.curve, 0, x), 1)])[self.rank]
        return root.floor() - (self.is_strict and root.is_integer())


class ArcSums:
    """Sums along arcs, with a memory of the walks so far."""

    def __init__(self) -> None:
        self._walked: dict[tuple[Vector, Orders, int, int], Vector] = {}

    def total(self, arc: Arc, weight: Polynomial, first: int, last: int) -> fmpq:
        """The sum of weight(x, height(x)) over the columns first..last, in which the branch is smooth."""
        curve, total = arc.curve, fmpq(0)
        if (period := _period(curve)) and last - first > _FEW_PERIODS * period:
            times = (last - first + 1) // period
            total += self.total(arc, _folded(curve, weight, period, times), first, first + period - 1)
            first += times * period
        across, up = curve.derivative(0), curve.derivative(1)
        slopes = [across, across + up, across - up] if degree(curve) == 2 else [across]
        turns = [root.floor() for root in real_roots(meetings(curve, slope) for slope in slopes if slope)]
        for turn in [*turns, last]:
            if first <= (end := min(turn, last)):
                total += self._monotone(arc, weight, (first, arc.height(first)), (end, arc.height(end)))
                first = end + 1
        return total

    def _monotone(self, arc: Arc, weight: Polynomial, start: tuple[int, int], end: tuple[int, int]) -> fmpq:
        """The same between two highest points, where the slope does not pass 0, nor for a conic 1 or -1."""
        charge(_STEPS_PER_PART)
        x, y = variables(2)
        (first, top), (last, bottom), is_conic = start, end, degree(arc.curve) <= 2
        if top == bottom or (is_conic and abs(top - bottom) == last - first):
            line = top + (x - first) * ((bottom - top) // max(last - first, 1))
            return constant_term(summed(replaced(weight, 1, line), 0, first, last))
        if is_conic and _is_convex(arc.curve):
            mirrored = Arc(-replaced(arc.curve, 1, -y), -1 - arc.rank, not arc.is_strict)
            return self._monotone(mirrored, replaced(weight, 1, -y - 1), (first, -top - 1), (last, -bottom - 1))
        if top < bottom:
            mirrored = arc._replace(curve=replaced(arc.curve, 0, -x))
            return self._monotone(mirrored, replaced(weight, 0, -x), (-last, bottom), (-first, top))
        turned = arc._replace(curve=composed(arc.curve, [y, x], 2), rank=0)
        is_graph = (period := _period(turned.curve)) is not None and top - bottom > _FEW_PERIODS * period + 1
        if not is_graph and not is_conic:
            return self._by_stairs(arc, weight, first, last, (bottom, top))
        if not is_graph and top - bottom < last - first:
            return self._by_hull(arc, weight, first, last, (bottom, top))
        rows = primitive(weight - replaced(weight, 1, y - 1), 0)  # the points above the lowest row, row by row
        rows = composed(rows - replaced(rows, 0, first - 1), [y, x], 2)
        block = constant_term(summed(replaced(weight, 1, bottom), 0, first, last))
        if is_graph:
            return block + self.total(turned, rows, bottom + 1, top)
        return block + self._by_hull(turned, rows, bottom + 1, top, (first, last))

    def _by_hull(self, arc: Arc, weight: Polynomial, first: int, last: int, heights: tuple[int, int]) -> fmpq:
        curve, orders = conic(arc.curve - int(arc.is_strict)), _orders(weight)
        reach = max(abs(first), abs(last), *map(abs, heights)) * max(map(abs, curve[:3])) + max(map(abs, curve[3:5]))
        bits = reach.bit_length() + (last - first).bit_length() // 2
        walk = partial(_moments, partial(walk_hull, curve, heights, orders), orders, bits)
        grain = 8 << (last - first).bit_length() // 2
        inner = (first // grain + 1) * grain, (last - 2) // grain * grain  # mirror images differ only outside these
        if inner[0] > inner[1]:
            return _weighed(weight, orders, walk(first, last))
        if (key := (curve, orders, *inner)) not in self._walked:
            self._walked[key] = walk(*inner)
        moments = plus(self._walked[key], plus(walk(first, inner[0] - 1), walk(inner[1] + 1, last)))
        return _weighed(weight, orders, moments)

    def _by_stairs(self, arc: Arc, weight: Polynomial, first: int, last: int, heights: tuple[int, int]) -> fmpq:
        orders, box = _orders(weight), [(first, last), heights]
        tests = [test for test in _tests(arc, first) if (values(test[0], box)[0] or 0) <= 0]
        bits = max(abs(end or 0) for end in values(terms(arc.curve), box)).bit_length()
        return _weighed(
            weight, orders, _moments(partial(walk_stairs, tests, heights, orders), orders, bits, first, last)
        )


def _period(curve: Polynomial) -> int | None:
    """The c of a curve c·y = p(x) that is no line."""
    coefficients = by_powers(curve, 1)
    is_graph = len(coefficients) == 2 and coefficients[1].is_constant() and degree(curve) > 1
    return int(-constant_term(coefficients[1])) if is_graph else None


def _folded(curve: Polynomial, weight: Polynomial, period: int, times: int) -> Polynomial:
    """The weight that gives in one period what the given one does in many: the height grows by a polynomial."""
    x, y, turn = variables(3)
    rise = (composed(curve, [x + period * turn, y], 3) - composed(curve, [x, y], 3)) / period
    sums = summed(composed(weight, [x + period * turn, y + rise], 3), 2, 0, times - 1)
    return composed(sums, [*variables(2), variables(2)[0]], 2)


def _is_convex(curve: Polynomial) -> bool:
    a, b, c, d, e, g = conic(curve)
    return bool(fmpz_mat([[2 * a, b, d], [b, 2 * c, e], [d, e, 2 * g]]).det() < 0)


def _tests(arc: Arc, x: int) -> list[Test]:
    """Thom's lemma: the highest derivative whose sign is not that on the branch tells the side of a point."""
    slopes = derivatives(arc.curve)
    cuts = [univariate(replaced(each, 0, x), 1) for each in (arc.curve, *slopes)]
    levels = separators(real_roots(cuts))
    beside = [low for low, high in zip(levels, levels[1:], strict=False) if cuts[0](low) * cuts[0](high) < 0][arc.rank]
    signs = [1 if cut(beside) > 0 else -1 for cut in cuts[1:]]
    guards = [(terms(signs[k] * slopes[k]), signs[k] == signs[k + 1]) for k in reversed(range(len(slopes) - 1))]
    return [*guards, (terms(arc.curve + int(not arc.is_strict)), False)]


def _orders(weight: Polynomial) -> Orders:
    return max(degree(weight, 0), 0), max(degree(weight, 1), 1), max(degree(weight), 1)


def _weighed(weight: Polynomial, orders: Orders, moments: Vector) -> fmpq:
    return sum((weight[powers] * moment for powers, moment in zip(exponents(orders), moments, strict=True)), fmpq(0))


def _moments(walk: Walk, orders: Orders, bits: int, first: int, last: int) -> Vector:
    """Walks the columns first..last, in halves as long as a task cannot finish them."""
    moments = (0,) * len(exponents(orders))
    price = _STEPS_PER_TEST * slowness(bits) * (1 if orders == (0, 1, 1) else 4 * len(moments))
    pile = [(first, last)] * (first <= last)
    for tasks in rounds(pile):
        results = walk(tasks, TASK_STEPS // price + 1, settings().jobs)
        for (_, end), (reached, own, _) in zip(tasks, results, strict=True):
            moments = plus(moments, own)
            pile += halves(reached, end)
        tests = sum(steps for _, _, steps in results)
        record(tests=tests)
        poll("columns", moments[0], last - first + 1)
        charge(price * tests)
    return moments
