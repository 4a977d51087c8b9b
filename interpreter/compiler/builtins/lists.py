"""Functions of points, lists and matrices."""

from __future__ import annotations

from ... import linear
from ...control import checkpoint
from ...dag.logic import piecewise, terms
from ...rationals import check_bits
from .. import aggregates, expect, listing, words
from ..arithmetic import operators, vectors
from ..values import FlatMatrix, SetValue, Value, Word, is_sequence, is_term, point_of
from .registry import builtin


def entries(value: Value, role: str) -> list[Value]:
    """The items of a list or a point. A number is a point of Z^1."""
    if not is_sequence(value) and not is_term(value):
        remedy = "write `count(S)` for its size, and `points(S)` for a list" if isinstance(value, SetValue) else None
        raise expect.wrong(value, role, "a list or a point", remedy)
    return list(value) if is_sequence(value) else [value]


@builtin("len(v)", aggregates.number_of_terms)
def length(v: Value) -> Value:
    """The number of items of a list, or of coordinates of a point.

    len([2, 3, 5])  #=> 3
    """
    if isinstance(v, Word):
        return terms.product(v.sides) if v.shape else piecewise.largest([terms.product(v.sides), 0])
    return len(entries(v, "the argument of `len`"))


@builtin("dot(u, v)")
def dot(u: Value, v: Value) -> Value:
    """The scalar product.

    dot([6, 9, 20], (1, 0, 2))  #=> 46
    """
    return vectors.dot(u, v)


@builtin("transpose(A)")
def transpose(matrix: Value) -> Value:
    """The matrix whose rows are the columns of A. A list of numbers is one row.

    transpose([[1, 2], [3, 4]])  #=> [[1, 3], [2, 4]]
    """
    return [list(column) for column in zip(*expect.rows(matrix, "the matrix"), strict=True)]


_last_rows: list[tuple[object, Value]] = [(object(), None)]
"""The last matrix with its rows, so that a loop over `rows(A)[i]` does not copy A in each turn."""


@builtin("rows(A)")
def rows(matrix: Value) -> Value:
    """The rows of a matrix as a list of lists, also for a matrix of unknowns.

    count({ A in N^(2, 2) : all(sum(r) == 3 for r in rows(A)) })  #=> 16
    """
    if isinstance(matrix, Word):
        return words.lines(matrix, 0)
    if isinstance(matrix, FlatMatrix):  # of an array with more indices, these are its slices
        return matrix.rows
    if (last := _last_rows[0])[0] is not matrix:
        last = _last_rows[0] = matrix, [list(row) for row in expect.rows(matrix, "the matrix")]
    return last[1]


@builtin("columns(A)")
def columns(matrix: Value) -> Value:
    """The columns of a matrix as a list of lists, also for a matrix of unknowns.

    columns([[1, 2], [3, 4]])  #=> [[1, 3], [2, 4]]
    """
    return words.lines(matrix, 1) if isinstance(matrix, Word) else transpose(matrix)


@builtin("concat(parts...)")
def concat(*parts: Value) -> Value:
    """The items of lists, points or numbers, one after the other: a list if any part is one, else a point.

    concat((1, 2), 3)  #=> (1, 2, 3)
    """
    pieces = [entries(part, "an argument of `concat`") for part in parts]
    expect.listable(sum(map(len, pieces)))
    items = [item for piece in pieces for item in piece]
    return items if any(isinstance(part, list) for part in parts) else point_of(items)


@builtin("product(factors...)")
def product(*factors: Value) -> Value:
    """The product of numbers, series or sets.

    product(2i - 1 for i in 1..5)  #=> 945
    """
    items = listing.items_of(factors, "the factors")
    if len(items) == 1 and isinstance(items[0], Word):
        raise expect.needs_entries(items[0], "`product`")
    items = list(items[0]) if len(items) == 1 and isinstance(items[0], tuple) else items
    if all(type(item) is int and item for item in items):
        check_bits(sum(map(int.bit_length, items)) - len(items))
    while len(items) > 1:  # in pairs, so that the factors of each product are of like size
        checkpoint()
        items = [*map(operators.multiply, items[::2], items[1::2]), *items[len(items) & ~1 :]]
    return items[0] if items else 1


@builtin("rank(A)")
def rank(matrix: Value) -> int:
    """The rank of an integer matrix.

    rank([[1, 2], [2, 4]])  #=> 1
    """
    return linear.rank(expect.integer_matrix(matrix, "the matrix"))


@builtin("kernel(A)")
def kernel(matrix: Value) -> Value:
    """A reduced basis of the integer x with `A * x == 0`, as the rows of a matrix.

    kernel([[2, 3]])  #=> [[3, -2]]
    """
    rows = expect.integer_matrix(matrix, "the matrix")
    return [list(max(row, linear.negated(row))) for row in linear.integer_kernel(rows, len(rows[0]))]
