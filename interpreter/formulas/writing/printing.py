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
    cases, text = _best_cases(ways, names)
    if cases and len(text) <= _LONGEST:
        return text
    start = text if cases and len(cases) > 1 else Notation(names).value(ways.start())
    start = start[:_START].rpartition(" ")[0] if len(start) > _START else f"{start} +"
    return f"a formula in {', '.join(names)} with {_size(ways, cases)}: {start} ..."


def formula_latex(ways: Layout, names: Sequence[str]) -> str:
    """The same in LaTeX."""
    style, (cases, text) = Latex(names), _best_cases(ways, names)
    if cases and len(text) <= _LONGEST:
        return style.formula(ways.formula, cases)
    return style.total([style.value(ways.start()), notation.Latex.dots]) + notation.Latex().remark(_size(ways, None))


def domain_text(domain: Domain, names: Sequence[str]) -> str:
    """A set of parameters, for a message."""
    head = names[0] if len(names) == 1 else f"({', '.join(names)})"
    condition = Notation(names).membership(domain.points) if domain.points.is_plain else None
    if condition is None or len(condition) > _START:
        return "the set that its `for` runs over"
    return f"{{ {head} : {condition} }}"


def _best_cases(ways: Layout, names: Sequence[str]) -> tuple[list[Branch] | None, str]:
    """The cases, if any were found, and their text."""
    cases, style = ways.short(names, layout.STEPS_TO_PRINT, _LONGEST), Notation(names)
    text = style.formula(ways.formula, cases) if cases else ""
    longest_sum = min(_LONGEST, len(text) / layout.WORTH_A_SUM if cases else inf)
    is_good = cases and len(text) <= (_LONGEST if ways.wants_factors else _LONGEST // 2)
    if not is_good and ways.size <= _MOST_TERMS and ways.least_length_as_sum() <= longest_sum:
        as_sum = ways.as_sum()
        if len(sum_text := style.formula(ways.formula, as_sum)) <= longest_sum:
            return as_sum, sum_text
    return cases, text


def _size(ways: Layout, cases: list[Branch] | None) -> str:
    if cases and len(cases) > 1:
        return f"{len(cases) + len(ways.formula.infinite)} cases"
    return f"{ways.size} term{'s' * (ways.size != 1)}" + ", infinite in places" * bool(ways.formula.infinite)
