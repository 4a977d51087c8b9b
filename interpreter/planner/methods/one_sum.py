"""The points of a box whose coordinates have a given sum, or one in a range: stars and bars, in any dimension.

With m coordinates from 0 on, binomial(s + m, m) points have a sum of at most s. Upper bounds u_i are brought in by
inclusion and exclusion, whose terms are those of the product of the 1 - x^(u_i + 1).
"""

from __future__ import annotations

from collections import Counter
from math import comb, prod
from typing import NamedTuple

from flint import fmpz

from ...control import MICROSECOND, MILLISECOND, charge
from ...linear import negated
from ...polyhedra.polyhedron import Polyhedron
from ..questions import SetQuestion

_STEPS_PER_TERM = 2 * MICROSECOND
_MOST_STEPS = 1000 * MILLISECOND  # with more terms, the sides differ so much that a diagram may be faster


class _Sum(NamedTuple):
    """So many numbers from 0 on, of which some have fewer values than a length, add up to between low and high."""

    numbers: int
    lengths: Counter[int]
    low: int
    high: int


def estimate(question: SetQuestion) -> int | None:
    """By the number of terms of the inclusion and exclusion."""
    if (found := _as_sum(question.node.payload)) is None:
        return None
    question.shared["one sum"] = found
    terms = min(prod(times + 1 for times in found.lengths.values()), max(found.high, 0) + 1)
    steps = _STEPS_PER_TERM * terms * (1 + len(found.lengths) + found.numbers // 10)
    return steps if steps <= _MOST_STEPS else None


def run(question: SetQuestion) -> int:
    """The number of points."""
    numbers, lengths, low, high = question.shared["one sum"]
    if low > high:
        return 0
    terms = {0: 1}
    for length, times in lengths.items():
        grown: Counter[int] = Counter()
        for taken in range(min(times, high // length) + 1):
            charge(_STEPS_PER_TERM * len(terms))
            factor = (-1) ** taken * comb(times, taken)
            grown.update({e + taken * length: c * factor for e, c in terms.items() if e + taken * length <= high})
        terms = grown
    return int(sum(c * (_at_most(high - e, numbers) - _at_most(low - 1 - e, numbers)) for e, c in terms.items()))


def _at_most(total: int, numbers: int) -> fmpz:
    charge(_STEPS_PER_TERM * (1 + numbers // 10))
    return fmpz(total + 1).rising(numbers) // fmpz(1).rising(numbers) if total >= 0 else fmpz(0)


def _as_sum(shape: Polyhedron) -> _Sum | None:
    """Each row must bound one coordinate, or else one sum of all of them with signs, from one side or the other."""
    size = shape.dimension
    lows: dict[int, int] = {}
    highs: dict[int, int] = {}  # by axis, of which the last is that of the sum
    signs: tuple[int, ...] | None = None
    for row in [*shape.lattice_inequalities(), *shape.equations, *map(negated, shape.equations)]:
        linear = row[1:]
        if linear.count(0) == size - 1:
            axis = linear.index(factor := sum(linear))
        else:
            axis, factor = size, linear[0]
            signs = signs or (tuple([entry // factor for entry in linear]) if factor else None)
            if signs is None or set(signs) - {1, -1} or linear != tuple([factor * sign for sign in signs]):
                return None
        if factor > 0:
            lows[axis] = max(-(row[0] // factor), lows.get(axis, -(row[0] // factor)))
        else:
            highs[axis] = min(row[0] // -factor, highs.get(axis, row[0] // -factor))
    if signs is None:
        return None
    return _from_corner(signs, 1, lows, highs) or _from_corner(signs, -1, lows, highs)


def _from_corner(signs: tuple[int, ...], way: int, lows: dict[int, int], highs: dict[int, int]) -> _Sum | None:
    """Counts from the corner at which the sum is least, or for the way -1 greatest, if the box has that corner."""
    size = len(signs)
    corner = [(lows if sign * way > 0 else highs).get(axis) for axis, sign in enumerate(signs)]
    near, far = (lows.get(size), highs.get(size))[::way]
    if None in corner or far is None:
        return None
    start = sum(sign * (entry or 0) for sign, entry in zip(signs, corner, strict=True))
    lengths = Counter([highs[axis] - lows[axis] + 1 for axis in range(size) if axis in lows and axis in highs])
    if min(lengths, default=1) <= 0:
        return _Sum(size, Counter(), 0, -1)
    return _Sum(size, lengths, 0 if near is None else max(way * (near - start), 0), way * (far - start))
