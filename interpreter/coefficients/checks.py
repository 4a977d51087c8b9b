"""Finds the points of a domain at which a term plainly has no value, so that the error shows where it is written."""

from __future__ import annotations

from contextlib import suppress

from ..formulas.formula import Domain, some_point
from ..linear import unit
from ..polyhedra.polyhedron import Polyhedron
from ..sets import operations, order
from . import expressions as ex
from .evaluation import Evaluation
from .logic.floors import UndefinedError
from .logic.trees import NoRowsError
from .numbers.classes import Proof, ResidueClass, SplitError, T
from .rays import checked_value


def check_defined(domain: Domain, term: ex.Term) -> None:
    """Evaluates the term at the roots of its divisors, and at the least point of the domain if it may fail there."""
    points, parts = domain.points, list(ex.walk(term))
    for divisor in {part.below for part in parts if isinstance(part, ex.Floor | ex.Remainder | ex.Ratio)}:
        for root in _roots(divisor) if all(variable < domain.dimension for variable in divisor.variables) else ():
            row = (-root, *unit(domain.dimension, min(divisor.variables)))
            wall = operations.from_polyhedron(Polyhedron(domain.dimension, (), (row,)))
            if point := some_point(operations.intersection([points, wall])):
                checked_value(term, point)
    may_fail = any(isinstance(part, ex.Least | ex.Undefined) for part in parts)
    if may_fail and not points.is_empty() and (point := order.least_point(points)):
        checked_value(term, point)


def _roots(divisor: ex.Term) -> list[int]:
    """The integer roots of a polynomial in one variable."""
    if len(divisor.variables) == 1:
        with suppress(SplitError, UndefinedError, NoRowsError):
            number = Evaluation({min(divisor.variables): T}).number(divisor, ResidueClass(Proof()))
            return [] if isinstance(number, float) else [int(root) for root, _ in number.numer().roots()]
    return []
