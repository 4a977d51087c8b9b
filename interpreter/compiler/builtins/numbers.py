"""Functions of numbers."""

from __future__ import annotations

import math
from functools import reduce
from typing import Any

from flint import fmpz

from ...control import checkpoint
from ...dag.logic import piecewise, terms
from ...dag.logic.computed import computed
from ...errors import InputError
from ...rationals import check_bits
from .. import expect, listing
from ..arithmetic import numbers, operators, vectors
from ..membership import member
from ..values import SetValue, Value, is_sequence, variables_of
from .registry import builtin


@builtin("floor(x)")
def floor(x: Value) -> Value:
    """The greatest integer that is at most x; of a point, coordinate by coordinate.

    floor(-7/2)  #=> -4
    """
    return vectors.mapped(lambda a: a if isinstance(a, float) else piecewise.floor(expect.term(a, "the argument")), x)


@builtin("ceil(x)")
def ceil(x: Value) -> Value:
    """The least integer that is at least x; of a point, coordinate by coordinate.

    ceil(7/2)  #=> 4
    """
    floor(x)  # reports a wrong argument as it was given
    return operators.negative(floor(operators.negative(x)))


@builtin("abs(x)")
def absolute(x: Value) -> Value:
    """The absolute value; of a point, coordinate by coordinate.

    abs((-3, 4))  #=> (3, 4)
    """
    if is_sequence(x):
        return vectors.mapped(absolute, x)
    return abs(x) if isinstance(x, float) else piecewise.largest([expect.term(x, "the argument"), terms.scaled(-1, x)])


def _integers(arguments: tuple[Value, ...], name: str) -> list[Any]:
    """Integers, and terms that stand for some."""
    items = listing.items_of(arguments, f"the arguments of `{name}`")
    if len(items) == 1 and isinstance(items[0], tuple):
        items = list(items[0])
    return [a if isinstance(a, terms.Polynomial) else expect.integer(a, f"an argument of `{name}`") for a in items]


def _gcd(left: terms.Term, right: terms.Term) -> terms.Term:
    return computed("gcd", [left, right])


def _lcm(left: terms.Term, right: terms.Term) -> terms.Term:
    size, divisor = absolute(terms.times(left, right)), piecewise.largest([_gcd(left, right), 1])
    return piecewise.floor(terms.times(size, computed("reciprocal", [divisor])))


@builtin("gcd(numbers...)")
def gcd(*arguments: Value) -> Value:
    """The greatest common divisor, which is never negative.

    gcd(12, 18, 27)  #=> 3
    """
    if variables_of(given := _integers(arguments, "gcd")):
        return reduce(_gcd, given[1:] or [0], given[0])
    result = fmpz(0)
    for number in given:
        result = result.gcd(number)
    return int(result)


@builtin("lcm(numbers...)")
def lcm(*arguments: Value) -> Value:
    """The least common multiple, which is never negative.

    lcm(1..10)  #=> 2520
    """
    if len(arguments) == 1 and isinstance(given := arguments[0], SetValue) and not given.parameters:
        size = listing.plain_size(given) if given.is_polyhedron else None
        if size and not member([0], given):
            check_bits(size - 1)  # it is a multiple of lcm(1..size), which is at least 2^(size - 1)
    if variables_of(factors := _integers(arguments, "lcm")):
        return reduce(_lcm, [1, *factors])
    items = [fmpz(number) for number in factors]
    if not all(items):
        return 0
    while len(items) > 1:  # in pairs, so that the operands are of like size
        items = [*map(_least_multiple, items[::2], items[1::2]), *items[len(items) & ~1 :]]
    return abs(int(items[0])) if items else 1


def _least_multiple(a: fmpz, b: fmpz) -> fmpz:
    checkpoint()
    check_bits((result := a.lcm(b)).bit_length())
    return result


@builtin("binomial(n, k)")
def binomial(n: Value, k: Value) -> Value:
    """n (n - 1) ... (n - k + 1) / k!, for any number n; 0 for a negative k.

    binomial(52, 5)  #=> 2598960
    """
    top, count = expect.term(n, "the upper argument"), expect.integer(k, "the lower argument")
    if count < 0:
        return 0
    if isinstance(top, int):
        return (
            _whole_binomial(top, count) if top >= 0 else (-1) ** (count % 2) * _whole_binomial(count - top - 1, count)
        )
    if isinstance(top, terms.Polynomial):
        terms.check_degree(terms.degree(top) * count)
    else:
        check_bits(count * top.denominator.bit_length())
    result: Value = 1
    for index in range(count):
        checkpoint()
        result = numbers.divide(numbers.multiply(result, terms.minus(top, index)), index + 1)
    return result


def _whole_binomial(n: int, k: int) -> int:
    k = min(k, n - k)
    if k <= 0:
        return int(k == 0)
    check_bits(k)
    check_bits(k * (math.log2(n) - math.log2(k) + 1))
    return int(fmpz.bin_uiui(n, k) if n < 2**32 else fmpz(n - k + 1).rising(k) // fmpz(1).rising(k))


@builtin("factorial(n)")
def factorial(n: Value) -> int:
    """1 * 2 * ... * n.

    factorial(10)  #=> 3628800
    """
    check_bits(count := expect.integer(n, "the argument of `factorial`", least=0))
    check_bits(math.lgamma(count + 1) / math.log(2))
    return int(fmpz(1).rising(count))


@builtin("error(cause, remedy)")
def error(cause: Value, remedy: Value = None) -> Value:
    """Stops the script with a message, as for a wrong argument of a function. The remedy may be left out."""
    raise InputError(expect.string(cause, "the cause"), None if remedy is None else expect.string(remedy, "the remedy"))
