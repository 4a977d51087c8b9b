"""Between the two descriptions of a polyhedron: constraints, and vertices, rays and lines.

Going back from thousands of facets to a few dozen generators costs far more than the way there. So the last large
cones are remembered with both descriptions, and a system that holds all the rows of one resumes from its rays. That
serves the polyhedron itself, its slices and its factor in a product, however their rows were put together.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..kernel.faces import incidence
from ..kernel.linear_programs.double_description import extreme_rays, rays_after_cuts
from ..kernel.native import compiled
from ..linear import Matrix, Rows, Vector, dot, integer_kernel, primitive, rank, unit
from .polyhedron import Polyhedron

_WORTH_REMEMBERING = 24  # rows; a smaller system is solved about as quickly as it is looked up
_REMEMBERED = 32  # cones


class Generators(NamedTuple):
    """conv(vertices) + cone(rays) + span(lines). A vertex is the primitive row (q, p_1, ..., p_d) for p / q, q > 0."""

    vertices: Matrix
    rays: Matrix
    lines: Matrix


@dataclass(eq=False)
class _Described:
    """A pointed cone, by primitive inequalities and equations, and by vectors that generate it."""

    dimension: int
    inequalities: frozenset[Vector]
    equations: Matrix
    spanning: Rows

    @cached_property
    def rays(self) -> Matrix:
        return tuple(sorted(map(primitive, extreme_among(self.spanning, tuple(self.inequalities)))))


_recent: deque[_Described] = deque(maxlen=_REMEMBERED)


def remember(inequalities: Rows, equations: Rows, spanning: Rows) -> None:
    """Note that some vectors generate the pointed cone of these primitive rows. It changes no answer."""
    if len(inequalities) >= _WORTH_REMEMBERING:
        rows = frozenset(map(tuple, inequalities))
        _recent.appendleft(_Described(len(inequalities[0]), rows, tuple(map(tuple, equations)), spanning))


def remembered_rays(dimension: int, inequalities: Rows, equations: Rows = ()) -> Matrix | None:
    """The sorted extreme rays of a cone, if it is a remembered one, perhaps after further cuts."""
    if len(inequalities) < _WORTH_REMEMBERING or not _recent:
        return None
    rows = set(map(primitive, inequalities))
    for known in tuple(_recent):
        if known.dimension != dimension or not known.inequalities <= rows:
            continue
        if (equation_rank := rank(equations)) != rank([*equations, *known.equations]):
            continue
        cuts = sorted(rows - known.inequalities)
        if not cuts and equation_rank == rank(known.equations):
            return known.rays
        if len(known.spanning) < len(known.inequalities):  # otherwise a fresh start, in its own order, may be quicker
            return rays_after_cuts(known.rays, tuple(known.inequalities), cuts, equations)
    return None


def extreme_among(rows: Rows, others: Rows) -> Matrix:
    """The facets among valid inequalities, given generators of the cone; or the other way round."""
    return tuple(tuple(rows[index]) for index in (compiled("faces") or incidence).extreme_rows(rows, others))


def cone_generators(dimension: int, inequalities: Rows, equations: Rows = ()) -> tuple[Matrix, Matrix]:
    """The sorted primitive extreme rays (modulo lines) of a cone, and a reduced basis of the lattice of its lines.

    The rows have no constant: they mean row·x >= 0 and row·x = 0.
    """
    if (rays := remembered_rays(dimension, inequalities, equations)) is not None:
        return rays, ()
    rows = sorted(set(map(primitive, inequalities)))  # in sorted order few rays come and go
    rays, lines = extreme_rays(dimension, rows, equations)
    if lines:
        return rays, integer_kernel([*equations, *rows], dimension)
    remember(rows, equations, rays)
    return rays, ()


def homogenised(polyhedron: Polyhedron) -> Matrix:
    """The inequalities of the cone over the closure, whose first coordinate is the height."""
    return (unit(polyhedron.dimension + 1, 0), *polyhedron.inequalities, *polyhedron.strict)


def generators(polyhedron: Polyhedron) -> Generators:
    """The generators of the closure: none if the polyhedron is empty, and with lines one point of each minimal face."""
    size = polyhedron.dimension + 1
    rays, lines = cone_generators(size, homogenised(polyhedron), polyhedron.equations)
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
    spanning = [*vertices, *((0, *ray) for ray in rays if any(ray))]
    facets, equations = cone_generators(dimension + 1, spanning, [(0, *line) for line in lines])
    finite = tuple(facet for facet in facets if not all(dot(facet, vertex) for vertex in vertices))
    inside = [sum(column) for column in zip(*facets, strict=True)]
    if not lines and all(dot(inside, generator) for generator in spanning):
        remember(finite + (unit(dimension + 1, 0),) * (len(finite) < len(facets)), equations, spanning)
    return Polyhedron(dimension, finite, equations)
