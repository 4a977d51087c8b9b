"""The fibres of a polyhedron over its first coordinates."""

from __future__ import annotations

from ...control import checkpoint
from ...linear import (
    Matrix,
    Vector,
    dot,
    from_flint,
    identity,
    integer_kernel,
    matrix_product,
    minus,
    over_denominator,
    primitive,
    rank,
    scaled,
    to_flint,
)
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


def in_fibre_coordinates(shape: Polyhedron, parameters: int) -> tuple[Polyhedron, Matrix]:
    """The shadow of a polyhedron, and its sides in the parameters and in a basis of the lattice along its fibres.

    All its equations must be stated. Each side loses a combination of them that makes it constant across the fibres.
    If no side is left, there is one row of zeros.
    """
    width, shadow = parameters + 1, transform(shape, identity(shape.dimension)[:parameters])
    size, sides = shape.dimension - parameters, shape.inequalities + shape.strict
    along = integer_kernel([row[width:] for row in shape.equations], size)
    independent: list[Vector] = []
    for row in shape.equations:
        independent += [row] * (rank([each[width:] for each in (*independent, row)]) > len(independent))
    scale, offsets = 1, [(0,) * width] * len(sides)
    if independent and sides:
        normals = to_flint([row[width:] for row in independent], size)
        weights = (normals * normals.transpose()).solve(
            normals * to_flint([row[width:] for row in sides], size).transpose()
        )
        whole, scale = over_denominator(weights)
        offsets = list(matrix_product(from_flint(whole.transpose()), [row[:width] for row in independent]))
    rows = [
        (*minus(scaled(scale, row[:width]), offset), *(scale * dot(row[width:], step) for step in along))
        for row, offset in zip(sides, offsets, strict=True)
    ]
    return shadow, tuple(primitive(row) for row in rows if any(row[width:])) or ((0,) * (width + len(along)),)
