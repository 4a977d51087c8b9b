"""Counts and sums over the integer points of a system, by Brion's theorem."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from random import Random
from typing import NamedTuple

from flint import fmpq_poly

from ...control import record
from ..numbers.arithmetic import Row, dot
from ..numbers.classes import ZERO, Number, Proof, ResidueClass, final_sign
from ..numbers.quasi import Quasi
from . import weights
from .cones import Cone, constant_cones
from .constant_terms import PoleError, constant_terms
from .systems import System, simple_parts, unit
from .tableau import Tableau, feasible, vertices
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
            corners = _corners(part.proof, tableau)
            if corners is None:
                result.endless.extend(some_points(part, simple))
            else:
                images = dict(enumerate(map(weights.of_row, simple.forms)))
                result.finite.extend(_over_polytope(part, simple, corners, weights.substituted(weight, images)))
    return result


def some_points(where: ResidueClass, system: System) -> Quasi:
    """The count of a bounded part of a system, which is 0 only where the system has no integer point."""
    result = Quasi()
    for part, systems in where.filled().cases(lambda part: list(simple_parts(part, system._replace(forms=())))):
        for simple, tableau in systems:
            bounded, corners = _bounded_part(part.proof, simple, tableau)
            result.extend(_over_polytope(part, bounded, corners, UNIT))
    return result


def _corners(proof: Proof, start: Tableau) -> list[Tableau] | None:
    """The vertices, or None if the polyhedron is unbounded."""
    if None in start.basis:
        proof.sign(start.determinant)
        return None
    corners = []
    for tableau, rays in vertices(proof, start):
        if rays:
            return None
        corners.append(tableau)
    return corners


def _bounded_part(proof: Proof, system: System, start: Tableau) -> tuple[System, list[Tableau]]:
    """Whole steps along lines and rays take any integer point into a half-space, and then near to the vertices."""
    if None in start.basis:
        proof.sign(start.determinant)
        system = system.within(unit(system.dimension, start.basis.index(None)))
    else:
        corners = list(vertices(proof, start))
        if not (rays := [ray for _, rays in corners for ray in rays]):
            return system, [tableau for tableau, _ in corners]
        height = tuple([sum(column, ZERO) for column in zip(*system.rows, strict=True)])[1:]
        reach = sum((dot(height, ray) * lcm(*[int(entry.denom()) for entry in ray]) for ray in rays), ZERO)
        reach += _upper_bound(proof, [(dot(height, corner.column(0)), corner.determinant) for corner, _ in corners])
        system = system.within((reach, *[-entry for entry in height]))
    tableau = feasible(proof, system.dimension, system.rows)
    return (system, []) if tableau is None else _bounded_part(proof, system, tableau)


def _upper_bound(proof: Proof, quotients: list[tuple[Number, Number]]) -> Number:
    """A polynomial with integer coefficients that no quotient passes. The divisors are positive."""
    bound = ZERO
    for above, below in quotients:
        if final_sign(above - bound * below) > 0:
            bound = fmpq_poly([coefficient.ceil() for coefficient in (above // below).coeffs()]) + 1
    for above, below in quotients:
        proof.weak_sign(bound * below - above)
    return bound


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
