"""Lattice width: the integer direction in which a polyhedron is thinnest.

The width max |c·d| over some differences d is a norm of c, within a factor sqrt(number of differences) of the
Euclidean norm of the values c·d. So after a reduction for that Euclidean norm, the number of directions left to
compare does not depend on the size of the entries.
"""

from __future__ import annotations

from fractions import Fraction
from math import gcd, isqrt, lcm

from ..control import Budget, checkpoint
from ..errors import InputError
from ..linear import Matrix, Vector, dot, integer_kernel, minus, negated, reducing_transform, scaled, transposed
from .enumeration import list_points
from .polyhedron import Polyhedron
from .vertices import generators

_CANDIDATES_PER_ROUND = 64


def lattice_width(polyhedron: Polyhedron) -> Fraction | None:
    """The least sup c·x - inf c·x over the non-zero integer c; None if the polyhedron is unbounded along every c."""
    vertices, rays, lines = generators(polyhedron)
    if not vertices:
        raise InputError("an empty polyhedron has no lattice width")
    bounded = integer_kernel(rays + lines, polyhedron.dimension)
    if not bounded:
        return None
    scale = lcm(*(vertex[0] for vertex in vertices))
    points = [tuple(dot(form, vertex[1:]) * (scale // vertex[0]) for form in bounded) for vertex in vertices]
    differences: Matrix = ()
    while True:  # a difference joins only once it has refuted a direction, so most pairs are never formed
        checkpoint()
        direction = narrowest_direction(differences, len(bounded))
        ordered = sorted((dot(direction, point), point) for point in points)
        widest = minus(ordered[-1][1], ordered[0][1])
        if dot(direction, widest) == _width(direction, differences):
            return Fraction(dot(direction, widest), scale)
        differences = (*differences, widest)


def narrowest_direction(differences: Matrix, dimension: int) -> Vector:
    """A non-zero integer c that minimises max |c·d| over the rows d, with its first non-zero entry positive."""
    direction = _in_the_plane(differences) if dimension == 2 else _by_enumeration(differences, dimension)
    return max(direction, negated(direction))


def _width(direction: Vector, differences: Matrix) -> int:
    return max((abs(dot(direction, difference)) for difference in differences), default=0)


def _by_enumeration(differences: Matrix, dimension: int) -> Vector:
    """Starts from the best vector of a reduced basis, and lists narrower ones until there is none."""
    basis = reducing_transform(transposed(differences, dimension))
    reduced = tuple(tuple(dot(vector, difference) for vector in basis) for difference in differences)
    width, best = min((_width(vector, differences), vector) for vector in basis)
    while width:
        ball = [(width - 1, *scaled(sign, row)) for row in reduced for sign in (1, -1)]
        narrower = [c for c in list_points(dimension, ball, Budget(), _CANDIDATES_PER_ROUND) if any(c)]
        if not narrower:
            break
        width, weights = min((_width(c, reduced), c) for c in narrower)
        best = tuple(dot(weights, column) for column in transposed(basis, dimension))
    return best


def _in_the_plane(differences: Matrix) -> Vector:
    """Compares the primitive x·u + y·v in the ellipse that holds every direction narrower than the best so far."""
    u, v, uu, uv, vv = _gauss_reduced(differences)
    values = [(u[0] * p + u[1] * q, v[0] * p + v[1] * q) for p, q in differences]
    width, best = max([abs(p) for p, _ in values], default=0), (1, 0)
    determinant = uu * vv - uv * uv
    y = 1
    # uu · Σ (c·d)² = (uu·x + uv·y)² + determinant·y²
    while width and (room := len(values) * uu * (width - 1) ** 2 - determinant * y * y) >= 0:
        radius = isqrt(room)
        for x in range(-((radius + uv * y) // uu), (radius - uv * y) // uu + 1):
            if gcd(x, y) == 1 and (other := max([abs(x * p + y * q) for p, q in values])) < width:
                width, best = other, (x, y)
        y += 1
    return best[0] * u[0] + best[1] * v[0], best[0] * u[1] + best[1] * v[1]


def _gauss_reduced(differences: Matrix) -> tuple[Vector, Vector, int, int, int]:
    """A basis u, v of Z^2 and its Gram entries under Σ (c·d)², with |2·uv| <= uu <= vv."""
    uu = uv = vv = 0
    for p, q in differences:
        uu, uv, vv = uu + p * p, uv + p * q, vv + q * q
    u0, u1, v0, v1 = 1, 0, 0, 1
    while uu:
        times, rest = divmod(uv + (uu >> 1), uu)
        rest -= uu >> 1
        uv, vv, v0, v1 = rest, vv - times * (uv + rest), v0 - times * u0, v1 - times * u1
        if vv >= uu:
            break
        uu, vv, u0, u1, v0, v1 = vv, uu, v0, v1, u0, u1
    return (u0, u1), (v0, v1), uu, uv, vv
