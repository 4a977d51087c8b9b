"""What is made of the iterations of a loop: a set, a sum, an extreme or a truth value."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ..dag import build, leaves
from ..dag.node import Node
from ..errors import InputError
from ..linear import Vector, negated
from ..polyhedra.polyhedron import Polyhedron
from . import expect
from .arithmetic import operators, set_algebra, vectors
from .arithmetic.rationals import Number, simplest
from .formulas import choices, tallies
from .logic import conditions, piecewise, terms
from .logic.conditions import Condition, OpenCondition, conjunction, disjunction, negation
from .logic.lowering import Columns, lowered
from .logic.membership import image_where, satisfiable
from .logic.terms import Atom, NotLinearError, Polynomial, Term, Variable
from .loops import Iteration, Loop
from .questions import ask
from .values import FlatMatrix, SetValue, Tally, Value, is_number, is_sequence, is_term, point_of, variables_of


def set_of(iterations: list[Iteration]) -> SetValue:
    """`{ expr for ... }`."""
    plain, images = [], []
    for variables, condition, _, value in iterations:
        if variables or condition is not True:
            images.append(image_where(variables, condition, expect.coordinates(value, "a member of a set")))
        else:
            plain.append(value)
    result = set_algebra.union([set_algebra.finite_set(plain), *images])
    first = iterations[0].value if iterations else None
    return replace(result, columns=first.columns) if isinstance(first, FlatMatrix) else result


def any_of(iterations: list[Iteration]) -> Condition:
    """`any(cond for ...)`, and `exists`."""
    found: list[Condition] = []
    for variables, condition, _, value in iterations:
        found.append(satisfiable(variables, conjunction([condition, expect.condition(value)])))
        if found[-1] is True:
            break
    return disjunction(found)


def all_of(iterations: list[Iteration]) -> Condition:
    """`all(cond for ...)`, and `forall`."""
    found: list[Condition] = []
    for variables, condition, _, value in iterations:
        if not variables:
            found.append(disjunction([negation(condition), expect.condition(value)]))
        else:
            found.append(negation(satisfiable(variables, conjunction([condition, negation(expect.condition(value))]))))
        if found[-1] is False:
            break
    return conjunction(found)


def summed(loop: Loop) -> Value:
    """`sum(expr for ...)`."""
    try:
        return loop.reduced(sum_of, list_few=True)
    except choices.FewValuesError:  # they are few, but their set depends on a bound variable
        return loop.reduced(partial(sum_of, may_list=False), list_few=True)


def sum_of(iterations: list[Iteration], may_list: bool = True) -> Value:
    """The sum of the body over the iterations."""
    return choices.settled(operators.total([_sum_of_iteration(iteration) for iteration in iterations]), may_list)


def _sum_of_iteration(iteration: Iteration) -> Value:
    variables, condition, _, value = iteration
    if not variables and condition is True:
        return value
    if is_sequence(value):
        return vectors.mapped(lambda entry: _sum_of_iteration(iteration._replace(value=entry)), value)
    if not is_term(value) and not isinstance(value, Tally):
        cause = expect.wrong(value, "what is summed over a large set", "a polynomial").cause
        raise NotLinearError(cause, {*variables, *variables_of(condition)})
    if not variables:
        return operators.chosen(condition, value, 0) if isinstance(condition, OpenCondition) else 0
    if isinstance(value, Tally) or _is_moved(variables, condition, value):
        return tallies.Sum(variables, condition, value)
    return terms.total([_polynomial_sum(*part) for part in _lifted(variables, condition, value)])


def _is_moved(variables: Sequence[Variable], condition: Condition, term: Term) -> bool:
    """Whether a variable from further out moves the set of a sum, or the pieces of its summand."""
    atoms = term.atoms if isinstance(term, Polynomial) else []
    pieces = [atom.variables for atom in atoms if isinstance(atom, piecewise.Piecewise)]
    floors = [atom.variables for atom in atoms if not atom.variables.isdisjoint(variables)]
    return bool(variables_of(condition).union(*pieces, *floors).difference(variables))


def _refuse_outer(variables: Sequence[Variable], role: str, *values: Value) -> None:
    if outer := variables_of(values).difference(variables):
        raise NotLinearError(f"this is not linear: {role} depends on a bound variable", {*outer, *variables})


def _lifted(variables: list[Variable], condition: Condition, term: Term) -> list[tuple[Node, list[Variable], Term]]:
    """Disjoint sets on which a term is a polynomial in the coordinates: the variables, then one for each floor."""
    parts = []
    for region, (plain,) in piecewise.cases([term]):
        coordinates, required = list(variables), [condition, region]
        for atom in plain.atoms if isinstance(plain, Polynomial) else []:
            if isinstance(atom, piecewise.Floor) and not atom.variables.isdisjoint(variables):
                coordinates.append(Variable())
                value = terms.of_atom(coordinates[-1])
                rest = terms.minus(atom.numerator, terms.scaled(atom.divisor, value))
                required += [conditions.constraint(side, ">=") for side in (rest, terms.minus(atom.divisor - 1, rest))]
                plain = terms.substituted(plain, atom, value)
        whole = conjunction(required)
        if outer := variables_of(whole).difference(coordinates):
            raise NotLinearError("this is not linear: a piece of it depends on a bound variable", {*outer, *variables})
        parts.append((lowered(whole, coordinates), coordinates, plain))
    return parts


def _polynomial_sum(node: Node, coordinates: list[Variable], term: Term) -> Term:
    """The sum over a set. Variables that are bound further out are constants here."""
    by_outer: dict[tuple[Atom, ...], dict[Vector, Fraction]] = {}
    for monomial, factor in terms.coefficients_of(term).items():
        outer = tuple([atom for atom in monomial if atom not in coordinates])
        by_outer.setdefault(outer, {})[tuple(map(monomial.count, coordinates))] = Fraction(factor)
    return terms.from_coefficients(
        {outer: ask("sum", node, payload=tuple(sorted(polynomial.items()))) for outer, polynomial in by_outer.items()}
    )


def extreme_of(iterations: list[Iteration], sign: int) -> Value:
    """`min(expr for ...)` for the sign 1, and `max` for -1."""
    if (moving := choices.moving_extreme(iterations, sign)) is not None:
        return moving
    found = [value for iteration in iterations for value, _ in _minima(iteration, sign)]
    if not found:
        raise InputError(f"an empty set has no {'minimum' if sign > 0 else 'maximum'}")
    finite = [value for value in found if not isinstance(value, float)]
    least = -math.inf if -math.inf in found else piecewise.smallest(finite) if finite else math.inf
    return operators.multiply(sign, least)


def place_of_extreme(iterations: list[Iteration], sign: int) -> Value:
    """`argmin(expr for ...)` for the sign 1, and `argmax` for -1."""
    least = expect.known(operators.multiply(sign, extreme_of(iterations, sign)), "what is optimised")
    places = []
    for iteration in iterations:
        for value, face in _minima(iteration, sign):
            if value == least:
                places.append(_place(iteration, face))
    if all(all(map(is_number, place if is_sequence(place) else [place])) for place in places):
        return min(places, key=lambda place: expect.coordinates(place, "a point"))
    return places[0]


def _minima(iteration: Iteration, sign: int) -> list[tuple[Term | float, Node | None]]:
    """The least value of sign * body on each part of an iteration that has points, and the points where it is taken."""
    variables, condition, _, value = iteration
    _refuse_outer(variables, "the set that is searched", condition)
    if not isinstance(value, float):
        expect.term(value, "what is optimised")
    value = operators.multiply(sign, value)
    if not variables:
        return [(value, None)] if condition else []
    if isinstance(value, float):
        raise NotLinearError("what is optimised over a large set must be finite", variables)
    _refuse_outer(variables, "what is optimised", value)
    minima: list[tuple[Term | float, Node | None]] = []
    for node, coordinates, plain in _lifted(variables, condition, value):
        if terms.degree(plain) > 1:  # perhaps in the coordinates for floors alone, which no loop knows
            raise NotLinearError("this is not linear: it multiplies bound variables", variables)
        terms.check_linear(plain)
        if ask("is_empty", node):
            continue
        form = Columns(coordinates).row(plain)
        least: int | None = ask("minimum", node, payload=form)
        if least is None:
            minima.append((-math.inf, None))
        else:
            level = leaves.polyhedron(Polyhedron(node.dimension, equations=((least - form[0], *negated(form[1:])),)))
            minima.append((simplest(Fraction(least, terms.denominator(plain))), build.intersection([node, level])))
    return minima


def _place(iteration: Iteration, face: Node | None) -> Value:
    """What the binders stand for at the least point of a face; for several of them, one long point."""
    bound = list(iteration.bound)
    if iteration.variables:
        if face is None:
            raise InputError("the expression is unbounded on this set, so no point is the best")
        if (point := ask("least_point", face)) is None:
            raise InputError("there are infinitely many best points, and none of them is the least", "cut the set")
        at: dict[Term, Number] = dict(zip(map(terms.of_atom, iteration.variables), point, strict=False))
        bound = [vectors.mapped(lambda entry: at.get(entry, entry), item) for item in bound]
    if len(bound) == 1:
        return bound[0]
    return point_of([entry for item in bound for entry in (item if is_sequence(item) else [item])])
