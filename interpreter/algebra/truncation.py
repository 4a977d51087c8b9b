"""The fibres below one fibre of a lattice: those whose points fit under a point of it.

For a matrix A and a right side b, they are the fibres A·x = c with b - c in the semigroup of the columns. A move is
needed for them only if its positive part fits under such a point (Thomas and Weismantel, 1997).
"""

from __future__ import annotations

from operator import le

from ..control import checkpoint
from ..kernel.completion.buchberger import Limits
from ..kernel.completion.positive_circuits import conic_combination
from ..linear import Matrix, Vector, dot, matrix_product, negated, plus, primitive, transposed
from ..polyhedra.integer_programming import integer_point

_LARGEST_LIMIT = 2**30  # a greater one seldom cuts anything off, and would need wider numbers


class Truncation:
    """The fibre of a point, which may have negative entries, for the lattice of some independent rows."""

    def __init__(self, basis: Matrix, point: Vector, forms: Matrix = ()) -> None:
        """The `forms` vanish on the lattice, as the rows of its matrix do."""
        self._basis, self._point, self._forms = basis, point, forms
        self._columns = transposed(basis, len(point))
        self._known: list[Vector] = [point] if min(point) >= 0 else []  # points of the fibre
        self._too_large: list[Vector] = []

    def limits(self, grading: Vector) -> Limits:
        """Weights >= 0 that are constant on each fibre, with their value on this one. They cut off most others."""
        forms = {grading, *(primitive(form) for row in self._forms for form in (row, negated(row)) if min(form) >= 0)}
        others = dict(enumerate(self._columns))
        bounded = {j for form in forms - {grading} for j, weight in enumerate(form) if weight}
        for j, column in enumerate(self._columns):
            if j not in bounded and (found := conic_combination(negated(column), others)):
                forms.add(primitive([found[1].get(k, 0) + found[0] * (k == j) for k in range(len(self._point))]))
        limits = [(dot(form, self._point), *form) for form in sorted(forms) if any(form)]
        return tuple(row for row in limits if max(map(abs, row)) < _LARGEST_LIMIT)

    def needs(self, move: Vector) -> bool:
        """Whether some point of the fibre has room for a move. Earlier answers spare most integer programs."""
        checkpoint()
        ends = [tuple([max(sign * entry, 0) for entry in move]) for sign in (1, -1)]
        if any(all(map(le, end, point)) for point in self._known for end in ends):
            return True
        if any(all(map(le, large, end)) for large in self._too_large for end in ends):
            return False
        rows = [(have - need, *column) for have, need, column in zip(self._point, ends[0], self._columns, strict=True)]
        if (weights := integer_point(len(self._basis), rows)) is None:
            self._too_large += ends
            return False
        self._known.append(plus(self._point, matrix_product([weights], self._basis)[0]))
        return True
