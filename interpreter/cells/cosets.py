"""The points that an injective affine map misses."""

from __future__ import annotations

from ..linear import Matrix, dot, from_flint, identity, reducing_transform, to_flint, transposed, unimodular_inverse
from .cell import Cell
from .geometry import Bounds
from .normal_form import box_cell


def off_the_lattice(mapping: Matrix, variables: int) -> list[Cell]:
    """Disjoint cells for the complement of the image of Z^variables.

    Z^d has a basis in which the image is triangular: first the coordinates on which it vanishes, then those in which
    each basis vector has its pivot. A point is sorted by the first coordinate that is not what the image allows.
    """
    dimension = len(mapping)
    origin, *steps = transposed(mapping, variables + 1)
    forms = reducing_transform([row[1:] for row in mapping])
    axes = transposed(unimodular_inverse(forms), dimension)
    flat = dimension - variables
    triangle = from_flint(to_flint([[dot(form, step) for form in forms] for step in steps], dimension).hnf())
    units = identity(dimension)
    cells: list[Cell | None] = []

    def add(earlier: Matrix, index: int, low: int | None, high: int | None) -> None:
        """Any multiples of the earlier vectors, a range in one coordinate, and anything in the later ones."""
        vectors = [*earlier, *units[index:]]
        sides: Bounds = [(None, None)] * len(vectors)
        sides[len(earlier)] = low, high
        images = [tuple(dot(vector, column) for column in transposed(axes, dimension)) for vector in vectors]
        cells.append(box_cell(sides, transposed([origin, *images], dimension)))

    for index in range(flat):
        add((), index, 1, None)
        add((), index, None, -1)
    for k, vector in enumerate(triangle):
        add(triangle[: k + 1], flat + k, 1, vector[flat + k] - 1)
    return [cell for cell in cells if cell is not None]
