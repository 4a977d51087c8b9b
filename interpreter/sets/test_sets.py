"""Graver bases and universal test sets: unions of Hilbert bases over the sign patterns of some linear forms."""

from __future__ import annotations

from contextlib import suppress

from ..control import Budget, BudgetSpentError, record
from ..errors import InputError
from ..kernel.lifting import minimal_vectors
from ..linear import Matrix, identity, integer_kernel, matrix_product, primitive, rank, transposed
from ..polyhedra.arrangement import chambers
from ..polyhedra.hilbert_listing import too_long
from .hilbert import SAIL_DIMENSION, layer_cells
from .lattice_set import LatticeSet
from .operations import from_cells, from_points

_SHORT_LIST = 2_000  # steps of completion, about a microsecond each and at least one for each vector


def graver_basis(matrix: Matrix) -> LatticeSet:
    """The non-zero z with matrix·z = 0 that are no sum of two such vectors with the signs of z."""
    width = len(matrix[0])
    basis = integer_kernel(matrix, width)
    return _sign_minimal(basis, transposed(basis, width)) if basis else from_points(width, [])


def universal_test_set(matrix: Matrix) -> LatticeSet:
    """The union of the Hilbert bases of the cones on which each entry of matrix·z keeps its sign."""
    width = len(matrix[0])
    if (found := rank(matrix)) < width:
        raise InputError(
            f"a universal test set needs pointed cones, but this matrix has {width} columns and only rank {found}",
            "add a row for each bound on a variable; for equations `A * x == b` with `x >= 0` use `graver_basis(A)`",
        )
    return _sign_minimal(identity(width), matrix)


def _sign_minimal(basis: Matrix, forms: Matrix) -> LatticeSet:
    """The vectors x·basis for the x that are irreducible among those on which the forms have the same signs."""
    dimension = len(basis[0])
    forms = tuple(sorted({primitive(form) for form in forms if any(form)}))
    with suppress(BudgetSpentError):
        listed = minimal_vectors(forms, True, Budget(_SHORT_LIST if len(basis) <= SAIL_DIMENSION else None))
        if listed is None:
            raise too_long()
        record("completion: the rank is above 3 or the basis is short")
        return from_points(dimension, matrix_product(listed, basis))
    towards = (0,) * len(basis)
    cells = [cell for facets in chambers(len(basis), forms) for cell in layer_cells(basis, facets, towards)]
    return from_cells(dimension, cells, disjoint=True)
