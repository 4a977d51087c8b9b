"""The linear algebra of polynomials of degree 2: definiteness, the centre, and coordinates in which they are round."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_mat, fmpz_mat

from ..linear import Matrix, Rows, from_flint, identity
from .polynomials import Polynomial, constant_term, dimension_of, hessian


def is_definite(form: Rows) -> bool:
    """Whether a symmetric matrix is positive definite: the signs of its characteristic polynomial alternate."""
    return all(row[i] > 0 for i, row in enumerate(form)) and all(c > 0 for c in (-fmpz_mat(form)).charpoly().coeffs())


def is_semidefinite(form: Rows) -> bool:
    """Whether it has no negative eigenvalue."""
    return all(coefficient >= 0 for coefficient in (-fmpz_mat(form)).charpoly().coeffs())


def centre_of(polynomial: Polynomial, axes: Sequence[int]) -> list[fmpq]:
    """Where the gradient in some variables vanishes, with 0 for the others. Their Hessian is not singular."""
    slopes = fmpq_mat([[-constant_term(polynomial.derivative(axis))] for axis in axes])
    solved = dict(zip(axes, fmpq_mat(fmpz_mat(hessian(polynomial, axes))).solve(slopes).entries(), strict=True))
    return [solved.get(axis, fmpq(0)) for axis in range(dimension_of(polynomial))]


def short_basis(form: Rows) -> Matrix:
    """A basis of the lattice, as rows, that is LLL-reduced for a semidefinite form. Its kernel comes first."""
    matrix = fmpz_mat(form)
    if not is_definite(form):  # the plain length then only breaks ties
        largest = max(abs(entry) for row in form for entry in row)
        matrix = matrix * (4 * len(form) * largest) ** (2 * len(form)) + fmpz_mat(identity(len(form)))
    return from_flint(matrix.lll(True, 0.99, 0.51, "gram", "exact")[1])
