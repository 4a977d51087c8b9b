"""Determinants and Smith forms."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import lcm, prod

from ...control import checkpoint
from ...errors import InputError
from ...linear import to_flint
from ...rationals import check_bits, simplest
from .. import expect
from ..arithmetic import operators
from ..values import Value, is_number
from .registry import builtin

_Rows = Sequence[Sequence[Value]]

_MOST_FOR_MINORS = 8  # rows; beyond them the 2^n minors cost more than n^4 products


@builtin("det(A)")
def det(matrix: Value) -> Value:
    """The determinant of a square matrix, also of a matrix of unknowns.

    det([[1, 2], [3, 4]])  #=> -2
    count({ A in (-2..2)^(2, 2) : det(A) == 1 })  #=> 52
    """
    if matrix == []:
        return 1
    rows: _Rows = expect.rows(matrix, "the argument of `det`")
    if len(rows) != len(rows[0]):
        raise InputError(f"a determinant needs a square matrix, but this one is {len(rows)} by {len(rows[0])}")
    if not all(is_number(entry) for row in rows for entry in row):
        return _by_minors(rows) if len(rows) <= _MOST_FOR_MINORS else _without_division(rows)
    scales = [lcm(*[entry.denominator for entry in row]) for row in rows]
    whole = [[int(entry * scale) for entry in row] for row, scale in zip(rows, scales, strict=True)]
    check_bits(sum(max(map(abs, row)).bit_length() - 1 for row in whole))
    return simplest(Fraction(int(to_flint(whole, len(whole)).det()), prod(scales)))


def _by_minors(rows: _Rows) -> Value:
    """Laplace's expansion, with the minor of the first rows in each set of columns computed once."""
    minors: dict[int, Value] = {0: 1}
    for row in rows:
        summands: dict[int, list[Value]] = {}
        for columns, minor in minors.items():
            checkpoint()
            for j, entry in enumerate(row):
                if not columns >> j & 1 and entry != 0:
                    signed = operators.negative(entry) if (columns >> j).bit_count() % 2 else entry
                    summands.setdefault(columns | 1 << j, []).append(operators.multiply(minor, signed))
        minors = {columns: operators.total(parts) for columns, parts in summands.items()}
    return next(iter(minors.values()), 0)


def _without_division(rows: _Rows) -> Value:
    """Bird's algorithm (2011): X becomes U·A, where U is X above the diagonal, and on it minus the trace below."""
    size, current = len(rows), rows
    for _ in range(size - 1):
        lower = [operators.total([0, *(current[k][k] for k in range(i + 1, size))]) for i in range(size)]
        upper = [[operators.negative(lower[i]), *current[i][i + 1 :]] for i in range(size)]
        current = [[_dot(upper[i], [row[j] for row in rows[i:]]) for j in range(size)] for i in range(size)]
    return current[0][0] if size % 2 else operators.negative(current[0][0])


def _dot(left: Sequence[Value], right: Sequence[Value]) -> Value:
    checkpoint()
    return operators.total(list(map(operators.multiply, left, right)))


@builtin("smith_form(A)")
def smith_form(matrix: Value) -> list[int]:
    """The diagonal of the Smith normal form of an integer matrix. Each entry divides the next, and zeros come last.

    smith_form([[2, 4, 4], [-6, 6, 12]])  #=> [2, 6]
    """
    rows = expect.integer_matrix(matrix, "the argument of `smith_form`")
    form = to_flint(rows, len(rows[0])).snf()
    return [int(form[k, k]) for k in range(min(len(rows), len(rows[0])))]
