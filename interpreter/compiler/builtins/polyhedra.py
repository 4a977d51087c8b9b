"""Functions that make polyhedra, and those that see their shape."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from ...dag import leaves
from ...dag.asking import ask
from ...dag.logic import piecewise, terms
from ...dag.logic.conditions import Relation, conjunction, disjunction
from ...dag.logic.lowering import check_dimension, fresh_point
from ...dag.node import interned
from ...dag.structure import lattice_node
from ...errors import InputError
from ...linear import Matrix, Vector, identity_map, primitive, scaled, unit
from ...polyhedra.polyhedron import Polyhedron
from ...rationals import Number, simplest
from .. import expect, listing, shapes
from ..arithmetic import vectors
from ..arithmetic.set_algebra import between, from_shape, intersection
from ..membership import ANYTHING, NOTHING, member, set_where
from ..spans import moving_span
from ..values import QuasiValue, SeriesValue, SetValue, Value, is_sequence, point_of
from .registry import builtin
from .sets import with_semigroup_unpacked

_LISTED = 1000
"""The hull of a larger set is found by optimising over it."""


@builtin("polyhedron(A, b)")
def polyhedron(matrix: Value, bounds: Value) -> SetValue:
    """The x with `A * x <= b`. Without rows it is the whole space, of the dimension of the set that it meets.

    count(polyhedron([[-1, 0], [0, -1], [2, 3]], [0, 0, 12]))  #=> 19
    """
    if matrix == [] and bounds == []:
        return replace(ANYTHING, is_polyhedron=True)
    rows, limits = expect.rows(matrix, "the matrix"), expect.coordinates(bounds, "the right side")
    limits = limits if is_sequence(bounds) else limits * len(rows)
    expect.matrix_fits(len(rows), "row", "the right side", len(limits))
    variables, point = fresh_point(len(rows[0]))
    slacks = [terms.minus(limit, vectors.dot(row, point)) for row, limit in zip(rows, limits, strict=True)]
    return set_where(variables, conjunction([piecewise.sign_condition(slack, ">=") for slack in slacks]))


def _homogeneous(point: Sequence[Number]) -> Vector:
    scale = math.lcm(*[entry.denominator for entry in point])
    return (scale, *[int(entry * scale) for entry in point])


def _spanning(arguments: tuple[Value, ...], role: str) -> Matrix:
    """The points that were given, each as (q, p) for p / q. For a large set, only some that have the same hull."""
    if len(arguments) == 1 and isinstance(given := arguments[0], SetValue):
        if not listing.is_finite(given):
            raise InputError(f"{role} must be finitely many, but this set is infinite")
        if (listing.size(given) or 0) > _LISTED:
            return tuple((1, *point) for point in ask("hull_points", given.node))
    points = [expect.rational_point(item, f"one of {role}") for item in listing.items_of(arguments, role)]
    for point in points:
        expect.same_dimension(check_dimension(len(points[0])), len(point), role)
    return tuple(sorted(set(map(_homogeneous, points))))


@builtin("hull(points...)")
def hull(*arguments: Value) -> SetValue:
    """The convex hull of rational points, or of a finite set of any size.

    count(hull((0, 0), (4, 0), (0, 3)))  #=> 11
    """
    if moving := moving_span("hull", arguments):
        return moving
    if not (points := _spanning(arguments, "the points")):
        is_nothing = not arguments or arguments[0] in ([], NOTHING)
        return NOTHING if is_nothing else SetValue(leaves.empty(arguments[0].dimension), is_polyhedron=True)
    return from_shape(ask("from_generators", payload=(points, ())))


@builtin("cone(rays...)")
def cone(*arguments: Value) -> SetValue:
    """The real combinations of the rays with no negative coefficient. A semigroup stands for its generators.

    (2, 3) in cone((1, 0), (1, 2))  #=> true
    """
    if moving := moving_span("cone", arguments):
        return moving
    if not (rows := _spanning(with_semigroup_unpacked(arguments), "the rays")):
        raise InputError("a cone needs at least one ray", "the cone of the origin alone is `cone((0, 0))`")
    rays = tuple(primitive(row[1:]) for row in rows if any(row[1:]))
    return from_shape(ask("from_generators", payload=((unit(len(rows[0]), 0),), rays)))


@builtin("box(lo, hi)")
def box(low: Value, high: Value) -> SetValue:
    """The points between two corners. A number stands for a constant point.

    count(box(0, (1, 2, 3)))  #=> 24
    """
    first, last = expect.coordinates(low, "a corner"), expect.coordinates(high, "a corner")
    return between(first if is_sequence(low) else first * len(last), last if is_sequence(high) else last * len(first))


@builtin("simplex(d)")
def simplex(dimension: Value) -> SetValue:
    """The x >= 0 with d coordinates whose sum is at most 1.

    simplex(2)  #=> {(0, 0), (0, 1), (1, 0)}
    """
    size = check_dimension(expect.integer(dimension, "the dimension", least=0))
    return from_shape(Polyhedron(size, (*identity_map(size), (1,) + (-1,) * size)))


@builtin("dilate(P, t)")
def dilate(value: Value, factor: Value) -> Value:
    """The polyhedron P scaled by a rational number. A lattice that cuts it stays, and its shift is scaled.

    count(dilate(simplex(3), 100))  #=> 176851
    """
    shape, lattice = shapes.parts(value, "the first argument of `dilate`")
    if lattice and any(lattice[0][1:]):
        times = expect.integer(factor, "the factor of a polyhedron in a shifted lattice")
        lattice = ((1, *scaled(times, lattice[0][1:])), *lattice[1:])
    if isinstance(factor, terms.Polynomial):
        multiples = _dilates(shapes.assembled(shape, None, value), factor)
        return intersection([multiples, SetValue(lattice_node(lattice))]) if lattice else multiples
    return shapes.assembled(ask("dilate", payload=(shape, expect.number(factor, "the factor"))), lattice, value)


def _dilates(value: SetValue, factor: terms.Polynomial) -> SetValue:
    """tP for a bound variable t: the constraints of P are linear in x and t together."""
    shape, (variables, point) = value.node.payload, fresh_point(value.dimension)
    kinds: list[tuple[Relation, Matrix]] = [(">=", shape.inequalities), ("==", shape.equations), (">", shape.strict)]
    cases = [conjunction([piecewise.sign_condition(factor, "=="), member(point, dilate(value, 0))])]
    for sign in (1, -1):
        lifted = [terms.scaled(sign, entry) for entry in (factor, *point)]
        rows = [
            piecewise.sign_condition(vectors.dot(row, lifted), relation) for relation, kind in kinds for row in kind
        ]
        cases.append(conjunction([piecewise.sign_condition(lifted[0], ">"), *rows]))
    return set_where(variables, disjunction(cases), value.columns)


@builtin("interior(P)")
def interior(value: Value) -> Value:
    """The relative interior of a polyhedron.

    interior(hull((0, 0), (3, 3)))  #=> {(1, 1), (2, 2)}
    """
    if isinstance(value, SetValue) and value.parameters:
        from .. import moving_shapes

        return moving_shapes.interior(value)
    shape, lattice = shapes.parts(value, "the argument of `interior`")
    return shapes.assembled(ask("interior", payload=shape), lattice, value)


@builtin("vertices(P)")
def vertices(value: Value) -> list[Value]:
    """The vertices of the closure of a polyhedron, sorted. One that holds a line has none.

    vertices({ (x, y) in N^2 : 2x + 3y <= 1 })  #=> [(0, 0), (0, 1/3), (1/2, 0)]
    """
    shape, _ = shapes.parts(value, "the argument of `vertices`")
    return [point_of(point, value.columns) for point in ask("vertices", payload=shape)]


def _measure(operation: str, value: Value) -> Value:
    shape, lattice = shapes.parts(value, role := f"the argument of `{operation}`")
    if lattice:
        remedy = "write `relative_volume(P)` for the volume in that lattice" if operation == "volume" else None
        raise InputError(f"{role} must be a polyhedron in Z^d, but is cut by a lattice", remedy)
    result = ask(operation, payload=shape)
    return math.inf if result is None else simplest(result)


@builtin("volume(P)")
def volume(value: Value) -> Value:
    """The Euclidean volume of a polyhedron: 0 unless it is full-dimensional.

    volume(simplex(3))  #=> 1/6
    formula(volume({ (x, y) in N^2 : x <= a, x + y <= 2a }) for a in N)  #=> 3/2*a^2
    """
    if isinstance(value, SetValue) and value.parameters:
        from .. import moving_shapes

        return moving_shapes.volume(value)
    return _measure("volume", value)


@builtin("lattice_width(P)")
def lattice_width(value: Value) -> Value:
    """The least width of a polyhedron along a non-zero integer form.

    lattice_width(hull((0, 0), (5, 3), (9, 6), (5, 4)))  #=> 3
    """
    return _measure("lattice_width", value)


@builtin("ehrhart(P)")
def ehrhart(value: Value) -> QuasiValue:
    """The quasi-polynomial in t that counts the points of `dilate(P, t)`. Call it for a value.

    Every constant of P is scaled by t. If only some should grow, write the set with its parameter under `formula`.

    ehrhart(simplex(2))(100)  #=> 5151
    """
    return QuasiValue(interned("ehrhart", [shapes.in_own_lattice(value, "the argument of `ehrhart`")]))


@builtin("ehrhart_series(P)")
def ehrhart_series(value: Value) -> SeriesValue:
    """The series whose coefficient at t is the number of points of `dilate(P, t)`.

    coefficient(ehrhart_series(simplex(2)), 100)  #=> 5151
    """
    polytope = shapes.in_own_lattice(value, "the argument of `ehrhart_series`")
    return SeriesValue(interned("ehrhart_series", [polytope], dimension=1))
