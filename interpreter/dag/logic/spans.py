"""Membership in a semigroup or a cone whose generators are terms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from .conditions import OpenCondition
from .terms import Term, atoms_in, variables_in

Span = Literal["semigroup", "cone"]


class Spanned(OpenCondition):
    """A point is a combination of the generators, of which some depend on variables.

    The factors are natural numbers for a semigroup, and real numbers that are not negative for a cone. A convex hull is
    the cone of its points, each after a first coordinate 1.
    """

    is_split = False

    def __init__(self, span: Span, point: Sequence[Term], generators: Sequence[Sequence[Term]]) -> None:
        self.span, self.point, self.generators = span, point, generators
        self.entries = [entry for generator in generators for entry in generator]
        self.variables = variables_in([*point, *self.entries])
        self._inherit(atoms_in([*point, *self.entries]))
        self.has_linear_cases = self.fits_circuit = False
