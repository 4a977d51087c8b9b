"""Linear terms as rows of integers."""

from __future__ import annotations

from collections.abc import Sequence

from ...linear import Matrix, Vector
from . import terms
from .piecewise import Floor
from .terms import Atom, Polynomial, Term, Variable


class Columns:
    """Numbers the variables, and after them the floors that some terms use, inner floors first."""

    def __init__(self, variables: Sequence[Variable], used: Sequence[Term] = ()) -> None:
        self._column: dict[Atom, int] = {variable: index for index, variable in enumerate(variables, 1)}
        self.floors: list[tuple[Vector, int]] = []
        for term in used:
            self._add_floors(term)

    def _add_floors(self, term: Term) -> None:
        for atom in term.atoms if isinstance(term, Polynomial) else []:
            if isinstance(atom, Floor) and atom not in self._column:
                self._add_floors(atom.numerator)
                self.floors.append((self.row(atom.numerator), atom.divisor))
                self._column[atom] = len(self._column) + 1

    def row(self, term: Term) -> Vector:
        """The affine form of a linear term, times the common denominator of its coefficients."""
        row, scale = [0] * (len(self._column) + 1), terms.denominator(term)
        for monomial, factor in terms.coefficients_of(term).items():
            row[self._column[monomial[0]] if monomial else 0] = int(factor * scale)
        return tuple(row)

    def rows(self, point: Sequence[Term]) -> Matrix:
        """The affine map whose coordinates are the terms."""
        return tuple(map(self.row, point))
