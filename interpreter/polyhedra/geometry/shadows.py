"""The lattice points of a polytope with few vertices, one coordinate after another.

Its shadow on the first coordinates is the hull of the shadows of its vertices, so no inequality is eliminated and no
linear program is solved. The coordinates are first reduced, which keeps the shadows narrow.
"""

from __future__ import annotations

from ...control import checkpoint
from ...kernel.counting.shadows import lifted_points
from ...linear import Matrix, matrix_product, minus, reducing_transform, transposed, unimodular_inverse, unit
from ..vertices import cone_generators

_PRECISION = 64  # the vertices are rounded to such parts, for the reduction alone


def points_by_shadows(corners: Matrix, facets: Matrix, most: int) -> tuple[int, Matrix]:
    """The number of lattice points of a polytope of full dimension, and at most so many of them as rows (1, x)."""
    size = len(corners[0]) - 1
    places = [[_PRECISION * entry // q for entry in point] for q, *point in corners]
    centre = [sum(column) // len(places) for column in zip(*places, strict=True)]
    forms = reducing_transform(transposed([minus(place, centre) for place in places], size))
    change = (unit(size + 1, 0), *((0, *form) for form in forms))
    back = unimodular_inverse(change)
    moved, shadows = matrix_product(corners, transposed(change, size + 1)), []
    for depth in range(1, size + 1):
        checkpoint("shadows", depth, size)
        rows = (
            matrix_product(facets, back)
            if depth == size
            else cone_generators(depth + 1, [v[: depth + 1] for v in moved])[0]
        )
        shadows.append([row for row in rows if row[-1]])
    number, found = lifted_points(shadows, most)
    return number, matrix_product([(1, *point) for point in found], transposed(back, size + 1))
