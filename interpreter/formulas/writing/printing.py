"""Formulas for people: whole where they are short, else their size and their start."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from ...series.writing import notation
from ..ehrhart import QuasiPolynomial
from ..formula import Domain, Formula
from ..pieces.merging import Case
from ..steps.terms import Terms
from . import layout
from .ehrhart import quasi_latex, quasi_text
from .notation import Latex, Notation

_LONGEST = 800  # characters of a formula that is written whole
_MOST_TERMS = 40  # a sum of more is longer than that
_START = 160  # characters of a longer one
_WORTH_A_SUM = 2  # cases are easier to read, so a sum must be this many times shorter


def formula_text(formula: Formula, names: Sequence[str]) -> str:
    """One line. A formula that is written whole is an expression of the language, with its value on the domain."""
    if isinstance(formula, QuasiPolynomial):
        return quasi_text(formula)
    style = Notation(names)
    if (whole := _whole(formula, names, style)) is not None:
        return whole
    start = style.added(_first_terms(formula, 4))[:_START].rpartition(" ")[0]
    return f"a formula in {', '.join(names)} with {_size(formula)}: {start} ..."


def formula_latex(formula: Formula, names: Sequence[str]) -> str:
    """The same in LaTeX."""
    if isinstance(formula, QuasiPolynomial):
        return quasi_latex(formula)
    style = Latex(names)
    if (whole := _whole(formula, names, style)) is not None:
        return whole
    start = style.total([style.added(_first_terms(formula, 1)), notation.Latex.dots])
    return start + notation.Latex().remark(_size(formula))


def domain_text(domain: Domain, names: Sequence[str]) -> str:
    """A set of parameters, for a message."""
    head = names[0] if len(names) == 1 else f"({', '.join(names)})"
    condition = Notation(names).membership(domain.points) if domain.points.is_plain else None
    if condition is None or len(condition) > _START:
        return "the set that its `for` runs over"
    return f"{{ {head} : {condition} }}"


def _whole(formula: Formula, names: Sequence[str], style: Notation) -> str | None:
    """The formula in a notation, if it is short as text."""
    cases, text = layout.cases(formula), Notation(names)
    options: list[tuple[int, int, list[Case] | None]] = [(len(text.formula(formula, cases)), 1, cases)] if cases else []
    if len(formula.terms) <= _MOST_TERMS and (not cases or len(cases) > 2):
        options.append((len(text.formula(formula, None)), _WORTH_A_SUM, None))
    short = [option for option in options if option[0] <= _LONGEST]
    return style.formula(formula, min(short, key=lambda option: option[0] * option[1])[2]) if short else None


def _first_terms(formula: Formula, most: int) -> list[layout.Summand]:
    return layout.summands(Terms(formula.dimension, (), islice(formula.terms, most)))


def _size(formula: Formula) -> str:
    return f"{len(formula.terms)} term{'s' * (len(formula.terms) != 1)}" + ", infinite in places" * bool(
        formula.infinite
    )
