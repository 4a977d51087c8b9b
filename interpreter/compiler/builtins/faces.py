"""The faces, measures and lattices of polyhedra. Each function also takes one that a lattice or congruences cut."""

from __future__ import annotations

import math

from ...dag.asking import ask
from ...linear import unit
from ...rationals import simplest
from .. import expect, shapes
from ..loops import Loop
from ..values import SetValue, Value, point_of
from .registry import builtin


def _of_shape(name: str, value: Value) -> Value:
    return ask(name, payload=shapes.parts(value, f"the argument of `{name}`")[0])


def _in_lattice(name: str, value: Value) -> Value:
    return ask(name, payload=shapes.parts(value, f"the argument of `{name}`"))


@builtin("facets(P)")
def facets(value: Value) -> list[Value]:
    """The sorted primitive rows `[b, a1, ..., ad]` of the facets b + a·x >= 0 of the closure of a polyhedron.

    facets(hull((0, 0), (2, 0), (0, 3)))  #=> [[0, 0, 1], [0, 1, 0], [6, -3, -2]]
    """
    return [list(row) for row in _of_shape("facets", value)]


@builtin("equations(P)")
def equations(value: Value) -> list[Value]:
    """The sorted primitive rows `[b, a1, ..., ad]` of a basis of the equations b + a·x == 0 of a polyhedron.

    equations(hull((2, 0), (0, 3)))  #=> [[-6, 3, 2]]
    """
    return [list(row) for row in _of_shape("equations", value)]


@builtin("rays(P)")
def rays(value: Value) -> list[Value]:
    """The extreme rays of the recession cone, modulo its lines: sorted, and primitive in the lattice of P.

    rays({ (x, y) in N^2 : x <= 2y + 5 })  #=> [(0, 1), (2, 1)]
    """
    return [point_of(ray, value.columns) for ray in _in_lattice("rays", value)]


@builtin("lines(P)")
def lines(value: Value) -> list[Value]:
    """A sorted basis of the lattice vectors along which a polyhedron runs both ways.

    lines({ (x, y) : x <= 2y + 5 })  #=> [(2, 1)]
    """
    return [point_of(line, value.columns) for line in _in_lattice("lines", value)]


@builtin("recession_cone(P)")
def recession_cone(value: Value) -> SetValue:
    """The cone of the directions in which a polyhedron is unbounded.

    recession_cone({ (x, y) in N^2 : x <= 2y + 5 }) == cone((0, 1), (2, 1))  #=> true
    """
    shape, lattice = shapes.parts(value, "the argument of `recession_cone`")
    unshifted = lattice and (unit(len(lattice[0]), 0), *lattice[1:])
    return shapes.assembled(ask("recession_cone", payload=shape), unshifted, value)


@builtin("integer_hull(P)")
def integer_hull(value: Value) -> SetValue:
    """The convex hull of the lattice points of a polyhedron.

    vertices(integer_hull({ (x, y) in N^2 : 2x + 3y <= 7 }))  #=> [(0, 0), (0, 2), (2, 1), (3, 0)]
    """
    shape, lattice = shapes.parts(value, "the argument of `integer_hull`")
    return shapes.assembled(ask("integer_hull", payload=(shape, lattice)), lattice, value)


@builtin("modulo_lines(P)")
def modulo_lines(value: Value) -> SetValue:
    """The image of a polyhedron and its lattice in the quotient by its lines.

    The coordinates are the rows of the Hermite normal form of the integer forms that vanish on the lines.

      modulo_lines({ (x, y) : 0 <= x - 2y <= 3 })  #=> {0, 1, 2, 3}
    """
    shape, lattice = _in_lattice("modulo_lines", value)
    return shapes.assembled(shape, lattice, value)


@builtin("f_vector(P)")
def f_vector(value: Value) -> list[Value]:
    """The numbers of faces of dimension 0, 1, ..., up to that of the polyhedron itself.

    f_vector((0..1)^3)  #=> [8, 12, 6, 1]
    """
    return list(_of_shape("f_vector", value))


@builtin("relative_volume(P)")
def relative_volume(value: Value) -> Value:
    """The volume in the affine hull, where a cell of the lattice parallel to it has volume 1. A point has volume 1.

    relative_volume({ x in N^3 : sum(x) == 1 })  #=> 1/2
    """
    if isinstance(value, SetValue) and value.parameters:
        from .. import moving_shapes

        return moving_shapes.relative_volume(value)
    result = _in_lattice("relative_volume", value)
    return math.inf if result is None else simplest(result)


def _integral_over(loop: Loop) -> Value:
    from ..integration import integral_of

    return integral_of(loop.symbolic(over_reals=True), loop.parts.clauses[-1].span.place)


@builtin("integral(polynomial for x in P)", _integral_over)
def integral(value: Value) -> Value:
    """The integral over the real points of a polytope, in the measure of `relative_volume`.

    integral(x * y for (x, y) in simplex(2))  #=> 1/24
    """
    raise expect.wrong(
        value, "the argument of `integral`", "`polynomial for x in P`", "write `integral(x^2 for x in 0..1)`"
    )


@builtin("h_star(P)")
def h_star(value: Value) -> list[Value]:
    """The numerator of the Ehrhart series of a polytope, from the constant term on.

    The denominator is (1 - x^q)^(d + 1), for the dimension d and the common denominator q of the vertices.

    h_star((0..1)^3)  #=> [1, 4, 1]
    """
    return list(_in_lattice("h_star", value))


@builtin("is_normal_polytope(P)")
def is_normal_polytope(value: Value) -> bool:
    """Whether every lattice point of `dilate(P, k)` is a sum of k lattice points of P, for every k.

    is_normal_polytope(hull((0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 3)))  #=> false
    """
    return bool(_in_lattice("is_normal_polytope", value))
