"""The convex hull of the non-zero lattice points of a pointed cone. Its bounded faces are the cone's sail."""

from __future__ import annotations

from itertools import pairwise
from math import gcd, isqrt

from ..control import Budget, checkpoint
from ..linear import Matrix, Vector, dot, identity_map, minus, negated, plus, primitive, scaled, unit
from .enumeration import list_points
from .integer_programming import integer_minimum
from .triangulation import triangulate
from .vertices import cone_generators, from_generators

_SAMPLE = 6


def sail(dimension: int, facets: Matrix) -> list[Matrix]:
    """The sail of the full pointed cone facets·x >= 0, of dimension 1, 2 or 3, cut into simplices at its vertices.

    The simplices are polynomially many in the digits.
    """
    rays, _ = cone_generators(dimension, facets)
    if dimension == 3:
        return _SpaceSail(rays, facets).triangles()
    return [rays] if dimension == 1 else list(pairwise(plane_sail(*rays)))


def walls_and_roof(simplex: Matrix) -> tuple[Matrix, Vector]:
    """The inward normals of the cone over at most 3 independent points, and the affine form that vanishes on them.

    That form is negative at the origin, and minus its constant is the lattice distance of the simplex from there.
    """
    if len(simplex) == 3:
        a, b, c = simplex
        walls: Matrix = (_cross(b, c), _cross(c, a), _cross(a, b))
    else:
        walls = ((1,),) if len(simplex) == 1 else ((simplex[1][1], -simplex[1][0]), (-simplex[0][1], simplex[0][0]))
    if dot(walls[0], simplex[0]) < 0:
        walls = tuple(map(negated, walls))
    normal = primitive([sum(column) for column in zip(*walls, strict=True)])
    return tuple(map(primitive, walls)), (-dot(normal, simplex[0]), *normal)


def _cross(u: Vector, v: Vector) -> Vector:
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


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


class _SpaceSail:
    """Grows the hull from the rays. A vertex beneath a triangle replaces all the triangles that it sees."""

    def __init__(self, rays: Matrix, facets: Matrix) -> None:
        self.cone = tuple((0, *facet) for facet in facets)
        self.roofs: dict[Matrix, Vector] = {}  # the triangles, all turning one way
        self.left_of: dict[Matrix, Matrix] = {}  # for each directed edge its triangle
        self.pending: list[Matrix] = []
        for facet in from_generators(3, [(1, *ray) for ray in rays], rays).inequalities:
            corners = [ray for ray in rays if facet[0] < 0 and not dot(facet, (1, *ray))]
            for i, j, k in triangulate(corners) if corners else ():
                self._add(corners[i], corners[j], corners[k])

    def triangles(self) -> list[Matrix]:
        while self.pending:
            checkpoint("sail", len(self.roofs))
            if (triangle := self.pending.pop()) in self.roofs and (vertex := self._lowest(self.roofs[triangle])):
                self._insert(vertex, triangle)
        return list(self.roofs)

    def _add(self, a: Vector, b: Vector, c: Vector) -> None:
        if turn := dot(a, _cross(b, c)):  # otherwise the three lie on a wall of the cone
            triangle = (a, b, c) if turn > 0 else (a, c, b)
            self.roofs[triangle] = walls_and_roof(triangle)[1]
            self.left_of.update(dict.fromkeys(pairwise((*triangle, a)), triangle))
            self.pending.append(triangle)

    def _insert(self, vertex: Vector, seen_first: Matrix) -> None:
        visible, horizon = [seen_first], []
        for triangle in visible:
            for a, b in pairwise((*triangle, triangle[0])):
                other = self.left_of.get((b, a))
                if other is None or dot(self.roofs[other], (1, *vertex)) >= 0:
                    horizon.append((a, b))
                elif other not in visible:
                    visible.append(other)
        for triangle in visible:
            del self.roofs[triangle]
            for edge in pairwise((*triangle, triangle[0])):
                del self.left_of[edge]
        for a, b in horizon:
            self._add(a, b, vertex)

    def _lowest(self, roof: Vector) -> Vector | None:
        """The lexicographically least of the lowest lattice points beneath a plane: a vertex of the hull.

        The heights up to `low` hold no point. A search ends as soon as it finds so few points that it has seen all.
        """
        normal = roof[1:]
        low, high = 0, -roof[0] - 1
        tried, drop = high, 2
        while low < high:
            beneath = (*self.cone, (-low - 1, *normal), (tried, *negated(normal)))
            found = [(dot(normal, point), point) for point in list_points(3, beneath, Budget(), _SAMPLE)]
            if 0 < len(found) < _SAMPLE:
                return min(found)[1]
            if found and tried == low + 1:
                return _least_point(beneath)
            low, high = (low, min(found)[0]) if found else (tried, high)
            # Most often a few points lie just below. If not, the digits of the height are bisected.
            drop = min(drop * drop, high)
            tried = max(low + 1, isqrt(low * high) if low else high // drop)
        return None


def _least_point(polytope: Matrix) -> Vector:
    least = []
    for coordinate in identity_map(3):
        value = integer_minimum(3, polytope, coordinate)
        assert value is not None, "a polytope is bounded"
        least.append(value)
        polytope = (*polytope, minus(unit(4, 0, value), coordinate))
    return tuple(least)
