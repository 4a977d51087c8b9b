"""Questions about the least points of the orbits in an invariant set.

The node has the set as its child, and as its payload the group and the number of leading coordinates that are
parameters. Burnside's lemma counts; other questions go to a region with walls, or to a list.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

from ...control import MILLISECOND, checkpoint, record
from ...dag import build, leaves
from ...dag.asking import ask, value_of
from ...dag.logic import terms
from ...dag.logic.conditions import Condition, Member, conjunction, constraint, disjunction
from ...dag.logic.folds import Sum
from ...dag.logic.lowering import fresh_point, lowered
from ...dag.logic.opening import opened
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Term, Variable, lone_atom
from ...dag.node import Node
from ...errors import InternalError, LimitError
from ...limits import MAX_GROUP_ENTRIES, MAX_LIST_LENGTH
from ...linear import Vector
from ...race import UnsuitedError
from ...sets import order as ranks
from ...symmetry import orderly
from ...symmetry.classes import Class, classes
from ...symmetry.images import Images
from ...symmetry.structure import order
from ...symmetry.walls import ascents, walls
from ..lowering.fixed_points import Invariant, affine
from ..lowering.invariance import check_invariant
from ..questions import FormulaQuestion, SetQuestion
from .diagrams import indexed
from .formulas import formula_of

_FEW_ENTRIES = 2 * 10**6  # of a set that is listed whole
_STEPS_PER_ENTRY = 300
_STEPS_PER_ORBIT = 2 * MILLISECOND
_AFTER_BURNSIDE = 500 * MILLISECOND


def invariant(node: Node) -> tuple[list[Variable], Invariant]:
    """The parameters of an `orbits` node, and its set."""
    group, parameters = node.payload
    variables, point = fresh_point(node.dimension)
    return variables[:parameters], Invariant(variables[parameters:], opened(node.children[0], point), group)


def by_the_set(question: SetQuestion) -> Any:
    """The orbits are finite, so they are none, or finitely many, just if the points are. The least point is one."""
    return ask(question.kind, question.node.children[0])


def _merged_classes(points: Invariant) -> list[Class]:
    """Classes with one fixed set count as one."""
    merged: dict[Hashable, Class] = {}
    for own in classes(points.group):
        known = merged.setdefault(key := points.key(own), own._replace(size=0))
        merged[key] = known._replace(size=known.size + own.size)
    record(classes=len(merged))
    return list(merged.values())


def _fixed_sets(points: Invariant) -> Iterator[tuple[Class, Node, int]]:
    merged = _merged_classes(points)
    for done, own in enumerate(merged):
        checkpoint("classes of a group", done, len(merged))
        variables, condition, _ = points.fixed(own)
        node = lowered(condition, variables)
        yield own, node, ask("count", node) if variables else int(condition is True)


def by_burnside(question: SetQuestion) -> int | None:
    """The mean number of fixed points."""
    _, points = invariant(question.node)
    if not ask("is_finite", question.node.children[0]):
        return None
    number, rest = divmod(sum(own.size * size for own, _, size in _fixed_sets(points)), order(points.group))
    if rest:
        raise InternalError("the mean number of fixed points is not whole")
    return number


def drawn(node: Node, index: int) -> Vector:
    """For an index below the order times the number of orbits, a least point. Each is given equally often.

    The index names an element with a point that it fixes, and each orbit has as many such pairs (Dixon and Wilf).
    """
    _, points = invariant(node)
    try:
        classes(points.group)
    except LimitError:
        found: Vector = ask("nth", node, payload=index // order(points.group) + 1)
        return found
    for own, fixed, size in _fixed_sets(points):
        if index < own.size * size:
            variables, _, point = points.fixed(own)
            values = dict(zip(variables, ask("nth", fixed, payload=index % size + 1) if variables else (), strict=True))
            return Images(points.group).least(tuple([int(substituted(term, values)) for term in point]))  # type: ignore[arg-type]
        index -= own.size * size
    raise InternalError("this index is past the last orbit")


def counted_orbits(question: FormulaQuestion) -> tuple[Sum, Member] | None:
    """The count and its condition, if the term is the number of some orbits."""
    count = lone_atom(question.term)
    if not isinstance(count, Sum) or count.body is not None or not isinstance(member := count.condition, Member):
        return None
    parameters = member.node.payload[1]
    is_whole = list(member.point[parameters:]) == list(map(terms.of_atom, count.bound))
    return (
        (count, member) if is_whole and terms.variables_in(member.point[:parameters]).isdisjoint(count.bound) else None
    )


def estimate_formula(question: FormulaQuestion) -> int | None:
    """Burnside's lemma is the favourite wherever it applies."""
    return 0 if counted_orbits(question) else None


