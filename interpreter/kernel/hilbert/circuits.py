"""The circuits of a lattice: its vectors of minimal support that are no multiple of another."""

from __future__ import annotations

from ...control import Budget
from ...limits import MAX_LIST_LENGTH
from ...linear import Matrix, from_flint, identity, matrix_product, negated, primitive, to_flint, transposed, unit
from ..linear_programs.double_description import extreme_rays
from ..native import compiled


def all_circuits(basis: Matrix, budget: Budget) -> Matrix | None:
    """Those of the lattice of some independent rows, sorted and with both signs; None if they are too many.

    With v = x·basis, they are the extreme rays of the cone of the (t, x) with t >= |v|, apart from those with x = 0.
    """
    size, rank = len(basis[0]), len(basis)
    if native := compiled("hilbert"):
        with_coefficients = [row + coefficients for row, coefficients in zip(basis, identity(rank), strict=True)]
        echelon = from_flint(to_flint(with_coefficients, size + rank).rref()[0])
        found: Matrix | None = native.circuits(list(map(primitive, echelon)), size, MAX_LIST_LENGTH, budget)
        return found
    forms = transposed(basis, size)
    rows = [(*unit(size, j), *side) for j, form in enumerate(forms) for side in (form, negated(form))]
    rays, _ = extreme_rays(size + rank, rows)
    return tuple(sorted(matrix_product([ray[size:] for ray in rays if any(ray[size:])], basis)))
