"""Between sets and conditions: `p in S`, and the set of the points that satisfy a condition."""

from __future__ import annotations

from collections.abc import Sequence

from ..dag import build, leaves
from ..dag.facts import facts_of
from ..dag.layouts import Layout
from ..dag.logic import anatomy, conditions, piecewise, terms
from ..dag.logic.columns import Columns
from ..dag.logic.conditions import Condition, OpenCondition, conjunction, disjunction, free_variables
from ..dag.logic.lowering import fresh_point, is_shaped, lowered, satisfiable
from ..dag.logic.naming import MANY_CASES, named
from ..dag.logic.obstacles import scale_of
from ..dag.logic.opening import opened
from ..dag.logic.piecewise import equal_points
from ..dag.logic.splitting import cases
from ..dag.logic.terms import Polynomial, Term, Variable
from ..errors import InputError
from . import expect
from .values import OpenValueError, SetValue

NOTHING = SetValue(leaves.empty(1), is_polyhedron=True, fits_any_dimension=True)
"""The set `{}`."""

ANYTHING = SetValue(leaves.everything(1), fills_any_dimension=True)
"""The set `complement({})`."""


def fitted(value: SetValue, dimension: int) -> SetValue:
    """`{}` or its complement in a dimension; any other set as it is."""
    if value.fits_any_dimension:
        return SetValue(leaves.empty(dimension), is_polyhedron=True)
    return SetValue(leaves.everything(dimension)) if value.fills_any_dimension else value


def member(point: Sequence[Term], container: SetValue) -> Condition:
    """That a point lies in a set. One with a coordinate that is not whole lies in none."""
    if container.fits_any_dimension:
        return False
    container = fitted(container, len(point))
    expect.same_dimension(len(point), container.dimension, "the point and the set")
    whole = [*map(terms.of_atom, container.parameters), *point]
    if (facts := facts_of(container.node)).is_linear or not (container.parameters or facts.has_words):
        return anatomy.member(whole, container.node, container.is_polyhedron)
    rounded = [term if scale_of(term) == 1 else piecewise.floor(term) for term in whole]
    return conjunction([equal_points(whole, rounded), opened(container.node, rounded)])


def set_where(variables: Sequence[Variable], condition: Condition, columns: Layout = None) -> SetValue:
    """The values of the variables that satisfy a condition. Its other free variables become parameters."""
    free = condition.variables.difference(variables) if isinstance(condition, OpenCondition) else ()
    parameters = tuple(terms.in_order(free))
    node = lowered(condition, [*parameters, *variables])
    return SetValue(node, node.operation == "polyhedron" and is_shaped(condition), columns, parameters=parameters)


def may_be_fractional(term: Term) -> bool:
    """Whether some values of its variables make a term a fraction, in any branch of its `max`, `abs` and `if`."""
    if not terms.is_linear(term):
        return scale_of(term) != 1
    for region, (plain,) in cases([term]):
        if terms.denominator(plain) > 1:
            broken = conjunction([region, conditions.negation(equal_points([plain], [piecewise.floor(plain)]))])
            if broken is True or (isinstance(broken, OpenCondition) and satisfiable(list(broken.variables), broken)):
                return True
    return False


def image_where(variables: Sequence[Variable], condition: Condition, point: Sequence[Term]) -> SetValue:
    """The values that a point takes where the variables satisfy a condition. They must be whole."""
    variables, point = list(variables), list(point)
    is_closed = free_variables(condition, *point).issubset(variables)
    has_many_cases = bool(variables) and is_closed and piecewise.number_of_cases(*point) > MANY_CASES
    for axis, term in enumerate(point):
        if not terms.is_linear(term) or (has_many_cases and piecewise.first_piecewise(term)):
            if not is_closed and scale_of(term) != 1:
                raise OpenValueError("this is not linear in its bound variables", free_variables(term))
            name, definition, point[axis] = named(term)
            variables, condition = [*variables, name], conjunction([condition, definition])
    pieces = [_plain_image(variables, conjunction([condition, region]), plain) for region, plain in cases(point)]
    if not any(piece.parameters for piece in pieces):
        return SetValue(build.union([piece.node for piece in pieces]))
    targets, target = fresh_point(len(point))
    return set_where(targets, disjunction([member(target, piece) for piece in pieces]))


def _plain_image(variables: Sequence[Variable], condition: Condition, point: Sequence[Term]) -> SetValue:
    free = free_variables(condition, *point)
    if fractional := [term for term in point if terms.denominator(term) > 1]:
        is_whole = equal_points(fractional, [piecewise.floor(term) for term in fractional])
        if satisfiable(list(free), conjunction([condition, conditions.negation(is_whole)])):
            cause = "a set holds only integers, and this is not always one"
            remedy = "keep the whole values with `if ... mod ... == 0`, or round them with `floor` or `ceil`"
            raise (
                OpenValueError(cause, outer, remedy) if (outer := free - {*variables}) else InputError(cause, remedy)
            )
    elif free.issubset(variables) and all(
        isinstance(atom, Variable) for term in point if isinstance(term, Polynomial) for atom in term.atoms
    ):
        return SetValue(build.image(lowered(condition, variables), Columns(variables).rows(point)))
    targets, target = fresh_point(len(point))
    return set_where(targets, conditions.exists(variables, conjunction([condition, equal_points(target, point)])))
