"""Formulas for people: whole where they are short, else their size and their start."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from ...series.writing import notation
from ..formula import Domain
from . import layout
from .expressions import Branch
from .latex import Latex
from .layout import Layout
from .notation import Notation

_LONGEST = 1000  # characters of a formula that is written whole
_MOST_TERMS = 40  # a sum of more is longer than that
_START = 160  # characters of a longer one


def formula_text(ways: Layout, names: Sequence[str]) -> str:
    """One line. A formula that is written whole is an expression of the language, with its value on the domain."""
    style, (cases, is_short) = Notation(names), _best_cases(ways, names)
    if cases and is_short:
        return style.formula(ways.formula, cases)
    start = style.chain(cases) if cases else style.value(ways.start())
    start = start if len(start) <= _START else start[:_START].rpartition(" ")[0]
    return (
        f"a formula in {', '.join(names)} with {_size(ways, cases)}: {start}{'' if cases or ' ' in start else ' +'} ..."
    )


def formula_latex(ways: Layout, names: Sequence[str]) -> str:
    """The same in LaTeX."""
    style, (cases, is_short) = Latex(names), _best_cases(ways, names)
    if cases and is_short:
        return style.formula(ways.formula, cases)
    return style.total([style.value(ways.start()), notation.Latex.dots]) + notation.Latex().remark(_size(ways, None))


def domain_text(domain: Domain, names: Sequence[str]) -> str:
    """A set of parameters, for a message."""
    head = names[0] if len(names) == 1 else f"({', '.join(names)})"
    condition = Notation(names).membership(domain.points) if domain.points.is_plain else None
    if condition is None or len(condition) > _START:
        return "the set that its `for` runs over"
    return f"{{ {head} : {condition} }}"


def _best_cases(ways: Layout, names: Sequence[str]) -> tuple[list[Branch] | None, bool]:
    """The cases, if any were found, and whether they are short enough to be written whole."""
    cases, text = ways.short(names, layout.STEPS_TO_PRINT), Notation(names)
    by_cases = len(text.formula(ways.formula, cases)) if cases else inf
    if by_cases > _LONGEST // 2 and ways.size <= _MOST_TERMS and not (ways.wants_factors and by_cases <= _LONGEST):
        as_sum = ways.as_sum()
        length = len(text.formula(ways.formula, as_sum))
        if length <= _LONGEST and length * layout.WORTH_A_SUM < by_cases:
            return as_sum, True
    return cases, by_cases <= _LONGEST


def _size(ways: Layout, cases: list[Branch] | None) -> str:
    if cases and len(cases) > 1:
        return f"{len(cases) + len(ways.formula.infinite)} cases"
    return f"{ways.size} term{'s' * (ways.size != 1)}" + ", infinite in places" * bool(ways.formula.infinite)
