"""Questions about sets."""

from __future__ import annotations

import math
from hashlib import sha256

from flint import fmpz

from ...dag.asking import ask
from ...dag.facts import facts_of
from ...dag.logic import folds, piecewise, terms
from ...dag.logic.conditions import Condition, conjunction, disjunction
from ...dag.logic.lowering import fresh_point
from ...dag.logic.rules import size_by_choices
from ...errors import InputError
from ...syntax import tree
from .. import aggregates, expect, listing, words
from ..arithmetic import operators, set_algebra, vectors
from ..loops import Iteration, Loop
from ..membership import member
from ..values import SetValue, Value, Word, is_number, is_sequence, point_of, variables_of
from .lists import entries
from .registry import builtin

_COUNT_OF_A_LIST = (
    "write `len(v)` for a list, `sum(1 for p in S if cond)` for a number of terms, "
    "and `count({ expr for ... })` for a number of different values"
)


def _count_over(loop: Loop) -> Value:
    """Where the body only repeats the bound names, the terms are as many as their values."""
    body = tree.without_parentheses(loop.parts.body)
    written = body.items if isinstance(body, tree.Sequence) and body.bracket == "(" else [body]
    names = {part.name if isinstance(part, tree.Name) else None for part in written}
    if names != {name for binder in loop.names() for name in binder}:
        raise InputError("this may count the terms, or their different values", _COUNT_OF_A_LIST)
    return aggregates.number_of_terms(loop)


@builtin("count(S)", _count_over)
def count(value: Value) -> Value:
    """The number of points of S, or `infinity`. It also takes `p for p in S if cond`, and a list of different points.

    count({ (x, y) in N^2 : x + y <= 10^6 })  #=> 500001500001
    """
    if isinstance(value, list):
        are_points = all(isinstance(item, tuple) or is_number(item) for item in value) and not variables_of(value)
        if not are_points or len(set(value)) < len(value):
            raise expect.wrong(value, "the argument of `count`", "a set", _COUNT_OF_A_LIST)
        return len(value)
    if isinstance(value, SetValue) and value.parameters:
        variables, point = fresh_point(value.dimension)
        if (number := size_by_choices(variables, inside := member(point, value))) is not None:
            return number
        if all(parameter.reach for parameter in value.parameters) and not facts_of(value.node).has_words:
            from ..tabulation import count_by_members

            if (number := count_by_members(value)) is not None:
                return number
        return terms.of_atom(folds.Sum(variables, inside))
    size = listing.size(expect.any_set(value, "the argument of `count`", with_words=True))
    return math.inf if size is None else size


@builtin("is_empty(S)")
def is_empty(value: Value) -> Condition:
    """Whether S has no point.

    is_empty({ (x, y) : 2x + 4y == 7 })  #=> true
    """
    return set_algebra.is_empty(expect.any_set(value, "the argument of `is_empty`", with_words=True))


@builtin("is_finite(S)")
def is_finite(value: Value) -> bool:
    """Whether S has finitely many points.

    is_finite(N \\ semigroup(4, 6))  #=> false
    """
    return listing.is_finite(expect.known_set(value, "the argument of `is_finite`"))


def _end_of_set(value: SetValue, sign: int) -> Value:
    word, name = ("least", "min") if sign > 0 else ("greatest", "max")
    if ask("is_empty", value.node):
        raise InputError(f"an empty set has no {word} point, so it has no {name}imum")
    if (point := ask(f"{word}_point", value.node)) is not None:
        return point_of(point, value.columns)
    if value.dimension > 1:
        raise InputError(
            f"this set has no {word} point, or {name}imum, in lexicographic order: it is unbounded that way",
            f"cut it first, or optimise one expression: `{name}(x + y for (x, y) in S)`",
        )
    return -sign * math.inf


def _extreme(arguments: tuple[Value, ...], sign: int) -> Value:
    if len(arguments) == 1 and isinstance(arguments[0], Word):
        return words.extreme(arguments[0], sign)
    if len(arguments) == 1 and isinstance(arguments[0], SetValue):
        expect.any_set(arguments[0], "the set that is searched")
        if arguments[0].parameters and arguments[0].dimension == 1:
            variables, point = fresh_point(1)
            return folds.extreme([(variables, member(point, arguments[0]), point[0])], sign)
        if arguments[0].parameters and arguments[0].dimension:
            variables, point = fresh_point(arguments[0].dimension)
            option = (variables, member(point, arguments[0]), [terms.scaled(sign, entry) for entry in point])
            return point_of(folds.place([option], 0, sign, "minimum" if sign > 0 else "maximum"), arguments[0].columns)
        return _end_of_set(expect.known_set(arguments[0], "the set that is searched"), sign)
    items = list(arguments[0]) if len(arguments) == 1 and is_sequence(arguments[0]) else list(arguments)
    if not items:
        raise InputError(f"an empty list has no {'minimum' if sign > 0 else 'maximum'}")
    if sequences := [item for item in items if is_sequence(item)]:
        for item in sequences:
            expect.same_dimension(len(sequences[0]), len(item), "the arguments")
        columns = [tuple([item[i] if is_sequence(item) else item for item in items]) for i in range(len(sequences[0]))]
        return vectors.like(sequences[0], [_extreme(column, sign) for column in columns])
    if -sign * math.inf in items:
        return -sign * math.inf
    finite = [expect.term(item, "what is compared") for item in items if not isinstance(item, float)]
    return (piecewise.smallest if sign > 0 else piecewise.largest)(finite) if finite else sign * math.inf


