"""Graver bases and universal test sets: unions of Hilbert bases over the sign patterns of some linear forms."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from math import comb

from ..control import MILLISECOND, Budget, BudgetSpentError, record, settings
from ..errors import InputError
from ..kernel.hilbert.identities import primitive_identities
from ..kernel.hilbert.lifting import minimal_vectors
from ..limits import MAX_LIST_LENGTH
from ..linear import (
    Matrix,
    Vector,
    dot,
    identity,
    integer_kernel,
    matrix_product,
    negated,
    primitive,
    rank,
    scaled,
    to_flint,
    transposed,
)
from ..polyhedra.arrangement import chambers
from ..projection.families import Task
from ..race import Steady, counted, race
from ..sets.lattice_set import LatticeSet
from ..sets.operations import from_cells, from_points
from .hilbert import layer_cells, needs_a_search
from .hilbert_listing import list_hilbert_basis, too_long
from .short_route import as_set, half_of_space, irreducible_in, listed_or_searched, with_negatives

# Steps of completion, about a microsecond each and at least one for each vector.
_SHORT_LIST = 2_000
_STEPS_PER_CHAMBER = 20_000

_LEAST_RANK = 4  # of a lattice whose identities are listed; below it the general methods list nothing
_SMALL_ENTRY = 128
_FIRST_BUDGET, _GRACE = 5 * MILLISECOND, 40 * MILLISECOND
_SHARE = 12  # the steps of that list for each step of the general methods' last round


def lattice_graver_basis(dimension: int, basis: Matrix) -> LatticeSet:
    """The non-zero z in the lattice of some independent rows that are no sum of two such with the signs of z."""
    if not basis:
        return from_points(dimension, [])
    general = partial(_sign_minimal, basis, transposed(basis, dimension))
    if (row := _small_equation(basis)) is None or settings().method != "auto":
        return general()

    def identities() -> LatticeSet:
        if (listed := primitive_identities(row, MAX_LIST_LENGTH)) is None:
            raise too_long()
        return from_points(dimension, listed)

    steady = Steady("partition identities: one equation, with small entries", counted(identities, _GRACE), 0, _SHARE)
    return race(
        {"the general methods: they ended before a list of identities": counted(general, 0)}, _FIRST_BUDGET, steady
    )


def _small_equation(basis: Matrix) -> Vector | None:
    """The row whose kernel the lattice is, if there is one with many entries, all small and none 0."""
    if len(basis) < _LEAST_RANK or len(basis[0]) != len(basis) + 1:
        return None
    (row,), matrix = integer_kernel(basis, len(basis[0])), to_flint(basis, len(basis[0]))
    is_small = all(0 < abs(entry) <= _SMALL_ENTRY for entry in row)
    return row if is_small and (matrix * matrix.transpose()).det() == dot(row, row) else None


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
    forms = tuple(sorted({primitive(form) for form in forms if any(form)}))
    size = len(basis)

    def tasks() -> Iterator[Task]:
        for cell, signs in half_of_space(forms):
            yield cell, (irreducible_in(tuple(map(scaled, signs, forms))),)

    if needs_a_search(size):
        return listed_or_searched(
            partial(_listed, basis, forms), tasks, lambda half: as_set(basis, with_negatives(half))
        )
    if size > 2:  # the plane has only two chambers for each form
        with suppress(BudgetSpentError):
            return _by_completion(basis, forms, Budget(_SHORT_LIST))
    cells = [cell for facets in chambers(size, forms) for cell in layer_cells(basis, facets, (0,) * size)]
    return from_cells(len(basis[0]), cells, disjoint=True)


def _by_completion(basis: Matrix, forms: Matrix, budget: Budget) -> LatticeSet:
    if (listed := minimal_vectors(forms, True, budget, basis=basis)) is None:
        raise too_long()
    record("completion: it costs less than a Hilbert basis for each chamber")
    return from_points(len(basis[0]), listed)


def _listed(basis: Matrix, forms: Matrix) -> LatticeSet:
    size = len(basis)
    pairs = sum(comb(len(forms) - 1, k) for k in range(size))  # of opposite chambers, at most
    with suppress(BudgetSpentError):
        return _by_completion(basis, forms, Budget(_STEPS_PER_CHAMBER * pairs))
    half: set[Vector] = set()
    for facets in chambers(size, forms):
        if facets[0] == forms[0]:
            half.update(matrix_product(list_hilbert_basis(size, facets), basis))
            if len(half) > MAX_LIST_LENGTH:
                raise too_long()
    return from_points(len(basis[0]), (*half, *map(negated, half)))
