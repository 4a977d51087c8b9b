"""A series as a Python object."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ..compiler.arithmetic import operators
from ..compiler.arithmetic.comparisons import compare
from ..compiler.remainders import remainder_of_call
from ..dag.asking import ask, value_of
from .handle import Handle


class Series(Handle):
    """A Laurent series, held as a short sum of fractions.

    `+`, `-`, `*`, `/`, `**` and `==` work as in the language. `f[m]` is a coefficient, and `f(p)` a value.
    """

    __hash__ = None  # type: ignore[assignment]
    __iter__ = None

    @property
    def dimension(self) -> int:
        """The number of variables."""
        return int(self._value.node.dimension)

    def to_sympy(self, symbols: Any = None) -> Any:
        """The rational function in a symbol or a list of them, by default those in which the series prints."""
        from ..sequences.series.operations import to_sympy

        if hasattr(symbols, "is_Symbol"):
            symbols = [symbols]
        with self._session._computing():
            return to_sympy(value_of(self._value.node), symbols)

    def remainder(self, exponent: object, modulus: int) -> int | Fraction:
        """A coefficient modulo a number, for an exponent of any size."""
        rest: int | Fraction = self._session._apply(remainder_of_call, "coefficient", [self, exponent], modulus)
        return rest

    def __getitem__(self, exponent: object) -> int | Fraction:
        coefficient: int | Fraction = self._session.call("coefficient", self, exponent)
        return coefficient

    def __call__(self, *point: object) -> int | Fraction:
        value: int | Fraction = self._session.call("evaluate", self, point[0] if len(point) == 1 else point)
        return value

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Series) or hasattr(other, "denominator"):
            return bool(self._session._apply(compare, self, "==", other))
        return NotImplemented

    def __bool__(self) -> bool:
        return self != 0

    def _made(self, operation: Any, *operands: object) -> Series:
        result: Series = self._session._apply(operation, *operands)
        return result

    def __neg__(self) -> Series:
        return self._made(operators.negative, self)

    def __add__(self, other: object) -> Series:
        return self._made(operators.add, self, other)

    def __sub__(self, other: object) -> Series:
        return self._made(operators.subtract, self, other)

    def __rsub__(self, other: object) -> Series:
        return self._made(operators.subtract, other, self)

    def __mul__(self, other: object) -> Series:
        return self._made(operators.multiply, self, other)

    def __truediv__(self, other: object) -> Series:
        return self._made(operators.divide, self, other)

    def __rtruediv__(self, other: object) -> Series:
        return self._made(operators.divide, other, self)

    def __pow__(self, exponent: int) -> Series:
        return self._made(operators.power, self, exponent)

    __radd__, __rmul__ = __add__, __mul__

    def _repr_latex_(self) -> str:
        with self._session._computing():
            return f"$\\displaystyle {ask('series_text', self._value.node, payload='notebook')}$"
