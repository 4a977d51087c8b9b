"""The points of N^size that lie above none of some corners: the standard monomials of a monomial ideal.

Both routines take the corners in ascending order of one coordinate. What a corner z adds to the ideal of the earlier
ones is z + (the staircase of their quotient by z), and that quotient no longer involves the coordinate.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from math import prod
from operator import itemgetter, le
from typing import cast

from ...control import Budget
from ...linear import Matrix, Vector, dot, plus
from ..native import compiled

Box = tuple[Vector, tuple[int | None, ...]]


def staircase(corners: Matrix, size: int, budget: Budget) -> list[Box]:
    """Disjoint boxes (low, high), ends included and None for no end, that cover the points above no corner.

    Where no two corners share a non-zero entry there is one box for each maximal point, and none can do with fewer.
    """
    if native := compiled("completion"):
        return list(native.staircase(corners, size, budget))
    return list(_boxes(_minimal(corners), (0,) * size, (None,) * size, budget))


def weight_under(corners: Matrix, weights: Vector, budget: Budget) -> tuple[int, int]:
    """The sum and the greatest of weights·s over the points s above no corner, which are finitely many and some.

    The weights are positive. No box is kept.
    """
    if native := compiled("completion"):
        doubled, greatest = native.weight_under(corners, weights, budget)
        return doubled // 2, greatest
    doubled = greatest = 0
    for low, ends in _boxes(_minimal(corners), (0,) * len(weights), (None,) * len(weights), budget):
        high = cast(Vector, ends)
        doubled += prod(b - a + 1 for a, b in zip(low, high, strict=True)) * dot(weights, plus(low, high))
        greatest = max(greatest, dot(weights, high))
    return doubled // 2, greatest


def hilbert_numerator(corners: Matrix, size: int, budget: Budget) -> dict[Vector, int]:
    """The non-zero c_u with Σ c_u t^u / Π(1 - t_j) = Σ t^s over the points s above no corner."""
    if native := compiled("completion"):
        return dict(native.hilbert_numerator(corners, size, budget))
    terms: Counter[Vector] = Counter()
    _add_numerator(_minimal(corners), (0,) * size, 1, terms, budget)
    return {exponent: terms[exponent] for exponent in sorted(terms) if terms[exponent]}


def _minimal(corners: Iterable[Vector]) -> list[Vector]:
    """The corners above no other, sorted."""
    kept: list[Vector] = []
    for corner in sorted(set(corners)):
        if not any(all(map(le, other, corner)) for other in kept):
            kept.append(corner)
    return kept


def _quotient(corners: list[Vector], by: Vector, budget: Budget) -> list[Vector]:
    budget.spend(1 + len(corners) // 16)
    return _minimal(tuple([a - b if a > b else 0 for a, b in zip(corner, by, strict=True)]) for corner in corners)


def _sweep_axis(corners: list[Vector]) -> int:
    """The first coordinate that the fewest corners involve, but at least one."""
    involved = [len(column) - column.count(0) for column in zip(*corners, strict=True)]
    return involved.index(min(filter(None, involved)))


def _boxes(corners: list[Vector], low: Vector, high: tuple[int | None, ...], budget: Budget) -> Iterator[Box]:
    """Sorts the lines along one axis by the corner that stops them first. The corners are relative to `low`."""
    while corners:
        if not any(corners[0]):
            return
        axis = _sweep_axis(corners)
        shadows: list[Vector] = []
        for corner in sorted(corners, key=itemgetter(axis)):
            shadow = (*corner[:axis], 0, *corner[axis + 1 :])
            if corner[axis]:
                stopped = (*high[:axis], low[axis] + corner[axis] - 1, *high[axis + 1 :])
                yield from _boxes(_quotient(shadows, shadow, budget), plus(low, shadow), stopped, budget)
            shadows.append(shadow)
        corners = _quotient(shadows, (0,) * len(low), budget)
    yield low, high


def _add_numerator(corners: list[Vector], shift: Vector, sign: int, terms: Counter[Vector], budget: Budget) -> None:
    if corners and not any(corners[0]):
        return
    terms[shift] += sign
    if corners:
        corners = sorted(corners, key=itemgetter(_sweep_axis(corners)))
        for k, corner in enumerate(corners):
            _add_numerator(_quotient(corners[:k], corner, budget), plus(shift, corner), -sign, terms, budget)
