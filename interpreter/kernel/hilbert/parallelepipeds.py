"""The Hilbert basis of a full pointed cone from simplicial cones that cover it.

An irreducible point is irreducible in each simplicial cone that holds it, so it is a ray or lies in the half-open
parallelepiped of the rays. That has as many lattice points as the cone's index, the absolute determinant.
This is the plain twin of parallelepipeds.hpp, candidates.hpp and irreducible.hpp.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from ...control import checkpoint
from ...limits import MAX_LIST_LENGTH
from ...linear import Matrix, Rows, Vector, dot, from_flint, to_flint, transposed
from ..completion.divisor_index import DivisorIndex


def scaled_weights(rays: Rows) -> tuple[int, Matrix]:
    """The index of independent rays, and the linear forms that give index times a point's weights on them."""
    matrix = to_flint(rays, len(rays))
    index = abs(int(matrix.det()))
    columns = matrix.transpose().inv().tolist()
    return index, tuple(tuple([int(entry.p) * (index // int(entry.q)) for entry in column]) for column in columns)


def basis_from_cones(rays: Matrix, cones: Sequence[Vector], facets: Matrix) -> Matrix | None:
    """The sorted Hilbert basis of {x : facets·x >= 0}; None if a list grew too long."""
    candidates = set(rays)
    for chosen in cones:
        checkpoint("Hilbert basis", len(candidates))
        candidates.update(_irreducible_in_parallelepiped([rays[i] for i in chosen]))
        if len(candidates) > MAX_LIST_LENGTH:
            return None
    by_values = {tuple([dot(facet, point) for facet in facets]): point for point in candidates}
    return tuple(sorted(by_values[values] for values in _minimal(list(by_values), len(facets))))


def _irreducible_in_parallelepiped(rays: list[Vector]) -> list[Vector]:
    """The box under the diagonal of the rays' Hermite form holds one point of each coset."""
    size = len(rays)
    index, forms = scaled_weights(rays)
    hermite = from_flint(to_flint(rays, size).hnf())
    weights = []
    for point in product(*(range(hermite[j][j]) for j in range(size))):
        checkpoint()
        weights.append(tuple([dot(form, point) % index for form in forms]))
    columns = transposed(rays, size)
    return [tuple([dot(row, column) // index for column in columns]) for row in _minimal(weights[1:], size)]


def _minimal(rows: list[Vector], size: int) -> list[Vector]:
    kept = DivisorIndex(size)
    for row in sorted(rows, key=sum):
        checkpoint()
        if not kept.divisors(row):
            kept.add(row)
    return kept.points
