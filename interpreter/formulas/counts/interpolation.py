"""A formula in one parameter t from its first values. That is a proof, since degree, period and threshold are bounded.

The points of a polyhedron in (t, x) have a series whose denominator has a factor 1 - z^h for the heights h of the rays
of one simplicial cone. Their counts follow the recurrence of that denominator once t has passed all vertices.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from flint import fmpq_poly

from ...control import record
from ...linear import Matrix, dot, integer_kernel, negated, rank, unit
from ...polyhedra.linear_programming import irredundant, is_feasible, ranges
from ...polyhedra.polyhedron import Polyhedron
from ...polyhedra.vertices import generators
from ...race import UnsuitedError
from ...series.rational.sums import rational
from ...series.rational.univariate import Powers, covering, pole_orders, times_factors
from ..steps.forms import Form
from ..steps.terms import Term, guarded
from .rational import fraction_terms
from .system import System
from .unimodular import denominator_bound

MOST_VALUES = 1000
"""No formula is made from more values."""


def recurrence_from_rays(heights: Sequence[int], size: int) -> Powers:
    """A denominator for all simplicial cones of `size` rays with some of these heights."""
    if max(heights, default=0) > MOST_VALUES:
        raise UnsuitedError
    return covering(Counter({k: min(order, size) for k, order in pole_orders(Counter(heights)).items()}))


def proved_bounds(system: System, further: Matrix, weight: int = 0, modulus: int = 1) -> tuple[int, int, Powers]:
    """The least t with points, a t from which on a recurrence holds, and the denominator of that recurrence.

    They hold for each part of a system that is cut out by `and`, `or` and `not` from the conditions that some further
    forms, or its holes, are 0 or at least 0. Such a part is a signed sum of polyhedra with some of these rows. They
    hold for the sum of a polynomial of degree `weight` over such a part, too. The part may also depend on remainders
    by `modulus`: on each class it is such a sum, and the rays are then that many times as long.
    """
    extremes = ranges(system.size, system.sides(), [unit(system.size + 1, 1)]) if system.parameters == 1 else None
    if not extremes or (low := extremes[0][0]) is None or not system.is_bounded():
        raise UnsuitedError
    if (high := extremes[0][1]) is not None:
        return ceil(low), max(ceil(low), int(high) + 1), {}
    further += system.holes
    if not further and denominator_bound([row[2:] for row in system.sides()]) is None:
        vertices, rays, _ = generators(Polyhedron(system.size, system.inequalities, system.equations))
        last = max(-(-vertex[1] // vertex[0]) for vertex in vertices)
        powers = recurrence_from_rays([modulus * ray[0] for ray in rays], rank(rays))
        return ceil(low), last, covering(Counter({k: order + weight for k, order in pole_orders(powers).items()}))
    rows = [*system.inequalities, *system.equations, *further]
    if (period := denominator_bound([row[2:] for row in rows])) is None:
        raise UnsuitedError
    degree = system.variables - rank([row[2:] for row in system.equations])
    return (
        ceil(low),
        max(ceil(low), period * _longest_circuit(rows, system.variables) + 1),
        {modulus * period: degree + weight + 1},
    )


def _longest_circuit(rows: Sequence[Sequence[int]], variables: int) -> int:
    """A bound on the sum of the constants of rows that are minimally dependent in x, without their signs.

    At a vertex such a dependence, with whole factors of at most the bound on the denominators, gives a multiple of t.
    In a graph a minimal dependence is a path or a cycle, so it has at most two rows that hold a single variable.
    """
    sizes = sorted([(abs(row[0]), sum(map(bool, row[2:]))) for row in rows], reverse=True)
    if all(used <= 2 for _, used in sizes):
        sizes = sorted([size for size in sizes if size[1] <= 1][:2] + [size for size in sizes if size[1] == 2])[::-1]
    return sum(constant for constant, _ in sizes[: variables + 1])


class Values(NamedTuple):
    """The values of a function from a start on, and the denominator whose recurrence continues them."""

    start: int
    values: tuple[int | Fraction, ...]
    powers: tuple[tuple[int, int], ...]

    def fraction(self) -> tuple[fmpq_poly, Powers, int]:
        """The numerator and the denominator of the series, and the power of z before them."""
        record(values=len(self.values))
        numerator = times_factors(fmpq_poly(list(map(rational, self.values))), dict(self.powers)).truncate(
            len(self.values)
        )
        return numerator, dict(self.powers), self.start


def interpolated(values: Values, least: int) -> Iterator[Term]:
    """Terms for that function from a least point on, and for 0 before."""
    return guarded(fraction_terms(*values.fraction()), (Form((-least, 1)),))


def polytope_of(system: System) -> Polyhedron | None:
    """P, if a system in one parameter t has the points of t·P for t >= 0, and none for t < 0."""
    if system.holes or any(row[0] for row in system.sides()) or not system.is_bounded():
        return None
    if is_feasible(system.variables, [(-row[1], *row[2:]) for row in system.sides()]):
        return None
    return Polyhedron(
        system.variables, *[tuple([row[1:] for row in rows]) for rows in (system.inequalities, system.equations)]
    )


def ehrhart_values(polytope: Polyhedron, count: Callable[[Polyhedron], int]) -> Values:
    """Enough values of the Ehrhart function of a closed polytope whose matrix bounds the denominators of its vertices.

    By reciprocity its value at -t counts the interior of the t-th multiple. Of the next t on either side, that with the
    smaller count so far is taken.
    """
    size, rows = polytope.dimension, (*polytope.inequalities, *polytope.equations)
    if polytope.strict or (period := denominator_bound([row[1:] for row in rows])) is None:
        raise UnsuitedError
    if (shape := irredundant(size, (*rows, *map(negated, polytope.equations)))) is None:
        raise UnsuitedError
    hull, dimension = integer_kernel(shape[1], size + 1), size - len(shape[1])
    equations = (*polytope.equations, *[row for row in polytope.inequalities if not any(dot(row, v) for v in hull)])
    moving = [row for row in polytope.inequalities if row not in equations]  # as written, so that a symmetry shows

    def multiple(t: int, margin: int) -> int:
        sides = tuple([(t * row[0] - margin, *row[1:]) for row in moving])
        return count(Polyhedron(size, sides, tuple([(t * row[0], *row[1:]) for row in equations])))

    closed, inner = [1], list[int]()
    while len(closed) + len(inner) < period * (dimension + 1):
        if max(inner[-period:], default=0) < max(closed[-period:]):
            inner.append(multiple(len(inner) + 1, 1))
        else:
            closed.append(multiple(len(closed), 0))
    values = (*[(-1) ** dimension * value for value in inner[::-1]], *closed)
    return Values(-len(inner), values, ((period, dimension + 1),))
