"""Sums of coefficients over one variable, as differences of the coefficients of series / (1 - x).

The ends of the range may be any forms, so a range of any length costs two far coefficients.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce

from flint import fmpq

from ...formulas.cones import Row
from ...formulas.fibres import FibreSum
from ...formulas.steps.forms import Form, combination, floor_of
from ...formulas.steps.regions import Region
from ...formulas.steps.terms import Term, ring
from ...linear import unit
from ..series import parts
from ..series.fractions import Rational, geometric
from .cones import ratio_along
from .factors import Coefficient, Factors, normal

Rows = Sequence[Row]
Part = tuple[Factors, Term]


def partial_sums(problem: FibreSum, factors: Factors, exponents: Rows) -> list[Part] | None:
    """The terms of the sum. None unless all moving coefficients form one series, and the result is no diagonal."""
    lead = next(row for row in exponents[len(factors.powers) :] if row.normal[0])
    sign = 1 if lead.normal[0] > 0 else -1
    origin = floor_of(lead.side, abs(lead.normal[0]))

    def moved(rows: Rows) -> list[Row]:
        """In the variable k = origin ± z, the first moving exponent has no parameter, if its step allows that."""
        return [Row(combination(side, [(-sign * step, origin)]), (sign * step,)) for side, (step,) in rows]

    exponents, weights = moved(exponents), moved(problem.weight.rows)
    rest = iter(exponents[len(factors.powers) :])
    placed = [(series, [next(rest) for _ in own]) for series, own in factors.coefficients]
    fixed = [
        Coefficient(f, tuple([row.side for row in rows])) for f, rows in placed if not any(r.normal[0] for r in rows)
    ]
    if (found := _one_series([(f, rows) for f, rows in placed if any(row.normal[0] for row in rows)])) is None:
        return None
    series, before, after = found
    axis, powers = len(before), [(base, row.side) for (base, _), row in zip(factors.powers, exponents, strict=False)]
    ratio = ratio_along(factors, exponents, (1,))
    series = series.twisted([ratio if k == axis else fmpq(1) for k in range(series.dimension)])
    space = ring(len(weights) + 1)
    *sides, k = space.gens()
    expanded = problem.weight.polynomial.compose(
        *[y + row.normal[0] * k for y, row in zip(sides, weights, strict=True)], ctx=space
    )
    result, ends = [], list(_ends(moved(problem.rows)))
    for degree in range(int(expanded.degrees()[-1]) + 1):
        polynomial = ring(len(weights)).from_dict({p[:-1]: c for p, c in expanded.terms() if p[-1] == degree})
        partial = series * geometric(unit(series.dimension, axis))
        for guard, end, weight in ends if polynomial else ():
            if end is None:
                whole = Coefficient(parts.summed_out(series, axis), (*before, *after))
            else:
                whole = Coefficient(partial, (*before, end, *after))
            try:
                whole.check_rational()
            except parts.NotRationalError:
                return None
            number, product = normal(powers, [*fixed, whole])
            result.append((product, Term(guard, tuple([row.side for row in weights]), polynomial * number * weight)))
        series = series.weighted(unit(series.dimension + 1, axis + 1))
    return result


def _one_series(moving: list[tuple[Rational, list[Row]]]) -> tuple[Rational, list[Form], list[Form]] | None:
    """A series whose coefficient at (before, k, after) is the product of the given ones."""
    if all(len(rows) == 1 and rows[0].side.is_constant and rows[0].normal[0] > 0 for _, rows in moving):
        each = [parts.subsequence(series, row.normal[0], row.side.row[0]) for series, (row,) in moving]
        return reduce(parts.termwise, each), [], []
    (series, rows), steps = moving[0], [row.normal[0] for _, rows in moving for row in rows]
    if len(moving) > 1 or sorted(steps)[::-1] != list(unit(len(steps), 0)):
        return None
    return series, [row.side for row in rows[: steps.index(1)]], [row.side for row in rows[steps.index(1) + 1 :]]


def _ends(rows: Rows) -> Iterator[tuple[Region, Form | None, int]]:
    """Guards, ends and signs such that the range is the signed sum of all k up to an end. None is infinity."""
    tops = [floor_of(side, -step) for side, (step,) in rows if step < 0]
    bottoms = [floor_of(side, step).times(-1) for side, (step,) in rows if step > 0]
    guard = [side for side, (step,) in rows if not step]
    guard += [combination(top, [(-1, bottom)]) for top in tops for bottom in bottoms]
    if not tops:
        yield tuple(guard), None, 1
    for ends, sign in ((tops, 1), (bottoms, -1)):
        for index, end in enumerate(ends):
            gaps = [combination(other, [(-1, end)]).times(sign).shifted(-(k < index)) for k, other in enumerate(ends)]
            yield (*guard, *gaps), end.shifted(min(sign, 0)), sign
