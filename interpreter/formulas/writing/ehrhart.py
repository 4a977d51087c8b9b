"""Ehrhart functions as a person would write them: whole where they are short, else their first terms."""

from __future__ import annotations

from collections.abc import Iterator
from math import comb

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from ...control import MILLISECOND, checkpoint
from ...series.writing.notation import Latex, Signed, Text
from ...series.writing.printing import FIRST_SHOWN, MOST_SHOWN
from ..ehrhart import QuasiPolynomial
from ..steps.forms import Floor, Form, cycle_of, floors_in
from ..steps.terms import Term

_MOST_LISTED_PERIOD = 12
_STEPS_FOR_CONES = 1000 * MILLISECOND
_MOST_EXPANDED = 20_000  # monomials in t and fractional parts


def quasi_text(function: QuasiPolynomial) -> str:
    """One line. [a, b, c] is a at t = 0, b at t = 1, and so on round; {x} is the fractional part of x."""
    return _quasi(function, Text())


def quasi_latex(function: QuasiPolynomial) -> str:
    """The same in LaTeX."""
    return _quasi(function, Latex())


def _quasi(function: QuasiPolynomial, style: Text) -> str:
    is_listed = function.stride <= _MOST_LISTED_PERIOD and (function.waves is not None or function.tail.cycle <= 1000)
    if is_listed and (least := function.period) <= _MOST_LISTED_PERIOD:
        summands = list(_periodic_terms(function, least, style))
        return style.total(summands) + (style.remark(f"lists go by t mod {least}") if least > 1 else "")
    remarks = [f"0 unless {fmpz(function.stride)} divides t"] if function.stride > 1 else []
    cones = function.by_cones(_STEPS_FOR_CONES)
    cycle = fmpz(
        function.stride * cycle_of(form for term in cones for form in term.forms) if cones else function.period
    )
    terms = None if cones is None else _stepped_terms(function, list(cones), style)
    if terms is None:
        leading = style.term(function.constituent(0)[function.degree], [style.power("t", function.degree)])
        terms = [leading, (False, style.dots)]
        count = sum(any(form.floors for form in term.forms) for term in cones or ())
        remarks.append(
            f"from {count} cones, with a period that divides {cycle}" if cones else f"with the period {cycle}"
        )
    elif len(terms) > MOST_SHOWN:
        remarks.append(f"{len(terms)} terms, with a period that divides {cycle}")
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


def _stepped_terms(function: QuasiPolynomial, terms: list[Term], style: Text) -> list[Signed] | None:
    """The function multiplied out in t and fractional parts, highest powers of t first; None if that is too long."""
    floors = floors_in(form for term in terms for form in term.forms)
    rates = sorted({abs(_rate(floor)) for floor in floors}, key=lambda rate: (rate.q, rate.p))
    waves = [len(form.floors) for term in terms for form in term.forms if form.floors]
    monomials = sum(comb(function.degree + count + 1, function.degree) for count in waves)
    if monomials * (1 + len(rates) // 100) > _MOST_EXPANDED:
        return None
    ring = fmpq_mpoly_ctx.get(("v", 1 + len(rates)), "lex")
    t, *parts = ring.gens()
    s, part_of = t / function.stride, dict(zip(rates, parts, strict=True))

    def value(form: Form) -> fmpq_mpoly:
        result = form.row[0] + form.row[1] * s
        for floor, factor in form.floors:
            rate = _rate(floor)
            result += factor * (
                floor.numerator.row[1] * s / floor.divisor + part_of[abs(rate)] * (1 if rate < 0 else -1)
            )
        return result

    total = ring.constant(0)
    for _, forms, polynomial in terms:
        checkpoint()
        total += polynomial.compose(*map(value, forms), ctx=ring)
    names = ["t", *(style.fractional_part(rate / function.stride) for rate in rates)]
    return [
        style.term(coefficient, [style.power(name, int(n)) for name, n in zip(names, exponent, strict=True) if n])
        for exponent, coefficient in total.terms()
    ]


def _rate(floor: Floor) -> fmpq:
    """The r in (0, 1) with floor(a·s) = a·s - {r·s}, or minus that with ceil(a·s) = a·s + {r·s}."""
    divisor, ((rounding, slope), _) = floor
    return -fmpq(-slope % divisor, divisor) if rounding else fmpq(slope % divisor, divisor)
