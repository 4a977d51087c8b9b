"""The Euclidean volume of a polyhedron, from simplices or from the cones at its vertices."""

from __future__ import annotations

from fractions import Fraction
from itertools import count
from math import factorial, prod
from random import Random

from flint import fmpq

from ..control import checkpoint, record
from ..kernel.linear_programs.bases import vertex_bases
from ..linear import Matrix, to_flint, transposed
from .dilation import normalised
from .polyhedron import Polyhedron
from .triangulation import triangulate
from .vertices import generators


def volume(shape: Polyhedron) -> Fraction | None:
    """The volume: 0 unless the polyhedron is full-dimensional, and then None if it is unbounded."""
    normal = normalised(shape)
    if normal is None or normal.equations:
        return Fraction(0)
    corners, rays, lines = generators(normal)
    if rays or lines:
        return None
    facets = normal.inequalities + normal.strict
    if len(corners) <= len(facets) or not facets:
        record("simplices: few vertices")
        total = _of_simplices(corners)
    else:
        record("cones at the vertices: few facets")
        total = _of_cones(shape.dimension, facets)
    return Fraction(int(total.p), int(total.q) * factorial(shape.dimension))


def _of_simplices(corners: Matrix) -> fmpq:
    """d! times the volume."""
    total = fmpq(0)
    for simplex in triangulate(corners):
        checkpoint()
        rows = [corners[index] for index in simplex]
        total += fmpq(abs(to_flint(rows, len(rows)).det()), prod(row[0] for row in rows))
    return total


def _of_cones(dimension: int, facets: Matrix) -> fmpq:
    """d! times the volume, by Lawrence's formula.

    Where a generic form is Σ y_i a_i in the normals of a basis, the basis gives (Σ y_i c_i)^d / (|det| · Π y_i).
    """
    chance, found = Random(0), list(vertex_bases(dimension, facets))
    for bits in count(16, 8):
        form = to_flint([[chance.getrandbits(bits)] for _ in range(dimension)], 1)
        parts: list[fmpq] = []
        for basis in found:
            checkpoint("cones", len(parts), len(found))
            constants, *normals = transposed([facets[index] for index in basis], dimension + 1)
            matrix = to_flint(normals, dimension)
            weights = matrix.solve(form).entries()
            if not all(weights):
                break
            height = sum(weight * constant for weight, constant in zip(weights, constants, strict=True))
            parts.append(height**dimension / (abs(matrix.det()) * prod(weights)))
        else:
            break
    while len(parts) > 1:  # in pairs, so that large denominators arise late
        checkpoint()
        parts = [sum(parts[index : index + 2], fmpq(0)) for index in range(0, len(parts), 2)]
    return parts[0]
