"""Graver bases and universal test sets: unions of Hilbert bases over the sign patterns of some linear forms."""

from __future__ import annotations

from contextlib import suppress
from math import comb

from ..control import Budget, BudgetSpentError, record
from ..errors import InputError
from ..kernel.hilbert.lifting import minimal_vectors
from ..limits import MAX_LIST_LENGTH
from ..linear import Matrix, Vector, identity, integer_kernel, matrix_product, negated, primitive, rank, transposed
from ..polyhedra.arrangement import chambers
from ..sets.lattice_set import LatticeSet
from ..sets.operations import from_cells, from_points
from .hilbert import SAIL_DIMENSION, layer_cells
from .hilbert_listing import list_hilbert_basis, too_long

# Steps of completion, about a microsecond each and at least one for each vector.
_SHORT_LIST = 2_000
_STEPS_PER_CHAMBER = 20_000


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
    size = len(basis)
    pairs = sum(comb(len(forms) - 1, k) for k in range(size))  # of opposite chambers, at most
    steps = _SHORT_LIST if size <= SAIL_DIMENSION else _STEPS_PER_CHAMBER * pairs
    with suppress(BudgetSpentError):
        if (listed := minimal_vectors(forms, True, Budget(steps))) is None:
            raise too_long()
        record("completion: it costs less than a Hilbert basis for each chamber")
        return from_points(dimension, matrix_product(listed, basis))
    if size <= SAIL_DIMENSION:
        cells = [cell for facets in chambers(size, forms) for cell in layer_cells(basis, facets, (0,) * size)]
        return from_cells(dimension, cells, disjoint=True)
    half: set[Vector] = set()
    for facets in chambers(size, forms):
        if facets[0] == forms[0]:
            half.update(matrix_product(list_hilbert_basis(size, facets), basis))
            if len(half) > MAX_LIST_LENGTH:
                raise too_long()
    return from_points(dimension, (*half, *map(negated, half)))
