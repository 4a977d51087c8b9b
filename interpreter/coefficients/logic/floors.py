"""Floors of open terms. Each becomes a further variable, whose definition leaves it one value and so keeps counts."""

from __future__ import annotations

import itertools
from typing import NamedTuple

from ...errors import InputError
from ..expressions import Condition, all_of
from ..numbers.arithmetic import floor, key
from ..numbers.classes import ONE, ZERO, Number, ResidueClass
from ..polytopes import weights
from ..polytopes.weights import Weight
from .trees import Linear, denominator

_FIRST_FRESH = 10**6  # a variable below it is a parameter that has no value


class UndefinedError(InputError):
    """A term has no value on the class."""


class Summand(NamedTuple):
    """The sum of a weight over the values of some variables at which a tree holds."""

    variables: tuple[int, ...]
    tree: Condition
    weight: Weight


class Floors:
    """The variables of one class. `floors` has the numerator and the positive divisor of those that are floors."""

    def __init__(self, where: ResidueClass) -> None:
        self.where = where
        self.floors: dict[int, tuple[Weight, Number]] = {}
        self._floor_variables: dict[object, int] = {}
        self._numbers = itertools.count(_FIRST_FRESH)

    def fresh(self, size: int) -> tuple[int, ...]:
        """New variables."""
        return tuple(itertools.islice(self._numbers, size))

    def with_floors(self, summand: Summand) -> Summand:
        """The same sum, which also runs over the floors that depend on its variables."""
        used, inner = {*summand.tree.variables, *weights.variables_of([summand.weight])}, list(summand.variables)
        for variable in reversed(self.floors):
            if variable in used:
                used |= weights.variables_of([self.floors[variable][0]])
        parts = [summand.tree]
        for variable, (above, below) in self.floors.items():
            if variable in used and weights.variables_of([above]).intersection(inner):
                inner.append(variable)
                rest = weights.plus(above, {(variable,): -below})
                parts += [Linear(rest), Linear(weights.plus(weights.of_number(below - 1), weights.scaled(-1, rest)))]
        return Summand(tuple(inner), all_of(parts), summand.weight)

    def floor_of(self, above: Weight, below: Number) -> Weight:
        """floor(above / below). The part that the divisor divides stays outside."""
        if not (sign := self.where.proof.sign(below)):
            raise UndefinedError("division by zero")
        scale = sign * denominator(above, {(): below})
        above, below = weights.scaled(scale, above), below * scale
        whole = {m: entry // below for m, entry in above.items() if not entry % below and (entry // below).denom() == 1}
        above = {monomial: entry for monomial, entry in sorted(above.items()) if monomial not in whole}
        if not weights.degree(above):
            return weights.plus(whole, weights.of_number(floor(self.where, above.get((), ZERO), below)))
        if (name := (tuple(above), key([*above.values(), below]))) not in self._floor_variables:
            (self._floor_variables[name],) = self.fresh(1)
            self.floors[self._floor_variables[name]] = above, below
        return weights.plus(whole, {(self._floor_variables[name],): ONE})
