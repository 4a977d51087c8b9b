"""The simplex method on rows of polynomials in t.

Final signs steer the pivots. Only the signs that certify the outcome are proved, so the path raises no threshold.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...control import MICROSECOND, charge
from ..numbers.arithmetic import Row, dot
from ..numbers.classes import ONE, ZERO, Number, Proof, final_sign


class Tableau(NamedTuple):
    """Each constraint and each coordinate as an affine form in the slacks of a basis, times `determinant`.

    `basis` has the index of a constraint for each column. It has None for a direction in which the polyhedron has a
    line, and then the slack is a coordinate. The determinant is finally positive.
    """

    slacks: list[Row]
    coordinates: list[Row]
    basis: tuple[int | None, ...]
    determinant: Number

    @staticmethod
    def of(dimension: int, rows: Sequence[Row]) -> Tableau:
        """The tableau whose slacks are the coordinates."""
        units = [tuple([ONE if j == i + 1 else ZERO for j in range(dimension + 1)]) for i in range(dimension)]
        return Tableau(list(rows), units, (None,) * dimension, ONE)

    def pivoted(self, index: int, column: int) -> Tableau:
        """The tableau in which this constraint takes the place of a column, counted from 1."""
        charge(2 * MICROSECOND * (len(self.slacks) + len(self.basis)) * (len(self.basis) + 1))
        pivot, old = self.slacks[index], self.determinant
        sign = final_sign(pivot[column])
        new = pivot[column] * sign
        is_same = new == old

        def changed(row: Row) -> Row:
            if row[column].is_zero():
                return row if is_same else tuple([entry * new // old for entry in row])
            factor = row[column] * sign
            entries = [(entry * new - factor * other) // old for entry, other in zip(row, pivot, strict=True)]
            entries[column] = factor
            return tuple(entries)

        basis = (*self.basis[: column - 1], index, *self.basis[column:])
        return Tableau(list(map(changed, self.slacks)), list(map(changed, self.coordinates)), basis, new)

    def column(self, column: int) -> Row:
        """The vertex for column 0, and else the direction of an edge; both times the determinant."""
        return tuple([row[column] for row in self.coordinates])

    def form(self, form: Row) -> Row:
        """An affine form in the slacks, times the determinant."""
        entries = [dot(form[1:], self.column(j)) for j in range(len(form))]
        return (entries[0] + form[0] * self.determinant, *entries[1:])

    def prove_signs(self, proof: Proof, column: int) -> None:
        """Prove that a vertex is feasible, or that an edge never ends."""
        proof.sign(self.determinant)
        for row in self.slacks:
            proof.weak_sign(row[column])


def feasible(proof: Proof, dimension: int, rows: Sequence[Row]) -> Tableau | None:
    """A tableau whose vertex finally meets all rows; None if it is proved that they have no real solution."""
    tableau = Tableau.of(dimension, rows)
    for column in range(1, dimension + 1):
        if usable := [(row[column].degree(), i) for i, row in enumerate(tableau.slacks) if not row[column].is_zero()]:
            tableau = tableau.pivoted(min(usable)[1], column)
    while (index := next((i for i, row in enumerate(tableau.slacks) if final_sign(row[0]) < 0), None)) is not None:
        row = tableau.slacks[index]
        if not (rising := [(i, j) for j, i in enumerate(tableau.basis, 1) if final_sign(row[j]) > 0]):
            proof.sign(row[0])
            for entry in (tableau.determinant, *row[1:]):
                proof.weak_sign(entry)
            return None
        tableau = tableau.pivoted(index, min(rising)[1])  # the least indices, so that no basis comes back
    return tableau


def lowest(proof: Proof, tableau: Tableau, form: Row) -> Tableau | None:
    """A tableau at whose vertex an affine form is least; None if it has no least real value. Both are proved."""
    while True:
        costs = tableau.form(form)
        if lines := [j for j, i in enumerate(tableau.basis, 1) if i is None and not costs[j].is_zero()]:
            proof.sign(costs[lines[0]])
            return None
        if not (falling := [(i, j) for j, i in enumerate(tableau.basis, 1) if final_sign(costs[j]) < 0]):
            for cost in costs[1:]:
                proof.weak_sign(cost)
            proof.sign(tableau.determinant)
            return tableau
        column = min(falling)[1]
        if not (nearest := _nearest(tableau, column)):
            proof.sign(costs[column])
            tableau.prove_signs(proof, column)
            return None
        tableau = tableau.pivoted(nearest[0], column)


def _nearest(tableau: Tableau, column: int) -> list[int]:
    """The constraints that end an edge first."""
    falling = [i for i, row in enumerate(tableau.slacks) if final_sign(row[column]) < 0]
    return _least_ratios(tableau, column, falling, [tableau.slacks[i][0] for i in falling])


def _least_ratios(tableau: Tableau, column: int, indices: list[int], values: list[Number]) -> list[int]:
    best: list[int] = []
    least = ZERO
    for index, value in zip(indices, values, strict=True):
        order = (
            final_sign(least * tableau.slacks[index][column] - value * tableau.slacks[best[0]][column]) if best else -1
        )
        if order < 0:
            best, least = [index], value
        elif order == 0:
            best.append(index)
    return best


def vertices(proof: Proof, start: Tableau) -> Iterator[tuple[Tableau, list[Row]]]:
    """Bases whose normal cones triangulate the normal fan of a polyhedron without lines, each with its endless edges.

    Ties are broken as if each constraint were relaxed by its own power of a tiny number. The cones stay a
    triangulation for as long as no determinant vanishes, so there are no other vertices from the threshold on.
    """
    order = sorted(range(len(start.slacks)), key=lambda index: index in start.basis)
    seen, pending = {frozenset(start.basis)}, [start]
    while pending:
        tableau, rays = pending.pop(), []
        charge(10 * MICROSECOND * len(tableau.slacks))
        tableau.prove_signs(proof, 0)
        for column, leaving in enumerate(tableau.basis, 1):
            if not (nearest := _nearest(tableau, column)):
                tableau.prove_signs(proof, column)
                rays.append(tableau.column(column))
                continue
            index = _first_when_relaxed(tableau, column, nearest, order)
            if (basis := frozenset(tableau.basis) - {leaving} | {index}) not in seen:
                seen.add(basis)
                pending.append(tableau.pivoted(index, column))
        yield tableau, rays


def _first_when_relaxed(tableau: Tableau, column: int, tied: list[int], order: list[int]) -> int:
    for relaxed in order:
        if len(tied) == 1:
            break
        if relaxed in tableau.basis:
            place = tableau.basis.index(relaxed) + 1
            tied = _least_ratios(tableau, column, tied, [-tableau.slacks[i][place] for i in tied])
        elif relaxed in tied:
            tied = [index for index in tied if index != relaxed]
    return tied[0]
