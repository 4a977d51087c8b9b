"""The convex hull of the non-zero lattice points of a pointed cone. Its bounded faces are the cone's sail."""

from __future__ import annotations

from math import gcd

from ..control import checkpoint
from ..errors import InternalError
from ..linear import (
    Matrix,
    Vector,
    dot,
    identity_map,
    integer_kernel,
    minus,
    negated,
    plus,
    scaled,
    transposed,
    unit,
)
from .integer_programming import integer_minimum, integer_point
from .vertices import cone_generators, from_generators


def nonzero_hull_vertices(dimension: int, inequalities: Matrix) -> Matrix:
    """The vertices of the hull of the lattice points x != 0 with a·x >= 0 for all rows a (which have no constant).

    The cone is pointed and may be flat. In fixed dimension the vertices are polynomially many in the digits. Those of
    a cone of dimension 2 come in order along the boundary.
    """
    rays, lines = cone_generators(dimension, inequalities)
    if lines:
        raise InternalError("the hull of the non-zero points was asked of a cone with a line")
    if len(rays) <= 2:
        return plane_sail(*rays) if len(rays) == 2 else tuple(rays)
    span = integer_kernel(integer_kernel(rays, dimension), dimension)
    within = tuple(tuple(dot(row, vector) for vector in span) for row in inequalities)
    columns = transposed(span, dimension)
    return tuple(sorted(tuple(dot(vertex, column) for column in columns) for vertex in _sail(len(span), within)))


def plane_sail(first: Vector, last: Vector) -> Matrix:
    """The vertices from one primitive ray to another, independent one, in a space of any dimension.

    Neighbouring lattice points u, v of the sail are a basis of the plane, and last = a·u + b·v with a < 0 < b until
    the end. The next point is the least k·v - u inside the cone; a run of k = 2 is one edge, and is taken in one step.
    """
    u, v, a, b = first, *_completed_basis(first, last)
    vertices = [first]
    while True:
        # Here last = b·v - a·u with 0 <= a < b; one step along the edge lowers both by their difference.
        steps = a // (b - a)
        direction = minus(v, u)
        u, v = plus(u, scaled(steps, direction)), plus(v, scaled(steps, direction))
        a, b = a - steps * (b - a), b - steps * (b - a)
        vertices.append(v)
        if a == 0:
            return tuple(vertices)
        k = -(-b // a)
        u, v, a, b = v, minus(scaled(k, v), u), k * a - b, a


def _completed_basis(first: Vector, last: Vector) -> tuple[Vector, int, int]:
    """The lattice point v and 0 <= a < b with last = b·v - a·first, where b is the index of the two rays."""
    dual = _dual_vector(first)
    height = dot(dual, last)
    b = gcd(*minus(last, scaled(height, first)))
    a = -height % b
    return tuple([entry // b for entry in plus(last, scaled(a, first))]), a, b


def _dual_vector(v: Vector) -> Vector:
    """An integer w with w·v = 1, for a primitive v."""
    dual: Vector = ()
    divisor = 0
    for entry in v:
        common = gcd(divisor, entry)
        if entry == 0:
            dual = (*dual, 0)
            continue
        old = pow(divisor // common, -1, abs(entry) // common)
        dual, divisor = (*scaled(old, dual), (common - old * divisor) // entry), common
    return dual


def _sail(dimension: int, inequalities: Matrix) -> Matrix:
    """Grows the hull from the rays of a full cone, by a lowest vertex beneath each facet that has one."""
    rays, _ = cone_generators(dimension, inequalities)
    nonzero = (*((0, *row) for row in inequalities), (-1, *map(sum, zip(*inequalities, strict=True))))
    vertices = list(rays)
    final: set[Vector] = set()
    while True:
        hull = from_generators(dimension, [(1, *vertex) for vertex in vertices], rays)
        known = len(vertices)
        for facet in hull.inequalities:
            checkpoint("integer hull", len(vertices))
            if facet[0] < -1 and facet not in final and all(dot(facet, (1, *v)) >= 0 for v in vertices[known:]):
                beneath = _lowest_vertex(dimension, nonzero, facet)
                if beneath is None:
                    final.add(facet)
                else:
                    vertices.append(beneath)
        if len(vertices) == known:
            return tuple(vertices)


def _lowest_vertex(dimension: int, inequalities: Matrix, form: Vector) -> Vector | None:
    """The lexicographically least of the lattice points where a form is least, if it is negative there."""
    inequalities = (*inequalities, minus(negated(form), unit(dimension + 1, 0)))
    if integer_point(dimension, inequalities) is None:
        return None
    least = []
    for objective in (form, *identity_map(dimension)):
        value = integer_minimum(dimension, inequalities, objective)
        assert value is not None, "a form that is positive on the cone bounds its slices"
        least.append(value)
        level = minus(objective, unit(dimension + 1, 0, value))
        inequalities = (*inequalities, level, negated(level))
    return tuple(least[1:])
