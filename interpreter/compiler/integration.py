"""`integral(polynomial for x in P)`: the variables of this loop are real numbers."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ..control import checkpoint, warn
from ..dag import structure
from ..dag.asking import ask
from ..dag.logic import terms
from ..dag.logic.conditions import (
    Condition,
    Constraint,
    Or,
    conjunction,
    conjuncts,
    disjunction,
    is_polyhedral,
    negation,
)
from ..dag.logic.lowering import lowered
from ..dag.logic.opening import with_members_opened
from ..dag.logic.splitting import cases
from ..dag.logic.terms import Term, Variable
from ..errors import InputError, Place
from ..linear import Vector, rank
from ..polyhedra.linear_programming import is_feasible
from ..polyhedra.polyhedron import Polyhedron
from ..rationals import Number, simplest
from . import expect
from .arithmetic import vectors
from .loops import Iteration
from .surveys import items_of
from .values import OpenValueError, Value, is_sequence, variables_of

_POLYNOMIAL = "it may hold `abs`, `min`, `max` and `if` of linear terms, but nothing that needs whole numbers"


def integral_of(iterations: list[Iteration], place: Place) -> Value:
    """The integral. A warning points at the place."""
    for each in iterations:
        if outer := variables_of([each.condition, each.value]).union(each.gap.variables if each.gap else ()) - {
            *each.variables
        }:
            raise OpenValueError("this is not linear: the integral depends on a bound variable", outer)
    if len(iterations) != 1 or iterations[0].gap or not _is_polynomial(iterations[0]):
        raise InputError("an integral needs a polynomial, and a polytope for its variables to run over", _POLYNOMIAL)
    return _of_iteration(iterations[0], place)


def _is_polynomial(iteration: Iteration) -> bool:
    """A floor of a real variable is no polynomial, and a name that runs over a list is no variable."""
    entries = [item for item in items_of(iteration.value) if isinstance(item, terms.Polynomial)]
    is_linear = all(part.is_linear for part in conjuncts(iteration.condition))
    return all(map(variables_of, iteration.bound)) and is_linear and all(map(terms.is_polynomial, entries))


def _of_iteration(iteration: Iteration, place: Place) -> Value:
    variables, condition, _, value, _ = iteration
    if is_sequence(value):
        return vectors.mapped(lambda entry: _of_iteration(iteration._replace(value=entry), place), value)
    if (domain := structure.cut_polyhedron(lowered(condition, variables))) is None:
        raise InputError(
            "an integral runs over a polytope, but this is a plain set, which has no shape",
            "`sum` adds up the values at its points",
        )
    _doubt_dimension(condition, variables, domain[0], place)
    pieces = cases([expect.term(value, "what is integrated")])
    parts = tuple(
        (shape, _by_exponents(plain, variables))
        for region, (plain,) in pieces
        for shape in _regions(True, [region], variables)
    )
    total: Fraction = ask("integral", payload=(*domain, parts))
    return simplest(total)


def _doubt_dimension(condition: Condition, variables: list[Variable], shape: Polyhedron, place: Place) -> None:
    """Warn if inequalities leave a flat polytope, which is measured in its own dimension. An equation says as much."""
    if not (flat := ask("equations", payload=shape)) or not any(flat[0][1:]):
        return
    stated = [part for part in conjuncts(condition) if not isinstance(part, Constraint) or part.relation == "=="]
    meant = structure.cut_polyhedron(lowered(conjunction(stated), variables))
    if meant is not None and (before := rank(meant[0].equations)) < len(flat):
        warn(
            f"the conditions lower the dimension from {len(variables) - before} to {len(variables) - len(flat)}, "
            "and the integral is taken in the measure of that",
            "for 0 on a flat part, move the condition into the integrand: `integral(if c then f else 0 for x in P)`; "
            "to keep this meaning, state the equation",
            place,
        )


def _regions(given: Condition, pending: list[Condition], variables: list[Variable]) -> Iterator[Polyhedron]:
    """Disjoint polyhedra for the real points that meet some constraints and each pending condition."""
    parts = [part for each in pending for part in conjuncts(with_members_opened(each))]
    given = conjunction([given, *(each for each in pending if each is False), *filter(is_polyhedral, parts)])
    shape: Polyhedron = lowered(given, variables).payload
    if not (others := [part for part in parts if not is_polyhedral(part)]):
        yield shape
    elif not isinstance(others[0], Or):
        raise InputError("an `if` in an integral takes linear conditions", _POLYNOMIAL)
    elif is_feasible(shape.dimension, shape.inequalities + shape.strict):
        checkpoint()
        first, *rest = others[0].parts
        yield from _regions(given, [first, *others[1:]], variables)
        yield from _regions(given, [negation(first), disjunction(rest), *others[1:]], variables)


def _by_exponents(term: Term, variables: list[Variable]) -> tuple[tuple[Vector, Number], ...]:
    coefficients = terms.coefficients_of(term).items()
    return tuple(sorted((tuple(map(monomial.count, variables)), factor) for monomial, factor in coefficients))
