"""The lattice points of a polygon, counted by Euclid's algorithm along each edge: the twin of polygon.hpp."""

from __future__ import annotations

from fractions import Fraction

from ...control import checkpoint
from ...linear import Rows


def floor_sum(count: int, start: int, step: int, divisor: int) -> int:
    """The sum of floor((start + step·i) / divisor) for 0 <= i < count, with a positive divisor.

    Each round takes out the whole parts, and then counts the same points by rows instead of columns.
    """
    total = 0
    while count:
        checkpoint()
        (whole_start, start), (whole_step, step) = divmod(start, divisor), divmod(step, divisor)
        total += whole_start * count + whole_step * count * (count - 1) // 2
        count, start = divmod(start + step * count, divisor)
        step, divisor = divisor, step
    return total


def polygon_count(inequalities: Rows, low: int, high: int) -> int:
    """The points whose first coordinate is in low..high, where the polygon has a real point above each of those."""
    sides = ([(c, a, sign * b) for c, a, b in inequalities if sign * b > 0] for sign in (1, -1))
    return max(high - low + 1, 0) + sum(_envelope_sum(side, low, high) for side in sides)


def _envelope_sum(lines: list[tuple[int, int, int]], low: int, high: int) -> int:
    """The sum over x in low..high of the least floor((c + a·x) / b)."""
    total = 0
    while low <= high:
        if not lines:
            raise ValueError("the polyhedron is not bounded")
        _, c, a, b = min((Fraction(c + a * low, b), c, a, b) for c, a, b in lines)
        last = min([high] + [(p * b - c * r) // (a * r - q * b) for p, q, r in lines if a * r > q * b])
        total += floor_sum(last - low + 1, c + a * low, a, b)
        low = last + 1
    return total
