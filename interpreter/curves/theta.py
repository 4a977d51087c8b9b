"""Counting by theta series: the points of a region, sorted by the value of one polynomial, are a product of series.

That is plain for a sum of polynomials in one variable each. A definite form with mixed terms is one on each coset of an
orthogonal sublattice, and the cosets that leave the same form on the later variables share their series.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from math import isqrt, prod
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpz_mat, fmpz_poly

from ..control import MICROSECOND, charge, poll, record
from ..linear import Matrix, Vector, dot
from .conditions import Region, Sign, conjuncts, holds, inequalities
from .intervals import FiniteBox, values
from .polynomials import Polynomial, affine_row, constant_term, from_terms, hessian, terms
from .quadrics import is_definite

_LONGEST = 3 * 10**7  # terms of a series, which then takes a gigabyte to multiply
_STEPS_PER_TERM = 25  # of a product of series, for each variable
_STEPS_PER_VALUE = 5 * MICROSECOND
_STEPS_PER_COSET = 15 * MICROSECOND


class Offer(NamedTuple):
    """A way to a sum, and roughly its steps."""

    cost: int
    run: Callable[[], fmpq]


def by_series(region: Region, weight: Polynomial, box: FiniteBox) -> Offer | None:
    """The offer of this method, where only one polynomial ties the variables together."""
    if not all(isinstance(part, Sign) and part.relation != "!=" for part in conjuncts(region.condition)):
        return None
    known = inequalities(region)
    tying = [sign for sign in known if len(sign.axes) > 1]
    if len({tuple((abs(row[0]), *row[1:]) for row in sign.shape) for sign in tying}) != 1:
        return None
    shape = from_terms(region.dimension, tying[0].shape) * (1 if tying[0].shape[0][0] > 0 else -1)
    above = [sign.offset for sign in tying if sign.polynomial == sign.offset - shape]
    below = [-sign.offset for sign in tying if sign.polynomial == sign.offset + shape]
    if len(above) + len(below) < len(tying):
        return None
    rows = terms(shape)
    least, most = values(rows, box)
    assert least is not None and most is not None
    low, high = max(below, default=least), min([most, *above])
    if all(sum(map(bool, row[1:])) == 1 for row in rows):
        length, alone = high - least + 1, [sign for sign in known if len(sign.axes) == 1]
        cost = _STEPS_PER_TERM * length * len(box) + _STEPS_PER_VALUE * sum(b - a + 1 for a, b in box)
        offer = Offer(cost * len(weight), lambda: _separated(rows, alone, weight, box, low - least, length))
        return offer if 0 < length <= _LONGEST else None
    if tying == known and above and tying[0].degree == 2 and weight.is_constant():
        form = hessian(shape, range(region.dimension))
        return (
            by_cosets(form, affine_row(len(box), rows)[1:], low, high, constant_term(weight))
            if is_definite(form)
            else None
        )
    return None


def _separated(rows: Matrix, alone: list[Sign], weight: Polynomial, box: FiniteBox, start: int, length: int) -> fmpq:
    """The sum of the coefficients from `start` on, where each series begins with the least value of its polynomial."""
    record("theta series: the form is a sum over single variables")
    levels = []
    for axis, (low, high) in enumerate(box):
        own = [(row[0], row[axis + 1]) for row in rows if row[axis + 1]]
        conditions = [sign for sign in alone if sign.axes == [axis]]
        charge(_STEPS_PER_VALUE * (high - low + 1))
        found = {x: sum(c * x**k for c, k in own) for x in range(low, high + 1)}
        least = min(found.values())
        levels.append({x: v - least for x, v in found.items() if all(holds(s, [x] * len(box)) for s in conditions)})
    total = fmpq(0)
    for powers, coefficient in weight.terms():
        factors: Counter[tuple[tuple[int, int], ...]] = Counter()
        for own_levels, power in zip(levels, powers, strict=True):
            sparse: Counter[int] = Counter()
            for x, level in own_levels.items():
                sparse[level] += x ** int(power) * (level < length)
            factors[tuple(sorted(sparse.items()))] += 1
        whole = fmpz_poly([1])
        for done, (pairs, times) in enumerate(factors.items()):
            poll("series", done, len(factors))
            charge(_STEPS_PER_TERM * length * times)
            whole = whole.mul_low(_series(dict(pairs)).pow_trunc(times, length), length)
        total += coefficient * whole.right_shift(max(start, 0))(1)
    return total


def _series(sparse: dict[int, int]) -> fmpz_poly:
    series = fmpz_poly()
    for exponent in sorted(sparse, reverse=True):
        if sparse[exponent]:
            series[exponent] = sparse[exponent]
    return series


def by_cosets(form: Matrix, slopes: Vector, low: int | None, high: int, weight: fmpq) -> Offer | None:
    """The offer for the points at which x·Ax/2 + l·x is in low..high, for a definite A with an even diagonal."""
    tails = [_Tail(tuple(row[k:] for row in form[k:])) for k in range(len(form) + 1)]
    length = high - tails[0].least(slopes) + 1
    if not 0 < length * max(tail.cosets for tail in tails) <= 4 * _LONGEST or length > _LONGEST:
        return None
    steps = [2 * isqrt(2 * length * tails[k + 1].cosets // tails[k].cosets) + 2 for k in range(len(form))]
    states = [min(tail.cosets, prod(steps[:k])) for k, tail in enumerate(tails)]
    products = sum(states[k] * min(states[k + 1], steps[k]) for k in range(len(form)))
    cost = _STEPS_PER_TERM * len(form) * length * products // 2 + _STEPS_PER_COSET * dot(states, steps)
    return Offer(cost, lambda: weight * _count(tails, slopes, length, length if low is None else high - low + 1))


class _Tail:
    """The form x·Ax/2 + l·x on the last variables, whose linear part l depends on the earlier ones."""

    def __init__(self, form: Matrix) -> None:
        self.form = form
        self.cosets = int(fmpz_mat(form).det()) if form else 1
        scaled = (fmpq_mat(fmpz_mat(form)).inv() * self.cosets).tolist() if form else []
        self.adjugate = [[int(entry) for entry in row] for row in scaled]

    def least(self, slopes: Vector) -> int:
        """The floor of its least real value."""
        return -dot(slopes, [dot(row, slopes) for row in self.adjugate]) // (2 * self.cosets)

    def centred(self, slopes: Vector) -> Vector:
        """The linear part after the whole shift that brings the centre into the unit cube."""
        shift = [dot(row, slopes) // self.cosets for row in self.adjugate]
        return tuple(slope - dot(row, shift) for slope, row in zip(slopes, self.form, strict=True))


def _count(tails: list[_Tail], slopes: Vector, length: int, kept: int) -> int:
    """The points in the last `kept` of the first `length` levels. A series counts from the least value to come."""
    record("theta series: the form has few cosets")
    states = {slopes: fmpz_poly([1])}
    for done, (tail, rest) in enumerate(zip(tails, tails[1:], strict=False)):
        following: defaultdict[Vector, fmpz_poly] = defaultdict(fmpz_poly)
        for own, series in states.items():
            poll("series", done, len(tails) - 1)
            steps: defaultdict[Vector, Counter[int]] = defaultdict(Counter)
            middle, reach = (
                -dot(tail.adjugate[0], own) // tail.cosets,
                isqrt(2 * (length + 1) * rest.cosets // tail.cosets),
            )
            for x in range(middle - reach - 1, middle + reach + 3):
                later = tuple(slope + x * entry for slope, entry in zip(own[1:], tail.form[0][1:], strict=True))
                level = tail.form[0][0] // 2 * x * x + own[0] * x + rest.least(later) - tail.least(own)
                if level < length:
                    steps[rest.centred(later)][level] += 1
            charge(_STEPS_PER_COSET * 2 * reach + _STEPS_PER_TERM * len(tails) * length * len(steps) // 2)
            for state, sparse in steps.items():
                following[state] += series.mul_low(_series(sparse), length)
        states = following
    return sum(int(series.right_shift(max(length - kept, 0))(1)) for series in states.values())
