"""Numbers, points, lists and matrices in LaTeX. Their entries may be formulas and series."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction

from ..compiler.arithmetic.decimals import FixedPoint
from ..compiler.formulas.algebra import Constituents
from ..compiler.values import FormulaValue, SeriesValue, Value, described, is_sequence
from ..errors import InputError
from ..formulas.writing.latex import Latex as FormulaLatex
from ..series.rational.sums import rational
from ..series.writing.notation import Latex

_WIDEST_MATRIX = 10  # columns that amsmath's pmatrix takes


def latex_of(value: Value, exported: Callable[[Value], str]) -> str:
    """Text for math mode. `exported` gives that of a formula or a series."""
    if isinstance(value, FormulaValue | SeriesValue):
        return exported(value).strip()
    if isinstance(value, bool):
        return rf"\text{{{str(value).lower()}}}"
    if isinstance(value, FixedPoint):
        return value.text
    if isinstance(value, int | Fraction):
        return Latex().number(rational(value))
    if isinstance(value, float):
        return "-" * (value < 0) + r"\infty"
    if not is_sequence(value):
        raise InputError(
            f'{described(value)} cannot be exported to "latex"', "export numbers, lists, series or formulas"
        )
    if value and all(type(row) is list and len(row) == len(value[0]) > 0 for row in value):
        rows = r" \\ ".join(" & ".join(latex_of(entry, exported) for entry in row) for row in value)
        if len(value[0]) <= _WIDEST_MATRIX:
            return rf"\begin{{pmatrix}} {rows} \end{{pmatrix}}"
        return rf"\left(\begin{{array}}{{{'c' * len(value[0])}}} {rows} \end{{array}}\right)"
    items = [latex_of(item, exported) for item in value]
    if isinstance(value, Constituents):
        return _by_classes(items, value[0].names)
    return rf"\left({', '.join(items)}\right)" if isinstance(value, tuple) else rf"\left[{', '.join(items)}\right]"


def _by_classes(polynomials: list[str], names: Sequence[str]) -> str:
    """One line for each distinct polynomial, with the remainders for which it holds."""
    classes: dict[str, list[str]] = {}
    for rest, polynomial in enumerate(polynomials):
        classes.setdefault(polynomial, []).append(str(rest))
    if len(classes) == 1:
        return polynomials[0]
    (name,) = FormulaLatex(names).names
    lines = [
        rf"{polynomial} & \text{{if }} {name} \equiv {', '.join(rests)} \pmod{{{len(polynomials)}}}"
        for polynomial, rests in classes.items()
    ]
    return r"\begin{cases} " + r" \\ ".join(lines) + r" \end{cases}"
