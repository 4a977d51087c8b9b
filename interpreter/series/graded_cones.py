"""The series of a cone under a grading, from the counts of its first slices: an Ehrhart series of small period."""

from __future__ import annotations

from collections import Counter

from flint import fmpq_poly

from ..cells.cell import Cell
from ..control import record
from ..linear import Matrix, Vector, dot, negated, reducing_transform, to_flint
from ..polyhedra.counting import count_all
from .rational.specialisation import specialised
from .rational.sums import RationalSum
from .rational.univariate import covering, degree_of, pole_orders, reduced_fraction, times_factors

_MOST_COUNTS = 300  # the kernel counts a cone about so many times sooner than Python turns it into terms


def graded_terms(cell: Cell, rays: Matrix) -> RationalSum | None:
    """The function of a full-dimensional cell with these rays, as one fraction.

    None unless the cell is a cone at the origin, perhaps with open sides, that is mapped to Z, and the heights of its
    rays give a denominator of small degree.
    """
    normals = [row[1:] for row in cell.inequalities]
    if len(cell.mapping) != 1 or not rays or any(row[0] not in (0, -1) for row in cell.inequalities):
        return None
    if len(normals) == cell.variables and abs(to_flint(normals, cell.variables).det()) == 1:
        return None  # it is a single term
    shift, *grading = cell.mapping[0]
    *flat, upwards = reducing_transform([[entry] for entry in grading])
    upwards = upwards if dot(grading, upwards) * dot(grading, rays[0]) > 0 else negated(upwards)
    stride = dot(grading, upwards)
    powers = _denominator([dot(grading, ray) // stride for ray in rays], cell.variables)
    if powers is None:
        return None
    record("numerator from counts and reciprocity: the denominator has a small degree")
    rows = tuple((row[0], *(dot(row[1:], axis) for axis in (upwards, *flat))) for row in cell.inequalities)
    return specialised(_over(powers, len(flat), rows).items(), ((shift, stride),))


def _denominator(heights: list[int], dimension: int) -> dict[int, int] | None:
    """A simplicial cone of a triangulation has a factor 1 - z^h for the height h of each of its rays."""
    if max(heights) > _MOST_COUNTS:
        return None
    powers = covering(Counter({k: min(order, dimension) for k, order in pole_orders(Counter(heights)).items()}))
    return powers if degree_of(powers) <= _MOST_COUNTS else None


def _over(powers: dict[int, int], dimension: int, rows: Matrix) -> RationalSum:
    """The series over a known denominator, for a cone in the variables (height, x) with x of this dimension.

    The low half of the numerator comes from the first slices. By Ehrhart's reciprocity the high half is that of the
    interior, backwards, if the cone is closed.
    """

    def at(height: int, row: Vector, constant: int) -> Vector:
        return (constant + height * row[1], *row[2:])

    degree, is_closed = degree_of(powers), not any(row[0] for row in rows)
    low = degree // 2 if is_closed else degree
    slices = [tuple(at(height, row, row[0]) for row in rows) for height in range(1, low + 1)]
    slices += [tuple(at(height, row, -1) for row in rows) for height in range(1, degree - low)]
    counts = count_all([(dimension, inequalities) for inequalities in slices])
    rising = times_factors(fmpq_poly([int(is_closed), *counts[:low]]), powers)
    falling = times_factors(fmpq_poly([0, *counts[low:]]), powers) * (-1) ** (dimension + 1 + sum(powers.values()))
    return reduced_fraction(
        fmpq_poly([rising[n] if n <= low else falling[degree - n] for n in range(degree + 1)]), powers
    )
