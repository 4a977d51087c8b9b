"""LLL in exact integers, for the browser, where FLINT's routine for large entries brings the runtime down."""

from __future__ import annotations

import gc
import sys
from typing import Any

from flint import fmpq, fmpz_mat

_SAFE_BITS = 24  # FLINT reduces such entries in floating point, which works

Rows = list[list[int]]


def _reducing(gram: Rows) -> Rows:
    """A transform to a reduced basis, for a positive definite Gram matrix (de Weger's integral LLL).

    With k vectors done, minors[k] is the determinant of their Gram matrix, and slopes[k][j] / minors[j + 1] is the
    Gram-Schmidt coefficient of vector k along vector j.
    """
    size = len(gram)
    transform, minors = [[int(i == j) for j in range(size)] for i in range(size)], [1]
    slopes = [row[:] for row in gram]
    for k, row in enumerate(slopes):
        for j in range(k + 1):
            for i in range(j):
                row[j] = (minors[i + 1] * row[j] - row[i] * slopes[j][i]) // minors[i]
        minors.append(row[k])
    k = 1
    while k < size:
        for j in reversed(range(k)):
            if times := (2 * slopes[k][j] + minors[j + 1]) // (2 * minors[j + 1]):
                transform[k] = [a - times * b for a, b in zip(transform[k], transform[j], strict=True)]
                slopes[k][:j] = [a - times * b for a, b in zip(slopes[k][:j], slopes[j][:j], strict=True)]
                slopes[k][j] -= times * minors[j + 1]
        slope = slopes[k][k - 1]
        swapped = (minors[k - 1] * minors[k + 1] + slope * slope) // minors[k]
        if 4 * swapped >= 3 * minors[k]:
            k += 1
            continue
        transform[k - 1], transform[k] = transform[k], transform[k - 1]
        slopes[k - 1][: k - 1], slopes[k][: k - 1] = slopes[k][: k - 1], slopes[k - 1][: k - 1]
        for row in slopes[k + 1 :]:
            old = row[k]
            row[k] = (minors[k + 1] * row[k - 1] - slope * old) // minors[k]
            row[k - 1] = (swapped * old + slope * row[k]) // minors[k + 1]
        minors[k], k = swapped, max(1, k - 1)
    return transform


def _reduced(rows: fmpz_mat, gram: fmpz_mat) -> fmpz_mat:
    """A reduced basis of the lattice of some independent rows, under a form that is definite on it."""
    products = rows * gram * rows.transpose()
    return fmpz_mat(_reducing([list(map(int, row)) for row in products.tolist()])) * rows


def exact_lll(matrix: fmpz_mat, is_gram: bool) -> tuple[fmpz_mat, fmpz_mat]:
    """The reduced matrix and its transform. Dependent rows become zero rows, which come first.

    Hermite's form separates the relations among the rows. They are reduced too, and then shorten the rest.
    """
    gram, size, rank = matrix if is_gram else matrix * matrix.transpose(), matrix.nrows(), matrix.rank()
    identity = fmpz_mat([[int(i == j) for j in range(size)] for i in range(size)])
    if rank == size:
        transform = _reduced(identity, gram)
    elif rank == 0:
        transform = identity
    else:
        rows = matrix.hnf(transform=True)[1].tolist()
        basis, relations = _reduced(fmpz_mat(rows[:rank]), gram), _reduced(fmpz_mat(rows[rank:]), identity)
        shares = (relations * relations.transpose()).solve(relations * basis.transpose()).transpose()
        nearest = fmpz_mat([[(share + fmpq(1, 2)).floor() for share in row] for row in shares.tolist()])
        transform = fmpz_mat(relations.tolist() + (basis - nearest * relations).tolist())
    return transform * matrix * transform.transpose() if is_gram else transform * matrix, transform


def install() -> None:
    """Has `fmpz_mat.lll` take large entries here. It is a compiled class, so its dictionary is changed directly."""
    original = fmpz_mat.lll

    def lll(
        matrix: fmpz_mat,
        transform: bool = False,
        delta: float = 0.99,
        eta: float = 0.51,
        rep: str = "zbasis",
        gram: str = "approx",
    ) -> Any:
        if all(entry.bit_length() <= _SAFE_BITS for entry in matrix.entries()):
            return original(matrix, transform, delta, eta, rep, gram)
        reduced = exact_lll(matrix, rep == "gram")
        return reduced if transform else reduced[0]

    gc.get_referents(vars(fmpz_mat))[0]["lll"] = lll
    sys._clear_internal_caches()
