"""Queries about a set under polynomial conditions, answered by the engine for curves."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from flint import fmpq

from ...control import forgettable
from ...curves import order
from ...curves.bounds import box_around, is_bounded
from ...curves.conditions import UnboundedError, compared
from ...curves.ellipsoids import count_of_ellipsoid
from ...curves.optima import least_value
from ...curves.pieces import Pieces, pieces_of
from ...curves.polynomials import Polynomial, affine_map, from_terms
from ...curves.witnesses import some_point
from ...dag.logic.conditions import Condition
from ...dag.logic.obstacles import unbounded
from ...dag.logic.opening import condition_of
from ...dag.logic.terms import Term, Variable
from ...dag.node import Node
from ...errors import InputError
from ...linear import Vector
from ...race import UnsuitedError
from ...rationals import simplest
from ...sets.order import past_the_end
from ..lowering.regions import Translation
from ..questions import FoldQuestion, SetQuestion

_ABOUT_ONE_POINT = ("is_empty", "is_subset", "minimum", "least_point", "greatest_point")
"""The queries for which it does not matter how many points of the region stand for one of the set."""


class _CurvedSet:
    """A set as a region whose first coordinates are its own."""

    def __init__(self, own: Sequence[Variable], condition: Condition, term: Term = 0) -> None:
        self._own, self._condition = own, condition
        self.translation = Translation(own, condition, term)
        self._size = self.translation.region.dimension

    @cached_property
    def pieces(self) -> Pieces:
        return pieces_of(self.translation.region)

    @contextmanager
    def naming_the_unbounded(self) -> Iterator[None]:
        try:
            yield
        except UnboundedError:
            box = box_around(self.translation.region) or ()
            loose = [variable for variable, side in zip(self._own, box, strict=False) if None in side]
            raise unbounded(loose, self._condition) from None

    def count(self) -> int | None:
        number = count_of_ellipsoid(self.translation.region)
        return self.pieces.count() if number is None else number

    def is_finite(self) -> bool:
        return all(is_bounded(part.region) for part in self.pieces.parts) or self.pieces.count() is not None

    def total(self, weight: Polynomial) -> Fraction:
        if (value := self.pieces.total(weight) if weight else fmpq(0)) is None:
            raise InputError("this sum runs over an infinite set", "cut the set down, as in S & 0..1000")
        return _fraction(value)

    def sum(self, monomials: Sequence[tuple[Vector, Fraction]]) -> Fraction:
        rows = [(fmpq(c.numerator, c.denominator), *self._padded(powers)) for powers, c in monomials]
        return self.total(from_terms(self._size, rows))

    def minimum(self, form: Vector) -> int | None:
        least = least_value(self.pieces, *affine_map(self._size, [(form[0], *self._padded(form[1:]))]))
        return None if least is None else int(least)

    def extreme_point(self, sign: int) -> Vector | None:
        return order.extreme_point(self.pieces, sign, len(self._own))

    def first_points(self, number: int | None) -> tuple[Vector, ...]:
        points = self.pieces.listed() if number is None else order.first_points(self.pieces, number)
        return tuple(point[: len(self._own)] for point in points)

    def nth(self, index: int) -> Vector:
        if index < 1:
            raise InputError("the points of a set are numbered from 1")
        if isinstance(point := order.nth(self.pieces, index), int):
            raise past_the_end(point)
        return point[: len(self._own)]

    def _padded(self, entries: Vector) -> Vector:
        return (*entries, *(0,) * (self._size - len(entries)))


_QUERIES: dict[str, Callable[[_CurvedSet, Any], Any]] = {
    "count": lambda curved, _: curved.count(),
    "is_empty": lambda curved, _: some_point(curved.pieces) is None,
    "is_subset": lambda curved, _: some_point(curved.pieces) is None,
    "is_finite": lambda curved, _: curved.is_finite(),
    "sum": _CurvedSet.sum,
    "minimum": _CurvedSet.minimum,
    "least_point": lambda curved, _: curved.extreme_point(1),
    "greatest_point": lambda curved, _: curved.extreme_point(-1),
    "first_points": _CurvedSet.first_points,
    "nth": _CurvedSet.nth,
}


@forgettable
@lru_cache(maxsize=8)
def _curved(node: Node) -> _CurvedSet:
    return _CurvedSet(*condition_of(node))


def of_set(question: SetQuestion) -> Any:
    """The answer, if polynomials tell the whole condition."""
    curved = _curved(question.node)
    if curved.translation.left_out or (curved.translation.has_witnesses and question.kind not in _ABOUT_ONE_POINT):
        raise UnsuitedError
    with curved.naming_the_unbounded():
        return _QUERIES[question.kind](curved, question.payload)


def of_fold(question: FoldQuestion) -> Any:
    """The same for the sum or the optimum of a term."""
    curved = _CurvedSet(question.variables, question.condition, question.term)
    value = curved.translation.value
    if value is None or curved.translation.left_out or curved.translation.has_witnesses:
        raise UnsuitedError
    with curved.naming_the_unbounded():
        if question.kind == "sum of a term":
            return simplest(curved.total(value))
        if isinstance(least := question.least, int | Fraction) and question.kind == "place of the least":
            best = curved.pieces.where(compared(fmpq(least.numerator, least.denominator) - value))
            return order.extreme_point(best, 1, len(question.variables))
        if some_point(curved.pieces) is None:
            return None
        found = least_value(curved.pieces, value)
        return -math.inf if found is None else simplest(_fraction(found))


def _fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))
