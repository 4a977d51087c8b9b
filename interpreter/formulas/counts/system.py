"""What the methods of this package take: linear conditions on parameters p and counted variables x."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from ...linear import Matrix, negated, rank
from ...polyhedra.linear_programming import ranges


class System(NamedTuple):
    """Affine forms in (1, p, x) that are >= 0, that are 0, and that are not 0."""

    parameters: int
    variables: int
    inequalities: Matrix
    equations: Matrix = ()
    holes: Matrix = ()

    @property
    def size(self) -> int:
        """The number of parameters and variables."""
        return self.parameters + self.variables

    def sides(self) -> Matrix:
        """The inequalities, with two for each equation."""
        return (*self.inequalities, *self.equations, *map(negated, self.equations))

    def is_bounded(self) -> bool:
        """Whether the inequalities and equations leave finitely many x for each p."""
        normals = [(0, *row[self.parameters + 1 :]) for row in self.sides()]
        total = [sum(column) for column in zip(*normals, strict=True)]
        return rank(normals) == self.variables and (
            not normals or ranges(self.variables, normals, [total]) == [(Fraction(0), Fraction(0))]
        )
