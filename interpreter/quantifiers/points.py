"""Formulas whose values are points: a formula for each coordinate, written with the cases that they share."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..control import Budget, BudgetSpentError
from ..errors import InputError, LimitError
from ..formulas.formula import Domain
from ..formulas.kind import Kind, Multiples, leader
from ..formulas.steps.forms import Form, combination, constant, coordinates
from ..formulas.steps.regions import tidied
from ..formulas.writing.programs import denominator
from ..linear import Vector
from ..sets.lattice_set import LatticeSet
from . import point_writing
from .boolean import fused
from .cases import Case, cases_of
from .description import Disjoint
from .systems import resized

_STEPS_FOR_CASES = 6000  # small linear programs


class PointFormula(Kind):
    """A point with two or more coordinates for each value of the parameters."""

    noun = "a formula whose values are points"
    rank = 40

    def __init__(self, domain: Domain, coordinates: Sequence[Kind]) -> None:
        super().__init__(domain)
        self._coordinates = list(coordinates)

    def coordinates(self) -> list[Kind]:
        return self._coordinates

    def at(self, point: Vector) -> Any:
        values = [part.at(point) for part in self._coordinates]
        if not all(isinstance(value, Fraction | int) for value in values):
            raise InputError("a coordinate of this point is infinite", "make one formula for each coordinate")
        return tuple(values)

    def derive(self) -> int:
        return sum(part.derive() for part in self._coordinates)

    def find_cases(self, budget: Budget) -> list[Case]:
        """Few cases that the coordinates share."""
        return cases_of([part.plain() for part in self._coordinates], budget)

    @cached_property
    def cases(self) -> list[Case] | None:
        """Those cases, if a budget for printing finds them."""
        try:
            return self.find_cases(Budget(_STEPS_FOR_CASES))
        except (BudgetSpentError, InputError, LimitError):
            return None

    def text(self, names: Sequence[str]) -> str:
        return point_writing.text(self._coordinates, self.cases, names)

    def exported(self, names: Sequence[str], format: str) -> str:
        return point_writing.exported(self._coordinates, self.cases, names, format)

    def to_sympy(self, symbols: Sequence[Any]) -> Any:
        import sympy

        return sympy.Tuple(*[part.to_sympy(symbols) for part in self._coordinates])

    def factored(self) -> Kind:
        factored = PointFormula(self.domain, [part.factored() for part in self._coordinates])
        factored.cases = None
        return factored

    @classmethod
    def are_equal(cls, left: Kind, right: Kind) -> bool:
        return all(leader(pair).are_equal(*pair) for pair in _by_coordinate([left, right]))

    @classmethod
    def combination(cls, domain: Domain, multiples: Multiples) -> Kind:
        factors, operands = zip(*multiples, strict=True)
        columns = _by_coordinate(operands)
        return PointFormula(
            domain, [leader(c).combination(domain, list(zip(factors, c, strict=True))) for c in columns]
        )

    @classmethod
    def product(cls, domain: Domain, left: Kind, right: Kind) -> Kind:
        factor, point = sorted((left, right), key=lambda operand: len(operand.coordinates()))
        if len(factor.coordinates()) > 1:
            raise InputError("two points cannot be multiplied", "write `formula(dot(F(n), G(n)) for n in N)`")
        return PointFormula(domain, [leader([factor, c]).product(domain, factor, c) for c in point.coordinates()])

    def composed(self, domain: Domain, arguments: Sequence[Form]) -> Kind:
        return PointFormula(domain, [part.composed(domain, arguments) for part in self._coordinates])

    def summed(self, domain: Domain, pairs: LatticeSet) -> Kind:
        return PointFormula(domain, [part.summed(domain, pairs) for part in self._coordinates])


def graph_of(function: Kind) -> LatticeSet:
    """The pairs of a point of the domain and the value there. The values are whole, and linear in each case."""
    whole = function if isinstance(function, PointFormula) else PointFormula(function.domain, [function])
    if whole.cases is None:
        raise whole.cannot("a graph with this many cases")
    size, found = function.domain.dimension + len(whole.coordinates()), []
    for regions, value in whole.cases:
        gaps = []
        for axis, term in zip(coordinates(size)[function.domain.dimension :], value, strict=True):
            if isinstance(term, float) or term.polynomial.total_degree() > 1:
                raise whole.cannot("a graph that is not linear")
            below = denominator(term.polynomial)
            multiples = [
                (
                    int((factor * below).p),
                    resized(term.forms[powers.index(1)], size) if any(powers) else constant(size, 1),
                )
                for powers, factor in term.polynomial.terms()
            ]
            gaps += [gap := combination(axis.times(-below), multiples), gap.times(-1)]
        for region in fused(function.domain.dimension, regions):
            found.append(tidied([*[resized(form, size) for form in region], *gaps]) or ())
    return Disjoint(size, found)


def _by_coordinate(operands: Sequence[Kind]) -> list[tuple[Kind, ...]]:
    sizes = sorted({len(operand.coordinates()) for operand in operands})
    if len(sizes) > 1:
        raise InputError(f"the values of these formulas have {sizes[0]} and {sizes[-1]} coordinates")
    return list(zip(*[operand.coordinates() for operand in operands], strict=True))
