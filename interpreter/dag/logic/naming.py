"""Gives the value of a term a variable of its own, so that its sum, optimum or image is that of a coordinate."""

from __future__ import annotations

from fractions import Fraction

from . import terms
from .conditions import Condition, Unsplit
from .obstacles import refusal, scale_of
from .terms import Polynomial, Term, Variable

MANY_CASES = 16
"""On a short box, a value with more cases than this is computed by gates and not split (suite short_coordinates)."""


def named(term: Term) -> tuple[Variable, Condition, Term]:
    """A new variable, the equation that fixes it, and the term as a multiple of it.

    It is an error if no multiple of the term is seen to be whole, as for 1/k.
    """
    if (scale := scale_of(term)) is None:
        raise refusal(term)
    name = Variable()
    difference = terms.minus(terms.scaled(scale, term), terms.of_atom(name))
    assert isinstance(difference, Polynomial)
    return name, Unsplit(difference, "=="), terms.scaled(Fraction(1, scale), terms.of_atom(name))
