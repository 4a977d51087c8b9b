"""Whether a polyhedron holds a lattice point: the plain twin of points.hpp.

It has one exactly when its bounded part has one: the inequalities that are constant on the recession cone describe a
polytope in a quotient lattice, and the cone is wide enough to satisfy all the others.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from ...control import Budget, BudgetSpentError, forgettable
from ...linear import Matrix, Rows, dot, identity, reducing_transform, transposed, unimodular_inverse
from ..counting.slicing import list_points
from ..linear_programs.simplex import irredundant
from .cell import native

_PRUNING_STEPS = 200  # a cell that this search does not prove empty is kept, which is always right


class BoundedPart(NamedTuple):
    """A polytope in the lattice Z^n / (span of the recession cone), and the way between the two."""

    inequalities: Matrix
    axes: Matrix  # vectors of Z^n that represent the basis of the quotient
    coordinates: Matrix  # the linear forms on Z^n that are dual to them
    unbounded: Matrix  # a basis of the lattice that is divided out


@native
def bounded_part(dimension: int, inequalities: Rows) -> BoundedPart:
    """The projection of a polyhedron along its recession cone."""
    axes, coordinates, unbounded = _split_lattice(dimension, tuple([tuple(row[1:]) for row in inequalities]))
    if not unbounded:
        return BoundedPart(tuple(map(tuple, inequalities)), axes, coordinates, ())
    kept = (row for row in inequalities if not any(dot(row[1:], vector) for vector in unbounded))
    rows = tuple((row[0], *(dot(row[1:], axis) for axis in axes)) for row in kept)
    return BoundedPart(rows, axes, coordinates, unbounded)


@forgettable
@lru_cache(maxsize=4096)
def _split_lattice(dimension: int, normals: Matrix) -> tuple[Matrix, Matrix, Matrix]:
    _, equations = irredundant(dimension, [(0, *normal) for normal in normals if any(normal)]) or ((), ())
    if len(equations) == dimension:
        return identity(dimension), identity(dimension), ()
    basis = reducing_transform(transposed([row[1:] for row in equations], dimension))
    free = dimension - len(equations)
    return basis[free:], transposed(unimodular_inverse(basis), dimension)[free:], basis[:free]


@native
def is_bounded(dimension: int, inequalities: Rows) -> bool:
    """Whether the recession cone is a point."""
    return not bounded_part(dimension, inequalities).unbounded


@native
def has_point(dimension: int, inequalities: Rows, budget: Budget) -> bool:
    """Whether the polyhedron holds a lattice point. A step is a slice."""
    part = bounded_part(dimension, inequalities)
    return bool(list_points(len(part.axes), part.inequalities, budget, 1))


def may_have_point(dimension: int, inequalities: Rows) -> bool:
    """False only if a short search shows that there is no lattice point."""
    try:
        return has_point(dimension, inequalities, Budget(_PRUNING_STEPS))
    except BudgetSpentError:
        return True
