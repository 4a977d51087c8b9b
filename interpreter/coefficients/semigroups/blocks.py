"""The two shapes that an Apéry set is made of. Each is a set of numbers, and is not empty."""

from __future__ import annotations

from math import prod
from typing import NamedTuple

from ..numbers.arithmetic import Row, dot
from ..numbers.classes import ONE, ZERO, Number
from ..polytopes.systems import System, negated, unit


class Box(NamedTuple):
    """The numbers steps · x for low <= x <= high. The steps are positive."""

    steps: Row
    low: Row
    high: Row

    @property
    def size(self) -> Number:
        """How many numbers there are."""
        return prod((high - low + 1 for low, high in zip(self.low, self.high, strict=True)), start=ONE)

    @property
    def total(self) -> Number:
        """Their sum."""
        return self.size * (dot(self.low, self.steps) + dot(self.high, self.steps)) / 2

    @property
    def tops(self) -> list[Number]:
        """Some of them, among which is the greatest."""
        return [dot(self.high, self.steps)]

    @property
    def system(self) -> System:
        """A system whose one form takes each of them once."""
        size = len(self.steps)
        rows = [(-end, *unit(size, j)[1:]) for j, end in enumerate(self.low)]
        rows += [(end, *negated(unit(size, j))[1:]) for j, end in enumerate(self.high)]
        return System(size, tuple(rows), (), ((ZERO, *self.steps),))


class Trapezoid(NamedTuple):
    """The numbers start + across · p + up · q, for 0 <= p < width and 0 <= q < height - slope · p. `up` is positive."""

    start: Number
    across: Number
    up: Number
    width: Number
    height: Number
    slope: int

    @property
    def size(self) -> Number:
        """How many numbers there are."""
        return self.width * (2 * self.height - self.slope * (self.width - 1)) / 2

    @property
    def total(self) -> Number:
        """Their sum. That of a column is quadratic in p, so three columns give all by Newton's differences."""
        heights = [self.height - self.slope * p for p in range(3)]
        a, b, c = (h * (self.start + self.across * p + self.up * (h - 1) / 2) for p, h in enumerate(heights))
        pairs = self.width * (self.width - 1) / 2
        return a * self.width + (b - a) * pairs + (c - 2 * b + a) * pairs * (self.width - 2) / 3

    @property
    def tops(self) -> list[Number]:
        """Some of them, among which is the greatest."""
        return [
            self.start + self.across * p + self.up * (self.height - self.slope * p - 1) for p in (ZERO, self.width - 1)
        ]

    @property
    def system(self) -> System:
        """A system whose one form takes each of them once."""
        rows = (unit(2, 0), unit(2, 1), (self.width - 1, -ONE, ZERO), (self.height - 1, -self.slope * ONE, -ONE))
        return System(2, rows, (), ((self.start, self.across, self.up),))


Block = Box | Trapezoid
