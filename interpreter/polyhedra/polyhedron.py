"""A rational polyhedron, as the constraints that define it."""

from __future__ import annotations

from dataclasses import dataclass

from ..linear import Matrix


@dataclass(frozen=True, slots=True)
class Polyhedron:
    """The real points x of R^dimension at which affine forms (c, a_1, ..., a_d) are >= 0, = 0 and > 0.

    Rows are integer, and are not rounded to the lattice: the shape matters to volumes and Ehrhart functions.
    """

    dimension: int
    inequalities: Matrix = ()
    equations: Matrix = ()
    strict: Matrix = ()

    def lattice_inequalities(self) -> Matrix:
        """Closed inequalities that, with the equations, select the same lattice points."""
        return self.inequalities + tuple((row[0] - 1, *row[1:]) for row in self.strict)
