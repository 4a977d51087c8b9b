"""Subsets of Z as tables: for each residue modulo one number, the runs of members.

Every Boolean operation is a threshold on a weighted sum of sets, and on arithmetic progressions that is one sweep per
residue. It takes time linear in the modulus, where the same operation on cells takes a step for each pair of them.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, product
from math import lcm, prod

from ..control import Budget, BudgetSpentError, checkpoint
from ..linear import Vector, dot
from ..polyhedra.integer_programming import BoundedPart, bounded_part
from .cell import Cell
from .geometry import Bounds, box_bounds
from .listing import polytope_points
from .normal_form import CellSum, universe

Progression = tuple[int, int, int | None, int]
"""(start, step, length, weight), with None for no end. The step is negative only if there is no end."""

_STEPS_TRIED = 8


def run_cell(modulus: int, residue: int, first: int | None, last: int | None) -> Cell:
    """The numbers residue + modulus·k for k from first to last, None standing for no end."""
    if first is not None and first == last:
        return Cell(0, (), ((residue + modulus * first,),))
    rows = (() if first is None else ((-first, 1),)) + (() if last is None else ((last, -1),))
    return Cell(1, rows, ((residue, modulus),))


def at_least(threshold: int, operands: Sequence[tuple[int, CellSum]], budget: Budget) -> CellSum:
    """The numbers at which a weighted sum of sets reaches a positive threshold. A step is an entry of the table."""
    factors = [factor for factor, _ in operands]
    listed = list(zip(factors, progressions([terms for _, terms in operands], budget), strict=True))
    plans = []
    for prepare in (list, with_plain_tails):
        runs = [(*run[:3], factor * run[3]) for factor, operand in listed for run in prepare(operand)]
        plans.append((*_cheapest_modulus(runs), runs))
        if plans[0][0] <= 2 * len(runs):
            break
    size, modulus, runs = min(plans, key=lambda plan: plan[0])
    budget.spend(size)
    return dict.fromkeys(_sweep(threshold, modulus, runs), 1)


def complement(terms: CellSum, budget: Budget) -> CellSum:
    """The integers outside a set, in disjoint cells."""
    return at_least(1, [(1, {universe(1): 1}), (-1, terms)], budget)


def progressions(sets: Sequence[CellSum], budget: Budget) -> list[list[Progression]]:
    """For each set, weighted progressions that add up to it. All are paid for before the first is made."""
    pending = [[_progressions(cell, weight, budget) for cell, weight in terms.items()] for terms in sets]
    return [list(chain.from_iterable(cells)) for cells in pending]


def _progressions(cell: Cell, weight: int, budget: Budget) -> Iterable[Progression]:
    """The lines of a cell: along the longest side of a box, or along its one ray."""
    if not cell.variables:
        return [(cell.mapping[0][0], 1, 1, weight)]
    if (sides := box_bounds(cell)) is not None:
        return _lines_of_box(sides, cell.mapping[0], weight, budget)
    part = bounded_part(cell.variables, cell.inequalities)
    if len(part.unbounded) > 1:
        raise BudgetSpentError
    return _lines_of_polyhedron(cell, part, polytope_points(len(part.axes), part.inequalities, budget), weight)


def _lines_of_polyhedron(cell: Cell, part: BoundedPart, points: list[Vector], weight: int) -> Iterator[Progression]:
    def in_part(row: Vector) -> tuple[int, Vector]:
        return row[0], tuple(dot(row[1:], axis) for axis in part.axes)

    origin, steps = in_part(cell.mapping[0])
    if not part.unbounded:
        yield from ((origin + dot(steps, point), 1, 1, weight) for point in points)
        return
    (line,) = part.unbounded
    step = dot(cell.mapping[0][1:], line)
    ends = [(*in_part(row), slope) for row in cell.inequalities if (slope := dot(row[1:], line))]
    for point in points:
        checkpoint()
        low = max((-((c + dot(a, point)) // slope) for c, a, slope in ends if slope > 0), default=None)
        high = min(((c + dot(a, point)) // -slope for c, a, slope in ends if slope < 0), default=None)
        yield from _line(origin + dot(steps, point), step, low, high, weight)


def _lines_of_box(sides: Bounds, form: Sequence[int], weight: int, budget: Budget) -> Iterable[Progression]:
    if len(sides) == 1:
        return _line(form[0], form[1], *sides[0], weight)
    lengths = [None if low is None or high is None else high - low + 1 for low, high in sides]
    if lengths.count(None) > 1:
        raise BudgetSpentError
    axis = lengths.index(None if None in lengths else max(filter(None, lengths)))
    others = [j for j in range(len(sides)) if j != axis]
    budget.spend(prod(lengths[j] or 0 for j in others))

    def lines() -> Iterator[Progression]:
        offsets = ([form[j + 1] * k for k in range(sides[j][0] or 0, (sides[j][1] or 0) + 1)] for j in others)
        for offset in product(*offsets):
            checkpoint()
            yield from _line(sum(offset, form[0]), form[axis + 1], *sides[axis], weight)

    return lines()


def _line(origin: int, step: int, low: int | None, high: int | None, weight: int) -> list[Progression]:
    if low is not None and high is not None:
        return [(origin + step * (low if step > 0 else high), abs(step), high - low + 1, weight)]
    if low is not None:
        return [(origin + step * low, step, None, weight)]
    if high is not None:
        return [(origin + step * high, -step, None, weight)]
    return [(origin, step, None, weight), (origin - step, -step, None, weight)]


def with_plain_tails(runs: list[Progression]) -> list[Progression]:
    """The same set, with each tail that is full or empty written without a period. A semigroup ends that way."""
    kept = [run for run in runs if run[2] is not None]
    for sign in (1, -1):
        rays = [run for run in runs if run[2] is None and sign * run[1] > 0]
        density = sum(Fraction(weight, abs(step)) for _, step, _, weight in rays)
        if not rays or density not in (0, 1):
            kept += rays
            continue
        end = max(sign * start for start, *_ in rays)
        for start, step, _, weight in rays:
            if length := -((sign * start - end) // abs(step)):
                kept += _line(start, step, 0, length - 1, weight)
        if density:
            kept.append((sign * end, sign, None, 1))
    return kept


def _cheapest_modulus(runs: list[Progression]) -> tuple[int, int]:
    """The size of a table and its modulus, which the step of every endless run divides."""
    modulus = lcm(*{step for _, step, length, _ in runs if length is None})
    kinds = Counter((abs(step), length) for _, step, length, _ in runs)

    def size(candidate: int) -> int:
        return sum(times * _entries(candidate, step, length) for (step, length), times in kinds.items())

    lengths: Counter[int] = Counter()
    for (step, length), times in kinds.items():
        lengths[step] += times * (length or 0)
    best = size(modulus), modulus
    for step, _ in lengths.most_common(_STEPS_TRIED):
        if best[1] % step:
            best = min(best, (size(wider := lcm(best[1], step)), wider))
    return best


def _entries(modulus: int, step: int, length: int | None) -> int:
    """Into how many runs of the table a progression falls."""
    if length is None:
        return modulus // abs(step)
    return length if modulus % step else min(length, modulus // step)


def _sweep(threshold: int, modulus: int, runs: Iterable[Progression]) -> Iterator[Cell]:
    changes: defaultdict[int, dict[int, int]] = defaultdict(dict)  # residue -> quotient -> change of the sum there
    initial: Counter[int] = Counter()  # residue -> the sum far to the left
    for start, step, length, weight in runs:
        checkpoint()
        entries = _entries(modulus, step, length)
        for offset in range(entries):
            quotient, residue = divmod(start + step * offset, modulus)
            column = changes[residue]
            if step < 0:
                initial[residue] += weight
                column[quotient + 1] = column.get(quotient + 1, 0) - weight
                continue
            column[quotient] = column.get(quotient, 0) + weight
            if length is not None:
                end = quotient - (offset - length) // entries
                column[end] = column.get(end, 0) - weight
    for residue in sorted(changes):
        total, first = initial[residue], None
        for quotient, change in sorted(changes[residue].items()):
            if total < threshold <= total + change:
                first = quotient
            elif total + change < threshold <= total:
                yield run_cell(modulus, residue, first, quotient - 1)
            total += change
        if total >= threshold:
            yield run_cell(modulus, residue, first, None)
