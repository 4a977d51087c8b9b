"""Exact linear programming over the reals, for small systems with numbers of any size."""

from __future__ import annotations

from fractions import Fraction

from ..kernel.linear_programs import simplex
from ..kernel.native import compiled
from ..linear import Matrix, Rows


def irredundant(dimension: int, inequalities: Rows) -> tuple[Matrix, Matrix] | None:
    """The needed inequalities and a basis of the implied equations, or None if there is no real solution.

    Both are subsequences of the input, and together they define the polyhedron. Of equivalent rows the first stays.
    """
    result: tuple[Matrix, Matrix] | None = (compiled("cones") or simplex).irredundant(dimension, inequalities)
    return result


def is_feasible(dimension: int, inequalities: Rows) -> bool:
    """Whether the inequalities have a real solution."""
    return bool((compiled("cones") or simplex).is_feasible(dimension, inequalities))


def lie_on_one_side(dimension: int, vectors: Rows) -> bool:
    """Whether some linear form is positive on all the vectors: none is zero, and their cone is pointed."""
    return is_feasible(dimension, [(-1, *vector) for vector in vectors])


def ranges(dimension: int, inequalities: Rows, forms: Rows) -> list[tuple[Fraction | None, Fraction | None]] | None:
    """The least and greatest real value of each affine form, None where unbounded; None if there is no solution."""
    extremes = (compiled("cones") or simplex).ranges(dimension, inequalities, forms)
    if extremes is None:
        return None
    return [(low and Fraction(*low), high and Fraction(*high)) for low, high in extremes]
