"""The monomial substitution x^m -> z^(M m) in a series (Theorem 2.6)."""

from __future__ import annotations

from ..cells.geometry import cell_rays
from ..errors import InputError
from ..linear import Matrix, Vector, compose, dot, primitive
from .from_cells import gathered
from .one_cell import cell_terms
from .poles import with_least_side
from .rational.directions import positive_form
from .rational.specialisation import linear_map, specialised
from .rational.sums import ONE, combination
from .series import Series, in_dimension


def substitute(series: Series, matrix: Matrix) -> Series:
    """Σ c_m z^(matrix·m). The rows of the matrix have no constant."""
    if matrix and series.dimension not in (0, len(matrix[0])):
        raise InputError(
            f"the dimensions differ: {len(matrix[0])} columns for a series in dimension {series.dimension}"
        )
    series = in_dimension(series, len(matrix[0])) if matrix else series

    def images(rays: frozenset[Vector] | set[Vector]) -> frozenset[Vector]:
        return frozenset(primitive([dot(row, ray) for row in matrix]) for ray in rays)

    side = images(series.side)
    if positive_form(len(matrix), side) is None:
        side = images(with_least_side(series).side)
    if not all(map(any, side)):
        raise InputError("a coefficient would be an infinite sum: the series runs along a direction that is sent to 0")
    if positive_form(len(matrix), side) is None:
        raise InputError(
            "the substitution sends the series in opposite directions: "
            "a coefficient would be an infinite sum, or the result would run both ways along a line"
        )
    mapping = linear_map(matrix)
    moved = []
    decomposed = [(ONE, series.fractions)]
    for cell, weight in series.cells.items():
        if positive_form(len(matrix), images(cell_rays(cell))) is None:  # its infinite fibres cancel against others
            decomposed.append((weight, cell_terms(cell)))
        else:
            moved.append((weight, cell._replace(mapping=compose(mapping, cell.mapping, cell.variables))))
    _, boxes, cells = gathered(moved)
    fractions = combination([(ONE, boxes), (ONE, specialised(combination(decomposed).items(), mapping))])
    return Series(len(matrix), side, fractions, cells, series.nonnegative)
