"""The values that a polynomial can take on a box, and the part of a box where it can be >= 0."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import prod

from flint import fmpq_poly

from ..control import MICROSECOND, charge
from ..kernel.curves.nest import not_negative
from ..linear import Rows
from .roots import End, Run, root_bound, solutions, strips

Box = Sequence[Run]
"""Bounds on each variable."""

FiniteBox = list[tuple[int, int]]

_STEPS_PER_TERM = 3 * MICROSECOND


def finite(box: Box) -> FiniteBox | None:
    """The same box, if no bound is missing."""
    sides = [(low, high) for low, high in box if low is not None and high is not None]
    return sides if len(sides) == len(box) else None


def volume(box: FiniteBox) -> int:
    """The number of its points."""
    return prod(high - low + 1 for low, high in box)


def lines(box: FiniteBox) -> int:
    """The number of its lines along the longest side."""
    return volume(box) // max((high - low + 1 for low, high in box), default=1)


def hull(runs: Iterable[Run]) -> Run:
    """The least run that holds some runs, of which there is one at least."""
    lows, highs = zip(*runs, strict=True)
    return None if None in lows else min(lows), None if None in highs else max(highs)


def common(first: Run, second: Run) -> Run | None:
    """The intersection, None if it is empty."""
    low = max((end for end in (first[0], second[0]) if end is not None), default=None)
    high = min((end for end in (first[1], second[1]) if end is not None), default=None)
    return None if low is not None and high is not None and low > high else (low, high)


def negative(run: Run) -> Run:
    """The mirror image."""
    return None if run[1] is None else -run[1], None if run[0] is None else -run[0]


def _plus(first: Run, second: Run) -> Run:
    (a, b), (c, d) = first, second
    return None if a is None or c is None else a + c, None if b is None or d is None else b + d


def _times(first: Run, second: Run) -> Run:
    products, endless = [], set()
    for a, a_side in zip(first, (-1, 1), strict=True):
        for b, b_side in zip(second, (-1, 1), strict=True):
            if a is not None and b is not None:
                products.append(a * b)
            elif a == 0 or b == 0:
                products.append(0)
            else:
                endless.add((a_side if a is None else a) * (b_side if b is None else b) > 0)
    return None if False in endless else min(products), None if True in endless else max(products)


def _power(run: Run, exponent: int) -> Run:
    low, high = (None if end is None else end**exponent for end in run)
    if exponent % 2 or (run[0] is not None and run[0] >= 0):
        return low, high
    if run[1] is not None and run[1] <= 0:
        return high, low
    return 0, None if low is None or high is None else max(low, high)


def values(terms: Rows, box: Box) -> Run:
    """Bounds on a polynomial, term by term. The terms in one variable alone are taken together."""
    charge(_STEPS_PER_TERM * len(terms))
    total: Run = (0, 0)
    alone: defaultdict[int, dict[int, int]] = defaultdict(dict)
    for coefficient, *powers in terms:
        used = [axis for axis, exponent in enumerate(powers) if exponent]
        if len(used) == 1:
            alone[used[0]][powers[used[0]]] = coefficient
            continue
        term: Run = (coefficient, coefficient)
        for axis in used:
            term = _times(term, _power(box[axis], powers[axis]))
        total = _plus(total, term)
    for axis, own in alone.items():
        if len(own) == 1:
            ((exponent, coefficient),) = own.items()
            total = _plus(total, _times((coefficient, coefficient), _power(box[axis], exponent)))
        else:
            total = _plus(total, values_on_a_line(fmpq_poly([own.get(k, 0) for k in range(max(own) + 1)]), box[axis]))
    return total


def values_on_a_line(polynomial: fmpq_poly, run: Run) -> Run:
    """The least and the greatest value on a run, of a polynomial with integer coefficients."""
    found = [int(polynomial(end)) for part in strips([polynomial.derivative()], run) for end in part if end is not None]
    if polynomial.degree() < 1:
        return int(polynomial(0)), int(polynomial(0))
    far = [side ** polynomial.degree() * polynomial.leading_coefficient() > 0 for side in (-1, 1)]
    endless = {rises for rises, end in zip(far, run, strict=True) if end is None}
    return None if False in endless else min(found), None if True in endless else max(found)


def narrowed(terms: Rows, box: Box, axis: int) -> Run | None:
    """Bounds on one variable where a polynomial is >= 0 in a box; None if it is nowhere.

    On each side of 0, each coefficient of a power of the variable is replaced by its most favourable value.
    """
    groups: list[list[Sequence[int]]] = [[] for _ in range(1 + max(row[axis + 1] for row in terms))]
    for row in terms:
        groups[row[axis + 1]].append((*row[: axis + 1], 0, *row[axis + 2 :]))
    ranges = [values(group, box) for group in groups]
    found: list[Run] = []
    for sign in (1, -1):
        if (side := common(box[axis] if sign > 0 else negative(box[axis]), (int(sign < 0), None))) is not None:
            best = [(negative(each) if sign < 0 and k % 2 else each)[1] for k, each in enumerate(ranges)]
            found += [run if sign > 0 else negative(run) for run in _not_negative(best, side)]
    return hull(found) if found else None


def _not_negative(coefficients: list[End], side: Run) -> list[Run]:
    """The same on a side without negative numbers, where a coefficient may be infinitely large."""
    known = [coefficient for coefficient in coefficients if coefficient is not None]
    low, high = side[0] or 0, side[1]
    if len(known) < len(coefficients):
        rest = common(side, (int(coefficients[0] is not None and coefficients[0] < 0), None))
        return [rest] if rest else []
    polynomial = fmpq_poly(known)
    if polynomial.degree() > 2:
        return solutions([polynomial], lambda x: polynomial(x) >= 0, side)
    far = max(low, root_bound(polynomial.numer()) if polynomial else 0) + 1 if high is None else high
    return [(first, high if last == far else last) for first, last in not_negative(known, low, far)]
