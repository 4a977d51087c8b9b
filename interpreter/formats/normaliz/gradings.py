"""The grading at which a cone is sliced: the one that Normaliz finds, or a doubt about the one that is given."""

from __future__ import annotations

from collections.abc import Sequence

from ...control import warn
from ...errors import InputError
from ...linear import Matrix, Rows, Vector, integer_kernel, negated, unit
from ...polyhedra.dilation import normalised
from ...polyhedra.geometry import faces
from ...polyhedra.linear_programming import is_feasible
from ...polyhedra.polyhedron import Polyhedron
from ..contents import Congruence
from ..lattices import solution_basis, values_on_lattice


def implicit_level(name: str, cone: Polyhedron, congruences: Sequence[Congruence]) -> Vector:
    """The equation of the hyperplane through the first lattice points on the extreme rays, and along the lines.

    No lattice point of the span of the cone may lie between it and the origin.
    """
    size, lattice = cone.dimension, None
    closure = Polyhedron(size, cone.inequalities + cone.strict, cone.equations)
    if congruences:
        lattice = (unit(size + 1, 0), *((0, *row) for row in solution_basis(size, (), congruences)))
    level = level_through(name, size, faces.rays(closure, lattice), faces.lines(closure, lattice))
    if values_on_lattice(level[1:], faces.equations(closure), congruences) not in (0, abs(level[0])):
        raise _no_grading(name)
    return level


def level_through(name: str, dimension: int, points: Rows, lines: Rows = ()) -> Vector:
    """The equation of a hyperplane that holds some points and lines, and misses the origin."""
    planes = integer_kernel([*((1, *point) for point in points), *((0, *line) for line in lines)], dimension + 1)
    if (level := next((plane for plane in planes if plane[0]), None)) is None:
        raise _no_grading(name)
    return level


def _no_grading(name: str) -> InputError:
    return InputError(
        f"{name} has no grading at which to slice its cone, and none gives all its extreme generators the degree 1",
        "add `grading`, or read the whole cone",
    )


def span(cone: Polyhedron) -> Matrix:
    """All equations of a cone. One linear program shows if its inequalities imply none."""
    sides, equations = cone.inequalities + cone.strict, cone.equations
    if is_feasible(cone.dimension, [*((-1, *row[1:]) for row in sides), *equations, *map(negated, equations)]):
        return equations
    normal = normalised(Polyhedron(cone.dimension, sides, equations))
    return normal.equations if normal else equations


def doubt_grading(name: str, grading: Vector, equations: Matrix, congruences: list[Congruence]) -> None:
    """Warn if a grading is never 1 on the lattice."""
    if (step := values_on_lattice(grading, equations, congruences)) > 1:
        warn(
            f"the grading of {name} takes only multiples of {step}, so the slice where it is 1 has no lattice point",
            f"Normaliz divides the grading by {step} in its default mode: for that polytope write `dilate(P, {step})`",
        )
