"""Series and quasi-polynomials as SymPy expressions, which are built from their parts and never parsed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_poly

from ...control import checkpoint
from ...errors import InputError
from ...formulas.quasi_polynomial import QuasiPolynomial
from ...linear import Vector
from ..rational.directions import generic_form
from ..rational.sums import directions, oriented
from ..series import Product, Series
from ..simplification import simplify
from .notation import Text


def series_to_sympy(series: Series, symbols: Sequence[Any] | None = None) -> Any:
    """The whole rational function, as one fraction where that is short, with each factor facing the side."""
    import sympy

    if symbols is None:
        symbols = [sympy.Symbol(name) for name in Text().variables(series.dimension)]
    if series.dimension and len(symbols) != series.dimension:
        raise InputError(f"{len(symbols)} symbols were given for a series in dimension {series.dimension}")

    def monomial(exponent: Vector) -> Any:
        checkpoint()
        return sympy.Mul(*(symbol**n for symbol, n in zip(symbols, exponent, strict=False)))

    if isinstance(written := series.written, Product):
        factors = ((1 - monomial(step)) ** power for step, power in written.powers.items())
        return sympy.Mul(_number(written.coefficient), monomial(written.exponent), *factors)
    terms = simplify(series).terms
    return sympy.Add(
        *(
            sympy.Mul(
                sympy.Add(*(_number(c) * monomial(p) for p, c in numerator.items())),
                *((1 - monomial(step)) ** -power for step, power in denominator),
            )
            for denominator, numerator in oriented(
                terms, generic_form(series.dimension, directions(terms), series.side)
            )
        )
    )


def quasi_to_sympy(function: QuasiPolynomial, symbol: Any = None) -> Any:
    """An expression in an integer t, with `Mod` for the periodic parts."""
    import sympy

    t = sympy.Symbol("t") if symbol is None else symbol
    s = t / function.stride

    def at(polynomial: fmpq_poly, value: Any) -> Any:
        checkpoint()
        return sympy.Add(*(_number(c) * value**n for n, c in enumerate(polynomial.coeffs())))

    parts = [at(function.polynomial, s)]
    for polynomial, slope, offset, waves in function.summands:
        periods = [(int(rate.p), int(rate.q) * function.stride, weight) for rate, weight in waves]
        lag = sympy.Add(*(sympy.Mod(p * t, q) * sympy.Rational(weight, q) for p, q, weight in periods))
        parts.append(at(polynomial, _number(slope) * s + offset + lag))
    total = sympy.Add(*parts)
    if function.stride == 1:
        return total
    return sympy.Piecewise((total, sympy.Eq(sympy.Mod(t, function.stride), 0)), (0, True))


def _number(value: fmpq) -> Any:
    import sympy

    return sympy.Rational(int(value.p), int(value.q))
