"""Exact linear algebra over the integers, on plain tuples, with FLINT for the heavy steps.

An affine form c + a·x on Z^n is the row (c, a_1, ..., a_n): the constant comes first. As a constraint the row means
c + a·x >= 0, or = 0. An affine map is a matrix with one such row for each coordinate of the image.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd
from operator import add, mul, sub
from typing import Any

from flint import fmpz_mat

from .control import checkpoint
from .errors import LimitError

Vector = tuple[int, ...]
Matrix = tuple[Vector, ...]
Rows = Sequence[Sequence[int]]

_ENTRIES_THAT_FIT = 10**6
_BYTES_PER_ENTRY = 48  # with the copies that FLINT's algorithms make, and the result in Python
_ROWS_AT_ONCE = 64
_TALL = 12  # rows for each column


def dot(u: Iterable[int], v: Iterable[int]) -> int:
    """The scalar product."""
    total: int = sum(map(mul, u, v))
    return total


def plus(u: Iterable[int], v: Iterable[int]) -> Vector:
    """u + v."""
    return tuple(map(add, u, v))


def minus(u: Iterable[int], v: Iterable[int]) -> Vector:
    """u - v."""
    return tuple(map(sub, u, v))


def scaled(factor: int, v: Iterable[int]) -> Vector:
    """factor * v."""
    return tuple([factor * entry for entry in v])


def negated(v: Iterable[int]) -> Vector:
    """-v."""
    return tuple([-entry for entry in v])


def primitive(v: Sequence[int]) -> Vector:
    """The shortest integer vector in the direction of v; zero stays zero."""
    divisor = gcd(*v)
    return tuple([entry // divisor for entry in v]) if divisor > 1 else tuple(v)


def tightened(row: Iterable[int]) -> Vector:
    """The inequality with the same lattice points whose coefficients have no common factor."""
    entries = tuple(row)
    divisor = gcd(*entries[1:])
    return tuple([entry // divisor for entry in entries]) if divisor > 1 else entries


def unit(size: int, index: int, entry: int = 1) -> Vector:
    """The vector with one non-zero entry, at an index counted from 0."""
    return (0,) * index + (entry,) + (0,) * (size - index - 1)


def identity(size: int) -> Matrix:
    """The identity matrix."""
    return _IDENTITIES[size] if size < len(_IDENTITIES) else _identity(size)


def _identity(size: int) -> Matrix:
    return tuple([unit(size, index) for index in range(size)])


_IDENTITIES = [_identity(size) for size in range(16)]  # small ones are asked for at every step


def transposed(rows: Rows, width: int) -> Matrix:
    """The columns of a matrix. The width is given since there may be no rows."""
    return tuple(zip(*rows, strict=True)) if rows else ((),) * width


def to_flint(rows: Rows, width: int) -> fmpz_mat:
    """A matrix as FLINT holds it."""
    check_memory(len(rows) * width)
    return fmpz_mat(len(rows), width, [entry for row in rows for entry in row])


def check_memory(entries: int) -> None:
    """Raise a LimitError unless there is room to work on so many entries. FLINT would abort the process instead."""
    if entries > _ENTRIES_THAT_FIT:
        import mmap

        try:
            mmap.mmap(-1, entries * _BYTES_PER_ENTRY).close()  # its pages are never touched
        except (OSError, OverflowError):
            raise LimitError(f"the memory is too small for a matrix of {entries} entries") from None


def from_flint(matrix: fmpz_mat) -> Matrix:
    """A FLINT matrix as tuples of Python integers."""
    return tuple(tuple(map(int, row)) for row in matrix.tolist())


def over_denominator(matrix: Any) -> tuple[fmpz_mat, int]:
    """A rational matrix of FLINT times the least common denominator of its entries, and that denominator."""
    numerators, denominator = matrix.numer_denom()
    return numerators, int(denominator)


def scaled_coordinates(vectors: Rows, basis: Rows) -> Matrix:
    """The coordinates of vectors in the span of independent rows, times their least common denominator."""
    rows = to_flint(basis, len(basis[0]))
    solved = (rows * rows.transpose()).solve(rows * to_flint(vectors, len(basis[0])).transpose())
    return from_flint(over_denominator(solved)[0].transpose())


def floor_rows(dimension: int, floors: Sequence[tuple[Vector, int]]) -> Matrix:
    """The inequalities 0 <= form - divisor · floor < divisor, with a further coordinate for each floor."""
    width, rows = 1 + dimension + len(floors), []
    for k, (form, divisor) in enumerate(floors):
        remainder = minus((*form, *(0,) * (width - len(form))), unit(width, dimension + k + 1, divisor))
        rows += [remainder, minus(unit(width, 0, divisor - 1), remainder)]
    return tuple(rows)


def matrix_product(left: Rows, right: Rows) -> Matrix:
    """left·right. Unless `left` has no rows, `right` has one at least."""
    if not left:
        return ()
    check_memory(len(left) * len(right[0]))
    return from_flint(to_flint(left, len(right)) * to_flint(right, len(right[0])))


def rank(rows: Rows) -> int:
    """The dimension of the span of the rows. Of very many, a sample often shows that it is full."""
    if not rows:
        return 0
    if (width := len(rows[0])) and len(rows) > _TALL * width:
        sample = [*rows[:: len(rows) // (3 * width)], *rows[-width:]]
        if to_flint(sample, width).rank() == width:
            return width
    return int(to_flint(rows, width).rank())


def reduced_basis(rows: Rows) -> Matrix:
    """An LLL-reduced basis of the lattice that the rows generate. They may be dependent.

    The memory of LLL grows with the square of the number of rows, so many rows join the basis a batch at a time.
    """
    if not any(map(any, rows)):
        return ()
    width, basis = len(rows[0]), tuple[Vector, ...]()
    batch = 2 * width + _ROWS_AT_ONCE
    for start in range(0, len(rows), batch):
        if start:
            checkpoint()
        generators = [*basis, *rows[start : start + batch]]
        check_memory(len(generators) ** 2)
        basis = tuple(row for row in from_flint(to_flint(generators, width).lll()) if any(row))
    return basis


def reducing_transform(rows: Rows) -> Matrix:
    """A unimodular U such that U·rows is LLL-reduced. Dependent rows give zero rows of U·rows, which come first."""
    check_memory(len(rows) ** 2)
    if not any(map(any, rows)):
        return identity(len(rows))
    return from_flint(to_flint(rows, len(rows[0])).lll(True)[1])


def unimodular_inverse(rows: Rows) -> Matrix:
    """The inverse of a square integer matrix of determinant 1 or -1."""
    return (
        tuple(tuple(int(entry.p) for entry in row) for row in to_flint(rows, len(rows)).inv().tolist()) if rows else ()
    )


def integer_kernel(rows: Rows, width: int) -> Matrix:
    """A reduced basis of the lattice of all x in Z^width with rows·x = 0."""
    if not (free := width - rank(rows)):
        return ()
    return reduced_basis(reducing_transform(transposed(rows, width))[:free])


def identity_map(dimension: int) -> Matrix:
    """The affine map x -> x."""
    return identity(dimension + 1)[1:]


def shift_map(vector: Vector) -> Matrix:
    """The affine map x -> x + vector."""
    return tuple((entry, *unit(len(vector), i)) for i, entry in enumerate(vector))


def apply(forms: Rows, point: Sequence[int]) -> Vector:
    """The values of affine forms at a point."""
    lifted = (1, *point)
    return tuple([dot(form, lifted) for form in forms])


def compose(forms: Rows, inner: Rows, dimension: int) -> Matrix:
    """The affine forms x -> form(inner(x)), where the affine map `inner` is defined on Z^dimension."""
    columns = tuple(zip(unit(dimension + 1, 0), *inner, strict=True))
    return tuple(
        [
            tuple(inner[form.index(1) - 1])  # a coordinate, as most forms of a map are
            if not form[0] and form.count(0) == len(inner) and 1 in form
            else tuple([sum(map(mul, form, column)) for column in columns])
            for form in forms
        ]
    )


def solve_equations(equations: Rows, dimension: int) -> tuple[int, Matrix] | None:
    """The integer solutions of affine equations on Z^dimension, or None if there are none.

    Returns k and an affine map that takes Z^k one to one onto the solutions. A variable with coefficient 1 or -1 is
    solved for, which keeps the other coordinates as they are; otherwise the map comes from a reduced lattice basis.
    """
    solution: Matrix = identity_map(dimension)
    pending: Matrix = tuple(map(tuple, equations))
    while pending := tuple(primitive(row) for row in pending if any(row)):
        if any(gcd(*row[1:]) != 1 for row in pending):
            return None
        pivot = next(((row, j) for row in pending for j in range(dimension, 0, -1) if abs(row[j]) == 1), None)
        if pivot is None:
            step = _solve_by_reduction(pending, dimension)
            return step and (step[0], compose(solution, step[1], step[0]))
        solution, pending = _substitute(solution, *pivot), _substitute(pending, *pivot)
        dimension -= 1
    return dimension, solution


def _substitute(forms: Matrix, equation: Vector, column: int) -> Matrix:
    """The forms without the variable of a column in which the equation has 1 or -1."""
    cleared = (
        minus(form, scaled(form[column] * equation[column], equation)) if form[column] else form for form in forms
    )
    return tuple(form[:column] + form[column + 1 :] for form in cleared)


def _solve_by_reduction(equations: Matrix, dimension: int) -> tuple[int, Matrix] | None:
    """Solutions are the kernel vectors (1, x) of the homogenised system; Euclid's algorithm finds one."""
    kernel = list(integer_kernel(equations, dimension + 1))
    while len(moving := [vector for vector in kernel if vector[0]]) > 1:
        least = min(moving, key=lambda vector: abs(vector[0]))
        kernel = [v if v is least else minus(v, scaled(v[0] // least[0], least)) for v in kernel]
    if not moving or abs(moving[0][0]) != 1:
        return None
    basis = reduced_basis([vector[1:] for vector in kernel if not vector[0]])
    origin = nearest_representative(scaled(moving[0][0], moving[0][1:]), basis)
    return len(basis), transposed([origin, *basis], dimension)


def nearest_representative(point: Vector, basis: Matrix) -> Vector:
    """A short vector of point + (the lattice of the independent rows `basis`), by Babai's rounding."""
    if not basis:
        return point
    matrix = to_flint(basis, len(point))
    weights = (matrix * matrix.transpose()).solve(to_flint([[dot(row, point)] for row in basis], 1))
    for weight, row in zip(weights.entries(), basis, strict=True):
        point = minus(point, scaled(int((2 * weight.p + weight.q) // (2 * weight.q)), row))
    return point
