"""Conditions and sets that are at home on finite sets."""

from __future__ import annotations

from itertools import combinations

from ...dag.logic import conditions
from ...dag.logic.conditions import Condition, conjunction
from ...dag.logic.lowering import fresh_point
from .. import expect, words
from ..arithmetic import set_algebra
from ..arithmetic.comparisons import compare
from ..membership import member, set_where
from ..values import SetValue, Value, Word, is_sequence, is_term, variables_of
from .registry import builtin

_OTHER_PERMUTATIONS = (
    "number the things from 1 to n; for the words with two 1s and a 2 write "
    "`{ w in (1..2)^3 : all(count(i for i in 1..3 if w[i] == k) == [2, 1][k] for k in 1..2) }`"
)


@builtin("distinct(values...)")
def distinct(*values: Value) -> Condition:
    """Whether no two of the values are equal. A single point or list stands for its entries.

    count({ x in (1..6)^4 : distinct(x) })  #=> 360
    """
    if len(values) == 1 and isinstance(values[0], SetValue):
        raise expect.wrong(values[0], "the argument of `distinct`", "a point or a list", "no set holds a point twice")
    if len(values) == 1 and isinstance(values[0], Word):
        return words.distinct(values[0])
    items = list(values[0]) if len(values) == 1 and is_sequence(values[0]) else list(values)
    if all(map(is_term, items)) and (len(items) > 2 or not variables_of(items)):
        return conditions.distinct(items)
    return conjunction(compare(first, "!=", second) for first, second in combinations(items, 2))


@builtin("permutations(n)")
def permutations(n: Value) -> SetValue:
    """The points of `(1..n)^n` with distinct entries.

    permutations(3)  #=> {(1, 2, 3), (1, 3, 2), (2, 1, 3), (2, 3, 1), (3, 1, 2), (3, 2, 1)}
    """
    if not is_term(n):
        raise expect.wrong(n, "the argument of `permutations`", "an integer", _OTHER_PERMUTATIONS)
    size = expect.integer(n, "the argument of `permutations`", least=0)
    variables, point = fresh_point(size)
    box = set_algebra.power(set_algebra.between([1], [size]), size)
    result = set_where(variables, conjunction([member(point, box), distinct(point)]))
    return SetValue(result.node)
