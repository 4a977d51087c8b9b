"""The points of a polytope that lie on none of some hyperplanes, by the Moebius function of their intersections.

That is the inside-out polytope of Beck and Zaslavsky. The intersections are far fewer than the subsets of the
hyperplanes, and those that are the same polytope in other coordinates are counted once.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpz_mat

from ...control import MICROSECOND, charge, record
from ...linear import (
    Matrix,
    Vector,
    compose,
    from_flint,
    identity_map,
    negated,
    over_denominator,
    primitive,
    solve_equations,
    tightened,
    transposed,
    unit,
)
from ...polyhedra.linear_programming import irredundant
from ...race import UnsuitedError
from ..fibres import Fibred
from ..steps.forms import Form
from ..steps.terms import indicator
from .system import System

_MOST_FLATS = 300_000  # of one dimension, which are held at once


class _Flat(NamedTuple):
    """An intersection, in coordinates of its own lattice."""

    variables: int
    parameters: Matrix  # each as an affine form
    inequalities: Matrix
    holes: dict[Vector, int]  # those that cut it, each with the set of the given ones that it stands for, as bits

    def within(self, equations: Matrix) -> tuple[_Flat, int] | None:
        """The part on which some equations hold, and the holes that hold on all of it. None if it is plainly empty."""
        if (solved := solve_equations(equations, self.variables)) is None:
            return None
        size, mapping = solved
        rows = compose((*self.parameters, *self.inequalities, *self.holes), mapping, size)
        first, last = len(self.parameters), len(self.parameters) + len(self.inequalities)
        charge(len(rows) * (4 + size) * MICROSECOND)
        if any(row[0] < 0 and not any(row[1:]) for row in rows[first:last]):
            return None
        holes, everywhere = dict[Vector, int](), 0
        for row, bits in zip(rows[last:], self.holes.values(), strict=True):
            if any(row[1:]):
                row = max(row := primitive(row), negated(row))
                holes[row] = holes.get(row, 0) | bits
            elif not row[0]:
                everywhere |= bits
        sides = sorted({tightened(row) for row in rows[first:last] if any(row[1:])})
        return _Flat(size, rows[:first], tuple(sides), holes), everywhere


def by_intersections(system: System) -> list[Fibred]:
    """The count of a bounded system with holes, as a sum of counts of polytopes."""
    if not system.holes or not system.is_bounded():
        raise UnsuitedError
    holes: dict[Vector, int] = {row: 1 << k for k, row in enumerate(dict.fromkeys(system.holes))}
    whole = _Flat(system.size, identity_map(system.size)[: system.parameters], system.inequalities, holes)
    start = whole.within(system.equations)
    polytopes: Counter[tuple[int, Matrix, Matrix]] = Counter()
    for flat, weight in _flats(start[0]) if start and not start[1] else ():
        polytopes[flat[:3]] += weight
    distinct: Counter[Matrix] = Counter()
    for polytope, weight in polytopes.items():
        if weight and (rows := _normal_form(*polytope)) is not None:
            distinct[rows] += weight
    record(polytopes=len(distinct))
    return [_count(system.parameters, rows, weight) for rows, weight in distinct.items() if weight]


def _flats(whole: _Flat) -> Iterator[tuple[_Flat, int]]:
    """Each intersection with its Moebius number.

    By Weisner's theorem that is minus the sum over those that it cuts by one dimension and that lack its first hole.
    """
    level: dict[int, tuple[_Flat | None, int]] = {0: (whole, 1)}
    while level:
        lower: dict[int, tuple[_Flat | None, int]] = {}
        for given, (flat, weight) in level.items():
            if flat is not None:
                yield flat, weight
                for hole, bits in flat.holes.items():
                    if not given or bits & -bits < given & -given:
                        if given | bits not in lower:
                            part = flat.within((hole,))
                            lower[given | bits] = part and part[0], 0
                        own, total = lower[given | bits]
                        lower[given | bits] = own, total - weight
        if len(level := lower) > _MOST_FLATS:
            raise UnsuitedError


def _normal_form(variables: int, parameters: Matrix, inequalities: Matrix) -> Matrix | None:
    """The forms for 1, the parameters and the facets in other coordinates, which often agree for equal polytopes.

    The facets are ordered by the projection on the span of the columns, which no change of coordinates alters.
    None if the polytope is empty.
    """
    charge(len(inequalities) ** 2 * 3 * MICROSECOND)
    if (system := irredundant(variables, inequalities)) is None:
        return None
    rows = [unit(variables + 1, 0), *parameters, *system[0], *system[1], *map(negated, system[1])]
    matrix = fmpz_mat(rows)
    projection = from_flint(matrix * over_denominator((matrix.transpose() * matrix).solve(matrix.transpose()))[0])
    order = list(range(1 + len(parameters)))
    marks = {k: [*sorted(projection[k]), *projection[k][: len(order)]] for k in range(len(order), len(rows))}
    while marks:
        order.append(chosen := min(marks, key=marks.__getitem__))
        del marks[chosen]
        for k, mark in marks.items():
            mark.append(projection[k][chosen])
    return from_flint(fmpz_mat(transposed([rows[k] for k in order], variables + 1)).hnf().transpose())


def _count(parameters: int, rows: Matrix, weight: int) -> Fibred:
    """A multiple of the number of points of a polytope in normal form. Its first coordinate is the constant 1."""
    forms = [(row[0], *(0,) * parameters, *row[1:]) for row in rows[1:]]
    equations = [
        (form[0], *unit(parameters, k, -1), *form[parameters + 1 :]) for k, form in enumerate(forms[:parameters])
    ]
    guard = [*equations, *map(negated, equations), *forms[parameters:]]
    return Fibred(len(rows[0]) - 1, indicator(map(Form, guard), weight))
