"""The methods that take a system, by their names. Nodes hold those, and so do pickles."""

from __future__ import annotations

from typing import Any

from ..formula import Domain, Formula
from .boxes import by_numerator
from .colourings import by_colourings
from .graded import by_series
from .intersections import by_intersections
from .system import System

_GIVING_TERMS = {"series": by_series, "colourings": by_colourings, "numerator": by_numerator}


def formula_by(domain: Domain, method: str, rows: tuple[Any, ...]) -> Formula:
    """The count of the system with some fields. Raises UnsuitedError if the method does not take it."""
    system = System(*rows)
    if method == "intersections":
        polytopes = by_intersections(system)
        return Formula(domain, lambda: polytopes, is_whole=True)
    terms = list(_GIVING_TERMS[method](system))
    return Formula(domain, terms=lambda: terms, is_whole=True)
