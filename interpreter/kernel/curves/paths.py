"""Paths through the columns of the plane, and their moments: the plain twin of paths.hpp."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import comb
from typing import NamedTuple

Orders = tuple[int, int, int]
"""Which moments are wanted: those of x^a y^b with a, b and a + b at most these numbers."""

Walked = tuple[int, tuple[int, ...], int]
"""What a walk did: the first column that it has not taken, the moments of those that it has, and its steps."""


@cache
def exponents(orders: Orders) -> list[tuple[int, int]]:
    """The pairs (a, b), in the order in which moments are listed."""
    across, up, total = orders
    return [(a, b) for a in range(across + 1) for b in range(up + 1) if a + b <= total]


class Path(NamedTuple):
    """A way from (0, 0) to (dx, dy), with a height y in each column 0 <= x < dx. Its moments are sums of x^a y^b."""

    dx: int
    dy: int
    moments: tuple[int, ...]
    orders: Orders

    def then(self, other: Path) -> Path:
        """This path, and the other one from its end."""
        dx, dy = self.dx, self.dy
        if self.orders == (0, 1, 1):
            sums: tuple[int, ...] = (
                self.moments[0] + other.moments[0],
                self.moments[1] + other.moments[1] + dy * other.moments[0],
            )
        else:
            pairs = exponents(self.orders)
            sums = tuple(
                own
                + sum(
                    comb(a, i) * comb(b, j) * dx ** (a - i) * dy ** (b - j) * moment
                    for (i, j), moment in zip(pairs, other.moments, strict=True)
                    if i <= a and j <= b
                )
                for (a, b), own in zip(pairs, self.moments, strict=True)
            )
        return Path(dx + other.dx, dy + other.dy, sums, self.orders)

    def repeated(self, times: int) -> Path:
        """This path so many times, at least once."""
        if times == 1:
            return self
        half = self.repeated(times // 2)
        return half.then(half).then(self) if times % 2 else half.then(half)


def jump(dx: int, dy: int, orders: Orders) -> Path:
    """A move that takes no column."""
    return Path(dx, dy, (0,) * len(exponents(orders)), orders)


def column(dy: int, orders: Orders) -> Path:
    """The path that takes one column, and ends dy higher."""
    return Path(1, dy, (1,) + (0,) * (len(exponents(orders)) - 1), orders)


def last_true(holds: Callable[[int], bool], low: int, high: int, guess: int) -> int:
    """The last number in low..high for which something holds. It holds for `low`, and once it fails it fails for good.

    The cost is the logarithm of the distance from the guess to the answer.
    """
    guess, stride = max(low, min(high, guess)), 1
    if guess == low or holds(guess):
        low = guess
        while low + stride <= high and holds(low + stride):
            low, stride = low + stride, 2 * stride
        high = min(high, low + stride - 1)
    else:
        high = guess - 1
        while high - stride >= low and not holds(high - stride + 1):
            high, stride = high - stride, 2 * stride
        low = max(low, high - stride + 1)
    while low < high:
        middle = low + (high - low + 1) // 2
        low, high = (middle, high) if holds(middle) else (low, middle - 1)
    return low
