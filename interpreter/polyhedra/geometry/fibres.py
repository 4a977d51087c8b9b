"""The fibres of a polyhedron over its first coordinates."""

from __future__ import annotations

from ...control import checkpoint
from ...linear import identity
from ..dilation import interior
from ..polyhedron import Polyhedron
from .face_lists import faces
from .images import transform


def fibre_interiors(shape: Polyhedron, parameters: int) -> list[Polyhedron]:
    """Disjoint polyhedra whose union has the relative interior of each fibre as its own fibre.

    The same rows are tight on all fibres over the interior of one face of the shadow. So there the interiors of the
    fibres make up the interior of the part of the polyhedron that lies over that face.
    """
    size, padding = shape.dimension, (0,) * (shape.dimension - parameters)
    closed = Polyhedron(size, shape.inequalities + shape.strict, shape.equations)
    shadow, parts = transform(closed, identity(size)[:parameters]), []
    for face in (face for dimension in range(parameters + 1) for face in faces(shadow, dimension)):
        checkpoint()
        over = tuple(row + padding for row in face.equations)
        inner = interior(Polyhedron(size, closed.inequalities, shape.equations + over))
        parts.append(Polyhedron(size, inner.inequalities, inner.equations, inner.strict + shape.strict))
    return parts
