"""Quasi-polynomials as a person would write them: whole where they are short, else their first terms."""

from __future__ import annotations

from collections.abc import Iterator
from math import comb

from flint import fmpq, fmpq_mpoly_ctx, fmpz

from ..control import checkpoint
from ..series.writing.notation import Latex, Signed, Text
from ..series.writing.printing import FIRST_SHOWN, MOST_SHOWN
from .periods import period
from .quasi_polynomial import QuasiPolynomial

_MOST_LISTED_PERIOD = 12
_MOST_EXPANDED = 20_000  # monomials in t and fractional parts


def quasi_text(function: QuasiPolynomial) -> str:
    """One line. [a, b, c] is a at t = 0, b at t = 1, and so on round; {x} is the fractional part of x."""
    return _quasi(function, Text())


def quasi_latex(function: QuasiPolynomial) -> str:
    """The same in LaTeX."""
    return _quasi(function, Latex())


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
    elif len(terms) > MOST_SHOWN:
        remarks.append(f"{len(terms)} terms, with a period that divides {fmpz(function.cycle)}")
        terms = [*terms[:FIRST_SHOWN], (False, style.dots)]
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
