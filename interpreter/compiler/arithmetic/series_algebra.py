"""The operators on series. A product keeps its factors as they were written, since they decide a quotient's side."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ...dag.asking import ask
from ...dag.node import Node, interned
from ...linear import plus, scaled
from .. import expect
from ..values import Factored, SeriesValue, Value, is_term
from . import numbers


def from_factors(factors: Factored) -> SeriesValue:
    """The series of a written product. A number has no variables, and fits any dimension."""
    payload = (factors.factor, factors.shift, factors.powers)
    return SeriesValue(interned("factors", (), payload, len(factors.shift)), factors)


def as_series(value: Value, role: str) -> SeriesValue:
    """A series, or a number as a constant one."""
    if isinstance(value, SeriesValue):
        return value
    if not is_term(value):
        raise expect.wrong(value, role, "a series", "write `gf(S)` for the series of a set")
    return from_factors(Factored(expect.number(value, role), ()))


def common_dimension(operands: Sequence[SeriesValue]) -> int:
    """The number of variables of series that are combined."""
    dimensions = [operand.node.dimension for operand in operands if operand.node.dimension] or [0]
    for dimension in dimensions:
        expect.same_dimension(dimensions[0], dimension, "the series")
    return dimensions[0]


def commutative(operation: str, operands: Sequence[SeriesValue]) -> Node:
    """The node of an operation whose operands may come in any order."""
    nodes = sorted([operand.node for operand in operands], key=lambda node: node.digest)
    return interned(operation, nodes, None, common_dimension(operands))


def total(values: Sequence[Value]) -> SeriesValue:
    """The sum. `1 - monomial` becomes a factor."""
    operands = [as_series(value, "what is added to a series") for value in values]
    if len(operands) == 1:
        return operands[0]
    node = commutative("series_sum", operands)
    if len(operands) == 2 and (first := operands[0].factored) and (second := operands[1].factored):
        for one, other in ((first, second), (second, first)):
            if (one.factor, other.factor) == (1, -1) and not any(one.shift) and not one.powers and not other.powers:
                origin = (0,) * node.dimension
                return from_factors(
                    Factored(1, origin, ((other.shift, 1),)) if any(other.shift) else Factored(0, origin)
                )
    return SeriesValue(node)


def product(left: Value, right: Value) -> SeriesValue:
    """`f * g`."""
    operands = [as_series(value, "a factor of a series") for value in (left, right)]
    origin = (0,) * common_dimension(operands)
    first, second = (operand.factored for operand in operands)
    if first is None or second is None:
        return SeriesValue(commutative("series_product", operands))
    powers = Counter(dict(first.powers))
    powers.update(dict(second.powers))
    factor = expect.number(numbers.multiply(first.factor, second.factor), "a factor")
    shift = plus(first.shift or origin, second.shift or origin)
    return from_factors(Factored(factor, shift, tuple(sorted(item for item in powers.items() if item[1]))))


def power(base: SeriesValue, exponent: int) -> SeriesValue:
    """`f^n`."""
    if (factors := base.factored) is not None:
        factor = expect.number(numbers.power(factors.factor, exponent), "a factor")
        powers = tuple((step, times * exponent) for step, times in factors.powers if exponent)
        return from_factors(Factored(factor, scaled(exponent, factors.shift), powers))
    if exponent < 0:
        node = interned("sequence_reciprocal", [base.node], -exponent, base.node.dimension)
        ask("series_exists", node)  # so that an error points at the divisor
        return SeriesValue(node)
    return SeriesValue(interned("series_power", [base.node], exponent, base.node.dimension))


def quotient(left: Value, right: Value) -> SeriesValue:
    """`f / g`."""
    return product(left, power(as_series(right, "the divisor"), -1))


def are_equal(left: Value, right: Value) -> bool:
    """`f == g`."""
    operands = [as_series(value, "what is compared with a series") for value in (left, right)]
    if operands[0].node is operands[1].node:
        return bool(ask("series_exists", operands[0].node))
    return bool(ask("equal_series", *commutative("series_sum", operands).children))
