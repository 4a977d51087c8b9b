"""The volume of a polyhedron whose facets move with parameters, by Lawrence's formula.

Each basis of the normals gives a power of the height of its vertex along a generic direction, under the guard that it
is a vertex. So the volume is a piecewise polynomial, found with neither chambers nor lattice points.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import factorial, prod

from flint import fmpq

from ..control import checkpoint, record
from ..kernel.cones import moving_cones
from ..kernel.cones.signed_cones import scaled_inverse
from ..kernel.native import compiled
from ..limits import MAX_FORMULA_TERMS
from ..linear import Matrix, dot, from_flint, identity, matrix_product, to_flint
from ..polyhedra.geometry.frames import frame_of
from ..polyhedra.geometry.images import transform
from ..polyhedra.polyhedron import Polyhedron
from ..sets import operations
from .cones import short_direction
from .formula import Domain, Formula, from_terms
from .steps.forms import Form
from .steps.terms import Term, ring, too_large


def moving_volume(parameters: int, rows: Matrix) -> Formula:
    """The volume of the real x at which all rows (constant, parameters, normal) are >= 0. No normal is 0."""
    domain, width = Domain(operations.from_polyhedron(Polyhedron(parameters))), len(rows[0]) - 1
    recession = frame_of(Polyhedron(width - parameters, tuple((0, *row[parameters + 1 :]) for row in rows)))
    if recession is not None and recession.is_bounded():
        return from_terms(domain, _terms(parameters, width - parameters, rows))
    has_interior = transform(Polyhedron(width, strict=rows), identity(width)[:parameters])
    return Formula(domain, list, infinite=[(1, operations.from_polyhedron(has_interior))])


def _terms(parameters: int, size: int, rows: Matrix) -> Iterator[Term]:
    found = (compiled("moving") or moving_cones).possible_bases(parameters, size, rows, MAX_FORMULA_TERMS)
    if found is None:
        raise too_large()
    (bases, order), width, corners = found, parameters + 1, []
    record("cones at the vertices: a volume with parameters", cones=len(bases))
    for done, basis in enumerate(bases):
        checkpoint("vertices", done, len(bases))
        square = to_flint([rows[label][width:] for label in basis], size)
        index = abs(int(square.det()))
        corners.append((basis, index, from_flint(scaled_inverse(square, index))))
    direction = short_direction(size, {edge for _, _, inverse in corners for edge in zip(*inverse, strict=True)})
    for basis, index, inverse in corners:
        checkpoint()
        slopes = [dot(direction, edge) for edge in zip(*inverse, strict=True)]
        (height,) = matrix_product([slopes], [rows[label][:width] for label in basis])
        guard = tuple(map(Form, moving_cones.vertex_guard(width, rows, basis, order, index, inverse)))
        yield Term(
            guard, (Form(height),), ring(1).from_dict({(size,): fmpq(1, factorial(size) * index * prod(slopes))})
        )