def formula_by_burnside(question: FormulaQuestion) -> Node:
    """The mean of the formulas for the fixed points."""
    if (found := counted_orbits(question)) is None:
        raise UnsuitedError
    count, member = found
    points = Invariant(count.bound, opened(member.node.children[0], member.point), member.node.payload[0])
    check_invariant(points, question.scope)
    merged, size = _merged_classes(points), order(points.group)
    parts = [formula_of(terms.of_atom(Sum(*points.fixed(own)[:2])), question.scope) for own in merged]
    shares = tuple([Fraction(own.size, size) for own in merged])
    return question.scope.node("formula_combination", *parts, payload=shares)


def estimate_walls(question: SetQuestion) -> int | None:
    """A count is sooner found by classes, unless the walls only sort the coordinates."""
    if (group := question.node.payload[0]).alphabets:
        return None
    return MILLISECOND if question.kind != "count" or ascents(group) is not None else _AFTER_BURNSIDE


def estimate_burnside(_: SetQuestion) -> int:
    """It begins, and walls that only sort the coordinates get an equal share."""
    return MILLISECOND // 2


def by_walls(question: SetQuestion) -> Any:
    """The same question about the part of the set in which no image of a point comes before it."""
    group, parameters = question.node.payload
    if (rows := walls(group)) is None:
        raise UnsuitedError
    variables, point = fresh_point(question.node.dimension)
    conditions = [_is_not_negative([affine(row, point[parameters:]) for row in own]) for own in rows]
    region = build.intersection([question.node.children[0], lowered(conjunction(conditions), variables)])
    return _asked(question, region)


def _is_not_negative(entries: list[Term]) -> Condition:
    """In lexicographic order."""
    result = constraint(entries[-1], ">=")
    for entry in entries[-2::-1]:
        result = disjunction([constraint(entry, ">"), conjunction([constraint(entry, "=="), result])])
    return result


def _asked(question: SetQuestion, node: Node) -> Any:
    return value_of(node) if question.kind == "listed" else ask(question.kind, node, payload=question.payload)


def _wanted(question: SetQuestion) -> int | None:
    return question.payload if question.kind in ("first_points", "nth") else None


def estimate_listing(question: SetQuestion) -> int | None:
    """By the entries of a small set, or else by the orbits that must be found, which the size bounds from below."""
    node, (group, parameters) = question.node, question.node.payload
    if parameters:
        return None
    if question.kind == "count":
        return 2 * _AFTER_BURNSIDE
    if (size := ask("count", node.children[0])) is None:
        return _wanted(question) and _wanted(question) * _STEPS_PER_ORBIT  # type: ignore[operator]
    steps: int = min(
        _STEPS_PER_ENTRY * size * node.dimension, _STEPS_PER_ORBIT * (_wanted(question) or size // order(group))
    )
    return steps // 10


def by_listing(question: SetQuestion) -> Any:
    """The least points are found in order, as far as the question needs them."""
    (source,), group, wanted = question.node.children, question.node.payload[0], _wanted(question)
    size, dimension = ask("count", source), source.dimension
    most = min(MAX_LIST_LENGTH, MAX_GROUP_ENTRIES // max(dimension, 1))
    if size is None and wanted is None:
        raise UnsuitedError
    too_many = LimitError(f"this lists more orbits than the limit of {most}", "`count` and `sample` list none")
    if min([own for own in (wanted, size and size // order(group)) if own is not None]) > most:
        raise too_many if question.kind != "count" else UnsuitedError
    if size is not None and size * dimension <= _FEW_ENTRIES:
        least = orderly.among(group, ask("first_points", source, payload=size) if size else ())
    else:
        least = orderly.least_points(group, indexed(source, size), size)
    if len(found := tuple(islice(least, min(most + 1, wanted or most + 1)))) > most:
        raise too_many
    if question.kind == "nth" and len(found) < question.payload:
        raise ranks.past_the_end(len(found))
    if question.kind == "first_points":
        return found[: question.payload]
    return found[-1] if question.kind == "nth" else _asked(question, leaves.points(dimension, found))
