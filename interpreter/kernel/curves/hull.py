"""The lattice points under an arc of a conic, by a walk along their convex hull: the plain twin of hull.hpp.

The hull of the points under an arc of length r has about r^(2/3) edges, and no lattice point lies between an edge and
the arc. The slopes of the edges fall, so each is found near the last one in the Stern-Brocot tree. A stack holds the
way down that tree. The path under the mediant of two neighbours is the path of the lower, and then that of the higher.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..native import twin_of
from .paths import Orders, Path, Walked, column, jump, last_true

_SINGLE_STEPS = 4  # so many equal turns in the tree are taken one by one, and further ones by doubling


@twin_of("curves")
def walk_hull(
    conic: Sequence[int],
    heights: tuple[int, int],
    orders: Orders,
    tasks: Sequence[tuple[int, int]],
    allowance: int,
    jobs: int,
) -> list[Walked]:
    """The moments of the highest points under an arc, for the columns of each task (first, last).

    The conic is f = a x^2 + b xy + c y^2 + d x + e y + g, given as (a, b, c, d, e, g). Its arc is concave with slopes
    in -1..0, and f falls as y passes it. A point just under the arc counts if f >= 0 there. `heights` bounds the top
    points. A step is the test of one point, and a task stops at the first vertex after `allowance` steps.
    """
    return [_Walk(conic, first, last).run(heights, orders, allowance) for first, last in tasks]


class _Walk:
    def __init__(self, conic: Sequence[int], first: int, last: int) -> None:
        self.conic, self.x, self.y, self.last, self.steps = conic, first, 0, last, 0

    def run(self, heights: tuple[int, int], orders: Orders, allowance: int) -> Walked:
        self.y = last_true(lambda y: self.is_under(0, y), *heights, heights[0])
        self.steps = 0
        trail, stack = jump(self.x, self.y, orders), [column(-1, orders), column(0, orders)]
        if self.is_under(1, 0):
            trail = self.advanced(trail, stack[-1])
        while self.x < self.last and self.steps < allowance:
            self.turn(stack)
            trail = self.advanced(trail, stack[-1])
        return self.x + 1, trail.then(column(0, orders)).moments, self.steps

    def at(self, dx: int, dy: int) -> tuple[int, int, int]:
        """The value and the two derivatives of f, so far from the present vertex."""
        a, b, c, d, e, g = self.conic
        x, y = self.x + dx, self.y + dy
        return x * (a * x + b * y + d) + y * (c * y + e) + g, 2 * a * x + b * y + d, b * x + 2 * c * y + e

    def is_under(self, dx: int, dy: int) -> bool:
        self.steps += 1
        if self.x + dx > self.last:
            return False
        value, _, rise = self.at(dx, dy)
        return value >= 0 or rise >= 0 if self.conic[2] < 0 else value >= 0 and rise < 0

    def is_lost(self, dx: int, dy: int, way: Path) -> bool:
        """Whether a point that is not under the arc is seen never to get there along a way."""
        if self.x + dx > self.last:
            return True
        (a, b, c), (value, across, rise) = self.conic[:3], self.at(dx, dy)
        bend = way.dx * (a * way.dx + b * way.dy) + c * way.dy * way.dy
        return value < 0 and across * way.dx + rise * way.dy <= 0 and bend <= 0

    def advanced(self, trail: Path, edge: Path) -> Path:
        """Goes along an edge as far as it stays under the arc, which is once at least."""
        times = self.reach(edge.dx, edge.dy, edge) + 1 if self.is_under(2 * edge.dx, 2 * edge.dy) else 1
        self.x, self.y = self.x + times * edge.dx, self.y + times * edge.dy
        return trail.then(edge.repeated(times))

    def reach(self, dx: int, dy: int, way: Path) -> int:
        """How often a way can be added to a point and stay under the arc, given that it can once."""
        return last_true(lambda k: self.is_under(dx + k * way.dx, dy + k * way.dy), 1, self.last - self.x, 1)

    def detour(self, high: Path, low: Path) -> int:
        """How often `low` can be added to `high` and be neither under the arc nor lost, given that it can once."""

        def is_open(times: int) -> bool:
            dx, dy = high.dx + times * low.dx, high.dy + times * low.dy
            return not self.is_under(dx, dy) and not self.is_lost(dx, dy, low)

        return last_true(is_open, 1, self.last - self.x, 1)

    def turn(self, stack: list[Path]) -> None:
        """Puts the next edge on top of the stack, where the last one is."""
        high = stack.pop()
        while not self.is_under(stack[-1].dx, stack[-1].dy):
            if len(stack) == 1:
                raise ValueError("the arc is too steep")
            high = stack.pop()
        rises = falls = 0
        while True:
            low = stack[-1]
            dx, dy = low.dx + high.dx, low.dy + high.dy
            if self.is_under(dx, dy):
                rises, falls = rises + 1, 0
                if rises > _SINGLE_STEPS:  # `high` stands in for the mediants that are passed over
                    stack += [high, low.then(high.repeated(self.reach(low.dx, low.dy, high)))]
                else:
                    stack.append(low.then(high))
            elif self.is_lost(dx, dy, low):
                return
            else:
                rises, falls = 0, falls + 1
                high = low.repeated(self.detour(high, low) if falls > _SINGLE_STEPS else 1).then(high)
