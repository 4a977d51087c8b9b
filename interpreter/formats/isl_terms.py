"""The terms of isl's notation: affine, with floors, and cut into pieces by `min` and `max`."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from ..control import checkpoint
from ..errors import LimitError
from ..limits import MAX_CASES
from .contents import Number
from .scanner import Scanner, quoted


class Floor(NamedTuple):
    """The floor of a form."""

    terms: tuple[tuple[int | Floor, Number], ...]


Form = dict[int | Floor, Number]
"""Coefficients of the constant (key 0), of variables (their positions from 1) and of floors."""

Term = list[tuple[tuple[Form, ...], Form]]
"""Pieces that cover the space: forms that are >= 0 on the piece, and the value there. Where pieces meet they agree."""


def variable(position: int) -> Term:
    """The variable at a position from 1."""
    return [((), {position: 1})]


def has_fractions(term: Term) -> bool:
    """Whether a term has a coefficient that is not whole, outside its floors."""
    return any(entry.denominator != 1 for _, form in term for entry in form.values())


def _scaled(factor: Number, term: Term) -> Term:
    return [(guards, {key: factor * entry for key, entry in form.items()}) for guards, form in term]


def combined(left: Term, right: Term, factor: Number = 1) -> Term:
    """left + factor * right."""
    return [(guards, _sum(a, b, factor)) for guards, a, b in _pairs(left, right)]


def _sum(left: Form, right: Form, factor: Number) -> Form:
    return left | {key: left.get(key, 0) + factor * entry for key, entry in right.items()}


def _pairs(left: Term, right: Term) -> list[tuple[tuple[Form, ...], Form, Form]]:
    checkpoint()
    if len(left) * len(right) > MAX_CASES:
        raise LimitError(f"`min` and `max` split a term into more than the limit of {MAX_CASES} cases")
    return [(g + h, a, b) for g, a in left for h, b in right]


def _floor(term: Term) -> Term:
    return [(guards, {Floor(tuple(form.items())): 1}) for guards, form in term]


def _extreme(left: Term, right: Term, sign: int) -> Term:
    """The maximum for sign 1 and the minimum for -1."""
    return [
        ((*guards, _sum(best, other, -1) if sign > 0 else _sum(other, best, -1)), best)
        for guards, a, b in _pairs(left, right)
        for best, other in ((a, b), (b, a))
    ]


def read_term(scanner: Scanner, names: Mapping[str, int]) -> Term:
    """A sum of factors, in the variables that have these names and positions."""
    with scanner.nested():
        total = _read_factor(scanner, names)
        while scanner.peek() in ("+", "-"):
            total = combined(total, _read_factor(scanner, names))
        return total


def _read_factor(scanner: Scanner, names: Mapping[str, int]) -> Term:
    """Signs and a leading coefficient apply last, as in isl: `-2x mod 3` is -2(x mod 3)."""
    factor = 1
    while scanner.peek() in ("+", "-"):
        factor *= -1 if scanner.take() == "-" else 1
    term: Term
    if not scanner.peek()[:1].isdigit():
        term = _read_primary(scanner, names)
    else:
        number = scanner.integer("a number")
        if scanner.accept("*") or scanner.peek() in names:
            with scanner.nested():
                return _scaled(factor * number, _read_factor(scanner, names))
        if factor < 0 and scanner.peek().lower() in ("mod", "%", "//"):
            raise scanner.error("the minus sign before this number can be read in two ways", "add parentheses")
        term = [((), {0: number})]
    return _scaled(factor, _read_suffixes(scanner, term))


def _read_suffixes(scanner: Scanner, term: Term) -> Term:
    while (operator := scanner.peek().lower()) in ("mod", "%", "*", "/", "//"):
        scanner.take()
        if operator == "*":
            sign = -1 if scanner.accept("-") else 1
            term = _scaled(sign * scanner.integer("a constant factor"), term)
            continue
        divisor = scanner.integer("a constant divisor", 1)
        quotient = _scaled(Fraction(1, divisor), term)
        if operator == "/":
            term = quotient
        else:
            term = _floor(quotient) if operator == "//" else combined(term, _floor(quotient), -divisor)
    return term


def _read_primary(scanner: Scanner, names: Mapping[str, int]) -> Term:
    word = scanner.take()
    if word in names:
        return variable(names[word])
    if word in ("(", "["):
        term = read_term(scanner, names)
        scanner.expect(")" if word == "(" else "]", "after the term")
        return term if word == "(" else _floor(term)
    if word.lower() in ("floor", "ceil", "floord", "ceild", "min", "max"):
        scanner.expect("(", f"after `{word}`")
        term = _read_arguments(scanner, names, word.lower())
        scanner.expect(")", f"to close `{word}`")
        return term
    if word[:1].isidentifier():
        raise scanner.error(f"{quoted(word)} is not a variable here", "name it in the tuple or after `exists`")
    raise scanner.error(f"expected a term, found {quoted(word)}")


def _read_arguments(scanner: Scanner, names: Mapping[str, int], function: str) -> Term:
    term = read_term(scanner, names)
    if function in ("min", "max"):
        while scanner.accept(","):
            term = _extreme(term, read_term(scanner, names), 1 if function == "max" else -1)
        return term
    if function.endswith("d"):
        scanner.expect(",", "before the divisor")
        term = _scaled(Fraction(1, scanner.integer("a constant divisor", 1)), term)
    return _floor(term) if function.startswith("floor") else _scaled(-1, _floor(_scaled(-1, term)))
