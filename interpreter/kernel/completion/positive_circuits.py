"""Splits the coordinates of a lattice into groups that bound each other."""

from __future__ import annotations

from ...errors import InternalError
from ...linear import Matrix, Vector, integer_kernel, matrix_product, negated, primitive, transposed
from ..native import compiled


def positive_circuits(basis: Matrix) -> list[dict[int, int]]:
    """Minimal relations Σ weight_j v_j = 0 with positive weights, as {j: weight}, for a lattice with no v > 0.

    The first holds on the whole lattice, each later one where the coordinates of the earlier ones vanish, and only
    0 vanishes on all. A circuit starts with the first coordinate that is not yet zero. It is an opposite pair only
    if there is no other, since one large circuit gives shorter Groebner bases along the way than many small ones.
    """
    circuits = []
    while basis:
        columns = {j: column for j, column in enumerate(transposed(basis, len(basis[0]))) if any(column)}
        first = min(columns)
        target = negated(columns.pop(first))
        oblique = {j: column for j, column in columns.items() if primitive(column) != primitive(target)}
        found = conic_combination(target, oblique) or conic_combination(target, columns)
        if found is None:
            raise InternalError("a Groebner basis was asked of a lattice with unbounded fibres")
        circuit = {first: found[0], **found[1]}
        circuits.append(circuit)
        vanishing = integer_kernel([[row[j] for row in basis] for j in circuit], len(basis))
        basis = matrix_product(vanishing, basis)
    return circuits


def positive_grading(basis: Matrix) -> Vector:
    """Weights >= 0 with weights·v = 0 on a lattice. They are 0 only on the coordinates that some v >= 0 raises."""
    size = len(basis[0])
    if not any(sums := tuple(map(sum, basis))):
        return (1,) * size
    columns = dict(enumerate(transposed(basis, size)))
    if found := conic_combination(negated(sums), columns):
        return primitive([found[0] + found[1].get(j, 0) for j in range(size)])
    weights = [0] * size
    for j, column in columns.items():
        if not weights[j] and (found := conic_combination(negated(column), columns)):
            for k, weight in [(j, found[0]), *found[1].items()]:
                weights[k] += weight
    return tuple(weights)


def conic_combination(target: Vector, columns: dict[int, Vector]) -> tuple[int, dict[int, int]] | None:
    """q > 0 and positive weights on independent columns that add up to q·target, or None."""
    names = list(columns)
    rows = list(zip(*columns.values(), target, strict=True))
    found = native.conic_combination(rows, len(names) + 1) if (native := compiled("completion")) else _first_phase(rows)
    return found and (found[0], {names[k]: weight for k, weight in found[1].items()})


def _first_phase(rows: list[Vector]) -> tuple[int, dict[int, int]] | None:
    """The simplex method with Bland's rule and fraction-free pivots. The target is the last column."""
    rows = [negated(row) if row[-1] < 0 else row for row in rows]
    basic = list(range(-len(rows), 0))  # negative: an artificial variable
    scale = 1
    while any(row[-1] for row, k in zip(rows, basic, strict=True) if k < 0):
        gains = map(sum, zip(*(row[:-1] for row, k in zip(rows, basic, strict=True) if k < 0), strict=True))
        entering = next((k for k, gain in enumerate(gains) if gain > 0), None)
        if entering is None:
            return None
        leaving = _leaving_row(rows, basic, entering)
        pivot = rows[leaving]
        rows = [
            tuple([(a * pivot[entering] - row[entering] * b) // scale for a, b in zip(row, pivot, strict=True)])
            for row in rows
        ]
        rows[leaving], basic[leaving], scale = pivot, entering, pivot[entering]
    return scale, dict(sorted((k, row[-1]) for row, k in zip(rows, basic, strict=True) if row[-1]))


def _leaving_row(rows: list[Vector], basic: list[int], entering: int) -> int:
    """The row that first stops the entering variable; of several, the one whose basic variable is least."""
    best, *others = sorted((i for i, row in enumerate(rows) if row[entering] > 0), key=basic.__getitem__)
    for i in others:
        if rows[i][-1] * rows[best][entering] < rows[best][-1] * rows[i][entering]:
            best = i
    return best
