"""Counts, sums and optima at one value of the parameters, by the ordinary methods for sets."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq

from ..sets import order, queries
from .expressions import Condition
from .folds import Folds
from .logic.floors import Summand
from .logic.lattice_sets import integer_row, lattice_set
from .logic.reading import Reading
from .logic.trees import denominator
from .numbers.classes import ONE, Number
from .numbers.quasi import Quasi, constant
from .polytopes import weights


class FixedFolds(Folds):
    """The folds of a term whose parameters all have values."""

    def total(self, reading: Reading, summand: Summand) -> Quasi | None:
        variables, tree, weight = reading.with_floors(summand)
        points = lattice_set(tree, variables or [-1])
        if not variables:
            return Quasi() if points.is_empty() else constant(weight[()])
        if not weights.degree(weight):
            return None if (count := points.count()) is None else constant(count * weight[()])
        if not points.is_finite():
            return None
        polynomial = {tuple(map(m.count, variables)): Fraction(int(c[0].p), int(c[0].q)) for m, c in weight.items()}
        value = queries.polynomial_sum(points, polynomial)
        return constant(ONE * fmpq(value.numerator, value.denominator))

    def least(self, reading: Reading, options: Sequence[Summand]) -> Number | float:
        values = []
        for variables, tree, weight in map(reading.with_floors, options):
            if not (points := lattice_set(tree, variables or [-1])).is_empty():
                scale = denominator(weight)
                value = order.minimum(points, integer_row(weights.scaled(scale, weight), variables or [-1]))
                if value is None:
                    return -math.inf
                values.append(fmpq(value, scale))
        return ONE * min(values) if values else math.inf

    def holds(self, reading: Reading, tree: Condition) -> bool:
        return not lattice_set(tree, [-1]).is_empty()
