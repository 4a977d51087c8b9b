"""Ehrhart series, compared by their exact values at 1/7."""

from __future__ import annotations

import ast
import operator
import re
from collections.abc import Iterator
from fractions import Fraction
from math import prod

from lps.linear import negated
from lps.polyhedra.polyhedron import Polyhedron

from .. import polytopes, rivals
from ..model import Instance

_AT = Fraction(1, 7)
_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


def _value(node: ast.expr) -> Fraction:
    """An arithmetic expression in one variable."""
    match node:
        case ast.BinOp(base, ast.Pow(), exponent):
            return _value(base) ** int(_value(exponent))
        case ast.BinOp(left, sign, right):
            return Fraction(_OPERATORS[type(sign)](_value(left), _value(right)))
        case ast.UnaryOp(sign, operand):
            return -_value(operand) if isinstance(sign, ast.USub) else _value(operand)
        case ast.Constant(int(number)):
            return Fraction(number)
    return _AT


def _latte_answer(output: str) -> str:
    """LattE writes a sum of fractions in t, which is too long to be parsed at once."""
    text = rivals.first_match(r"x :=([^:;]*)")(output).replace("^", "**")
    parts, depth, start = [], 0, 0
    for index, character in enumerate(text + "+"):
        depth += (character == "(") - (character == ")")
        if character == "+" and not depth:
            parts.append("".join(text[start:index].split()))
            start = index + 1
    return str(sum(_value(ast.parse(part, mode="eval").body) for part in parts if part))


def _normaliz_answer(output: str) -> str:
    above = rivals.first_match(r"Ehrhart series:\n(.*)")(output).split()
    below = re.findall(r"(\d+): *(\d+)", rivals.first_match(r"denominator with \d+ factors:\n(.*)")(output))
    numerator = sum(int(entry) * _AT**degree for degree, entry in enumerate(above))
    return str(numerator / prod((1 - _AT ** int(step)) ** int(power) for step, power in below))


def _instance(name: str, polytope: Polyhedron, with_latte: bool = True, timeout: float | None = None) -> Instance:
    rows = [*polytope.inequalities, *polytope.equations, *map(negated, polytope.equations)]
    shape = f"polyhedron({[list(negated(row[1:])) for row in rows]}, {[row[0] for row in rows]})"
    peers = [rivals.normaliz(rivals.normaliz_text(polytope), ["--EhrhartSeries"], _normaliz_answer)]
    if with_latte:
        peers.insert(0, rivals.latte(rivals.latte_text(polytope), ["--ehrhart-series"], _latte_answer))
    return Instance(name, f"evaluate(ehrhart_series({shape}), {_AT})", peers, timeout=timeout)


def instances() -> Iterator[Instance]:
    yield _instance("4 by 4 magic squares", polytopes.magic_squares(4, 1))
    yield _instance("Birkhoff polytope B4", polytopes.magic_squares(4, 1, diagonals=False))
    yield _instance("Birkhoff polytope B5", polytopes.magic_squares(5, 1, diagonals=False), False, timeout=60)
    yield _instance("cyclic polytope, 8 points in Z^4", polytopes.cyclic_polytope(4, 8))
    yield _instance("simplex in Z^4, 3 digits", polytopes.random_hull(4, 5, 3), timeout=5)
