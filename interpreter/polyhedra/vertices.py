"""Between the two descriptions of a polyhedron: constraints, and vertices, rays and lines.

Going back from thousands of facets to a few dozen generators costs far more than the way there. So the last large
cones are remembered with both descriptions, and a system that holds all the rows of one resumes from its rays. That
serves the polyhedron itself, its slices and its factor in a product, however their rows were put together.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import NamedTuple

from ..kernel.faces import incidence
from ..kernel.linear_programs.double_description import extreme_rays, rays_after_cuts
from ..kernel.native import compiled
from ..linear import Matrix, Rows, Vector, dot, integer_kernel, primitive, rank, scaled, unit
from .polyhedron import Polyhedron

_WORTH_REMEMBERING = 24  # rows; a smaller system is solved about as quickly as it is looked up
_CROWD = 300  # rows
_LOW_DIMENSION = 7  # up to it, a random part of a crowd of rows has few rays
_SAMPLE = 50  # facets
_REMEMBERED = 32  # cones
_FEW_CUTS = 4  # after more, and from many rays, a fresh start in its own order of rows may be quicker


class Generators(NamedTuple):
    """conv(vertices) + cone(rays) + span(lines). A vertex is the primitive row (q, p_1, ..., p_d) for p / q, q > 0."""

    vertices: Matrix
    rays: Matrix
    lines: Matrix


class Remembered(NamedTuple):
    """The sorted extreme rays of a pointed cone, and its facets if they are known too."""

    rays: Matrix
    facets: Matrix | None


@dataclass(eq=False)
class _Described:
    """A pointed cone by primitive rows."""

    inequalities: Matrix
    equations: Matrix
    generators: Rows
    has_facets: bool  # whether the inequalities are just its facets
    has_rays: bool  # whether the generators are just its sorted extreme rays; one of the two holds

    @cached_property
    def rows(self) -> frozenset[Vector]:
        return frozenset(self.inequalities)

    @cached_property
    def whole(self) -> Remembered:
        if self.has_rays:
            return Remembered(tuple(map(tuple, self.generators)), self.inequalities if self.has_facets else None)
        span = len(self.inequalities[0]) - len(self.equations)
        rays = extreme_among(self.generators, self.inequalities, span)
        return Remembered(tuple(sorted(map(primitive, rays))), self.inequalities)


_recent: deque[_Described] = deque(maxlen=_REMEMBERED)


def remember(inequalities: Rows, equations: Rows, rays: Rows, has_facets: bool = False) -> None:
    """Note the primitive extreme rays of the pointed cone of these primitive rows. It changes no answer."""
    if len(inequalities) >= _WORTH_REMEMBERING:
        rows, flats, directions = (tuple(map(tuple, part)) for part in (inequalities, equations, rays))
        _recent.appendleft(_Described(rows, flats, sorted(directions), has_facets, has_rays=True))


def remembered(dimension: int, inequalities: Rows, equations: Rows = ()) -> Remembered | None:
    """What is known of a cone if it is a remembered one, perhaps after further cuts."""
    if len(inequalities) < _WORTH_REMEMBERING:
        return None
    candidates = [known for known in tuple(_recent) if len(known.inequalities[0]) == dimension]
    rows = set(map(primitive, inequalities)) if candidates else set()
    for known in sorted(candidates, key=lambda known: (-len(known.inequalities), not known.has_facets)):
        if not known.rows <= rows or (equation_rank := rank(equations)) != rank([*equations, *known.equations]):
            continue
        rays, cuts = known.whole.rays, sorted(rows - known.rows)
        if len(cuts) <= _FEW_CUTS:
            cuts = [cut for cut in cuts if any(dot(cut, ray) < 0 for ray in rays)]
        if not cuts and equation_rank == rank(known.equations):
            return known.whole
        if len(cuts) <= _FEW_CUTS or len(rays) < len(known.rows):
            return Remembered(rays_after_cuts(rays, known.inequalities, cuts, equations), None)
    return None


def extreme_among(rows: Rows, others: Rows, span: int) -> Matrix:
    """The facets among valid inequalities, given generators of the cone; or the other way round.

    `span` is the rank of the cone, or less.
    """
    return tuple(tuple(rows[index]) for index in (compiled("faces") or incidence).extreme_rows(rows, others, span))


def values_on(points: Rows, forms: Rows) -> Matrix:
    """The values of one or more forms at each point. For many forms this is quicker than a product in FLINT."""
    found = []
    for point, row in zip(points, (compiled("faces") or incidence).primitive_values(points, forms), strict=True):
        factor = next((dot(point, form) // value for form, value in zip(forms, row, strict=True) if value), 1)
        found.append(row if factor == 1 else scaled(factor, row))
    return tuple(found)


def cone_generators(dimension: int, inequalities: Rows, equations: Rows = ()) -> tuple[Matrix, Matrix]:
    """The sorted primitive extreme rays (modulo lines) of a cone, and a reduced basis of the lattice of its lines.

    The rows have no constant: they mean row·x >= 0 and row·x = 0.
    """
    if known := remembered(dimension, inequalities, equations):
        return known.rays, ()
    rows = sorted(set(map(primitive, inequalities)))  # in sorted order few rays come and go
    if len(rows) > _CROWD and dimension <= _LOW_DIMENSION:
        Random(0).shuffle(rows)  # but here it matters more that most rows come too late to cut anything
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
    finite = facets
    if rays or len(facets) == 1:  # a facet at infinity holds all the rays, and no vertex
        along = tuple(map(sum, zip(*spanning[len(vertices) :], (0,) * (dimension + 1), strict=True)))
        has_origin = not any(vertices[0][1:])  # then most facets of a cone are settled without a product
        far = [row for row in facets if (row[0] or not has_origin) and not dot(row, along)]
        at_no_vertex = [row for row in far if all(dot(row, vertex) for vertex in vertices)]
        finite = tuple([row for row in facets if row not in at_no_vertex])
    if len(facets) >= _WORTH_REMEMBERING and not lines and _is_pointed(facets, spanning[len(vertices) :]):
        at_infinity = (unit(dimension + 1, 0),) * (len(finite) < len(facets))
        _recent.appendleft(_Described(at_infinity + finite, equations, spanning, has_facets=True, has_rays=False))
    return Polyhedron(dimension, finite, equations)


def _is_pointed(facets: Matrix, rays: Rows) -> bool:
    """Whether none of the generating rays of a cone lies on all its facets."""
    some = tuple(map(sum, zip(*facets[:: 1 + len(facets) // _SAMPLE], strict=True)))  # it settles most rays at once
    return all(dot(some, ray) or any(dot(facet, ray) for facet in facets) for ray in rays)
