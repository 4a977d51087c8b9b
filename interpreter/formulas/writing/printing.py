"""Formulas for people: whole where they are short, else their size and their start."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from math import inf

from ...series.writing import notation
from ..ehrhart import QuasiPolynomial
from ..formula import Domain, Formula
from ..pieces.merging import Case
from ..steps.terms import Terms
from . import layout
from .ehrhart import quasi_latex, quasi_text
from .notation import Latex, Notation

_LONGEST = 1000  # characters of a formula that is written whole
_MOST_TERMS = 40  # a sum of more is longer than that
_START = 160  # characters of a longer one


def formula_text(formula: Formula, names: Sequence[str]) -> str:
    """One line. A formula that is written whole is an expression of the language, with its value on the domain."""
    if isinstance(formula, QuasiPolynomial):
        return quasi_text(formula)
    style, (cases, is_short) = Notation(names), _best_layout(formula, names)
    if is_short:
        return style.formula(formula, cases)
    start = style.formula(formula, cases) if cases else style.added(_first_terms(formula, 4))
    return f"a formula in {', '.join(names)} with {_size(formula, cases)}: {start[:_START].rpartition(' ')[0]} ..."


def formula_latex(formula: Formula, names: Sequence[str]) -> str:
    """The same in LaTeX."""
    if isinstance(formula, QuasiPolynomial):
        return quasi_latex(formula)
    style, (cases, is_short) = Latex(names), _best_layout(formula, names)
    if is_short:
        return style.formula(formula, cases)
    start = style.total([style.added(_first_terms(formula, 1)), notation.Latex.dots])
    return start + notation.Latex().remark(_size(formula, None))


def domain_text(domain: Domain, names: Sequence[str]) -> str:
    """A set of parameters, for a message."""
    head = names[0] if len(names) == 1 else f"({', '.join(names)})"
    condition = Notation(names).membership(domain.points) if domain.points.is_plain else None
    if condition is None or len(condition) > _START:
        return "the set that its `for` runs over"
    return f"{{ {head} : {condition} }}"


def _best_layout(formula: Formula, names: Sequence[str]) -> tuple[list[Case] | None, bool]:
    """The cases, or None for a sum, and whether that is short enough to be written whole."""
    cases, text = layout.cases(formula), Notation(names)
    by_cases = len(text.formula(formula, cases)) if cases else inf
    if by_cases > _LONGEST // 2 and len(formula.terms) <= _MOST_TERMS:
        as_sum = len(text.formula(formula, None))
        if as_sum <= _LONGEST and as_sum * layout.WORTH_A_SUM < by_cases:
            return None, True
    return cases, by_cases <= _LONGEST


def _first_terms(formula: Formula, most: int) -> list[layout.Summand]:
    return layout.summands(Terms(formula.dimension, (), islice(formula.terms, most)))


def _size(formula: Formula, cases: list[Case] | None) -> str:
    if cases and len(cases) > 1:
        return f"{len(cases) + len(formula.infinite)} cases"
    count = len(cases[0].value.polynomial) if cases else len(formula.terms)
    return f"{count} term{'s' * (count != 1)}" + ", infinite in places" * bool(formula.infinite)
