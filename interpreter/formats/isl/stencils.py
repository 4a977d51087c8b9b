"""Many pieces that differ only in the constants of their equations, as the accesses of a stencil do, made one piece.

The constants become variables that range over a finite set, so the piece is compiled and projected once.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from fractions import Fraction
from math import lcm

from ..contents import Number
from ..presburger import AllOf, Among, Comparison, Form, ForSome, Rounded, Statement, combined

_FEWEST = 16  # fewer pieces are compiled in a few milliseconds, and keep their smaller projections


def folded(pieces: list[Statement]) -> list[Statement]:
    """Statements with the same disjunction."""
    if len(pieces) < _FEWEST:
        return pieces
    groups: defaultdict[Hashable, list[tuple[Statement, list[Number]]]] = defaultdict(list)
    for piece in pieces:
        constants: list[Number] = []
        groups[_outline(piece, constants)].append((piece, constants))
    result: list[Statement] = []
    for group in groups.values():
        alike, rows = zip(*group, strict=True)
        result += alike if len(alike) < _FEWEST else [_one_for_all(alike[0], list(zip(*rows, strict=True)))]
    return result


def _outline(statement: Statement, constants: list[Number]) -> Hashable:
    """A conjunction without the constants of its equations, which are appended to a list. All else is unique."""
    if isinstance(statement, Comparison):
        is_equation = statement.relation == "=="
        return is_equation, _form_outline(statement.form, constants if is_equation else None, is_outermost=True)
    if isinstance(statement, ForSome):
        return statement.variables, _outline(statement.body, constants)
    if isinstance(statement, AllOf):
        return tuple([_outline(part, constants) for part in statement.parts])
    return id(statement)


def _form_outline(form: Form, constants: list[Number] | None, is_outermost: bool = False) -> Hashable:
    """The terms in their order. Floors are looked into, but not the floors within those."""
    if constants is not None:
        constants.append(form.get(0, 0))
    return tuple(
        [
            (_form_outline(key.form, constants) if is_outermost and isinstance(key, Rounded) else key, entry)
            for key, entry in form.items()
            if key != 0 or constants is None
        ]
    )


def _one_for_all(first: Statement, columns: list[tuple[Number, ...]]) -> Statement:
    """Each column holds the values of one constant. Those that vary get variables, numbered from -1 down."""
    varying = [column for column in dict.fromkeys(columns) if len(set(column)) > 1]
    if not varying:
        return first
    variables = range(-len(varying), 0)
    scales = [lcm(*(entry.denominator for entry in column)) for column in varying]
    values = [[int(entry * scale) for entry in column] for column, scale in zip(varying, scales, strict=True)]
    terms: dict[tuple[Number, ...], Form] = {
        column: {variable: Fraction(1, scale)}
        for column, variable, scale in zip(varying, variables, scales, strict=True)
    }
    template = _filled(first, (terms.get(column, {0: column[0]}) for column in columns))
    return ForSome(variables, AllOf([Among(variables, list(zip(*values, strict=True))), template]))


def _filled(statement: Statement, terms: Iterator[Form]) -> Statement:
    """A copy with terms for the constants, in the order in which `_outline` meets them."""
    if isinstance(statement, Comparison) and statement.relation == "==":
        return Comparison(_filled_form(statement.form, terms, is_outermost=True), "==")
    if isinstance(statement, ForSome):
        return ForSome(statement.variables, _filled(statement.body, terms))
    return AllOf([_filled(part, terms) for part in statement.parts]) if isinstance(statement, AllOf) else statement


def _filled_form(form: Form, terms: Iterator[Form], is_outermost: bool = False) -> Form:
    constant = next(terms)
    rest: Form = {
        Rounded(_filled_form(key.form, terms)) if is_outermost and isinstance(key, Rounded) else key: entry
        for key, entry in form.items()
        if key != 0
    }
    return combined(rest, constant)
