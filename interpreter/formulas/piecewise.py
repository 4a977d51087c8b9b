"""The ordinary kinds of formula: piecewise quasi-polynomials, and Ehrhart functions among them."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpq_poly, fmpz

from ..control import record
from ..errors import LimitError
from ..limits import MAX_CONSTITUENTS
from ..linear import Vector
from ..series.series import Series
from ..sets.lattice_set import LatticeSet
from . import formula, generating, growth, sums
from .ehrhart import QuasiPolynomial
from .equality import are_same_function
from .formula import Domain, Formula
from .kind import Kind, Multiples
from .steps.forms import Form
from .steps.terms import indicator

if TYPE_CHECKING:
    from .writing.layout import Layout


_MOST_COMPILED_TERMS = 20_000  # Python takes seconds to compile more


def calls_to_repay(terms: int) -> int | None:
    """About after how many values those have cost what an export does."""
    return None if terms > _MOST_COMPILED_TERMS else min(2 + terms, 100)


class Piecewise(Kind):
    """A piecewise quasi-polynomial. Its arithmetic takes every kind that has a `plain` form."""

    wants_factors = False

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

    def calls_before_export(self) -> int | None:
        return None if self.rank else calls_to_repay(len(self.plain().terms))

    def layout(self) -> Layout:
        """The ways to write it."""
        from .writing.layout import Layout

        return Layout(self.plain(), self.wants_factors)

    def text(self, names: Sequence[str]) -> str:
        from .writing.printing import formula_text

        return formula_text(self.layout(), names)

    def latex(self, names: Sequence[str]) -> str:
        from .writing.printing import formula_latex

        return formula_latex(self.layout(), names)

    def exported(self, names: Sequence[str], format: str) -> str:
        from .writing.export import exported

        return exported(self.layout(), names, format)

    def factored(self) -> Kind:
        twin = copy(self)
        twin.wants_factors = True
        return twin

    def to_sympy(self, symbols: Sequence[Any]) -> Any:
        from .writing.symbolic import formula_to_sympy

        return formula_to_sympy(self.plain(), symbols, self.wants_factors)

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

    def side(self, is_below: bool) -> Kind:
        return Piecewise(formula.from_terms(self.domain, [indicator()])) if is_below else self

    def constituents(self) -> list[fmpq_poly]:
        if (period := self.period()) > MAX_CONSTITUENTS:
            raise LimitError(
                f"the period of this formula is {fmpz(period)}, "
                f"so it has more constituents than the limit of {MAX_CONSTITUENTS}",
                "take one residue class, as in `formula(F(period(F) * t + 1) for t in N)`",
            )
        return self.tail.constituents(period)

    def threshold(self) -> int | float:
        from .threshold import threshold

        return threshold(self.plain(), self.tail.eventual())

    def constant_coefficient(self, power: int) -> fmpq | None:
        return self.tail.constant_coefficient(power)

    def coefficient(self, power: int) -> Kind:
        return Piecewise(self.tail.coefficient(power))


class Ehrhart(Piecewise):
    """The number of lattice points in the multiples of a polytope."""

    _function: QuasiPolynomial

    def layout(self) -> Layout:
        from .writing.layout import Layout

        return Layout(self._function.on_all_integers(), self.wants_factors)

    def text(self, names: Sequence[str]) -> str:
        from .writing.ehrhart import quasi_text

        return super().text(names) if self.wants_factors else quasi_text(self._function)

    def latex(self, names: Sequence[str]) -> str:
        from .writing.ehrhart import quasi_latex

        return super().latex(names) if self.wants_factors else quasi_latex(self._function)

    def period(self) -> int:
        return self._function.period

    def degree(self) -> int:
        return self._function.degree
