"""Rounding, printing and other everyday words."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from flint import fmpz

from ... import rationals
from ...dag.logic import piecewise, terms
from ...dag.logic.computed import computed
from ...dag.logic.conditions import OpenCondition
from ...errors import InputError, LimitError
from .. import aggregates, expect, listing
from ..arithmetic import numbers, operators, vectors
from ..arithmetic.comparisons import compare
from ..arithmetic.decimals import FixedPoint
from ..formulas.purpose import is_for_formula
from ..loops import Loop
from ..printing import Line, shown
from ..values import SetValue, Value, described, is_sequence, is_term, variables_of
from .lists import entries
from .queries import count, total
from .registry import builtin

_PROVED_DIGITS = 500
"""The proof that a number is prime cannot be interrupted, and at this length it takes some ten seconds."""

_TESTED_DIGITS = 10_000
"""The same for the test that shows a number to be composite."""

_MOST_SORTED = 64
"""Unknown items take the square of their number in minima and maxima."""

_SMALL_PRIMES = fmpz(1).rising(1000)  # 1000!, which each of them divides


def _nearest_integer(x: terms.Term) -> Value:
    def upwards(term: terms.Term) -> Value:
        return piecewise.floor(terms.total([term, Fraction(1, 2)]))

    if isinstance(is_negative := compare(x, "<", 0), OpenCondition):
        return piecewise.choice(is_negative, terms.scaled(-1, upwards(terms.scaled(-1, x))), upwards(x))
    return -upwards(terms.scaled(-1, x)) if is_negative else upwards(x)


@builtin("round(x, places)")
def rounded(x: Value, places: Value = 0) -> Value:
    """The nearest integer, or the nearest multiple of 10^-places. A half goes away from 0.

    [round(5/2), round(-5/2), round(22/7, 2)]  #=> [3, -3, 157/50]
    """
    scale = rationals.power(10, expect.integer(places, "the number of places"))

    def one(entry: Value) -> Value:
        if isinstance(entry, float):
            return entry
        scaled = terms.scaled(scale, expect.term(entry, "what is rounded"))
        return numbers.divide(_nearest_integer(scaled), scale)

    return vectors.mapped(one, x)


@builtin("decimal(x, places)")
def decimal(x: Value, places: Value = 6) -> Value:
    """`round(x, places)`, printed with exactly that many places: 6 if they are left out.

    Arithmetic on the result gives a fraction again, so apply it last. Of a list or a point, entry by entry.

      [decimal(1/3), decimal(-5/2, 2)]  #=> [0.333333, -2.50]
    """
    result = rounded(expect.known(x, "what is printed"), expect.integer(places, "the number of places", least=0))
    return vectors.mapped(lambda a: a if isinstance(a, float) or not places else FixedPoint.of(a, places), result)


@builtin("print(values...)")
def printed(*values: Value) -> Line:
    """As a query, one line: the values with spaces between them, and strings without their quotes.

    A list of them, such as `[print(n, n^2) for n in 1..9]`, prints a line for each.

      print("chance:", 1/8, "or", decimal(1/8, 3))  #=> chance: 1/8 or 0.125
    """
    expect.known(values, "what is printed")
    return Line(" ".join([value if isinstance(value, str) else shown(value) for value in values]))


def _divided_by_count(summed: Value, size: Value) -> Value:
    if size == 0:
        raise InputError("there are no values, so they have no mean")
    return operators.divide(summed, size)


def _mean_over(loop: Loop) -> Value:
    return _divided_by_count(loop.reduced(aggregates.SUM), aggregates.number_of_terms(loop))


@builtin("mean(values...)", _mean_over)
def mean(*arguments: Value) -> Value:
    """The sum divided by the number of terms: of numbers, a list, a finite set of any size, or `expr for p in S`.

    mean(max(a, b) for (a, b) in (1..6)^2)  #=> 161/36
    """
    values = arguments[0] if len(arguments) == 1 else list(arguments)
    if not isinstance(values, SetValue):
        return _divided_by_count(total(items := entries(values, "the argument of `mean`")), len(items))
    if values.parameters:
        return _divided_by_count(total(values), count(values))
    if (size := listing.size(expect.known_set(values, "the argument of `mean`"))) is None:
        raise InputError("an infinite set has no mean", "cut it first")
    return _divided_by_count(total(values), size)


def _sort_key(value: Value) -> Any:
    if is_sequence(value):
        return tuple([_sort_key(item) for item in value])
    if not operators.is_scalar(value) and not isinstance(value, str):
        raise InputError(f"`sort` orders numbers, points, lists and strings, but here is {described(value)}")
    return value


@builtin("sort(values...)")
def sort(*arguments: Value) -> Value:
    """The items in ascending order, points lexicographically. Of one point, the point of its sorted coordinates.

    sort([(2, 1), (1, 5), (1, 2)])  #=> [(1, 2), (1, 5), (2, 1)]
    """
    if len(arguments) == 1 and isinstance(arguments[0], tuple):
        return tuple(sort(list(arguments[0])))
    items = listing.items_of(arguments, "what is sorted")
    unknowns = variables_of(items) if all(map(is_term, items)) and len(items) <= _MOST_SORTED else ()
    if unknowns and (is_for_formula() or all(each.reach or each.is_real for each in unknowns)):  # else it may list
        return _by_insertion(items)
    items = expect.known(items, "what is sorted")
    try:
        return sorted(items, key=_sort_key)
    except TypeError:
        raise InputError("the items that are sorted must be of one kind: all numbers, or all points") from None


def _by_insertion(items: list[terms.Term]) -> list[terms.Term]:
    """Each item is merged into the sorted earlier ones by minima and maxima, so a diagram need only hold those."""
    done: list[terms.Term] = []
    for item in items:
        capped = [*[piecewise.smallest([earlier, item]) for earlier in done], item]
        done = [capped[0], *[piecewise.largest(pair) for pair in zip(done, capped[1:], strict=True)]]
    return done


@builtin("isqrt(n)")
def isqrt(n: Value) -> Value:
    """The floor of the square root.

    isqrt(99)  #=> 9
    """
    if isinstance(n, terms.Polynomial):
        return computed("root", [n])
    if (number := expect.number(n, "the argument of `isqrt`")) < 0:
        raise InputError("a negative number has no square root")
    return int(fmpz(rationals.floor(number)).isqrt())


@builtin("is_prime(n)")
def is_prime(n: Value) -> Value:
    """Whether an integer is a prime. The answer is proved.

    [n for n in 1..20 if is_prime(n)]  #=> [2, 3, 5, 7, 11, 13, 17, 19]
    """
    if isinstance(n, terms.Polynomial):
        return piecewise.sign_condition(computed("prime", [n]), ">")
    number = fmpz(expect.integer(n, "the argument of `is_prime`"))
    if number.bit_length() <= 64 or number < 0:
        return bool(number > 1 and number.is_prime())
    if number.gcd(_SMALL_PRIMES) != 1:
        return False
    digits = len(str(number))
    if digits <= _TESTED_DIGITS and not number.is_probable_prime():
        return False
    if digits > _PROVED_DIGITS:
        raise LimitError(
            f"this number may be a prime, but has more digits than the limit of {_PROVED_DIGITS} for a proof"
        )
    return bool(number.is_prime())
