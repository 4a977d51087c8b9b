"""What a picture of a formula shows: its exact values on a grid in a window of its domain."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import log10

from ...compiler import expect, listing
from ...compiler.formulas.algebra import value_at
from ...compiler.membership import member
from ...compiler.values import FormulaValue, SetValue
from ...control import checkpoint
from ...dag.asking import ask
from ...errors import InputError
from ...linear import Vector
from .picture import Window, block_length, window_of, within

_ENOUGH = 100  # points of an infinite domain that its window holds
_STEEP = 10**5  # the greatest value over the median; a polynomial reaches that only at the degree 17


@dataclass(frozen=True)
class Graph:
    """The values at those points of a grid that lie in the domain. One of them at least is finite."""

    names: tuple[str, ...]
    window: Window
    axes: tuple[range, ...]  # the grid
    values: dict[Vector, int | Fraction | float]

    @property
    def extremes(self) -> tuple[int | Fraction, int | Fraction]:
        """The least and the greatest of the finite values."""
        finite = [value for value in self.values.values() if not isinstance(value, float)]
        return min(finite), max(finite)

    @property
    def logarithms(self) -> dict[Vector, float] | None:
        """The decimal logarithms of the values other than 0, if these change faster than a linear axis shows."""
        sizes = [value for value in self.values.values() if value]
        if len(sizes) < 3 or any(isinstance(value, float) or value < 0 for value in sizes):
            return None
        middle = sorted(sizes)[len(sizes) // 2]
        if max(sizes) < _STEEP * middle:
            return None
        return {at: log10(Fraction(v).numerator) - log10(Fraction(v).denominator) for at, v in self.values.items() if v}

    @property
    def caption(self) -> str:
        """What is left out."""
        steps = [
            f"{name} in steps of {axis.step}" for name, axis in zip(self.names, self.axes, strict=True) if axis.step > 1
        ]
        if self.logarithms and len(self.names) == 1:
            steps.append("logarithmic scale" + " without the zeros" * (0 in self.values.values()))
        return ", ".join(steps)


def graph_of(formula: FormulaValue, most: tuple[int, ...]) -> Graph:
    """The values at no more than so many places along each axis. The compiler must be active."""
    domain, names = SetValue(formula.domain), formula.names
    if len(names) > 2:
        raise InputError(
            f"a formula in {len(names)} parameters cannot be drawn",
            f"fix all but one or two, as in `formula(F(t{', 5' * (len(names) - 1)}) for t in N)`",
        )
    if ask("formula_width", formula.node) > 1:
        raise InputError(
            "a formula whose values are points cannot be drawn",
            "draw a coordinate, as in `formula(F(t)[1] for t in N)`",
        )
    window = window_of(domain, _ENOUGH)
    if not (first := listing.first_points(within(domain, window), 1)):
        raise InputError("the domain of this formula is empty, so there is nothing to draw")
    axes = []
    for (low, high), parts, through in zip(window, most, expect.lattice_point(first[0], "a point"), strict=False):
        step = block_length(low, high, parts)
        axes.append(range(low + (through - low) % step, high + 1, step))
    values = {}
    for point in product(*axes):
        checkpoint()
        if member(point, domain):
            values[point] = value_at(formula, list(point))
    if all(isinstance(value, float) for value in values.values()):
        raise InputError("this formula is infinite wherever it would be drawn", "draw it on another domain")
    return Graph(names, window, tuple(axes), values)
