"""The value of a term without folds at given numbers, by plain arithmetic."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from . import expressions as ex


class NotDirectError(Exception):
    """The term meets a fold, an infinity or a fault, which the general evaluation knows how to treat."""


def direct_value(term: ex.Term, point: Sequence[int]) -> Fraction | int:
    """The value where the variables 0, 1, ... are the coordinates of a point."""
    match term:
        case ex.Variable(number=number):
            return point[number]
        case ex.Polynomial(monomials=monomials):
            products = [(c, math.prod([direct_value(atom, point) for atom in atoms])) for c, atoms in monomials]
            return sum([(c.numerator if c.denominator == 1 else c) * product for c, product in products])
        case ex.Choice(condition=condition, yes=yes, no=no):
            return direct_value(yes if _holds(condition, point) else no, point)
        case ex.Floor() | ex.Remainder() | ex.Ratio() if below := direct_value(term.below, point):
            above = direct_value(term.above, point)
            if isinstance(term, ex.Ratio):
                return Fraction(above, below)
            return above // below if isinstance(term, ex.Floor) else above % below
    raise NotDirectError


def _holds(condition: ex.Condition, point: Sequence[int]) -> bool:
    match condition:
        case ex.Sign(term=term, relation=relation):
            value = direct_value(term, point)
            return relation != "==" if value > 0 else value == 0 and relation != ">"
        case ex.All(parts=parts):
            return all(_holds(part, point) for part in parts)
        case ex.Some(parts=parts):
            return any(_holds(part, point) for part in parts)
        case ex.Not(body=body):
            return not _holds(body, point)
    raise NotDirectError
