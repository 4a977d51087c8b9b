"""Series as a person would write them: whole where they are short, else their first terms."""

from __future__ import annotations

from heapq import nsmallest

from ...linear import Vector, negated, unit
from ..rational.directions import generic_form
from ..rational.sums import Denominator, Polynomial, directions, oriented, size
from ..series import Product, Series
from ..simplification import simplify
from .notation import Latex, Signed, Text

MOST_SHOWN = 40  # terms of something that is written whole
FIRST_SHOWN = 4  # terms of something longer
STEPS_TO_SIMPLIFY = 50_000


def series_text(series: Series) -> str:
    """One line. A series that is written whole is an expression of the language, given x, y, z or x1, x2, ..."""
    return _series(series, Text())


def series_latex(series: Series) -> str:
    """The same in LaTeX."""
    return _series(series, Latex())


def whole_latex(series: Series) -> str:
    """The series in LaTeX, however long."""
    return _series(series, Latex(), is_whole=True)


def whole_script(series: Series) -> str:
    """A script that defines the variables, and has the series as its last line."""
    lines = [
        f"{name} = {_monomial_call(unit(series.dimension, index))}"
        for index, name in enumerate(Text().variables(series.dimension))
    ]
    text = _series(series, Text(), is_whole=True)
    if not any(map(str.isalpha, text)):  # a constant would be read as a number
        text += f" * {_monomial_call((0,) * max(series.dimension, 1))}"
    return "\n".join([*lines, text])


def _monomial_call(exponent: Vector) -> str:
    return f"monomial({exponent if len(exponent) > 1 else exponent[0]})"


def _series(series: Series, style: Text, is_whole: bool = False) -> str:
    names = style.variables(series.dimension)

    def monomial(exponent: Vector) -> list[str]:
        return [style.power(name, n) for name, n in zip(names, exponent, strict=True) if n]

    def binomials(factors: Denominator) -> list[str]:
        ordered = sorted(factors, key=lambda factor: _degree_first(factor[0]))
        return [style.power(f"(1 - {style.product(monomial(step))})", power) for step, power in ordered]

    def over(above: list[Signed], below: Denominator) -> list[Signed]:
        if not below:
            return above
        if len(above) == 1:
            return [(above[0][0], style.fraction(above[0][1], False, binomials(below)))]
        return [(False, style.fraction(style.total(above), True, binomials(below)))]

    def first_terms(numerator: Polynomial, most: int) -> list[Signed]:
        exponents = nsmallest(most, numerator, key=lambda p: (form[0] * p[0],) if len(p) == 1 else _degree_first(p))
        return [style.term(numerator[p], monomial(p)) for p in exponents]

    if isinstance(written := series.written, Product) and written.coefficient:
        upper = tuple((step, power) for step, power in written.powers.items() if power > 0)
        lower = tuple((step, -power) for step, power in written.powers.items() if power < 0)
        return style.total(
            over([style.term(written.coefficient, monomial(written.exponent) + binomials(upper))], lower)
        )
    terms = simplify(series, STEPS_TO_SIMPLIFY).terms
    count = size(terms)
    is_whole = is_whole or count <= MOST_SHOWN
    kept = nsmallest(count if is_whole else MOST_SHOWN, terms, key=lambda below: (len(below), below))
    terms = {below: terms[below] for below in kept}
    form = generic_form(series.dimension, directions(terms), series.side)
    left = count if is_whole else FIRST_SHOWN
    summands: list[Signed] = []
    for below, numerator in oriented(terms, form):
        above = first_terms(numerator, left)
        left -= len(above)
        is_cut = len(above) < len(numerator)
        summands += over(above + [(False, style.dots)] * is_cut, below)
        if not left:
            summands += [(False, style.dots)] * (below != () or not is_cut) * (len(numerator) < count and not is_whole)
            break
    return style.total(summands) + ("" if is_whole else style.remark(f"{count} terms"))


def _degree_first(exponent: Vector) -> Vector:
    return sum(map(abs, exponent)), *negated(exponent)
