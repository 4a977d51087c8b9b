"""Series as SymPy expressions, which are built from their parts and never parsed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpq

from ...control import checkpoint
from ...errors import InputError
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
        return sympy.Mul(sympy_number(written.coefficient), monomial(written.exponent), *factors)
    terms = simplify(series).terms
    return sympy.Add(
        *(
            sympy.Mul(
                sympy.Add(*(sympy_number(c) * monomial(p) for p, c in numerator.items())),
                *((1 - monomial(step)) ** -power for step, power in denominator),
            )
            for denominator, numerator in oriented(
                terms, generic_form(series.dimension, directions(terms), series.side)
            )
        )
    )


def sympy_number(value: fmpq) -> Any:
    """A rational of FLINT as one of SymPy."""
    import sympy

    return sympy.Rational(int(value.p), int(value.q))
