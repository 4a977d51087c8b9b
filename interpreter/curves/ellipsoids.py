"""The number of lattice points in an ellipsoid, on it, or in a shell, by Fincke and Pohst's enumeration in integers.

The general loops would find the same nest. Here it is read off the reduced matrix, which takes far less time.
"""

from __future__ import annotations

from math import gcd, isqrt

from flint import fmpq, fmpq_mat, fmpz_mat

from ..control import MICROSECOND, MILLISECOND, charge
from ..kernel.curves.nest import Level, Task
from ..linear import Matrix, Rows, dot, matrix_product, transposed, unit
from .conditions import Region, conjuncts, inequalities, opposite, signs
from .nests import Nest
from .polynomials import affine_row, constant, second_derivatives
from .quadrics import is_definite, short_basis
from .theta import by_cosets

_STEPS_PER_ENTRY = 10 * MICROSECOND
_WORTH_A_SERIES = 5 * MILLISECOND
_LONG_PLANE = 200_000  # columns, from which on the planes are better walked one by one


def count_of_ellipsoid(region: Region) -> int | None:
    """None unless the only conditions are bounds on one definite polynomial of degree 2 in three or more variables.

    A form without mixed terms is left to the methods that use its many mirror images.
    """
    size, own = region.dimension, signs(region)
    if size < 3 or not 0 < len(own) == len(conjuncts(region.condition)) < 3 or any(s.degree != 2 for s in own):
        return None
    known = sorted(inequalities(region), key=lambda sign: sign.shape[0][0])
    if (
        any(s.relation == "!=" for s in own)
        or len(known) > 2
        or any(s.shape != opposite(known[0].shape) for s in known[1:])
    ):
        return None
    rows = opposite(known[0].shape)
    if not is_definite(form := second_derivatives(rows, range(size))):
        return None
    charge(_STEPS_PER_ENTRY * size * size)
    basis = short_basis(form)[::-1]  # the shortest vector runs fastest
    form = matrix_product(matrix_product(basis, form), transposed(basis, size))
    if not any(any(row[:i]) for i, row in enumerate(form)):
        return None
    slopes = tuple(dot(vector, affine_row(size, rows)[1:]) for vector in basis)
    low, high = -known[1].offset if known[1:] else None, known[0].offset
    nest = Nest(_levels(form, slopes, low, high), range(size))
    cost = nest.cost() // (1 if any(slopes) else 2)
    if cost > _WORTH_A_SERIES and (offer := by_cosets(form, slopes, low, high, fmpq(1))) and offer.cost < cost:
        return int(offer.run())
    if max(nest.widths()[size - 2 : size - 1], default=0) > _LONG_PLANE:
        return None
    shares: list[tuple[int, Task]] = [(1, nest.levels[0][:2])]
    if not any(slopes):  # of x and -x, take the one whose first coordinate other than 0 is positive
        shares = [(1, (0,) * (size + 1)), *((2, (*(0,) * k, 1, level[1])) for k, level in enumerate(nest.levels))]
    return int(nest.totals(constant(size, 1), shares))


def _levels(form: Matrix, slopes: tuple[int, ...], low: int | None, high: int) -> list[Level]:
    """Completes the square in one variable after another, from the last, by elimination without fractions.

    The matrix is that of twice the polynomial less its upper bound, in the coordinates (1, x).
    """
    size = len(form)
    matrix = [[-2 * high, *slopes], *([slope, *row] for slope, row in zip(slopes, form, strict=True))]
    inside = _terms(matrix, size)
    constraints = [[(inside, low == high)]]
    if low is not None and low < high:
        constraints[0].append((opposite(_terms([[-2 * low, *slopes], *matrix[1:]], size)), False))
    while len(matrix) > 2:
        *matrix, (*pivots, pivot) = matrix
        matrix = [
            [pivot * entry - row[-1] * other for entry, other in zip(row, pivots, strict=False)] for row in matrix
        ]
        divisor = gcd(*(entry for row in matrix for entry in row))
        matrix = [[entry // divisor for entry in row] for row in matrix]
        constraints.insert(0, [(_terms(matrix, size), False)])
    reach = _reach(form, slopes, high)
    return [(-reach, reach, own) for own in constraints]


def _terms(matrix: Rows, size: int) -> Matrix:
    """The terms of minus the form of a symmetric matrix in (1, x)."""
    powers = [(0,) * size, *(unit(size, axis) for axis in range(size))]
    return tuple(
        (-row[j] * (1 + (j < i)), *map(int.__add__, powers[i], powers[j]))
        for i, row in enumerate(matrix)
        for j in range(i + 1)
        if row[j]
    )


def _reach(form: Matrix, slopes: tuple[int, ...], high: int) -> int:
    """A bound on the length of x where x·Ax/2 + l·x is at most a number: A's least eigenvalue is over 1 / tr(A^-1)."""
    inverse = fmpq_mat(fmpz_mat(form)).inv()
    trace = sum((inverse[i, i] for i in range(len(form))), fmpq(0))
    return int((2 * trace * (isqrt(dot(slopes, slopes)) + 1)).ceil() + (2 * trace * max(high, 0)).ceil().isqrt()) + 1
