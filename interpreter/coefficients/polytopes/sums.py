"""Counts and sums over the integer points of a system, by Brion's theorem."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from random import Random
from typing import NamedTuple

from ...control import record
from ..numbers.arithmetic import Row, dot, gather
from ..numbers.classes import ZERO, Proof, ResidueClass
from ..numbers.quasi import Quasi
from . import weights
from .cones import Cone, constant_cones
from .constant_terms import PoleError, constant_terms
from .systems import System, simple_parts
from .tableau import Tableau, vertices
from .weights import UNIT, Weight

_DIRECTION_BITS = 24


class Total(NamedTuple):
    """A sum over the bounded parts of a set, and a count that is not 0 exactly where the set is infinite."""

    finite: Quasi
    endless: Quasi


def total(where: ResidueClass, system: System, weight: Weight = UNIT) -> Total:
    """The sum of a polynomial in the system's forms over its points. It holds on the class with its holes."""
    result = Total(Quasi(), Quasi())
    for part, systems in where.filled().cases(lambda part: list(simple_parts(part, system))):
        for simple, tableau in systems:
            corners, direction = _corners(part.proof, tableau)
            if direction is None:
                images = dict(enumerate(map(weights.of_row, simple.forms)))
                result.finite.extend(_over_polytope(part, simple, corners, weights.substituted(weight, images)))
            else:
                for own, shadow in part.cases(partial(_shadow, system=simple, direction=direction)):
                    result.endless.extend(some_points(own, shadow))
    return result


def some_points(where: ResidueClass, system: System) -> Quasi:
    """A count that is 0 exactly where the system has no integer point."""
    finite, endless = total(where, system._replace(forms=()))
    return finite.plus(endless)


def _corners(proof: Proof, start: Tableau) -> tuple[list[Tableau], Row | None]:
    """All vertices, or else a direction in which the polyhedron has no end."""
    if None in start.basis:
        proof.sign(start.determinant)
        return [], start.column(start.basis.index(None) + 1)
    corners = []
    for tableau, rays in vertices(proof, start):
        if rays:
            return [], rays[0]
        corners.append(tableau)
    return corners, None


def _shadow(where: ResidueClass, system: System, direction: Row) -> System:
    """A system in fewer variables that has an integer point exactly if this one has.

    A row that grows in the direction holds far enough along it. The others do not depend on that direction.
    """
    rows = [row for row in system.rows if not where.proof.sign(dot(row[1:], direction))]
    free, used = list(range(1, system.dimension + 1)), [0]
    for _ in range(len(rows)):
        if any(rows[0][column] for column in free):
            rows, column = gather(where, rows, free)
            free.remove(column)
            used.append(column)
        rows = [*rows[1:], rows[0]]
    return System(len(used) - 1, tuple([tuple([row[column] for column in used]) for row in rows]))


def _over_polytope(where: ResidueClass, system: System, corners: list[Tableau], weight: Weight) -> Quasi:
    if not system.dimension or not weight:
        return Quasi([(where.progression, weight.get((), ZERO))])
    cones = [
        (cone, corner) for corner in corners for cone in constant_cones(where.proof, tangent_cone(system.rows, corner))
    ]
    record(cones=len(cones))
    chance = Random(0)
    while True:
        direction, result = tuple([chance.getrandbits(_DIRECTION_BITS) for _ in range(system.dimension)]), Quasi()
        try:
            for cone, corner in cones:
                result.extend(constant_terms(where, cone, corner.column(0), corner.determinant, weight, direction))
        except PoleError:
            continue
        return result


def tangent_cone(rows: Sequence[Row], corner: Tableau) -> Cone:
    """The cone of a basis."""
    normals: list[Row] = [rows[index][1:] for index in corner.basis if index is not None]
    return Cone(1, tuple(normals), tuple(map(corner.column, range(1, len(normals) + 1))), corner.determinant)
