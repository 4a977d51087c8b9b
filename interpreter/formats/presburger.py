"""Conditions of Presburger arithmetic as plain trees, as files state sets. A variable is a number other than 0."""

from __future__ import annotations

from fractions import Fraction
from typing import Literal, NamedTuple


class Rounded:
    """The floor of a form."""

    def __init__(self, form: Form) -> None:
        self.form = form


class Greatest:
    """The maximum of several forms."""

    def __init__(self, options: list[Form]) -> None:
        self.options = options


Form = dict[int | Rounded | Greatest, int | Fraction]
"""The coefficients of the constant (key 0), of variables, and of floors and maxima."""


class Comparison(NamedTuple):
    """`form relation 0`."""

    form: Form
    relation: Literal[">=", "=="]


class AllOf(NamedTuple):
    """Every part holds."""

    parts: list[Statement]


class AnyOf(NamedTuple):
    """Some part holds."""

    parts: list[Statement]


class Denial(NamedTuple):
    """The body does not hold."""

    body: Statement


class ForSome(NamedTuple):
    """The body holds for some integer values of the variables."""

    variables: range
    body: Statement


Statement = Comparison | AllOf | AnyOf | Denial | ForSome


def scaled(factor: int | Fraction, form: Form) -> Form:
    """factor * form."""
    return {key: factor * entry for key, entry in form.items()}


def divided(form: Form, divisor: int) -> Form:
    """form / divisor. Whole coefficients stay integers, which are much quicker than fractions."""
    return {key: Fraction(entry, divisor) if entry % divisor else entry // divisor for key, entry in form.items()}


def combined(left: Form, right: Form, factor: int = 1) -> Form:
    """left + factor * right."""
    total = dict(left)
    for key, entry in right.items():
        total[key] = total.get(key, 0) + factor * entry
    return total
