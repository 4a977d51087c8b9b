"""The lattice points under a falling arc of any degree, stair by stair: the plain twin of stairs.hpp."""

from __future__ import annotations

from collections.abc import Sequence

from ..native import twin_of
from .paths import Orders, Walked, column, jump, last_true

Test = tuple[Sequence[Sequence[int]], bool]
"""A polynomial, as terms (coefficient, exponent of x, exponent of y), and the verdict where it is not positive."""


@twin_of("curves")
def walk_stairs(
    tests: Sequence[Test],
    heights: tuple[int, int],
    orders: Orders,
    tasks: Sequence[tuple[int, int]],
    allowance: int,
    jobs: int,
) -> list[Walked]:
    """As `walk_hull`, for an arc that never rises. The cost grows with its width or its height, whichever is less.

    The first test that has a verdict on a point says whether it is under the arc. If none has, it is.
    """
    return [_walk(tests, heights, orders, first, last, allowance) for first, last in tasks]


def _walk(tests: Sequence[Test], heights: tuple[int, int], orders: Orders, x: int, last: int, allowance: int) -> Walked:
    steps = 0

    def is_under(x: int, y: int) -> bool:
        nonlocal steps
        steps += 1
        return next((verdict for terms, verdict in tests if sum(c * x**i * y**j for c, i, j in terms) <= 0), True)

    y = last_true(lambda y: is_under(x, y), *heights, heights[0])
    trail, run, fall, steps = jump(x, y, orders), 1, 1, 0
    while True:
        run = last_true(lambda k: is_under(trail.dx + k - 1, trail.dy), 1, last - trail.dx + 1, run)  # noqa: B023
        trail = trail.then(column(0, orders).repeated(run))
        if trail.dx > last or steps >= allowance:
            return trail.dx, trail.moments, steps
        y = last_true(lambda y: is_under(trail.dx, y), heights[0], trail.dy - 1, trail.dy - fall)  # noqa: B023
        fall = trail.dy - y
        trail = trail.then(jump(0, -fall, orders))