@builtin("min(values...)", lambda loop: loop.reduced(aggregates.MIN))
def minimum(*arguments: Value) -> Value:
    """The least of some numbers, the lexicographically least point of a set, or the optimum of a linear expression.

    Of two or more points, the minimum of each coordinate.

      min(x + y for (x, y) in N^2 if 3x + 5y >= 101)  #=> 21
    """
    return _extreme(arguments, 1)


@builtin("max(values...)", lambda loop: loop.reduced(aggregates.MAX))
def maximum(*arguments: Value) -> Value:
    """The greatest of some numbers, the lexicographically greatest point of a set, or the optimum of an expression.

    Of two or more points, the maximum of each coordinate.

      max(N \\ semigroup(6, 9, 20))  #=> 43
    """
    return _extreme(arguments, -1)


def _index_of_extreme(value: Value, sign: int) -> Value:
    if not is_sequence(value):
        raise expect.wrong(value, "the argument", "a list or `expr for p in S`")
    return aggregates.place_of_extreme([Iteration([], True, (i,), item) for i, item in enumerate(value, 1)], sign)


@builtin("argmin(expr for p in S)", lambda loop: loop.reduced(aggregates.ARGMIN))
def argmin(value: Value) -> Value:
    """The lexicographically least point at which a linear expression is least; of a list, the first such index.

    argmin(x + y for (x, y) in N^2 if 3x + 5y >= 101)  #=> (0, 21)
    """
    return _index_of_extreme(value, 1)


@builtin("argmax(expr for p in S)", lambda loop: loop.reduced(aggregates.ARGMAX))
def argmax(value: Value) -> Value:
    """The lexicographically least point at which a linear expression is greatest; of a list, the first such index.

    argmax(2x + 3y for (x, y) in N^2 if 3x + 5y <= 101)  #=> (32, 1)
    """
    return _index_of_extreme(value, -1)


@builtin("sum(expr for p in S)", lambda loop: loop.reduced(aggregates.SUM))
def total(value: Value) -> Value:
    """The sum of a polynomial over a finite set of any size. `sum(v)` adds the items of a list, a point or a set.

    sum(n^2 for n in 1..10^6)  #=> 333333833333500000
    """
    if isinstance(value, Word):
        return words.total(value)
    if not isinstance(value, SetValue):
        return operators.total(entries(value, "the argument of `sum`"))
    variables, point = fresh_point(expect.any_set(value, "the argument of `sum`").dimension)
    return aggregates.sum_of([Iteration(variables, member(point, value), (), point_of(point, value.columns))])


def _conditions(value: Value) -> list[Condition]:
    if not isinstance(value, list):
        raise expect.wrong(value, "the argument", "a list or `cond for p in S`")
    return [expect.condition(item) for item in value]


@builtin("all(cond for p in S)", lambda loop: loop.reduced(aggregates.ALL))
def every(value: Value) -> Condition:
    """Whether a condition holds for every p, or each item of a list is true. In a set it builds constraints.

    all(n in semigroup(3, 5) for n in N + 8)  #=> true
    """
    return conjunction(_conditions(value))


@builtin("any(cond for p in S)", lambda loop: loop.reduced(aggregates.ANY))
def some(value: Value) -> Condition:
    """Whether a condition holds for some p, or some item of a list is true. In a set it builds a union.

    any(n^2 == 49 for n in 1..10)  #=> true
    """
    return disjunction(_conditions(value))


@builtin("points(S, k)")
def points(value: Value, most: Value = None) -> list[Value]:
    """The points of S as a list in lexicographic order: all of them, or the first k.

    points(semigroup(3, 5), 4)  #=> [0, 3, 5, 6]
    """
    source = expect.known_set(value, "the first argument of `points`")
    if most is None:
        return listing.all_points(source)
    if expect.integer(most, "the number of points", least=0) > 1000:
        size = listing.size(source)
        expect.listable(most := most if size is None else min(most, size))
    return listing.first_points(source, most) if most else []


@builtin("nth(S, k)")
def nth(value: Value, index: Value) -> Value:
    """The k-th point of S in lexicographic order, counted from 1.

    nth(semigroup(3, 5), 10^20)  #=> 100000000000000000003
    """
    source = expect.known_set(value, "the first argument of `nth`")
    return point_of(ask("nth", source.node, payload=expect.integer(index, "the index", least=1)), source.columns)


@builtin("sample(S, seed)")
def sample(value: Value, seed: Value) -> Value:
    """A uniformly random point of a finite set. The same seed, an integer or a string, gives the same point.

    sample(1..6, 1) in 1..6  #=> true
    """
    source = expect.known_set(value, "the first argument of `sample`")
    text = seed if isinstance(seed, str) else str(fmpz(expect.integer(seed, "the seed")))
    if not (size := listing.size(source)):
        raise InputError(f"an {'empty' if size == 0 else 'infinite'} set has no uniformly random point")
    if source.node.operation == "symmetry_orbits":  # their points have no rank that is quick to find
        index = _uniform_below(size * ask("symmetry_order", payload=source.node.payload[0]), text)
        return point_of(ask("symmetry_sample", source.node, payload=index), source.columns)
    return nth(source, 1 + _uniform_below(size, text))


def _uniform_below(bound: int, seed: str) -> int:
    """Rejection sampling on the leading bits of SHA-256 of "seed:0", "seed:1", and so on."""
    bits = (bound - 1).bit_length()
    blocks, attempt = bits // 256 + 1, 0
    while True:
        texts = [f"{seed}:{attempt * blocks + index}" for index in range(blocks)]
        digest = b"".join(sha256(text.encode(errors="surrogatepass")).digest() for text in texts)
        if (drawn := int.from_bytes(digest) >> (256 * blocks - bits)) < bound:
            return drawn
        attempt += 1
