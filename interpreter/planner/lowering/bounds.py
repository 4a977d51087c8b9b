"""Bounds on the variables of a condition."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from math import prod

from ...dag.asking import ask
from ...dag.boxes import known_sides
from ...dag.logic import piecewise, terms
from ...dag.logic.conditions import Condition, OpenCondition, Or, Unsplit, conjunction, conjuncts, free_variables
from ...dag.logic.lowering import SOME_COORDINATES, lowered, lowered_by_parts
from ...dag.logic.piecewise import Largest, sign_condition
from ...dag.logic.terms import Polynomial, Term, Variable
from ...dag.node import Node
from ...linear import identity_map, negated
from .few_cases import with_few_cases_split

Box = dict[Variable, tuple[int, int]]
"""The least and the greatest value of some variables. If one side is empty, the condition has no solution."""

_FEW_POINTS = 1 << 22  # a search runs through a box of this size in a tenth of a second (suite short_coordinates)
_SHORT_BITS = 7  # the length of an average coordinate up to which diagrams beat cells (the same suite)


def volume(sides: Iterable[tuple[int, int]]) -> int:
    """The number of points of a box."""
    return prod(max(high - low + 1, 0) for low, high in sides)


def is_short(box: Box) -> bool:
    """Whether a box is so small, or has so many short sides, that a circuit on it beats many cases."""
    points = volume(box.values())
    return points <= _FEW_POINTS or (len(box) >= SOME_COORDINATES and points.bit_length() <= _SHORT_BITS * len(box))


def within(box: Mapping[Variable, tuple[int, int]]) -> Condition:
    """That variables lie between their bounds."""
    points = [(terms.of_atom(variable), low, high) for variable, (low, high) in box.items()]
    slacks = [slack for x, low, high in points for slack in (terms.minus(x, low), terms.minus(high, x))]
    return conjunction([sign_condition(slack, ">=") for slack in slacks])


def plain_bounds(condition: Condition) -> Box:
    """The bounds that the linear conjuncts plainly give. They cost little, and may miss some variables."""
    known = _linear_consequences(condition)
    plain = [part for part in known if not isinstance(part, Or)]
    box = _sides(plain)
    return box if len(plain) == len(known) or free_variables(*known) <= box.keys() else _sides(known) | box


def bounds_on(condition: Condition, wanted: Collection[Variable]) -> Box:
    """The bounds of the linear conjuncts, and where those leave much room, the bounds that the others prove."""
    box = _linear_bounds(condition, wanted)
    if getattr(condition, "is_linear", True) or (all(variable in box for variable in wanted) and is_short(box)):
        return box
    from .curved import curved_bounds

    return curved_bounds(condition, box) if volume(box.values()) else box


def _linear_bounds(condition: Condition, wanted: Collection[Variable]) -> Box:
    """The plain bounds, and for each wanted variable that they miss, those that integer programs find."""
    box = plain_bounds(condition)
    if any(variable not in box for variable in wanted) and (plain := with_few_cases_split(condition)) is not condition:
        box, condition = plain_bounds(plain), plain
    known = _linear_consequences(condition)
    variables = terms.in_order(free_variables(*known))
    missing = [variable for variable in variables if variable in wanted and variable not in box]
    return box | {variable: side for variable in missing if (side := exact_bounds(condition, variable))}


def exact_bounds(condition: Condition, variable: Variable) -> tuple[int, int] | None:
    """The least and the greatest value of a variable under the linear conjuncts, by integer programs."""
    known = _linear_consequences(condition)
    variables = terms.in_order(free_variables(*known) | {variable})
    if ask("is_empty", node := _relaxation(known, variables)):
        return 0, -1
    axis = identity_map(len(variables))[variables.index(variable)]
    low, opposite = (ask("minimum", node, payload=form) for form in (axis, negated(axis)))
    return None if low is None or opposite is None else (low, -opposite)


def _sides(parts: list[OpenCondition]) -> Box:
    variables = terms.in_order(free_variables(*parts))
    return {variables[axis]: side for axis, side in known_sides(_relaxation(parts, variables)).items()}


def _relaxation(parts: list[OpenCondition], variables: Sequence[Variable]) -> Node:
    whole = conjunction(parts)
    return lowered_by_parts(whole, variables) if isinstance(whole, OpenCondition) else lowered(whole, variables)


def _linear_consequences(condition: Condition) -> list[OpenCondition]:
    return [each for part in conjuncts(condition) for each in ([part] if part.is_split else _consequences(part))]


def _consequences(condition: OpenCondition) -> Iterator[OpenCondition]:
    """If a number is at least a sum of terms that are never negative, such as absolute values, it is at least each."""
    if not isinstance(condition, Unsplit):
        return
    for term in (condition.term, terms.scaled(-1, condition.term))[: 1 + (condition.relation == "==")]:
        parts = {key: factor for key, factor in terms.coefficients_of(term).items() if key}
        if all(len(key) == 1 and factor < 0 and _is_never_negative(key[0]) for key, factor in parts.items()):
            for key, factor in parts.items():
                rest = terms.from_coefficients({key: factor, (): terms.coefficients_of(term).get((), 0)})
                yield from (part for part in conjuncts(piecewise.sign_condition(rest, ">=")) if part.is_split)


def _is_never_negative(atom: terms.Atom) -> bool:
    options: Sequence[Term] = atom.options if isinstance(atom, Largest) else ()
    return any(terms.scaled(-1, o) in options or (not isinstance(o, Polynomial) and o >= 0) for o in options)
