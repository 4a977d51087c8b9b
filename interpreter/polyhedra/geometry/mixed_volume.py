"""The mixed volume of d polytopes in R^d, scaled so that it is d! times the volume if they are all the same.

The vertices are lifted to random heights. A *mixed cell* is an edge of each polytope such that one linear function,
added to the heights, is least on each polytope just along that edge. The mixed volume is the sum of the determinants
of the edges over those cells (Huber and Sturmfels, 1995). Heights that are not generic are noticed, and drawn again.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product
from math import comb, lcm, prod
from random import Random
from typing import NamedTuple

from ...control import checkpoint, record
from ...errors import InputError
from ...linear import Matrix, Rows, Vector, minus, negated, scaled
from ..dilation import dilate
from ..linear_programming import irredundant, is_feasible
from ..polyhedron import Polyhedron
from ..vertices import generators
from .images import minkowski_sum
from .volume import volume

_FIRST_BITS = 20  # of a height
_FEW_DIMENSIONS = 3  # up to here the sums of all subsets are few and small


class _Lifted(NamedTuple):
    """The vertices of a polytope as rows (height, p), and the edges that may still be lowest."""

    points: Matrix
    edges: Sequence[tuple[int, int]]


class _TieError(Exception):
    """The heights are not generic."""


def mixed_volume(shapes: Sequence[Polyhedron]) -> Fraction:
    """It is 0 if one of the polytopes is empty."""
    spans = [generators(shape) for shape in shapes]
    if any(span.rays or span.lines for span in spans):
        raise InputError("a mixed volume needs polytopes, but one of these polyhedra is unbounded")
    if not all(len(span.vertices) > 1 for span in spans):
        return Fraction(0)
    if len(shapes) <= _FEW_DIMENSIONS or len(set(shapes)) <= 2:
        record("volumes of sums: the polytopes are few")
        return _by_inclusion_and_exclusion(Counter(shapes), len(shapes))
    record("mixed cells of a random lifting")
    scales = [lcm(*(row[0] for row in span.vertices)) for span in spans]
    whole = [[scaled(q // row[0], row[1:]) for row in span.vertices] for q, span in zip(scales, spans, strict=True)]
    bits = _FIRST_BITS
    while True:
        try:
            return Fraction(_sum_over_cells(_lifted(whole, bits), (), 1), prod(scales))
        except _TieError:
            bits += _FIRST_BITS


def _by_inclusion_and_exclusion(given: Counter[Polyhedron], size: int) -> Fraction:
    """Σ ± volume(the sum of a subset), where subsets with the same numbers of equal polytopes are taken together."""
    total = Fraction(0)
    for taken in product(*(range(times + 1) for times in given.values())):
        if parts := [dilate(shape, times) for shape, times in zip(given, taken, strict=True) if times]:
            ways = prod(map(comb, given.values(), taken))
            total += (
                (-1) ** (size - sum(taken))
                * ways
                * (volume(parts[0] if len(parts) == 1 else minkowski_sum(parts)) or 0)
            )
    return total


def _lifted(polytopes: Sequence[Sequence[Vector]], bits: int) -> list[_Lifted]:
    chance = Random(bits)
    lifted = [tuple((chance.getrandbits(bits), *point) for point in points) for points in polytopes]
    return [_Lifted(points, list(combinations(range(len(points)), 2))) for points in lifted]


def _sum_over_cells(pending: list[_Lifted], sides: Matrix, pivot: int) -> int:
    """The sum of the determinants of the cells that extend the edges chosen so far.

    The linear functions that make those edges lowest form a polyhedron with these `sides`. Each edge is an equation,
    which removes one coordinate by a step of Bareiss's elimination. So the last `pivot` is the determinant.
    """
    if not pending:
        if any(row[0] == 0 for row in sides):
            raise _TieError
        return pivot if all(row[0] > 0 for row in sides) else 0
    pending = [_narrowed(polytope, sides) for polytope in pending]
    pending.sort(key=lambda polytope: len(polytope.edges))
    (points, edges), *others = pending
    total = 0
    for first, second in edges:
        checkpoint()
        edge = minus(points[second], points[first])
        if not (column := next((j for j in range(1, len(edge)) if edge[j]), 0)):
            if not edge[0]:
                raise _TieError
            continue
        edge = edge if edge[column] > 0 else negated(edge)
        own = [minus(point, points[first]) for k, point in enumerate(points) if k not in (first, second)]
        narrower = _eliminated([*sides, *own], edge, column, pivot)
        if others and (system := irredundant(len(edge) - 2, narrower)) is not None:
            if system[1] or not all(map(any, narrower)):
                raise _TieError
            narrower = system[0]
        elif others:
            continue
        rest = [_Lifted(_eliminated(other.points, edge, column, pivot), other.edges) for other in others]
        total += _sum_over_cells(rest, narrower, edge[column])
    return total


def _narrowed(polytope: _Lifted, sides: Matrix) -> _Lifted:
    """Without the edges at a vertex that no function within the sides makes lowest."""
    points, edges = polytope
    lowest = {
        k
        for k in {end for edge in edges for end in edge}
        if is_feasible(len(points[0]) - 1, [*sides, *(minus(point, points[k]) for point in points)])
    }
    return _Lifted(points, [edge for edge in edges if lowest.issuperset(edge)])


def _eliminated(rows: Rows, edge: Vector, column: int, pivot: int) -> Matrix:
    """Positive multiples of some forms on the hyperplane where that of an edge vanishes, without one coordinate."""
    others = [j for j in range(len(edge)) if j != column]
    return tuple([tuple([(edge[column] * row[j] - row[column] * edge[j]) // pivot for j in others]) for row in rows])
