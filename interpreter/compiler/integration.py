"""`integral(polynomial for x in P)`: the variables of this loop are real numbers."""

from __future__ import annotations

from fractions import Fraction

from ..dag.asking import ask
from ..dag.logic import terms
from ..dag.logic.conditions import Condition, conjuncts, is_polyhedral
from ..dag.logic.lowering import lowered
from ..dag.logic.splitting import cases
from ..dag.logic.terms import Term, Variable
from ..errors import InputError
from ..linear import Vector
from ..polyhedra.polyhedron import Polyhedron
from ..rationals import Number, simplest
from . import expect, structure
from .arithmetic import vectors
from .loops import Iteration
from .surveys import items_of
from .values import OpenValueError, Value, is_sequence, variables_of

_POLYNOMIAL = "it may hold `abs`, `min`, `max` and `if` of linear terms, but nothing that needs whole numbers"


def integral_of(iterations: list[Iteration]) -> Value:
    """The integral."""
    for each in iterations:
        if outer := variables_of([each.condition, each.value]).union(each.gap.variables if each.gap else ()) - {
            *each.variables
        }:
            raise OpenValueError("this is not linear: the integral depends on a bound variable", outer)
    if len(iterations) != 1 or iterations[0].gap or not _is_polynomial(iterations[0]):
        raise InputError("an integral needs a polynomial, and a polytope for its variables to run over", _POLYNOMIAL)
    return _of_iteration(iterations[0])


def _is_polynomial(iteration: Iteration) -> bool:
    """A floor of a real variable is no polynomial, and a name that runs over a list is no variable."""
    entries = [item for item in items_of(iteration.value) if isinstance(item, terms.Polynomial)]
    is_linear = all(part.is_linear for part in conjuncts(iteration.condition))
    return all(map(variables_of, iteration.bound)) and is_linear and all(map(terms.is_polynomial, entries))


def _of_iteration(iteration: Iteration) -> Value:
    variables, condition, _, value, _ = iteration
    if is_sequence(value):
        return vectors.mapped(lambda entry: _of_iteration(iteration._replace(value=entry)), value)
    if (domain := structure.cut_polyhedron(lowered(condition, variables))) is None:
        raise InputError(
            "an integral runs over a polytope, but this is a plain set, which has no shape",
            "`sum` adds up the values at its points",
        )
    pieces = cases([expect.term(value, "what is integrated")])
    parts = tuple((_region(region, variables), _by_exponents(plain, variables)) for region, (plain,) in pieces)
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
