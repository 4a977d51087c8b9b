"""Series and quasi-polynomials as a person would write them: whole where they are short, else their first terms."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import nsmallest
from math import comb

from flint import fmpq, fmpq_mpoly_ctx, fmpz

from ...control import checkpoint
from ...formulas.periods import period
from ...formulas.quasi_polynomial import QuasiPolynomial
from ...linear import Vector, negated
from ..rational.directions import generic_form
from ..rational.sums import Denominator, Polynomial, directions, oriented, size
from ..series import Product, Series
from ..simplification import simplify
from .notation import Latex, Signed, Text

_MOST_SHOWN = 40  # terms of something that is written whole
_FIRST_SHOWN = 4  # terms of something longer
_STEPS_TO_SIMPLIFY = 50_000
_MOST_LISTED_PERIOD = 12
_MOST_EXPANDED = 20_000  # monomials in t and fractional parts


def series_text(series: Series) -> str:
    """One line. A series that is written whole is an expression of the language, given x, y, z or x1, x2, ..."""
    return _series(series, Text())


def series_latex(series: Series) -> str:
    """The same in LaTeX."""
    return _series(series, Latex())


def quasi_text(function: QuasiPolynomial) -> str:
    """One line. [a, b, c] is a at t = 0, b at t = 1, and so on round; {x} is the fractional part of x."""
    return _quasi(function, Text())


def quasi_latex(function: QuasiPolynomial) -> str:
    """The same in LaTeX."""
    return _quasi(function, Latex())


def _series(series: Series, style: Text) -> str:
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
    terms = simplify(series, _STEPS_TO_SIMPLIFY).terms
    count = size(terms)
    is_whole = count <= _MOST_SHOWN
    terms = {below: terms[below] for below in nsmallest(_MOST_SHOWN, terms, key=lambda below: (len(below), below))}
    form = generic_form(series.dimension, directions(terms), series.side)
    left = count if is_whole else _FIRST_SHOWN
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


def _quasi(function: QuasiPolynomial, style: Text) -> str:
    reduced_cycle = function.cycle // function.stride
    if (
        function.stride <= _MOST_LISTED_PERIOD
        and reduced_cycle <= 1000
        and (least := period(function)) <= _MOST_LISTED_PERIOD
    ):
        summands = list(_periodic_terms(function, least, style))
        return style.total(summands) + (style.remark(f"lists go by t mod {least}") if least > 1 else "")
    remarks = [f"0 unless {fmpz(function.stride)} divides t"] if function.stride > 1 else []
    terms = _stepped_terms(function, style)
    if terms is None:
        leading = style.term(function.constituent(0)[function.degree], [style.power("t", function.degree)])
        terms = [leading, (False, style.dots)]
        remarks.append(f"from {len(function.summands)} cones, with a period that divides {fmpz(function.cycle)}")
    elif len(terms) > _MOST_SHOWN:
        remarks.append(f"{len(terms)} terms, with a period that divides {fmpz(function.cycle)}")
        terms = [*terms[:_FIRST_SHOWN], (False, style.dots)]
    return style.total(terms) + (style.remark("; ".join(remarks)) if remarks else "")


def _periodic_terms(function: QuasiPolynomial, least: int, style: Text) -> Iterator[Signed]:
    """Each power of t with its coefficient, or the list of those that it has on the residue classes."""
    constituents = [function.constituent(t) for t in range(least)]
    for degree in range(function.degree, -1, -1):
        values = [constituent[degree] for constituent in constituents]
        power = [style.power("t", degree)] if degree else []
        if any(value != values[0] for value in values):
            yield False, style.product([f"[{', '.join(map(style.number, values))}]", *power])
        elif values[0]:
            yield style.term(values[0], power)


def _stepped_terms(function: QuasiPolynomial, style: Text) -> list[Signed] | None:
    """The function multiplied out in t and fractional parts, highest powers of t first; None if that is too long."""
    rates = sorted({rate for summand in function.summands for rate, _ in summand.waves}, key=lambda r: (r.q, r.p))
    monomials = sum(comb(function.degree + len(summand.waves) + 1, function.degree) for summand in function.summands)
    if monomials * (1 + len(rates) // 100) > _MOST_EXPANDED:
        return None
    ring = fmpq_mpoly_ctx.get(("v", 1 + len(rates)), "lex")
    t, *parts = ring.gens()
    s, part_of = t / function.stride, dict(zip(rates, parts, strict=True))
    total = ring.constant(0)
    for polynomial, slope, offset, waves in [(function.polynomial, fmpq(1), 0, ()), *function.summands]:
        checkpoint()
        height = sum((weight * part_of[rate] for rate, weight in waves), slope * s + offset)
        value = ring.constant(0)
        for coefficient in reversed(polynomial.coeffs()):
            value = value * height + coefficient
        total += value
    names = ["t", *(style.fractional_part(rate / function.stride) for rate in rates)]
    return [
        style.term(coefficient, [style.power(name, int(n)) for name, n in zip(names, exponent, strict=True) if n])
        for exponent, coefficient in total.terms()
    ]
