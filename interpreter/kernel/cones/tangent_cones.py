"""The cones at a polytope's vertices, triangulated by their rays: the plain twin of tangent_cones.hpp."""

from __future__ import annotations

from collections.abc import Iterator

from ...control import checkpoint
from ...linear import Matrix, dot, from_flint, scaled, tightened, to_flint
from ..linear_programs.bases import vertex_bases
from ..linear_programs.double_description import extreme_rays
from .signed_cones import SignedCone, scaled_inverse


def tangent_cones(dimension: int, inequalities: Matrix) -> Iterator[SignedCone]:
    """Simplicial cones whose rational functions add up to that of a polytope of full dimension (Brion).

    A facet is left out if it faces a generic vector inside the vertex's cone; then the cones at a vertex are disjoint.
    """
    for denominator, *apex in extreme_rays(dimension + 1, inequalities)[0]:
        tight = [row[1:] for row in inequalities if dot(row, (denominator, *apex)) == 0]
        rays = extreme_rays(dimension, tight)[0]
        inside = [sum(column) for column in zip(*rays, strict=True)]
        for simplex in vertex_bases(dimension, [(0, *ray) for ray in rays]):
            checkpoint()
            columns = to_flint([rays[i] for i in simplex], dimension).transpose()
            normals = from_flint(scaled_inverse(columns, abs(int(columns.det()))))
            facing = [(dot(normal, inside), *normal) < (0,) * (dimension + 1) for normal in normals]
            facets = zip(normals, facing, strict=True)
            yield 1, tuple(tightened((-dot(a, apex) - is_open, *scaled(denominator, a))) for a, is_open in facets)
