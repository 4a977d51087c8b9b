"""The vertex cones of a polytope whose facets move with parameters: the plain twin of moving_cones.hpp.

A row is (constant, coefficients of the parameters, normal). Its constant is relaxed by a power of an infinitely small
ε, so that for every value of the parameters each vertex is simple. No chambers are needed: each basis of the normals
says by itself where it is a vertex.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from ...control import checkpoint
from ...linear import (
    Matrix,
    Rows,
    Vector,
    dot,
    from_flint,
    matrix_product,
    minus,
    scaled,
    to_flint,
    transposed,
    unimodular_inverse,
)
from ..linear_programs.bases import walk_bases
from .signed_cones import scaled_inverse, unimodular_cones

MovingCone = tuple[int, Matrix, Matrix]
"""A sign, generators g, and for each a form u of the parameters. The apex is Σ floor(u / index) · g."""

MovingVertex = tuple[Matrix, int, list[MovingCone]]
"""Inequalities in the parameters that say where a basis is a vertex, its index, and its unimodular cones."""


def possible_bases(parameters: int, dimension: int, rows: Rows, most: int) -> tuple[list[Vector], Vector] | None:
    """The sorted bases that are a vertex for some real parameters, and all rows from the most relaxed to the least.

    Such a basis is part of a vertex of the polyhedron in parameters and variables together. None if there are more
    than `most`.
    """
    found: set[Vector] = set()
    order: Vector = ()
    for vertex in walk_bases(parameters + dimension, rows):
        order = order or (*(index for index in range(len(rows)) if index not in vertex), *vertex)
        for basis in combinations(vertex, dimension):
            checkpoint()
            if basis not in found and to_flint([rows[index][parameters + 1 :] for index in basis], dimension).det():
                found.add(basis)
                if len(found) > most:
                    return None
    return sorted(found), order


def moving_vertices(
    parameters: int, dimension: int, rows: Rows, bases: Sequence[Vector], order: Vector, most: int, jobs: int = 1
) -> list[MovingVertex] | None:
    """The vertex of each basis; None if they have more than `most` cones. Python runs one thread whatever `jobs` is."""
    vertices = []
    for done, basis in enumerate(bases):
        checkpoint("vertices", done, len(bases))
        vertices.append(_vertex(parameters + 1, dimension, rows, basis, order))
        most -= len(vertices[-1][2])
        if most < 0:
            return None
    return vertices


def _vertex(width: int, dimension: int, rows: Rows, basis: Vector, order: Vector) -> MovingVertex:
    normals = [rows[label][width:] for label in basis]
    square = to_flint(normals, dimension)
    index = abs(int(square.det()))
    inverse = from_flint(scaled_inverse(square, index))
    sides = [rows[label][:width] for label in basis]

    def bound(normal: Vector) -> Vector:
        """The least integer that a form reaches on the cone.

        The apex is moved by ε against the sum of the edges, and by ε², ε³, ... along the axes. That keeps the lattice
        points and leaves none on any new facet, so a decomposition at the origin holds at every apex.
        """
        (weights,) = matrix_product([normal], inverse)
        constant, *rest = (-dot(weights, column) for column in transposed(sides, width))
        return (constant + index - (next(filter(None, (-sum(weights), *normal))) < 0), *rest)

    cones = [
        (sign, generators, tuple(map(bound, unimodular_inverse(transposed(generators, dimension)))))
        for sign, _, generators in unimodular_cones(dimension, [(0, *normal) for normal in normals])
    ]
    return vertex_guard(width, rows, basis, order, index, inverse), index, cones


def vertex_guard(width: int, rows: Rows, basis: Vector, order: Vector, index: int, inverse: Matrix) -> Matrix:
    """Where a basis is a vertex, for whole parameters. `inverse` is that of its normals, times their `index`."""
    sides = [rows[label][:width] for label in basis]

    def slack(label: int) -> Vector:
        """The value of a row at the vertex times the index, less 1 if the leading power of ε in it is negative."""
        (weights,) = matrix_product([rows[label][width:]], inverse)
        shifts = {label: 1} | {member: -weight for member, weight in zip(basis, weights, strict=True) if weight}
        constant, *rest = minus(scaled(index, rows[label][:width]), matrix_product([weights], sides)[0])
        return (constant - (next(shifts[other] for other in order if other in shifts) < 0), *rest)

    return tuple(slack(label) for label in range(len(rows)) if label not in basis)
