"""Quasi-polynomials and the language's functions as Python objects."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ..compiler.arithmetic.comparisons import compare
from ..compiler.questions import value_of
from .handle import Handle


class QuasiPolynomial(Handle):
    """A function on the integers that is a polynomial on each residue class. Call it for a value."""

    __hash__ = None  # type: ignore[assignment]

    def period(self) -> int:
        """The least period."""
        return int(self._session.call("period", self))

    def to_sympy(self, symbol: Any = None) -> Any:
        """An expression in an integer symbol, by default t."""
        from ..formulas.export import quasi_to_sympy

        with self._session._computing():
            return quasi_to_sympy(value_of(self._value.node), symbol)

    def __call__(self, argument: object) -> int | Fraction:
        value: int | Fraction = self._session.call(self, argument)
        return value

    def __eq__(self, other: object) -> bool:
        if isinstance(other, QuasiPolynomial):
            return bool(self._session._apply(compare, self, "==", other))
        return NotImplemented

    def _repr_latex_(self) -> str:
        from ..formulas.printing import quasi_latex

        with self._session._computing():
            return f"$\\displaystyle {quasi_latex(value_of(self._value.node))}$"


class Function(Handle):
    """A function of the library or of a script. It takes Python's values."""

    def __call__(self, *arguments: object) -> Any:
        return self._session.call(self, *arguments)
