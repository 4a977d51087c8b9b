"""A formula with powers and coefficients as a SymPy expression."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy

from ...formulas.steps.forms import Form
from ...linear import negated
from ...series.writing.export import sympy_number
from ...series.writing.notation import Text
from ..series import writing
from .factors import Coefficient
from .layout import Layout, Product


def to_sympy(layout: Layout, symbols: Sequence[Any]) -> Any:
    """The expression. A coefficient is a derivative at 0, which `doit` works out once its order is a number."""

    def form(given: Form) -> Any:
        floors = [factor * sympy.floor(form(above) / divisor) for (divisor, above), factor in given.floors]
        return sympy.Add(given.row[0], *[c * x for c, x in zip(given.row[1:], symbols, strict=True)], *floors)

    def coefficient(given: Coefficient) -> Any:
        series, variables = given.series, list(map(sympy.Dummy, Text().variables(len(given.forms))))
        orders = [form(each) - shift for each, shift in zip(given.forms, series.shift, strict=True)]
        value = writing.to_sympy(series.scaled(1, negated(series.shift)), variables)
        for x, order in zip(variables, orders, strict=True):
            value = sympy.Subs(sympy.Derivative(value, (x, abs(order))), x, 0) / sympy.factorial(abs(order))
        return sympy.Piecewise((value, sympy.And(*[order >= 0 for order in orders])), (0, True))

    def product(given: Product) -> Any:
        atoms = list(map(form, layout.atoms))
        monomials = [sympy_number(c) * sympy.Mul(*map(pow, atoms, map(int, p))) for p, c in given.polynomial.terms()]
        powers = [sympy_number(base) ** form(exponent) for base, exponent in given.powers]
        return sympy.Mul(sympy.Add(*monomials), *powers, *map(coefficient, given.coefficients))

    summands = [
        sympy.Piecewise((sympy.Add(*map(product, products)), sympy.And(*[form(f) >= 0 for f in guard])), (0, True))
        for guard, products in layout.guarded.items()
    ]
    apart = [(sympy_number(value), sympy.Eq(symbols[0], n)) for n, value in layout.exceptions]
    return sympy.Piecewise(*apart, (sympy.Add(*summands), True))
