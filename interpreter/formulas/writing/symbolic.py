"""Formulas as SymPy expressions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...control import checkpoint
from ...series.writing.export import sympy_number
from ..ehrhart import QuasiPolynomial
from ..formula import Formula
from ..steps.forms import Form
from ..steps.regions import Region
from ..steps.terms import Term, Terms
from . import layout


def formula_to_sympy(formula: Formula, symbols: Sequence[Any], wants_factors: bool = False) -> Any:
    """An expression that has the formula's values on its domain, with `Piecewise` and `floor`.

    An Ehrhart function has them at all integers, and has `Mod` for its periodic parts.
    """
    import sympy

    is_ehrhart = isinstance(formula, QuasiPolynomial)

    def form(given: Form) -> Any:
        floors = [factor * floor(form(numerator), divisor) for (divisor, numerator), factor in given.floors]
        return sympy.Add(*[entry * symbol for entry, symbol in zip(given.row, (1, *symbols), strict=True)], *floors)

    def floor(numerator: Any, divisor: int) -> Any:
        return (numerator - sympy.Mod(numerator, divisor)) / divisor if is_ehrhart else sympy.floor(numerator / divisor)

    def value(term: Term) -> Any:
        checkpoint()
        bases = list(map(form, term.forms))
        monomials = term.polynomial.terms()
        total = sympy.Add(*[sympy.Mul(sympy_number(c), *map(pow, bases, map(int, powers))) for powers, c in monomials])
        return sympy.factor(total) if wants_factors else total

    def union(regions: list[Region]) -> Any:
        return sympy.Or(*[sympy.And(*[form(side) >= 0 for side in region]) for region in regions])

    def added(terms: Terms) -> Any:
        parts = [(sympy.Add(*[value(Term((), *part)) for part in body.items()]), g) for g, body in terms.bodies.items()]
        return sympy.Add(*[sympy.Piecewise((part, union([guard])), (0, True)) for part, guard in parts])

    branches = []
    for sign, points in formula.infinite.items():
        found = layout.membership(points, formula.domain.context)
        branches.append((sign * sympy.oo, sympy.Eq(added(found), 1) if isinstance(found, Terms) else union(found)))
    cases = None if is_ehrhart else layout.cases(formula)
    branches += [(value(term), union(regions)) for regions, term in cases] if cases else [(added(formula.terms), True)]
    return sympy.Piecewise(*branches)
