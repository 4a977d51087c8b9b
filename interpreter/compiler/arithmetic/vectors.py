"""Points, lists and matrices: indexing, and the operations that go entry by entry."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import mul

from ...control import checkpoint
from ...dag.logic import terms
from ...dag.logic.computed import computed
from ...errors import InputError
from ...linear import identity
from ...rationals import FLINT_BITS
from .. import expect, listing, words
from ..formulas.purpose import is_for_formula
from ..values import FlatMatrix, SetValue, Value, Word, described, is_matrix, is_sequence, is_term, point_of
from . import numbers

_SHORT_LIST = 256  # copying more entries into a term costs more than listing a short loop over them


def like(model: Value, items: Sequence[Value]) -> Value:
    """The items as a list or as a point, whichever the model is."""
    if isinstance(model, list):
        return list(items)
    return point_of(items, getattr(model, "columns", None))


def mapped(function: Callable[[Value], Value], value: Value) -> Value:
    """A function of numbers, applied to each entry."""
    return like(value, [mapped(function, item) for item in value]) if is_sequence(value) else function(value)


def aligned(left: Value, right: Value) -> tuple[Value, Value]:
    """Two operands in one form, where one is a matrix and the other a point that holds a matrix."""
    if isinstance(left, FlatMatrix) and is_matrix(right):
        return left.rows, right
    return (left, right.rows) if isinstance(right, FlatMatrix) and is_matrix(left) else (left, right)


def paired(function: Callable[[Value, Value], Value], left: Value, right: Value) -> Value:
    """A function of two numbers, applied to corresponding entries. A plain number is a point of Z^1."""
    if not is_sequence(left) and not is_sequence(right):
        return function(left, right)
    left, right = aligned(left, right)
    first, second = (side if is_sequence(side) else (side,) for side in (left, right))
    expect.same_dimension(len(first), len(second), "the operands")
    items = [paired(function, a, b) for a, b in zip(first, second, strict=True)]
    return like(right if isinstance(left, list) and not isinstance(right, list) else left, items)


def dot(left: Value, right: Value) -> Value:
    """The scalar product."""
    if isinstance(left, Word) and isinstance(right, Word):
        return words.total(words.paired(numbers.multiply, left, right))
    if is_sequence(left) and is_sequence(right) and len(left) == len(right) and _are_short_integers([*left, *right]):
        total: int = sum(map(mul, left, right))
        return total
    first, second = (expect.coordinates(side, "a factor of a scalar product") for side in (left, right))
    expect.same_dimension(len(first), len(second), "the factors")
    return terms.total([expect.term(numbers.multiply(a, b), "a product") for a, b in zip(first, second, strict=True)])


def _are_short_integers(items: list[Value]) -> bool:
    return set(map(type, items)) == {int} and max(map(abs, items)).bit_length() < FLINT_BITS


def as_matrix(value: Value) -> Value:
    """The rows of a point that holds a matrix; any other value as it is."""
    return value.rows if isinstance(value, FlatMatrix) else value


def matrix_product(left: Value, right: Value) -> Value:
    """A matrix times a point, a list or a matrix; or a row times a matrix."""
    if not is_matrix(left) and not isinstance(left, FlatMatrix):
        if not is_matrix(as_matrix(right)):
            raise InputError(
                f"{described(left)} cannot be multiplied by {described(right)}",
                "write `dot(u, v)` for the scalar product, and `[[1, 2]]` for a matrix of one row",
            )
        return like(left, matrix_product([left], as_matrix(right))[0])
    rows = expect.rows(as_matrix(left), "the matrix")
    if isinstance(right, FlatMatrix):
        right = tuple(right) if len(rows[0]) == len(right) else right.rows
    expect.matrix_fits(len(rows[0]), "column", "what it multiplies", len(right))
    if not is_matrix(right):
        return like(right, [dot(row, right) for row in rows])
    columns, product = list(zip(*expect.rows(right, "the matrix"), strict=True)), []
    for row in rows:
        checkpoint()
        product.append([dot(row, column) for column in columns])
    return product


def matrix_power(matrix: Value, exponent: int) -> Value:
    """A square matrix multiplied by itself, by repeated squaring."""
    size = len(rows := expect.rows(matrix, "the matrix"))
    if len(rows[0]) != size:
        raise InputError(f"only a square matrix has powers, but this one has dimensions {size} and {len(rows[0])}")
    result = [list(row) for row in identity(size)]
    for bit in f"{exponent:b}":
        result = matrix_product(result, result)
        result = matrix_product(result, matrix) if bit == "1" else result
    return result


def indexed(target: Value, indices: Sequence[Value]) -> Value:
    """`target[indices]`, counted from 1."""
    if not indices:
        raise InputError("an index is missing")
    if len(indices) >= 2:
        target = as_matrix(target)
    for depth, index in enumerate(indices):
        if isinstance(target, Word):
            rest = indices[depth + len(target.sides) :]
            target = words.indexed(target, indices[depth : depth + len(target.sides)])
            return indexed(target, rest) if rest else target
        if is_term(target) and depth:
            raise InputError(f"there are {len(indices)} indices, but this takes {depth}")
        if not is_sequence(target) and not is_term(target):
            remedy = "write `nth(S, k)` for the k-th point of a set, and `f(x)` to call a function"
            raise expect.wrong(target, "what is indexed", "a point or a list", remedy)
        items = target if is_sequence(target) else (target,)
        if isinstance(index, SetValue) and index.parameters and len(indices) == 1:
            low, high = words.ends_of(index, target)
            steps = range(expect.integer(terms.minus(high, low), "the number of indices") + 1)
            expect.listable(steps.stop)
            part = [indexed(target, [terms.total([low, step])]) for step in steps]
            return tuple(part) if isinstance(target, tuple) and len(part) > 1 else part
        if isinstance(index, SetValue):
            if len(indices) > 1 or index.dimension > 1 or index.parameters or not listing.is_finite(index):
                raise expect.wrong(index, "the index", "an integer", "for several items write `[v[i] for i in 1..3]`")
            part = [indexed(target, [place]) for place in listing.items_of([index], "the index")]
            return tuple(part) if isinstance(target, tuple) and len(part) > 1 else part
        if isinstance(index, terms.Polynomial) and (chosen := _element(items, index)) is not None:
            target = chosen
            continue
        if not 1 <= expect.integer(index, "the index") <= len(items):
            hint = "without `in`, a name is one integer; write `x in Z^3` for a point" if is_term(target) else None
            shown = f"the index {index}" if abs(index) < 10**20 else "the index"
            hint = "indices start at 1, and the last item is `v[len(v)]`" if index <= 0 else hint
            raise InputError(f"{shown} is out of range: it must lie in 1..{len(items)}", hint)
        target = items[index - 1]
    return target


def _element(items: Sequence[Value], index: terms.Polynomial) -> Value:
    """The item at an index that is a term; None unless all are numbers, or rows of one length, and they are few."""
    entries = len(items) * (len(items[0]) if items and is_sequence(items[0]) else 1)
    is_long = entries > _SHORT_LIST and not is_for_formula()
    if not items or (is_long and not all(variable.reach for variable in index.variables)):
        return None
    if all(map(is_term, items)):
        return computed("element", [index, *items])
    if not all(is_sequence(item) and len(item) == len(items[0]) for item in items):
        return None
    columns = [_element(column, index) for column in zip(*items, strict=True)]
    return None if any(entry is None for entry in columns) else like(items[0], columns)
