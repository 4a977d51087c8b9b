"""Affine forms in integer variables and in floors of such forms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from math import gcd, lcm
from operator import mul
from typing import NamedTuple

from ...linear import Vector, negated, plus, scaled, unit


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
    """floor(form / divisor) for a positive divisor, in lowest terms and with the whole part outside.

    Of floor(x / m) and -floor((m - 1 - x) / m), which are equal, the one with the smaller residues is taken.
    """
    form, divisor = _cancelled(form, divisor)
    if divisor == 1:
        return form
    entries = (*form.row[1:], *[factor for _, factor in form.floors])
    residues = [entry % divisor for entry in (*entries, form.row[0])]
    if [entry % divisor for entry in (*negated(entries), -1 - form.row[0])] < residues:
        return floor_of(form.times(-1).shifted(divisor - 1), divisor).times(-1)
    half = (divisor - 1) // 2
    whole = (form.row[0] // divisor, *[(entry + half) // divisor for entry in form.row[1:]])
    row = tuple([entry - divisor * quotient for entry, quotient in zip(form.row, whole, strict=True)])
    if not form.floors:
        return Form(whole, ((Floor(divisor, Form(row)), 1),))
    quotients = [(floor, (factor + half) // divisor) for floor, factor in form.floors]
    outside = Form(whole, tuple([pair for pair in quotients if pair[1]]))
    inside = combination(form, [(-divisor, outside)])
    if (flat := _without_floor(inside)) is not None:
        return combination(outside, [(1, floor_of(flat[0], divisor * flat[1]))])
    return combination(outside, [(1, of_floor(Floor(divisor, inside)))])


def _cancelled(form: Form, divisor: int) -> tuple[Form, int]:
    """A fraction with the same floor whose coefficients have no factor in common with its divisor, which may be 0."""
    common = gcd(divisor, *form.row[1:], *[factor for _, factor in form.floors])
    if common <= 1:
        return form, divisor
    floors = tuple([(floor, factor // common) for floor, factor in form.floors])
    return Form(tuple([entry // common for entry in form.row]), floors), divisor // common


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
        form = _cancelled(form, 0)[0]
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
                found.update(dict.fromkeys([*floors_in([floor.numerator]), floor]))
    return list(found)


def relaxed(form: Form) -> tuple[tuple[Fraction, ...], Fraction]:
    """The form with plain division in place of its floors, and a bound on how far the two can differ."""
    row, error = tuple(map(Fraction, form.row)), Fraction(0)
    for (divisor, numerator), factor in form.floors:
        inner, inner_error = relaxed(numerator)
        row = tuple([entry + factor * other / divisor for entry, other in zip(row, inner, strict=True)])
        error += abs(factor) * (inner_error + divisor - 1) / divisor
    return row, error


def cycle_of(forms: Iterable[Form]) -> int:
    """A step along which, in each variable, all the forms are linear."""
    cycle = 1
    for divisor, numerator in floors_in(forms):
        if numerator.floors:
            divisor = lcm(*[(slope / divisor).denominator for slope in relaxed(numerator)[0][1:]])
        cycle = lcm(cycle, divisor)
    return cycle
