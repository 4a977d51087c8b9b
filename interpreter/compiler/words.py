"""A^n for a length that is a term or is very large, and what can be done with one of its points."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..dag.facts import facts_of
from ..dag.logic import folds, piecewise, terms
from ..dag.logic.anatomy import shapes_in
from ..dag.logic.conditions import Condition, conjunction, exists, negation
from ..dag.logic.lowering import fresh_point
from ..dag.logic.opening import opened
from ..dag.logic.piecewise import sign_condition
from ..dag.logic.terms import Polynomial, Term, Variable
from ..dag.logic.words import Entry, IsWord
from ..errors import InputError
from ..limits import MAX_DIMENSION
from . import expect, listing
from .membership import set_where
from .values import OpenValueError, SetValue, Value, Word, is_sequence, is_term, variables_of

_WIDEST_WINDOW = 64  # a part of a word with a fixed length up to this is written out
_NOT_FIXED = (
    "this has no finite set of states: a length may be a parameter only where the entries come from a fixed finite set"
)


def words_over(base: SetValue, exponent: Value) -> SetValue | None:
    """`A^n` or `A^(k, n)` as a set of words. None if its coordinates are few, or it has no such form."""
    sides = list(exponent) if isinstance(exponent, tuple) and len(exponent) == 2 else [exponent]
    if not all(type(side) is int and side > 0 or isinstance(side, Polynomial) for side in sides):
        return None
    length = max(reversed(sides), key=lambda side: (isinstance(side, Polynomial), 0 if variables_of(side) else side))
    is_tall = len(sides) == 2 and length is not sides[1]
    rows = sides[is_tall] if len(sides) == 2 else 0
    if not variables_of(sides) and (rows or base.dimension) * length <= MAX_DIMENSION:
        return None
    is_fixed = not base.parameters and not facts_of(base.node).has_words and base.dimension
    if not is_fixed or not listing.size(base) or variables_of(rows) or (rows and base.dimension > 1):
        if variables_of(sides):
            raise OpenValueError(_NOT_FIXED, variables_of([base, sides]))
        return None
    if rows > MAX_DIMENSION or not terms.is_linear(length):
        return None
    variables, (word,) = fresh_point(1)
    return set_where(variables, IsWord(word, length, base.node, rows, is_tall))


def bound(variables: Sequence[Variable], condition: Condition) -> list[Value]:
    """What each variable stands for under a condition: a word, or else a number."""
    values: list[Value] = []
    for variable in variables:
        shapes = shapes_in(condition, variable)
        if len({(shape.length, shape.rows, shape.is_tall, shape.alphabet.dimension) for shape in shapes}) > 1:
            raise OpenValueError("these sets have different dimensions", variables_of([each.length for each in shapes]))
        values.append(_word(shapes[0]) if shapes else terms.of_atom(variable))
    return values


def _word(shape: IsWord) -> Word:
    word, length, rows = shape.word, shape.length, shape.rows
    variables, lengths = shape.variables, variables_of(length)
    if not rows:
        size = terms.scaled(shape.alphabet.dimension, length)
        return Word((size,), lambda index: terms.of_atom(Entry(word, 1, index)), variables, lengths, shape)
    if shape.is_tall:
        return Word((length, rows), lambda i, j: terms.of_atom(Entry(word, j, i)), variables, lengths, shape)
    return Word((rows, length), lambda i, j: terms.of_atom(Entry(word, i, j)), variables, lengths, shape)


def contains(container: SetValue, item: Value) -> Condition:
    """`x in S`, where one of them has to do with words."""
    items = list(item) if isinstance(item, tuple) else [item]
    if facts_of(container.node).has_words and len(items) == container.dimension:
        point = [each.shape.word if isinstance(each, Word) and each.shape else each for each in items]
        if all(map(is_term, point)):
            condition = opened(container.node, [*map(terms.of_atom, container.parameters), *point])
            given = {each.shape.word: each.shape for each in items if isinstance(each, Word) and each.shape}
            if all(_is_alike(shape, given.get(shape.word)) for shape in shapes_in(condition)):
                return condition
    raise expect.needs_entries([container, item], "`in`")


def _is_alike(shape: IsWord, other: IsWord | None) -> bool:
    return other is not None and all(
        getattr(shape, name) == getattr(other, name) for name in ("length", "rows", "is_tall")
    )


def each(word: Word) -> tuple[list[Variable], Condition, Value]:
    """New variables for the indices of a word, the condition that they are in range, and the entry there."""
    variables, point = fresh_point(len(word.sides))
    slacks = [s for i, side in zip(point, word.sides, strict=True) for s in (terms.minus(i, 1), terms.minus(side, i))]
    return variables, conjunction([sign_condition(slack, ">=") for slack in slacks]), word.at(*point)


def indexed(word: Word, indices: Sequence[Value]) -> Value:
    """`x[i]`, `x[i, j]` or `x[a..b]`. A list of columns also takes its second index at once."""
    if len(indices) == len(word.sides) == 1 and isinstance(indices[0], SetValue):
        low, high = ends_of(indices[0], word)
        size = terms.minus(high, terms.minus(low, 1))
        if type(size) is int and size <= _WIDEST_WINDOW:
            part = [word.at(terms.total([low, step])) for step in range(size)]
            return tuple(part) if size > 1 and is_term(part[0]) else part
        variables = word.variables | variables_of([low, high])
        return Word((size,), lambda i: word.at(terms.total([low, i, -1])), variables, word.lengths)
    if len(indices) != len(word.sides) or not all(map(is_term, indices)):
        raise expect.needs_entries(word, "this index")
    for index, side in zip(indices, word.sides, strict=True):
        if not isinstance(index, Polynomial) and (
            type(index) is not int or index < 1 or (type(side) is int and index > side)
        ):
            shown = f"the index {index}" if abs(index) < 10**20 else "the index"
            raise InputError(f"{shown} is out of range", "indices start at 1, and the last item is `v[len(v)]`")
    return word.at(*indices)


def ends_of(indices: SetValue, target: Value) -> tuple[Term, Term]:
    """The ends of a range, which may move."""
    shape = indices.node.payload if indices.node.operation == "polyhedron" and indices.dimension == 1 else None
    rows = [*shape.inequalities, *shape.equations, *[[-c for c in row] for row in shape.equations]] if shape else []
    point: list[Term] = [1, *map(terms.of_atom, indices.parameters)]
    ends = {row[-1]: terms.total(map(terms.scaled, row, point)) for row in rows}
    if shape is None or shape.strict or len(rows) != 2 or ends.keys() != {1, -1}:
        raise OpenValueError("this is not linear: the indices are no plain range", variables_of([indices, target]))
    return terms.scaled(-1, ends[1]), ends[-1]


def total(word: Word) -> Term:
    """`sum(x)`."""
    variables, condition, entry = each(word)
    return terms.of_atom(folds.Sum(variables, condition, expect.term(entry, "what is summed")))


def extreme(word: Word, sign: int) -> Term:
    """`min(x)` for the sign 1, and `max(x)` for -1."""
    variables, condition, entry = each(word)
    return folds.extreme([(variables, condition, expect.term(entry, "what is compared"))], sign)


def paired(function: Callable[[Value, Value], Value], left: Value, right: Value) -> Word:
    """A function of two entries at each index. A number stands for a constant word."""
    words = [side for side in (left, right) if isinstance(side, Word)]
    if words[0].sides != words[-1].sides or any(is_sequence(side) for side in (left, right)):
        raise expect.needs_entries([left, right], "a point of another length beside it")

    def at(*index: Term) -> Value:
        return function(*[side.at(*index) if isinstance(side, Word) else side for side in (left, right)])

    return replace(words[0], at=at, variables=variables_of([left, right]), shape=None)


def everywhere(word: Word) -> Condition:
    """That each entry of a word of conditions holds."""
    variables, condition, entry = each(word)
    return negation(exists(variables, conjunction([condition, negation(entry)])))


def distinct(word: Word) -> Condition:
    """`distinct(x)`."""
    if len(word.sides) > 1:
        raise expect.needs_entries(word, "`distinct`")
    (i,), first, a = each(word)
    (j,), second, b = each(word)
    is_later = sign_condition(terms.minus(terms.of_atom(j), terms.of_atom(i)), ">")
    is_same = piecewise.equal_points(*[expect.coordinates(entry, "an entry") for entry in (a, b)])
    return negation(exists([i, j], conjunction([first, second, is_later, is_same])))


def lines(word: Word, axis: int) -> Value:
    """`rows(x)` for the axis 0, and `columns(x)` for 1. What runs along the length is a word again."""
    if len(word.sides) != 2:
        raise expect.needs_entries(word, "a list of lines")

    def along(size: Term, at: Callable[[Term], Value]) -> Value:
        if type(size) is int and size <= _WIDEST_WINDOW:
            return [at(index + 1) for index in range(size)]
        return Word((size,), at, word.variables, word.lengths)

    def line(fixed: Term) -> Value:
        return along(word.sides[1 - axis], lambda k: word.at(k, fixed) if axis else word.at(fixed, k))

    return along(word.sides[axis], line)
