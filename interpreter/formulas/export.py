"""Quasi-polynomials as SymPy expressions."""

from __future__ import annotations

from typing import Any

from flint import fmpq_poly

from ..control import checkpoint
from ..series.writing.export import sympy_number
from .quasi_polynomial import QuasiPolynomial


def quasi_to_sympy(function: QuasiPolynomial, symbol: Any = None) -> Any:
    """An expression in an integer t, with `Mod` for the periodic parts."""
    import sympy

    t = sympy.Symbol("t") if symbol is None else symbol
    s = t / function.stride

    def at(polynomial: fmpq_poly, value: Any) -> Any:
        checkpoint()
        return sympy.Add(*(sympy_number(c) * value**n for n, c in enumerate(polynomial.coeffs())))

    parts = [at(function.polynomial, s)]
    for polynomial, slope, offset, waves in function.summands:
        periods = [(int(rate.p), int(rate.q) * function.stride, weight) for rate, weight in waves]
        lag = sympy.Add(*(sympy.Mod(p * t, q) * sympy.Rational(weight, q) for p, q, weight in periods))
        parts.append(at(polynomial, sympy_number(slope) * s + offset + lag))
    total = sympy.Add(*parts)
    if function.stride == 1:
        return total
    return sympy.Piecewise((total, sympy.Eq(sympy.Mod(t, function.stride), 0)), (0, True))
