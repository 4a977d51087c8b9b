"""A box under one further condition, as for the sum of many dice.

The series of the box is Π(1 - z^(a·w)) / Π(1 - z^a), for the factors a and the widths w of its sides. Equal widths give
equal monomials in the numerator, so 40 dice take 41 copies of one count of coins, and not one for each corner.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from flint import fmpq_poly

from ...control import checkpoint
from ...limits import MAX_FORMULA_TERMS
from ...linear import Vector, minus, plus, scaled, unit
from ...race import UnsuitedError
from ..fibres import Fibred, explicit
from ..steps.forms import Form
from ..steps.terms import Term, Terms, guarded, indicator
from .rational import fraction_terms
from .system import System

_MOST_DENSE_DEGREE = 600  # the coins of a larger sum are counted by their cones


def joining_rows(system: System) -> list[Vector]:
    """The inequalities and equations that hold several variables."""
    rows = (*system.inequalities, *system.equations)
    return [row for row in rows if sum(map(bool, row[system.parameters + 1 :])) > 1]


def by_numerator(system: System) -> Iterator[Term]:
    """Terms for a system in which each variable has at most one bound on either side, and one row joins them all."""
    first = system.parameters + 1
    guard = [Form(row[:first]) for row in system.sides() if not any(row[first:])]
    joining = joining_rows(system)
    sides = [row for row in system.sides() if sum(map(bool, row[first:])) == 1]
    if (
        system.holes
        or len(joining) != 1
        or not all(joining[0][first:])
        or any(abs(sum(row[first:])) != 1 for row in sides)
    ):
        raise UnsuitedError
    bounds = {(row[first:].index(sum(row[first:])), sum(row[first:])): row[:first] for row in sides}
    (row,) = joining
    is_equation = row in system.equations
    if is_equation and any((axis, -1 if a > 0 else 1) not in bounds for axis, a in enumerate(row[first:])):
        row = scaled(-1, row)
    # With y the distance from the bound at which the row is greatest, the condition is Σ |a|·y <= room, or equality.
    room, coins, numerator = row[:first], [] if is_equation else [1], Counter({(0,) * first: 1})
    for axis, factor in enumerate(row[first:]):
        sign = -1 if factor > 0 else 1
        if (near := bounds.get((axis, sign))) is None or len(bounds) < len(sides):
            raise UnsuitedError
        room = plus(room, scaled(abs(factor), near))
        coins.append(abs(factor))
        if (far := bounds.get((axis, -sign))) is not None:
            guard.append(width := Form(plus(near, far)))
            numerator = _times_binomial(numerator, scaled(abs(factor), width.shifted(1).row))
    ways = Terms(1, (), _ways_to_pay(coins))
    if len(ways) * len(numerator) > MAX_FORMULA_TERMS:
        raise UnsuitedError
    for exponent, weight in numerator.items():
        moved = ways.substituted([Form(minus(room, exponent))], system.parameters)
        yield from guarded((term.scaled(weight) for term in moved), tuple(guard))


def _times_binomial(polynomial: Counter[Vector], exponent: Vector) -> Counter[Vector]:
    product = Counter(polynomial)
    for power, weight in polynomial.items():
        checkpoint()
        product[plus(power, exponent)] -= weight
    if len(product) > MAX_FORMULA_TERMS:
        raise UnsuitedError
    return Counter({power: weight for power, weight in product.items() if weight})


def _ways_to_pay(coins: list[int]) -> Iterator[Term]:
    """Terms for the number of y >= 0 with coins · y == n."""
    if sum(coins) <= _MOST_DENSE_DEGREE and len(coins) > 4:
        return fraction_terms(fmpq_poly([1]), Counter(coins))
    paid = Form((0, -1, *coins))
    signs = [Form(unit(len(coins) + 2, axis + 2)) for axis in range(len(coins))]
    return explicit(1, (), Fibred(len(coins), indicator([paid, paid.times(-1), *signs])))
