"""What each arithmetic operator means, by the kinds of its operands."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import groupby
from typing import Literal

from ...dag.logic import folds, piecewise, terms
from ...dag.logic.conditions import OpenCondition, either
from ...dag.logic.terms import Polynomial
from ...errors import InputError
from .. import expect, words
from ..formulas import algebra as formula_algebra
from ..values import (
    FormulaValue,
    Function,
    OpenValueError,
    SeriesValue,
    SetValue,
    Value,
    Word,
    described,
    is_condition,
    is_matrix,
    is_sequence,
    is_term,
)
from . import numbers, series_algebra, set_algebra, vectors
from .decimals import FixedPoint


def is_scalar(value: Value) -> bool:
    """Whether a value is a number, finite or not."""
    return type(value) in (int, Fraction, Polynomial, float, FixedPoint)


def unsupported(operator: str, *operands: Value) -> InputError:
    """The error for an operator that has no meaning for its operands."""
    if _has(Word, *operands):
        return expect.needs_entries(list(operands), f"`{operator}`")
    remedy = None
    if functions := [operand for operand in operands if isinstance(operand, Function)]:
        remedy = f"call it, as in `{functions[0].signature}`, or define `{functions[0].name}` as a value first"
    elif operator in ("/", "mod") and isinstance(operands[0], SetValue):
        remedy = "for the quotients or remainders of its points write `{ floor(x / 2) for x in S }` or the like"
    elif operator == "+" and _has(str, *operands):
        remedy = 'write `print("p =", p)` for text beside a value'
    elif any(map(is_condition, operands)):
        remedy = "write `if condition then 1 else 0` for a condition as a number"
    return InputError(f"`{operator}` cannot be applied to {' and '.join(map(described, operands))}", remedy)


def _has(kind: type, *operands: Value) -> bool:
    return any(isinstance(operand, kind) for operand in operands)


def _of_formulas(operator: Literal["+", "*"], *operands: Value) -> Value:
    """The sum or product of numbers and formulas."""
    if _has(FormulaValue, *operands) and all(is_scalar(v) or isinstance(v, FormulaValue) for v in operands):
        return formula_algebra.combined(operator, operands)
    raise unsupported(operator, *operands)


def negative(value: Value) -> Value:
    """`-value`."""
    if isinstance(value, SetValue):
        return set_algebra.negated(value)
    if isinstance(value, Word):
        return words.paired(multiply, -1, value)
    if is_sequence(value):
        return vectors.mapped(negative, value)
    if not is_scalar(value) and not isinstance(value, SeriesValue | FormulaValue):
        raise unsupported("-", value)
    return multiply(-1, value)


def add(left: Value, right: Value) -> Value:
    """`left + right`."""
    if type(left) is int and type(right) is int:
        return left + right
    if is_scalar(left) and is_scalar(right):
        return numbers.add(left, right)
    if isinstance(left, SetValue):
        return set_algebra.sumset(left, right) if isinstance(right, SetValue) else set_algebra.shifted(left, right)
    if isinstance(right, SetValue):
        return set_algebra.shifted(right, left)
    if _has(Word, left, right) and not any(map(is_scalar, (left, right))):
        return words.paired(add, left, right)
    if _has(SeriesValue, left, right):
        return series_algebra.total([left, right])
    if is_sequence(left) or is_sequence(right):
        return vectors.paired(add, left, right)
    return _of_formulas("+", left, right)


def subtract(left: Value, right: Value) -> Value:
    """`left - right`."""
    if type(left) is int and type(right) is int:
        return left - right
    if isinstance(left, SetValue) and isinstance(right, SetValue):
        raise InputError(
            "`A - B` of two sets can be read in two ways",
            "write `A \\ B` for the points of A that are not in B, or `A + (-B)` for all differences",
        )
    if _has(Function, left, right) or is_condition(left) or is_condition(right) or _has(str, left, right):
        raise unsupported("-", left, right)
    return add(left, negative(right))


def total(values: Sequence[Value]) -> Value:
    """The sum of any number of values, in linear time."""
    if all(map(is_term, values)):
        return terms.total(values)
    if _has(SeriesValue, *values):
        return series_algebra.total(values)
    result = values[0] if len(values) > 1 or not is_condition(values[0]) else add(0, values[0])
    for value in values[1:]:
        result = add(result, value)
    return result


def multiply(left: Value, right: Value) -> Value:
    """`left * right`."""
    if is_scalar(left) and is_scalar(right):
        return numbers.multiply(left, right)
    if isinstance(right, SetValue):
        if isinstance(left, SetValue):
            return set_algebra.product([left, right])
        if is_matrix(vectors.as_matrix(left)):
            return set_algebra.linear_image(right, expect.integer_matrix(left, "the matrix"))
    if is_scalar(right) and is_matrix(left) and all(len(row) == 1 for row in left):
        right = (right,)  # a matrix of one column meets a point of Z^1
    if is_matrix(left) and isinstance(right, Polynomial) and right in map(terms.of_atom, right.variables):
        raise OpenValueError(
            f"the matrix has {len(left[0])} columns, but the variable that it multiplies has dimension 1",
            right.variables,
            f"without `in`, a name is one integer: write `x in Z^{len(left[0])}` for a point, or `x * A` to scale",
        )
    if is_scalar(right) and (isinstance(left, SetValue) or is_sequence(left)):
        left, right = right, left
    if _has(Word, left, right) and (is_scalar(left) or is_scalar(right)):
        return words.paired(multiply, left, right)
    if is_scalar(left) and isinstance(right, SetValue):
        return set_algebra.scaled(left, right)
    if is_scalar(left) and is_sequence(right):
        return vectors.mapped(lambda entry: multiply(left, entry), right)
    if is_sequence(left) and is_sequence(right):
        return vectors.matrix_product(left, right)
    if _has(SeriesValue, left, right):
        return series_algebra.product(left, right)
    if is_sequence(left) and isinstance(right, SetValue):
        raise InputError("a set is multiplied by a number, a matrix or a set", "a matrix of one row is `[[1, 2]]`")
    return _of_formulas("*", left, right)


def divide(left: Value, right: Value) -> Value:
    """`left / right`."""
    if is_scalar(left) and is_scalar(right):
        return numbers.divide(left, right)
    if is_sequence(left) and is_scalar(right):
        return vectors.mapped(lambda entry: divide(entry, right), left)
    if _has(SeriesValue, left, right):
        return series_algebra.quotient(left, right)
    if isinstance(left, SetValue) and isinstance(right, SetValue):
        raise InputError("a set cannot be divided by a set", "write `A \\ B` for the difference")
    if isinstance(left, FormulaValue) and is_scalar(right):
        return multiply(numbers.divide(1, right), left)
    if isinstance(right, FormulaValue) and (isinstance(left, FormulaValue) or is_scalar(left)):
        return formula_algebra.divided(left, right)
    raise unsupported("/", left, right)


def modulo(left: Value, right: Value) -> Value:
    """`left mod right`."""
    if is_scalar(left) and is_scalar(right):
        return numbers.modulo(left, right)
    if is_sequence(left) and is_scalar(right):
        return vectors.mapped(lambda entry: modulo(entry, right), left)
    raise unsupported("mod", left, right)


def power(left: Value, right: Value) -> Value:
    """`left ^ right`."""
    if isinstance(right, SetValue):
        remedy = "write `2^(n + 1)`, without braces; the symmetric difference is `(A \\ B) | (B \\ A)`"
        raise expect.wrong(right, "the exponent", "an integer", remedy)
    if isinstance(left, SetValue):
        return words.words_over(left, right) or set_algebra.power(left, right)
    if isinstance(left, SeriesValue):
        return series_algebra.power(left, expect.integer(right, "the exponent"))
    if is_scalar(left) and is_scalar(right):
        return numbers.power(left, right)
    if is_matrix(vectors.as_matrix(left)) and is_scalar(right):
        return vectors.matrix_power(vectors.as_matrix(left), expect.integer(right, "the exponent of a matrix", least=0))
    if isinstance(left, FormulaValue) and type(right) is int:
        if right < 0:
            return divide(1, power(left, -right))
        terms.check_degree(right)
        return reduce(multiply, [left] * right) if right else formula_algebra.constant_like(left, 1)
    raise unsupported("^", left, right)


def _range(left: Value, right: Value) -> Value:
    if is_sequence(left) or is_sequence(right):
        raise InputError(
            "the ends of a range must be numbers", "write `box(lo, hi)` for the points between two corners"
        )
    if isinstance(left, SetValue) or isinstance(right, SetValue):
        remedy = "`..` is looser than `+`, `*` and `^`: write `(0..9)^2`; and `N` is a set unless you define it"
        raise InputError("the ends of a range must be numbers, but one is a set", remedy)
    if left == math.inf or right == -math.inf:
        raise InputError(
            "a range cannot start at infinity or end at -infinity", "write `a..infinity` or `-infinity..b`"
        )
    low = None if isinstance(left, float) else expect.term(left, "the start of a range")
    return set_algebra.between([low], [None if isinstance(right, float) else expect.term(right, "the end of a range")])


def set_chain(values: Sequence[Value], symbols: Sequence[str]) -> SetValue:
    """Sets joined by `&`, or by `|` and `\\`. A run of one operator is one node, so its order does not matter."""
    result, start = _set_operand(values[0], symbols[0]), 1
    for symbol, run in groupby(symbols):
        others = [_set_operand(value, symbol) for value in values[start : start + len(list(run))]]
        start += len(others)
        if symbol == "\\":
            result = set_algebra.difference(result, set_algebra.union(others))
        else:
            result = (set_algebra.union if symbol == "|" else set_algebra.intersection)([result, *others])
    return result


def _set_operand(value: Value, operator: str) -> SetValue:
    if is_condition(value) or is_term(value):
        remedy = "join conditions with `and` and `or`; a set of one number is `{3}`"
        remedy += "; for 3 divides n write `n mod 3 == 0`" if operator == "|" and is_term(value) else ""
        raise expect.wrong(value, f"an operand of `{operator}`", "a set", remedy)
    return expect.any_set(value, f"an operand of `{operator}`", with_words=True)


BINARY: dict[str, Callable[[Value, Value], Value]] = {
    "+": add,
    "-": subtract,
    "*": multiply,
    "/": divide,
    "mod": modulo,
    "^": power,
    "..": _range,
}


def chosen(condition: OpenCondition, yes: Value, no: Value) -> Value:
    """`if condition then yes else no`, for a condition on bound variables."""
    if is_term(yes) and is_term(no):
        return piecewise.choice(condition, yes, no)
    if is_scalar(yes) and is_scalar(no):
        return piecewise.choice(condition, folds.as_term(yes, condition), folds.as_term(no, condition))
    if is_condition(yes) and is_condition(no):
        return either(condition, yes, no)
    if is_sequence(yes) and is_sequence(no) and len(yes) == len(no):
        return vectors.like(yes, [chosen(condition, a, b) for a, b in zip(yes, no, strict=True)])
    if isinstance(yes, SetValue) and isinstance(no, SetValue):
        return set_algebra.chosen(condition, yes, no)
    raise OpenValueError(
        f"this is not linear: a bound variable chooses between {described(yes)} and {described(no)}",
        condition.variables,
    )
