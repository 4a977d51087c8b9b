"""Affine forms in integer variables and in floors of such forms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from math import gcd, lcm
from operator import mul
from typing import NamedTuple

from flint import fmpq

from ...kernel.cones.constant_terms import normal_floor
from ...linear import Vector, plus, scaled, unit


class Floor(NamedTuple):
    """floor(numerator / divisor). Make one with `floor_of`, which gives equal floors one spelling."""

    divisor: int
    numerator: Form


class Form(NamedTuple):
    """row · (1, x) + Σ factor · floor, over the sorted pairs of `floors`. Its values are integers."""

    row: Vector
    floors: tuple[tuple[Floor, int], ...] = ()

    @property
    def dimension(self) -> int:
        """The number of variables."""
        return len(self.row) - 1

    @property
    def is_constant(self) -> bool:
        """Whether it has neither a variable nor a floor."""
        return not self.floors and not any(self.row[1:])

    def at(self, point: Sequence[int]) -> int:
        """The value at a point, which is given as (1, x)."""
        value: int = sum(map(mul, self.row, point))
        for (divisor, numerator), factor in self.floors:
            value += factor * (numerator.at(point) // divisor)
        return value

    def shifted(self, amount: int) -> Form:
        """The form plus a number."""
        return Form((self.row[0] + amount, *self.row[1:]), self.floors)

    def times(self, multiple: int) -> Form:
        """The form times a number other than 0."""
        return Form(scaled(multiple, self.row), tuple([(floor, multiple * factor) for floor, factor in self.floors]))

    def violation(self) -> Form:
        """The form that is >= 0 exactly where this one is not."""
        return self.times(-1).shifted(-1)

    def uses(self, first: int) -> bool:
        """Whether a variable from this index on occurs."""
        return any(self.row[first + 1 :]) or any(floor.numerator.uses(first) for floor, _ in self.floors)


def constant(dimension: int, value: int) -> Form:
    """A number as a form."""
    return Form(unit(dimension + 1, 0, value))


@cache
def coordinates(dimension: int) -> tuple[Form, ...]:
    """The variables as forms."""
    return tuple([Form(unit(dimension + 1, index + 1)) for index in range(dimension)])


def of_floor(floor: Floor) -> Form:
    """A floor as a form."""
    return Form((0,) * len(floor.numerator.row), ((floor, 1),))


def remainder(floor: Floor) -> Form:
    """The numerator modulo the divisor."""
    return combination(floor.numerator, [(-floor.divisor, of_floor(floor))])


def combination(start: Form, multiples: Iterable[tuple[int, Form]]) -> Form:
    """start + Σ multiple · form."""
    row, floors = start.row, dict(start.floors)
    for multiple, form in multiples:
        if multiple:
            row = plus(row, form.row if multiple == 1 else scaled(multiple, form.row))
            for floor, factor in form.floors:
                floors[floor] = floors.get(floor, 0) + multiple * factor
    return Form(row, tuple(sorted([pair for pair in floors.items() if pair[1]])))


def floor_of(form: Form, divisor: int) -> Form:
    """floor(form / divisor) for a positive divisor, in normal form and with the whole part outside."""
    width, floors = len(form.row), [floor for floor, _ in form.floors]

    def from_row(row: Vector) -> Form:
        return Form(row[:width], tuple([pair for pair in zip(floors, row[width:], strict=True) if pair[1]]))

    whole, sign, divisor, rest = normal_floor((*form.row, *[factor for _, factor in form.floors]), divisor)
    if not sign:
        return from_row(whole)
    flat = _without_floor(inside := from_row(rest))
    inner = of_floor(Floor(divisor, inside)) if flat is None else floor_of(flat[0], divisor * flat[1])
    return combination(from_row(whole), [(sign, inner)])


def _without_floor(form: Form) -> tuple[Form, int] | None:
    """x and m with form = floor(x / m), if the form has one floor and that has the factor 1 or -1."""
    if len(form.floors) != 1 or abs(form.floors[0][1]) != 1:
        return None
    (((divisor, numerator), sign),) = form.floors
    above = numerator if sign > 0 else numerator.times(-1).shifted(divisor - 1)
    return combination(above, [(divisor, Form(form.row))]), divisor


def inequality(form: Form) -> Form:
    """A plainer form that is >= 0 at the same points. A congruence x mod m == 0 keeps its floor."""
    while True:
        if (common := gcd(*form.row[1:], *[factor for _, factor in form.floors])) > 1:
            form = floor_of(form, common)
        if (flat := _without_floor(form)) is None:
            return form
        form = flat[0]


def substituted(form: Form, images: Sequence[Form], dimension: int) -> Form:
    """The form with each variable replaced by a form in `dimension` variables."""
    inner = [
        (factor, floor_of(substituted(numerator, images, dimension), divisor))
        for (divisor, numerator), factor in form.floors
    ]
    return combination(constant(dimension, form.row[0]), [*zip(form.row[1:], images, strict=True), *inner])


def floors_in(forms: Iterable[Form]) -> list[Floor]:
    """The floors that occur at any depth, each after those inside it."""
    found: dict[Floor, None] = {}
    for form in forms:
        for floor, _ in form.floors:
            if floor not in found:
                if floor.numerator.floors:
                    found.update(dict.fromkeys(floors_in([floor.numerator])))
                found[floor] = None
    return list(found)


def relaxed(form: Form) -> tuple[list[fmpq], fmpq]:
    """The form with plain division in place of its floors, and a bound on how far the two can differ."""
    row, error = list(map(fmpq, form.row)), fmpq(0)
    for (divisor, numerator), factor in form.floors:
        inner, inner_error = relaxed(numerator)
        weight = fmpq(factor, divisor)
        row = [entry + weight * other for entry, other in zip(row, inner, strict=True)]
        error += abs(weight) * (inner_error + divisor - 1)
    return row, error


def cycle_of(forms: Iterable[Form]) -> int:
    """A step along which, in each variable, all the forms are linear."""
    cycle = 1
    for divisor, numerator in floors_in(forms):
        if numerator.floors:
            divisor = lcm(*[int((slope / divisor).q) for slope in relaxed(numerator)[0][1:]])
        cycle = lcm(cycle, divisor)
    return cycle
