"""The regions and polynomials of a formula's pieces, spelled as conditions and terms in given variables."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from ...dag.logic import piecewise, terms
from ...dag.logic.conditions import Condition, conjunction, constraint
from ...dag.logic.terms import Term, Variable

if TYPE_CHECKING:
    from ...formulas.steps.forms import Form
    from ...formulas.steps.terms import Term as Piece


def _form(form: Form, variables: Sequence[Variable]) -> Term:
    floors = [
        terms.scaled(factor, piecewise.floor(terms.scaled(Fraction(1, divisor), _form(numerator, variables))))
        for (divisor, numerator), factor in form.floors
    ]
    plain = {(variable,): entry for variable, entry in zip(variables, form.row[1:], strict=True)}
    return terms.total([form.row[0], terms.from_coefficients(dict(plain.items())), *floors])


def as_condition(region: Sequence[Form], variables: Sequence[Variable]) -> Condition:
    """A region. Two opposite inequalities become an equation."""
    return conjunction(
        constraint(_form(form, variables), "==" if form.times(-1) in region else ">=")
        for form in region
        if form.times(-1) not in region or form < form.times(-1)
    )


def as_term(piece: Piece, variables: Sequence[Variable]) -> Term:
    """A polynomial of forms."""
    forms = [_form(form, variables) for form in piece.forms]
    return terms.total(
        terms.product([Fraction(int(factor.p), int(factor.q)), *map(terms.power, forms, map(int, powers))])
        for powers, factor in piece.polynomial.terms()
    )
