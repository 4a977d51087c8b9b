"""The methods for formulas with powers and recurrences, and for series with any denominator."""

from __future__ import annotations

from ...dag.node import Node
from ...sequences.formulas import exponential, of_words, values
from ...sequences.series import far, operations
from ...sequences.series.fractions import Rational
from ...sequences.series.recurrences import recurrence_of
from ...series.rational.sums import fraction, rational
from . import Method
from .formula import on_domain


def _transfer(node: Node, *_: object) -> object:
    from ...planner.lengths.statement import transfer_of

    return transfer_of(node)


ON_RATIONAL_SERIES: dict[str, Method] = {
    "series_sum": lambda node, *series: operations.total(series),
    "series_product": lambda node, left, right: operations.product(left, right),
    "series_power": lambda node, base: operations.power(base, node.payload),
    "hadamard": lambda node, left, right: operations.hadamard(left, right),
    "substitute": lambda node, series: operations.substitute(series, node.payload),
    "simplify": lambda node, series: series,
    "series_numerator": lambda node, series: operations.numerator(series, node.payload),
    "series_denominator": lambda node, series: None,  # it is no product of factors 1 - x^b
    "series_exists": lambda node, series: True,
    "equal_series": lambda node, left, right: operations.are_equal(left, right),
    "coefficient": lambda node, series: fraction(far.coefficient(series, node.payload)),
    "evaluate": lambda node, series: operations.evaluate(series, node.payload),
    "terms": lambda node, series: len(series.above),
    "series_text": lambda node, series: operations.written(series, node.payload),
    "formula_of_series": on_domain(lambda domain, _, series: exponential.of_series(domain, series)),
}
"""What takes the place of a method for short series, where an operand has another denominator."""

METHODS: dict[str, Method] = {
    "sequence_reciprocal": lambda node, base: operations.power(base, -node.payload),
    "sequence_denominator": lambda node, series: operations.denominator(series),
    "sequence_transfer": _transfer,
    "sequence_count": on_domain(lambda domain, _, transfer: of_words.total(domain, transfer)),
    "sequence_least": on_domain(lambda domain, _, transfer: of_words.least(domain, transfer)),
    "sequence_power": on_domain(lambda domain, base: exponential.of_power(domain, rational(base))),
}

QUERIES: dict[str, Method] = {
    "sequence_recurrence": lambda node, f: [*map(fraction, recurrence_of(exponential.tail_of(f).polynomials[1]))],
    "sequence_growth": lambda node, f: fraction(exponential.growth_of(f, node.payload)),
    "sequence_residue": lambda node, f: values.residue(values.value_at(f.summands, node.payload[0]), node.payload[1]),
    "sequence_is_far": lambda node, value: isinstance(value, Rational | exponential.Exponential),
    "sequence_undefined": lambda node, transfer: transfer.undefined_lengths(),
    "sequence_inhabited": lambda node, transfer: transfer.inhabited_lengths(),
}
