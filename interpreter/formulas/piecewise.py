"""The ordinary kinds of formula: piecewise quasi-polynomials, and Ehrhart functions among them."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq

from ..control import record
from ..linear import Vector
from ..series.series import Series
from ..sets.lattice_set import LatticeSet
from . import formula, generating, growth, sums
from .ehrhart import QuasiPolynomial
from .equality import are_same_function
from .formula import Domain, Formula
from .kind import Kind, Multiples
from .steps.forms import Form
from .writing import printing


class Piecewise(Kind):
    """A piecewise quasi-polynomial. Its arithmetic takes every kind that has a `plain` form."""

    def __init__(self, function: Formula) -> None:
        super().__init__(function.domain)
        self._function = function

    def plain(self) -> Formula:
        return self._function

    def at(self, point: Vector) -> Fraction | float:
        return self.plain().at(point)

    def derive(self) -> int:
        record(terms=len(self.plain().terms))
        return len(self.plain().terms)

    def text(self, names: Sequence[str]) -> str:
        return printing.formula_text(self.plain(), names)

    def latex(self, names: Sequence[str]) -> str:
        return printing.formula_latex(self.plain(), names)

    def exported(self, names: Sequence[str], format: str) -> str:
        from .writing.export import exported

        return exported(self.plain(), names, format)

    def to_sympy(self, symbols: Sequence[Any]) -> Any:
        from .writing.symbolic import formula_to_sympy

        return formula_to_sympy(self.plain(), symbols)

    @classmethod
    def are_equal(cls, left: Kind, right: Kind) -> bool:
        first, second = left.plain(), right.plain()
        if isinstance(first, QuasiPolynomial) and isinstance(second, QuasiPolynomial):
            return first.is_same(second)
        return are_same_function(first, second)

    @classmethod
    def combination(cls, domain: Domain, multiples: Multiples) -> Kind:
        return Piecewise(formula.combination(domain, [(factor, part.plain()) for factor, part in multiples]))

    @classmethod
    def product(cls, domain: Domain, left: Kind, right: Kind) -> Kind:
        return Piecewise(formula.product(domain, left.plain(), right.plain()))

    @classmethod
    def limit(cls, above: Kind, below: Kind) -> Fraction | float:
        return growth.limit(growth.Tail(above.plain()), growth.Tail(below.plain()))

    def composed(self, domain: Domain, arguments: Sequence[Form]) -> Kind:
        return Piecewise(formula.composition(domain, self.plain(), arguments))

    def summed(self, domain: Domain, pairs: LatticeSet) -> Kind:
        return Piecewise(sums.total(domain, pairs, self.plain()))

    def gf(self) -> Series:
        return generating.series_of(self.plain())

    @cached_property
    def tail(self) -> growth.Tail:
        """The quasi-polynomial that the function ends by being."""
        return growth.Tail(self.plain())

    def degree(self) -> int:
        return self.tail.degree

    def period(self) -> int:
        return self.tail.period

    def constant_coefficient(self, power: int) -> fmpq | None:
        return self.tail.constant_coefficient(power)

    def coefficient(self, power: int) -> Kind:
        return Piecewise(self.tail.coefficient(power))


class Ehrhart(Piecewise):
    """The number of lattice points in the multiples of a polytope."""

    _function: QuasiPolynomial

    def period(self) -> int:
        return self._function.period
