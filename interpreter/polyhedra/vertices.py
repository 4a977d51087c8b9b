"""Between the two descriptions of a polyhedron: constraints, and vertices, rays and lines."""

from __future__ import annotations

from typing import NamedTuple

from ..kernel.linear_programs.double_description import extreme_rays
from ..linear import Matrix, Rows, dot, integer_kernel, primitive, unit
from .polyhedron import Polyhedron


class Generators(NamedTuple):
    """conv(vertices) + cone(rays) + span(lines). A vertex is the primitive row (q, p_1, ..., p_d) for p / q, q > 0."""

    vertices: Matrix
    rays: Matrix
    lines: Matrix


def cone_generators(dimension: int, inequalities: Rows, equations: Rows = ()) -> tuple[Matrix, Matrix]:
    """The sorted primitive extreme rays (modulo lines) of a cone, and a reduced basis of the lattice of its lines.

    The rows have no constant: they mean row·x >= 0 and row·x = 0.
    """
    rays, lines = extreme_rays(dimension, inequalities, equations)
    return rays, integer_kernel([*equations, *sorted(set(map(primitive, inequalities)))], dimension) if lines else ()


def generators(polyhedron: Polyhedron) -> Generators:
    """The generators of the closure: none if the polyhedron is empty, and with lines one point of each minimal face."""
    size = polyhedron.dimension + 1
    rows = (unit(size, 0), *polyhedron.inequalities, *polyhedron.strict)
    rays, lines = cone_generators(size, rows, polyhedron.equations)
    if not all(any(dot(row, ray) for ray in rays) for row in (unit(size, 0), *polyhedron.strict)):
        return Generators((), (), ())
    return Generators(
        tuple(ray for ray in rays if ray[0]),
        tuple(ray[1:] for ray in rays if not ray[0]),
        tuple(line[1:] for line in lines),
    )


def from_generators(dimension: int, vertices: Rows, rays: Rows = (), lines: Rows = ()) -> Polyhedron:
    """The polyhedron with these generators, by its facets and independent equations. Without vertices it is empty."""
    if not vertices:
        return Polyhedron(dimension, (unit(dimension + 1, 0, -1),))
    spanning = [*vertices, *((0, *ray) for ray in rays)]
    facets, equations = cone_generators(dimension + 1, spanning, [(0, *line) for line in lines])
    finite = tuple(facet for facet in facets if not all(dot(facet, vertex) for vertex in vertices))
    return Polyhedron(dimension, finite, equations)
