"""Between sets and conditions: `p in S`, and the set of the points that satisfy a condition."""

from __future__ import annotations

from collections.abc import Sequence

from ...dag import build, leaves
from ...errors import InputError
from ...linear import apply
from .. import expect
from ..questions import ask
from ..values import SetValue
from . import conditions, piecewise, terms
from .conditions import Condition, OpenCondition, conjunction, disjunction
from .lowering import Columns, check_dimension, is_shaped, lowered
from .terms import Polynomial, Term, Variable

NOTHING = SetValue(leaves.empty(1), is_polyhedron=True, fits_any_dimension=True)
"""The set `{}`."""

ANYTHING = SetValue(leaves.everything(1), fills_any_dimension=True)
"""The set `complement({})`."""


def fitted(value: SetValue, dimension: int) -> SetValue:
    """`{}` or its complement in a dimension; any other set as it is."""
    if value.fits_any_dimension:
        return SetValue(leaves.empty(dimension), is_polyhedron=True)
    return SetValue(leaves.everything(dimension)) if value.fills_any_dimension else value


def fresh_point(dimension: int) -> tuple[list[Variable], list[Term]]:
    """New variables, and the point that has them as its coordinates."""
    variables = [Variable() for _ in range(check_dimension(dimension))]
    return variables, [terms.of_atom(variable) for variable in variables]


def equal_points(left: Sequence[Term], right: Sequence[Term]) -> Condition:
    """That two points of one dimension are the same."""
    return conjunction([piecewise.sign_condition(terms.minus(a, b), "==") for a, b in zip(left, right, strict=True)])


def member(point: Sequence[Term], container: SetValue) -> Condition:
    """That a point lies in a set. One with a coordinate that is not whole lies in none."""
    if container.fits_any_dimension:
        return False
    container = fitted(container, len(point))
    expect.same_dimension(len(point), container.dimension, "the point and the set")
    whole = [*map(terms.of_atom, container.parameters), *point]
    has_many_cases = piecewise.number_of_cases(*whole) > piecewise.FEW_CASES
    if terms.needs_circuit(*whole) or (has_many_cases and terms.are_bounded(terms.variables_in(whole))):
        return conditions.Member(whole, container.node, container.is_polyhedron, is_split=False)
    return disjunction([conjunction([region, _member(p, container)]) for region, p in piecewise.cases(whole)])


def _member(point: Sequence[Term], container: SetValue) -> Condition:
    if any(terms.denominator(term) > 1 for term in point):
        rounded = [piecewise.floor(term) for term in point]
        return conjunction([equal_points(point, rounded), _member(rounded, container)])
    known = tuple([term for term in point if isinstance(term, int)])
    if len(known) < len(point):
        for term in point:
            terms.check_linear(term)
        return conditions.Member(point, container.node, container.is_polyhedron)
    if container.node.operation == "polyhedron":
        shape = container.node.payload
        return min(apply(shape.lattice_inequalities(), known), default=0) >= 0 and not any(
            apply(shape.equations, known)
        )
    return bool(ask("contains", container.node, payload=known))


def set_where(variables: Sequence[Variable], condition: Condition, columns: int | None = None) -> SetValue:
    """The values of the variables that satisfy a condition. Its other free variables become parameters."""
    free = condition.variables.difference(variables) if isinstance(condition, OpenCondition) else ()
    parameters = tuple(terms.in_order(free))
    if parameters and isinstance(condition, OpenCondition) and not condition.is_linear:
        raise terms.NotLinearError("this is not linear, and its set depends on a bound variable", condition.variables)
    node = lowered(condition, [*parameters, *variables])
    return SetValue(node, node.operation == "polyhedron" and is_shaped(condition), columns, parameters=parameters)


def satisfiable(variables: Sequence[Variable], condition: Condition) -> Condition:
    """`exists variables : condition`, decided if no other variable is free."""
    if isinstance(condition, OpenCondition) and condition.variables.issubset(variables):
        return not ask("is_empty", lowered(condition, terms.in_order(condition.variables)))
    return conditions.exists(variables, condition)


def may_be_fractional(term: Term) -> bool:
    """Whether some values of its variables make a term a fraction, in any branch of its `max`, `abs` and `if`."""
    for region, (plain,) in piecewise.cases([term]):
        if terms.denominator(plain) > 1:
            broken = conjunction([region, conditions.negation(equal_points([plain], [piecewise.floor(plain)]))])
            if broken is True or (isinstance(broken, OpenCondition) and satisfiable(list(broken.variables), broken)):
                return True
    return False


def image_where(variables: Sequence[Variable], condition: Condition, point: Sequence[Term]) -> SetValue:
    """The values that a point takes where the variables satisfy a condition. They must be whole."""
    pieces = [
        _plain_image(variables, conjunction([condition, region]), plain) for region, plain in piecewise.cases(point)
    ]
    if not any(piece.parameters for piece in pieces):
        return SetValue(build.union([piece.node for piece in pieces]))
    targets, target = fresh_point(len(point))
    return set_where(targets, disjunction([member(target, piece) for piece in pieces]))


def _plain_image(variables: Sequence[Variable], condition: Condition, point: Sequence[Term]) -> SetValue:
    for term in point:
        terms.check_linear(term)
    free = terms.variables_in(point) | (condition.variables if isinstance(condition, OpenCondition) else frozenset())
    if fractional := [term for term in point if terms.denominator(term) > 1]:
        is_whole = equal_points(fractional, [piecewise.floor(term) for term in fractional])
        if satisfiable(list(free), conjunction([condition, conditions.negation(is_whole)])):
            cause = "a set holds only integers, and this is not always one"
            remedy = "keep the whole values with `if ... mod ... == 0`, or round them with `floor` or `ceil`"
            raise (
                terms.NotLinearError(cause, outer, remedy)
                if (outer := free - {*variables})
                else InputError(cause, remedy)
            )
    elif free.issubset(variables) and all(
        isinstance(atom, Variable) for term in point if isinstance(term, Polynomial) for atom in term.atoms
    ):
        return SetValue(build.image(lowered(condition, variables), Columns(variables).rows(point)))
    targets, target = fresh_point(len(point))
    return set_where(targets, conditions.exists(variables, conjunction([condition, equal_points(target, point)])))
