"""Formulas and the language's functions as Python objects."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from ..compiler.arithmetic import operators
from ..compiler.arithmetic.comparisons import compare
from ..compiler.remainders import remainder_of_call
from ..compiler.values import SetValue
from ..dag.asking import value_of
from ..errors import InputError, LimitError
from .handle import Handle
from .islpy_objects import formula_to_islpy
from .series import Series
from .sets import Set
from .tracebacks import brief

_FEW_CALLS = 3  # after so many, a formula is asked whether to compile it


class Formula(Handle):
    """A piecewise quasi-polynomial in some parameters. Call it for a value.

    `+`, `-`, `*`, `/`, `**` and `==` work as in the language.
    """

    __hash__ = None  # type: ignore[assignment]
    _calls = 0
    _enough_calls: int | None = None

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters."""
        return tuple(self._value.names)

    @property
    def domain(self) -> Set:
        """The set of parameters on which it is defined."""
        result: Set = self._session._apply(lambda formula: SetValue(formula.domain), self)
        return result

    def degree(self) -> int:
        """The degree in the one parameter, as that grows."""
        return int(self._session.call("degree", self))

    def period(self) -> int:
        """The least period in the one parameter, as that grows."""
        return int(self._session.call("period", self))

    def coefficient(self, power: int) -> int | Fraction | Formula:
        """The coefficient of a power of the one parameter: a number, or a formula if it is periodic."""
        result: int | Fraction | Formula = self._session.call("coefficient", self, power)
        return result

    def remainder(self, *arguments: object, modulus: int) -> int | Fraction:
        """The value modulo a number, which needs no whole value where the formula holds powers or a recurrence."""
        rest: int | Fraction = self._session._apply(remainder_of_call, self, list(arguments), modulus)
        return rest

    def recurrence(self) -> list[int | Fraction]:
        """The shortest linear recurrence that holds for all large values of the one parameter."""
        return list(self._session.call("recurrence", self))

    def growth(self, places: int = 6) -> int | Fraction:
        """The upper limit of the n-th root of the size of the n-th value, rounded."""
        rate: int | Fraction = self._session.call("growth", self, places)
        return rate

    def gf(self) -> Series:
        """The generating function."""
        result: Series = self._session.call("gf", self)
        return result

    def plot(self, title: str = "") -> Any:
        """A matplotlib Figure of a formula in one or two parameters."""
        from .pictures.drawing import figure_of

        with self._session._computing():
            return figure_of(self._value, title)

    def to_sympy(self, symbol: Any = None) -> Any:
        """An expression in a symbol or a list of them, which stand for integers. By default they have its names."""
        import sympy

        given = list(map(sympy.Symbol, self.parameters)) if symbol is None else symbol
        symbols = list(given) if isinstance(given, list | tuple) else [given]
        if len(symbols) != len(self.parameters):
            raise InputError(f"this formula needs a symbol for each of {', '.join(self.parameters)}")
        with self._session._computing():
            return value_of(self._value.node).to_sympy(symbols)

    def to_islpy(self) -> Any:
        """An `islpy.PwQPolynomial` in the same parameters, or a `PwMultiAff` if the values are points."""
        with self._session._computing():
            has_points = len(value_of(self._value.node).coordinates()) > 1
        return formula_to_islpy(self.export("isl"), has_points)

    def factor(self) -> Formula:
        """The same formula, which prints and exports with each polynomial in factors."""
        result: Formula = self._session.call("factor", self)
        return result

    def constituents(self) -> list[Formula]:
        """The polynomials that it ends by being, one for each remainder of the parameter modulo the period."""
        return list(self._session.call("constituents", self))

    def threshold(self) -> int | float:
        """The least value of the domain from which on it is its constituents."""
        result: int | float = self._session.call("threshold", self)
        return result

    def limit(self) -> int | Fraction | float:
        """The limit as the one parameter grows."""
        result: int | Fraction | float = self._session.call("limit", self)
        return result

    if TYPE_CHECKING:

        def __call__(self, *arguments: object) -> Any: ...

    else:
        __call__ = property(attrgetter("_call"), doc="The value at a point.")  # so no frame of Python lies in between

    @brief
    def _value_at(self, *arguments: object) -> Any:
        return self._session.call(self, *arguments)

    @brief
    def _call(self, *arguments: object) -> Any:
        """The first calls go through the session. Then a compiled function takes the place of this method."""
        value = self._value_at(*arguments)
        self._calls += 1
        if self._calls == _FEW_CALLS or self._calls == self._enough_calls:
            with suppress(LimitError, RecursionError), self._session._computing():
                function = value_of(self._value.node)
                self._enough_calls = function.calls_before_export()
                if self._enough_calls is not None and self._calls >= self._enough_calls:
                    from .quick_calls import compiled

                    self.__dict__["_call"] = compiled(function.exported(self.parameters, "python"), self._value_at)
        return value

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Formula) or hasattr(other, "denominator"):
            return bool(self._session._apply(compare, self, "==", other))
        return NotImplemented

    def _made(self, operation: Any, *operands: object) -> Formula:
        result: Formula = self._session._apply(operation, *operands)
        return result

    def __neg__(self) -> Formula:
        return self._made(operators.negative, self)

    def __add__(self, other: object) -> Formula:
        return self._made(operators.add, self, other)

    def __sub__(self, other: object) -> Formula:
        return self._made(operators.subtract, self, other)

    def __rsub__(self, other: object) -> Formula:
        return self._made(operators.subtract, other, self)

    def __mul__(self, other: object) -> Formula:
        return self._made(operators.multiply, self, other)

    def __truediv__(self, other: object) -> Formula:
        return self._made(operators.divide, self, other)

    def __rtruediv__(self, other: object) -> Formula:
        return self._made(operators.divide, other, self)

    def __pow__(self, exponent: int) -> Formula:
        return self._made(operators.power, self, exponent)

    __radd__, __rmul__ = __add__, __mul__

    def _repr_latex_(self) -> str:
        with self._session._computing():
            return f"$\\displaystyle {value_of(self._value.node).latex(self.parameters)}$"


class QuasiPolynomial(Formula):
    """An Ehrhart function: a formula on N that is a polynomial on each residue class, and takes any integer."""

    if TYPE_CHECKING:

        def __call__(self, argument: object) -> int | Fraction: ...  # type: ignore[override]


class Function(Handle):
    """A function of the library or of a script. It takes Python's values."""

    def __call__(self, *arguments: object) -> Any:
        return self._session.call(self, *arguments)
