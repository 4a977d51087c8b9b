"""Counts and sums over orbits under a further condition or with a weight that the group keeps.

Such a condition picks whole orbits, so it can go into the set. Such a weight is the same on a whole orbit, so its sum
is the mean, over the group, of its sum over the fixed points.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ...control import checkpoint
from ...dag.asking import ask
from ...dag.logic import terms
from ...dag.logic.conditions import Condition, conjunction, conjuncts
from ...dag.logic.lowering import lowered
from ...dag.logic.opening import condition_of, opened
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Variable
from ...dag.node import interned
from ...errors import InputError
from ...race import UnsuitedError
from ...rationals import Number, simplest
from ...symmetry.classes import classes
from ...symmetry.structure import order
from ..lowering.fixed_points import Invariant
from ..lowering.invariance import check_invariant, keeps_term
from ..questions import FoldQuestion, Scope, SetQuestion
from ..signs import orbits_among
from ..table import answer


def count(question: SetQuestion) -> Any:
    """The number of orbits in the smaller set."""
    points = _whole_orbits(*condition_of(question.node))
    source = lowered(points.condition, points.variables)
    return ask("count", interned("symmetry_orbits", [source], (points.group, 0), source.dimension))


def total(question: FoldQuestion) -> Number:
    """The sum of a term over the least points."""
    points, found = _whole_orbits(question.variables, question.condition), Fraction(0)
    if not keeps_term(points, question.term) or not ask("is_finite", lowered(points.condition, points.variables)):
        raise UnsuitedError
    for done, own in enumerate(all_classes := classes(points.group)):
        checkpoint("classes of a group", done, len(all_classes))
        variables, condition, point = points.fixed(own)
        weight: Any = substituted(question.term, dict(zip(points.variables, point, strict=True)))
        if variables and terms.variables_in([weight]):
            found += own.size * answer(FoldQuestion("sum of a term", variables, condition, weight))
        else:
            found += (
                own.size * weight * (ask("count", lowered(condition, variables)) if variables else condition is True)
            )
    return simplest(found / order(points.group))


def _whole_orbits(variables: Sequence[Variable], condition: Condition) -> Invariant:
    """The invariant set whose least points meet a condition. Raises UnsuitedError if there is none."""
    point, parts = list(map(terms.of_atom, variables)), conjuncts(condition)
    for part in orbits_among(parts):
        if list(part.point) == point and not part.node.payload[1]:
            others = [other for other in parts if other is not part]
            inside = conjunction([opened(part.node.children[0], point), *others])
            try:
                check_invariant(points := Invariant(variables, inside, part.node.payload[0]), Scope([], True, ()))
            except InputError:
                break
            return points
    raise UnsuitedError
