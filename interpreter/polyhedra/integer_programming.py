"""Integer feasibility and optimisation over any rational polyhedron, in time polynomial in the digits.

A polyhedron has a lattice point exactly when its bounded part has one: the inequalities that are constant on the
recession cone describe a polytope in a quotient lattice, and the cone is wide enough to satisfy all the others.
"""

from __future__ import annotations

from functools import lru_cache
from math import ceil, gcd, isqrt
from typing import NamedTuple

from ..control import Budget
from ..linear import (
    Matrix,
    Rows,
    Vector,
    dot,
    identity,
    minus,
    plus,
    reducing_transform,
    scaled,
    transposed,
    unimodular_inverse,
    unit,
)
from .enumeration import list_points
from .linear_programming import irredundant, is_feasible, ranges
from .vertices import cone_generators


class BoundedPart(NamedTuple):
    """A polytope in the lattice Z^n / (span of the recession cone), and the way between the two."""

    inequalities: Matrix
    axes: Matrix  # vectors of Z^n that represent the basis of the quotient
    coordinates: Matrix  # the linear forms on Z^n that are dual to them
    unbounded: Matrix  # a basis of the lattice that is divided out


def bounded_part(dimension: int, inequalities: Rows) -> BoundedPart:
    """The projection of a polyhedron along its recession cone."""
    axes, coordinates, unbounded = _split_lattice(dimension, tuple([tuple(row[1:]) for row in inequalities]))
    if not unbounded:
        return BoundedPart(tuple(map(tuple, inequalities)), axes, coordinates, ())
    kept = (row for row in inequalities if not any(dot(row[1:], vector) for vector in unbounded))
    rows = tuple((row[0], *(dot(row[1:], axis) for axis in axes)) for row in kept)
    return BoundedPart(rows, axes, coordinates, unbounded)


@lru_cache(maxsize=4096)
def _split_lattice(dimension: int, normals: Matrix) -> tuple[Matrix, Matrix, Matrix]:
    _, equations = irredundant(dimension, [(0, *normal) for normal in normals if any(normal)]) or ((), ())
    if len(equations) == dimension:
        return identity(dimension), identity(dimension), ()
    basis = reducing_transform(transposed([row[1:] for row in equations], dimension))
    free = dimension - len(equations)
    return basis[free:], transposed(unimodular_inverse(basis), dimension)[free:], basis[:free]


def has_point(dimension: int, inequalities: Rows, budget: Budget | None = None) -> bool:
    """Whether the polyhedron holds a lattice point."""
    part = bounded_part(dimension, inequalities)
    return bool(list_points(len(part.axes), part.inequalities, budget or Budget(), 1))


def integer_point(dimension: int, inequalities: Rows) -> Vector | None:
    """Some lattice point of the polyhedron, or None."""
    part = bounded_part(dimension, inequalities)
    for weights in list_points(len(part.axes), part.inequalities, Budget(), 1):
        point = tuple(dot(weights, column) for column in transposed(part.axes, dimension))
        violated = [(value, row[1:]) for row in inequalities if (value := dot(row, (1, *point))) < 0]
        if not violated:
            return point
        rays, _ = cone_generators(dimension, [row[1:] for row in inequalities])
        inward = tuple(map(sum, zip(*rays, strict=True)))
        return plus(point, scaled(max(-(value // dot(normal, inward)) for value, normal in violated), inward))
    return None


def integer_minimum(dimension: int, inequalities: Rows, form: Vector) -> int | None:
    """The least value of an affine form on the lattice points, of which there are some; None if there is no least.

    The search starts at the real minimum, squares its stride until it meets a point, and then bisects.
    """
    divisor = gcd(*form[1:])
    if not divisor:
        return form[0]
    height = (0, *(entry // divisor for entry in form[1:]))
    extremes = ranges(dimension, inequalities, [height])
    if extremes is None or extremes[0][0] is None:
        return None

    def reached(bound: int) -> int | None:
        """The height of some point that is no higher than the bound."""
        rows = (*inequalities, minus(unit(dimension + 1, 0, bound), height))
        point = integer_point(dimension, rows) if is_feasible(dimension, rows) else None
        return None if point is None else dot(height[1:], point)

    start = low = ceil(extremes[0][0])
    while (high := reached(low + (low - start) ** 2)) is None:
        low += (low - start) ** 2 + 1
    while low < high:
        is_far = high - start > 4 * (low - start + 1)  # then halve the digits of the distance, not the distance
        middle = start + isqrt((low - start + 1) * (high - start)) if is_far else (low + high) // 2
        if (found := reached(middle)) is None:
            low = middle + 1
        else:
            high = found
    return form[0] + divisor * low
