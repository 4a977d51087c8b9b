"""What each relation means, by the kinds of its operands."""

from __future__ import annotations

import math
import operator
from typing import cast

from ... import rationals
from ...dag.asking import ask
from ...dag.facts import facts_of
from ...dag.layouts import inner_sides
from ...dag.logic import piecewise, terms
from ...dag.logic.anatomy import has_fold
from ...dag.logic.conditions import Condition, Relation, conjunction, disjunction, either, exists, negation
from ...dag.logic.factors import has_coefficient
from ...dag.logic.rules import about_count
from ...dag.logic.terms import Polynomial, Variable
from ...errors import InputError
from ...symmetry.groups import Group
from .. import expect, membership, words
from ..formulas import algebra as formula_algebra
from ..values import FormulaValue, SeriesValue, SetValue, Value, Word, is_condition, is_matrix, is_sequence
from . import series_algebra, set_algebra, vectors
from .operators import is_scalar, unsupported

_ORDER = {"==": operator.eq, ">=": operator.ge, ">": operator.gt}


def compare(left: Value, relation: str, right: Value) -> Condition:
    """`left relation right`."""
    if relation in ("!=", "not in"):
        return negation(compare(left, "==" if relation == "!=" else "in", right))
    if relation == "in":
        return _contains(right, left)
    if is_scalar(left) and is_scalar(right):
        return _compare_numbers(left, relation, right)
    if isinstance(left, SetValue) and isinstance(right, SetValue):
        return _compare_sets(left, relation, right)
    if all(is_sequence(side) or is_scalar(side) for side in (left, right)):
        return _compare_entries(left, relation, right)
    if all(isinstance(side, Word) or is_scalar(side) for side in (left, right)):
        return words.everywhere(words.paired(lambda a, b: compare(a, relation, b), left, right))
    if relation == "==" and (result := _equal_others(left, right)) is not None:
        return result
    if isinstance(left, SetValue) or isinstance(right, SetValue):
        remedy = "write `p in S` for membership and `count(S)` for the size; `N` is a set unless you define it"
        raise InputError(unsupported(relation, left, right).cause, remedy)
    raise unsupported(relation, left, right)


def _compare_numbers(left: Value, relation: str, right: Value) -> Condition:
    if relation in ("<", "<="):
        left, relation, right = right, relation.replace("<", ">"), left
    if isinstance(left, float) or isinstance(right, float):  # any finite value compares with infinity as 0 does
        if folded := [side for side in (left, right) if isinstance(side, Polynomial) and has_fold(side)]:
            if not has_coefficient(folded[0], folded[0].variables):
                expect.known(folded, "what is compared with infinity")
            return disjunction(
                condition
                for value, condition in _finite_or_not(folded[0]).items()
                if _ORDER[relation](*[side if isinstance(side, float) else value for side in (left, right)])
            )
        return bool(_ORDER[relation](*[side if isinstance(side, float) else 0 for side in (left, right)]))
    if not isinstance(left, Polynomial) and not isinstance(right, Polynomial):
        return rationals.compare(_ORDER[relation], left, right)
    difference, sign = terms.minus(left, right), cast(Relation, relation)
    if not terms.is_polynomial(difference) and (simple := about_count(difference, sign)) is not None:
        return simple
    return piecewise.sign_condition(difference, sign)


def _finite_or_not(term: Polynomial) -> dict[float, Condition]:
    """Where a term is each infinity, and under 0 where it is finite: then integers lie on both sides of it."""
    sides = []
    for sign in (1, -1):
        bound = Variable()
        sides.append(
            exists([bound], piecewise.sign_condition(terms.minus(terms.of_atom(bound), terms.scaled(sign, term)), ">="))
        )
    return {math.inf: negation(sides[0]), -math.inf: negation(sides[1]), 0: conjunction(sides)}


def _compare_entries(left: Value, relation: str, right: Value) -> Condition:
    """Coordinate by coordinate. A number stands for a constant point."""
    left, right = vectors.aligned(left, right)
    if relation == "==" and isinstance(left, list) and isinstance(right, list) and len(left) != len(right):
        expect.known([left, right], "a list that is compared with one of another dimension")
        return False
    first = left if is_sequence(left) else [left] * len(right)
    second = right if is_sequence(right) else [right] * len(left)
    expect.same_dimension(len(first), len(second), "the two sides")
    return conjunction([compare(a, relation, b) for a, b in zip(first, second, strict=True)])


def _compare_sets(left: SetValue, relation: str, right: SetValue) -> Condition:
    if relation == "==":
        return set_algebra.are_equal(left, right)
    small, large = (left, right) if relation[0] == "<" else (right, left)
    is_subset = set_algebra.is_subset(small, large)
    if relation in ("<=", ">=") or is_subset is False:
        return is_subset
    return conjunction([is_subset, negation(set_algebra.is_subset(large, small))])


def _equal_others(left: Value, right: Value) -> Condition | None:
    if isinstance(left, SeriesValue) or isinstance(right, SeriesValue):
        return series_algebra.are_equal(left, right)
    if is_condition(left) and is_condition(right):
        return either(left, right, negation(right))
    if isinstance(left, Group) and isinstance(right, Group):
        return bool(ask("symmetry_equal", payload=(left, right)))
    if isinstance(left, str) and isinstance(right, str):
        return left == right
    if all(is_scalar(side) or isinstance(side, FormulaValue) for side in (left, right)):
        return formula_algebra.are_equal(left, right)
    return None


def _contains(container: Value, item: Value) -> Condition:
    if isinstance(container, list):
        return disjunction([compare(item, "==", entry) for entry in container if _alike(item, entry)])
    if isinstance(container, tuple):
        raise expect.wrong(
            container, "the right side of `in`", "a set", "for a coordinate write `any(c == 3 for c in x)`"
        )
    container = expect.any_set(container, "the right side of `in`", with_words=True)
    if facts_of(container.node).has_words:
        return words.contains(container, item)
    if isinstance(item, float):
        return False
    if isinstance(item, SetValue):
        raise InputError("the members of a set are points, not sets", "write `A <= B` for a subset")
    for _ in inner_sides(container.columns):
        item = [entry for row in item for entry in row] if is_matrix(item) else item
    return membership.member(expect.coordinates(item, "the left side of `in`"), container)


def _alike(item: Value, entry: Value) -> bool:
    """Refuses a number against a point, which `==` would read as a constant point."""
    if is_sequence(item) != is_sequence(entry):
        first, second = (len(side) if is_sequence(side) else 1 for side in (item, entry))
        expect.same_dimension(first, second, "the item and those of the list")
    return True
