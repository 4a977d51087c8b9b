"""A region as nested loops in the kernel. Each variable runs only where the shadows of the later ones let it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpq

from ..control import MICROSECOND, charge, poll, record, settings
from ..kernel.curves.nest import Level, Task, admitted, run_nest
from ..linear import Matrix, Vector, dot
from .conditions import Region, Sign, all_of, inequalities, signs
from .intervals import FiniteBox
from .polynomials import Polynomial, composed, constant_term, denominator, primitive, terms, variables
from .rounds import TASK_STEPS, halves, rounds, slowness
from .shadows import is_certain, shadow

_STEPS_PER_LINE = 15
_STEPS_PER_LEVEL = 200 * MICROSECOND  # to plan it
_STEPS_PER_TASK = MICROSECOND


class Nest:
    """Nested loops: the levels, and the variable that each stands for."""

    def __init__(self, levels: list[Level], order: Sequence[int]) -> None:
        self.levels, self.order = levels, order
        lengths = [max(-low, high).bit_length() for low, high, _ in levels]
        rows = [row for polynomial, _ in levels[-1][2] for row in polynomial]
        bits = max((row[0].bit_length() + dot(row[1:], lengths) for row in rows), default=0)
        self._price = _STEPS_PER_LINE * slowness(bits // 2 if all(max(row[1:]) < 2 for row in rows) else bits)

    @staticmethod
    def over(region: Region, box: FiniteBox, order: Sequence[int] | None = None) -> Nest:
        """The loops over the points of a box that meet the inequalities and equations among the conjuncts of a region.

        The variables are taken in an order, by default with the longest last.
        """
        size = region.dimension
        charge(_STEPS_PER_LEVEL * size)
        order = sorted(range(size), key=lambda axis: box[axis][1] - box[axis][0]) if order is None else order
        sides, levels = [box[axis] for axis in order], list[Level]()
        known = inequalities(Region(size, all_of(signs(region))).through(_renaming(order), size))
        for axis in reversed(range(size)):
            own = signs(Region(size, all_of(s for s in known if axis in s.axes and not is_certain(s, sides))))
            own.sort(key=lambda sign: _difficulty(sign, axis))
            levels.insert(0, (*sides[axis], [(sign.terms, sign.relation == "==") for sign in own]))
            if axis and (fewer := shadow(known, sides, axis)) is not None:
                known = fewer
            elif axis:
                sides[0], known = (0, -1), []
        return Nest(levels, order)

    def first_run(self) -> tuple[int, int]:
        """Bounds on the first variable."""
        runs = admitted(self.levels[0], (), *self.levels[0][:2])
        return (runs[0][0], runs[-1][1]) if runs else (0, -1)

    def widths(self, prefix: Vector = ()) -> list[int]:
        """Roughly how many values each further variable takes: on the way through the first quarter of each run."""
        found: list[int] = []
        for level in self.levels[len(prefix) :]:
            if not (runs := admitted(level, prefix, level[0], level[1])):
                break
            first, last = max(runs, key=lambda run: run[1] - run[0])
            found.append(sum(high - low + 1 for low, high in runs))
            prefix += (first + (last - first) // 4,)
        return found

    def cost(self, prefix: Vector = ()) -> int:
        """Roughly the steps that the loops take after some values of the first variables."""
        visits = total = 1
        for width in self.widths(prefix)[: len(self.levels) - len(prefix) - 1]:
            visits *= width
            total += visits
        return self._price * total

    def total(self, weight: Polynomial) -> fmpq:
        """The sum of a polynomial."""
        return self.totals(weight, [(1, self.levels[0][:2])])

    def totals(self, weight: Polynomial, shares: Sequence[tuple[int, Task]]) -> fmpq:
        """The same over the points of some tasks of the kernel, each times a factor."""
        if weight.is_constant():
            sums, scale = None, constant_term(weight)
        else:
            whole = primitive(composed(weight, _renaming(self.order), len(self.order)), len(self.order) - 1)
            sums, scale = terms(whole), fmpq(1, denominator(whole))
        return scale * sum(factor * total for factor, total, _ in self._run(list(shares), sums, False))

    def points(self) -> Iterator[Vector]:
        """The points, in no particular order."""
        places = [self.order.index(axis) for axis in range(len(self.order))]
        for _, _, runs in self._run([(1, self.levels[0][:2])], None, True):
            for *prefix, first, last in runs:
                for value in range(first, last + 1):
                    charge(MICROSECOND)
                    point = (*prefix, value)
                    yield tuple([point[place] for place in places])

    def _run(
        self, pile: list[tuple[int, Task]], sums: Matrix | None, is_listed: bool
    ) -> Iterator[tuple[int, int, list[Task]]]:
        record("loops by roots: all variables but one are short")
        price = self._price * (1 if sums is None else 4) + (_STEPS_PER_TASK if is_listed else 0)
        done = 0
        for taken in rounds(pile):
            tasks = [task for _, task in taken]
            results = run_nest(self.levels, sums, is_listed, tasks, TASK_STEPS // price + 1, settings().jobs)
            for (factor, _), (total, runs, left, _) in zip(taken, results, strict=True):
                pile += [(factor, (*task[:-2], *half)) for task in reversed(left) for half in halves(*task[-2:])]
                yield factor, total, runs
            lines = sum(result[3] for result in results)
            record(lines=lines)
            poll("lines", done := done + lines)
            charge(price * lines + _STEPS_PER_TASK * len(tasks))


def _renaming(order: Sequence[int]) -> list[Polynomial]:
    return [variables(len(order))[order.index(axis)] for axis in range(len(order))]


def _difficulty(sign: Sign, axis: int) -> tuple[bool, int]:
    """Those constraints come first that leave a single run, and are quickly solved."""
    top = max(sign.shape, key=lambda row: row[axis + 1])
    return top[axis + 1] > 1 and (sign.relation == "==" or top[0] > 0), top[axis + 1]
