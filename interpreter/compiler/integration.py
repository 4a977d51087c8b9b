"""`integral(polynomial for x in P)`: the variables of this loop are real numbers."""

from __future__ import annotations

from fractions import Fraction

from ..errors import InputError
from ..linear import Vector
from ..polyhedra.polyhedron import Polyhedron
from . import expect, structure
from .arithmetic import vectors
from .arithmetic.rationals import Number, simplest
from .logic import piecewise, terms
from .logic.conditions import Condition, is_polyhedral
from .logic.lowering import lowered
from .logic.terms import NotLinearError, Term, Variable
from .loops import Iteration
from .questions import ask
from .values import Value, is_sequence, variables_of

_POLYNOMIAL = "it may hold `abs`, `min`, `max` and `if` of linear terms, but nothing that needs whole numbers"


def integral_of(iterations: list[Iteration]) -> Value:
    """The integral. A name that went value by value, or was rounded, has been taken for a whole number."""
    if len(iterations) != 1 or not _stays_real(iterations[0]):
        raise InputError("an integral needs a polynomial, and a polytope for its variables to run over", _POLYNOMIAL)
    return _of_iteration(iterations[0])


def _stays_real(iteration: Iteration) -> bool:
    return all(map(variables_of, iteration.bound)) and not any(variable.is_rounded for variable in iteration.variables)


def _of_iteration(iteration: Iteration) -> Value:
    variables, condition, _, value = iteration
    if is_sequence(value):
        return vectors.mapped(lambda entry: _of_iteration(iteration._replace(value=entry)), value)
    if outer := variables_of([condition, value]).difference(variables):
        raise NotLinearError("this is not linear: the integral depends on a bound variable", outer)
    if (domain := structure.cut_polyhedron(lowered(condition, variables))) is None:
        raise InputError(
            "an integral runs over a polytope, but this is a plain set, which has no shape",
            "`sum` adds up the values at its points",
        )
    cases = piecewise.cases([expect.term(value, "what is integrated")])
    parts = tuple((_region(region, variables), _by_exponents(plain, variables)) for region, (plain,) in cases)
    total: Fraction = ask("integral", payload=(*domain, parts))
    return simplest(total)


def _region(condition: Condition, variables: list[Variable]) -> Polyhedron:
    if not is_polyhedral(condition):
        raise InputError("an `if` in an integral takes a single inequality", "nest one `if` in another")
    region: Polyhedron = lowered(condition, variables).payload
    return region


def _by_exponents(term: Term, variables: list[Variable]) -> tuple[tuple[Vector, Number], ...]:
    coefficients = terms.coefficients_of(term).items()
    return tuple(sorted((tuple(map(monomial.count, variables)), factor) for monomial, factor in coefficients))
