"""Integer programs: the best point at one huge t is lifted to polynomials, and the better points are counted to 0."""

from __future__ import annotations

import math
from collections.abc import Sequence
from math import lcm

from ...control import MICROSECOND, charge
from ...linear import Matrix, Vector, minus
from ...linear import unit as integer_unit
from ...polyhedra.integer_programming import has_point, integer_minimum
from ..numbers.arithmetic import at, dot, final_order
from ..numbers.classes import ONE, Number, ResidueClass, SplitError, final_sign, least_prime, unproved
from ..numbers.lifting import PRECISIONS, lifted
from .sums import some_points
from .systems import System, negated, simple_parts
from .tableau import Tableau, lowest


def least(where: ResidueClass, systems: Sequence[System]) -> Number | float:
    """The least value of the one form of some systems: +infinity if they have no point, -infinity if there is none.

    The systems are taken in the order of their real bounds, and only while those promise a lower value.
    """
    where, bounded = where.filled(), []
    scale = lcm(*[int(entry.denom()) for system in systems for entry in system.forms[0]])
    for given in systems:
        objective = tuple([entry * scale for entry in given.forms[0]])
        for system, start in simple_parts(where, given._replace(forms=(objective,))):
            if (corner := lowest(where.proof, start, system.forms[0])) is not None:
                bounded.append((corner.form(system.forms[0])[0], corner, system))
            elif _has_points(where, system):
                return -math.inf
    bounded.sort(key=lambda found: final_order(found[0] // found[1].determinant))
    best: Number | None = None
    for bound, corner, system in bounded:
        if best is not None and final_sign(gap := bound - (best - 1) * corner.determinant) > 0:
            where.proof.sign(gap)
        elif (value := _least_in(where, system, corner, best)) is not None:
            if best is not None:
                where.proof.weak_sign(best - value)
            best = value
    return math.inf if best is None else best / scale


def _has_points(where: ResidueClass, system: System) -> bool:
    return where.proof.sign(some_points(where, system).on(where)) > 0


def _below(system: System, value: Number) -> System:
    objective = system.forms[0]
    return system.within((value - 1 - objective[0], *negated(objective[1:])))


def _least_in(where: ResidueClass, system: System, corner: Tableau, known: Number | None) -> Number | None:
    """The least value, if it is finally less than a known one."""
    vertex = [divmod(entry, corner.determinant) for entry in corner.column(0)]
    if all(rest.is_zero() and where.is_whole(entry) for entry, rest in vertex):
        corner.prove_signs(where.proof, 0)
        return dot(system.forms[0], [ONE, *[entry for entry, _ in vertex]])
    searched = system if known is None else _below(system, known)
    for bits in PRECISIONS:
        charge(10 * MICROSECOND * bits * system.dimension)
        t, value = where.sample(bits), None
        if (best := _best_point(searched, t)) is not None:
            point = lifted(best, t)
            if point is None or any(final_sign(dot(row, (ONE, *point))) < 0 for row in searched.rows):
                continue
            where.settle_at_once(point)
            for row in system.rows:
                where.proof.is_natural(dot(row, (ONE, *point)))
            value = dot(system.forms[0], (ONE, *point))
        better = some_points(where, searched if value is None else _below(system, value))
        if better.mean(where.progression).is_zero():
            return value
        if (period := better.normal(where.progression).period // where.modulus) > 1:
            raise SplitError(least_prime(period))
    raise unproved("this optimum")


def _best_point(system: System, t: int) -> Vector | None:
    """The best point at t. Ties are broken by the slacks in their order, so that the choice is polynomial in t."""
    size, rows = system.dimension, tuple([at(row, t) for row in system.rows])
    if not has_point(size, rows):
        return None
    point: list[int] = []
    for form in [at(system.forms[0], t), *rows]:
        rows = _at_its_least(size, rows, form)[0]
    for axis in range(1, size + 1):
        coordinate = integer_unit(size + 1, axis)
        if integer_minimum(size, rows, coordinate) is None:  # the system holds a line
            rows = (*rows, coordinate)
        rows, value = _at_its_least(size, rows, coordinate)
        point.append(value)
    return tuple(point)


def _at_its_least(size: int, rows: Matrix, form: Vector) -> tuple[Matrix, int]:
    value = integer_minimum(size, rows, form)
    if value is None:
        raise unproved("this optimum")
    return (*rows, minus(integer_unit(size + 1, 0, value), form)), value
