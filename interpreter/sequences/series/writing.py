"""Rational series as text, LaTeX and SymPy expressions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...errors import InputError
from ...linear import negated, unit
from ...series.rational.sums import Polynomial
from ...series.writing.export import sympy_number
from ...series.writing.notation import Signed, Text
from ...series.writing.printing import FIRST_SHOWN, MOST_SHOWN
from .fractions import Rational, monomials

_MOST_FACTORED = 30  # terms of a denominator whose repeated factors are shown


def written(series: Rational, style: Text, is_whole: bool = False, names: Sequence[str] = ()) -> str:
    """One fraction. Unless it must be whole, a long one shows its first terms and their number."""
    names, count = names or style.variables(series.dimension), len(series.above) + len(series.below)
    is_whole = is_whole or count <= 2 * MOST_SHOWN

    def summands(polynomial: Polynomial) -> list[Signed]:
        exponents = sorted(polynomial, key=lambda p: (sum(p), *negated(p)))
        shown = exponents if is_whole else exponents[:FIRST_SHOWN]
        powers = [[style.power(name, n) for name, n in zip(names, p, strict=True) if n] for p in shown]
        terms = [style.term(polynomial[p], factors) for p, factors in zip(shown, powers, strict=True)]
        return terms + [(False, style.dots)] * (len(shown) < len(exponents))

    above = summands(series.above)
    if series.is_polynomial:
        text = style.total(above)
    else:
        factors = series.denominator.factor_squarefree()[1] if len(series.below) <= _MOST_FACTORED else []
        factors = factors if any(power > 1 for _, power in factors) else [(series.denominator, 1)]
        scaled = [(monomials(factor / factor.coefficient(len(factor) - 1)), int(power)) for factor, power in factors]
        below = [style.power(f"({style.total(summands(factor))})", power) for factor, power in scaled]
        if type(style) is not Text and len(below) == 1 and factors[0][1] == 1:
            below = [below[0][1:-1]]
        text = style.fraction(style.total(above), len(above) > 1, below)
    return text if is_whole else text + style.remark(f"{count} terms")


def definitions(names: Sequence[str]) -> list[str]:
    """The lines of a script that define the variables of a series."""
    return [f"{name} = monomial({unit(len(names), k) if len(names) > 1 else 1})" for k, name in enumerate(names)]


def to_sympy(series: Rational, symbols: Sequence[Any] | None = None) -> Any:
    """The rational function."""
    import sympy

    symbols = symbols or [sympy.Symbol(name) for name in Text().variables(series.dimension)]
    if len(symbols) != series.dimension:
        raise InputError(f"{len(symbols)} symbols were given for a series in dimension {series.dimension}")
    above, below = (
        sympy.Add(*[sympy_number(c) * sympy.Mul(*map(pow, symbols, p)) for p, c in side.items()])
        for side in (series.above, series.below)
    )
    return above / below
