"""Nested loops in which each variable runs between roots of polynomials: the twin of nest.hpp and columns.hpp."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import comb, isqrt, prod

from ...linear import Rows, Vector
from ..native import twin_of
from .paths import last_true

Terms = Rows
"""A polynomial. A row holds a coefficient, and then the exponent of each variable."""

Level = tuple[int, int, Sequence[tuple[Terms, bool]]]
"""The bounds of a variable, and polynomials in it and the earlier ones that must be >= 0, or 0 if marked."""

Task = Vector
"""The values of the first variables, and then the least and the greatest value to try for the next."""

Done = tuple[int, list[Task], list[Task], int]
"""The sum of a task, its runs of points if they were asked for, the tasks that are left of it, and its steps."""

Run = tuple[int, int]


@twin_of("curves")
def run_nest(
    levels: Sequence[Level], primitive: Terms | None, is_listed: bool, tasks: Sequence[Task], allowance: int, jobs: int
) -> list[Done]:
    """Sums over the points that pass all levels. The last variable is never tried value by value.

    A run low..high of it adds primitive(high) - primitive(low - 1), or its length if there is no primitive. A step is
    one search for the values of a variable, and a task takes no new value after `allowance` steps.
    """
    return [_run(levels, primitive, is_listed, task, allowance) for task in tasks]


def _run(levels: Sequence[Level], primitive: Terms | None, is_listed: bool, task: Task, allowance: int) -> Done:
    total, steps = 0, 0
    listed: list[Task] = []
    left: list[Task] = []

    def descend(prefix: Vector, low: int, high: int) -> None:
        nonlocal total, steps
        steps += 1
        for first, last in admitted(levels[len(prefix)], prefix, low, high):
            if len(prefix) + 1 == len(levels):
                sums = [0, 1] if primitive is None else _in_next(primitive, prefix)
                total += _value(sums, last) - _value(sums, first - 1)
                listed.extend([(*prefix, first, last)] * is_listed)
                continue
            for value in range(first, last + 1):
                if steps > allowance:
                    left.append((*prefix, value, last))
                    break
                descend((*prefix, value), *levels[len(prefix) + 1][:2])

    descend(tuple(task[:-2]), *task[-2:])
    return total, listed, left, steps


def admitted(level: Level, prefix: Vector, low: int, high: int) -> list[Run]:
    """The runs of values in low..high that pass a level after a prefix. No two of them touch."""
    runs = [(low, high)] * (low <= high)
    for terms, is_equation in level[2]:
        coefficients = _in_next(terms, prefix)
        for signed in [coefficients, [-c for c in coefficients]][: 1 + is_equation]:
            runs = [part for run in runs for part in not_negative(signed, *run)]
    return runs


def _in_next(terms: Terms, prefix: Vector) -> list[int]:
    """The coefficients of a polynomial in the variable after a prefix, from the constant on."""
    place = len(prefix) + 1
    coefficients = [0] * (1 + max((term[place] for term in terms), default=0))
    for term in terms:
        coefficients[term[place]] += term[0] * prod(map(pow, prefix, term[1:]))
    return coefficients


def _value(coefficients: Sequence[int], x: int) -> int:
    total = 0
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def not_negative(coefficients: list[int], low: int, high: int) -> list[Run]:
    """Where a polynomial is >= 0. Beyond degree 2, the signs of its differences say where it is monotone."""
    match coefficients:
        case [c]:
            runs = [(low, high)] * (c >= 0)
        case [*lower, 0]:
            return not_negative(lower, low, high)
        case [c, b]:
            runs = [(-(c // b), high) if b > 0 else (low, c // -b)]
        case [c, b, a] if a < 0:
            if (square := b * b - 4 * a * c) < 0:
                return []
            runs = [(-((isqrt(square) - b) // (-2 * a)), (b + isqrt(square)) // (-2 * a))]
        case [c, b, a]:
            ends = [low - 1, *(end for run in not_negative([-c - 1, -b, -a], low, high) for end in run), high + 1]
            runs = [(before + 1, after - 1) for before, after in zip(ends[::2], ends[1::2], strict=True)]
        case _:
            degree = len(coefficients) - 1
            rise = [sum(comb(k, j) * coefficients[k] for k in range(j + 1, degree + 1)) for j in range(degree)]
            rising = not_negative(rise, low, high - 1) if low < high else []
            turns = [low, *(end for first, last in rising for end in (first, last + 1)), high + 1]
            runs = []
            for start, stop in pairwise(turns):
                if start < stop and (run := _monotone_part(coefficients, start, stop - 1)):
                    runs.append((runs.pop()[0], run[1]) if runs and runs[-1][1] + 1 == run[0] else run)
    return [(max(first, low), min(last, high)) for first, last in runs if max(first, low) <= min(last, high)]


def _monotone_part(coefficients: list[int], low: int, high: int) -> Run | None:
    starts, ends = _value(coefficients, low) >= 0, _value(coefficients, high) >= 0
    if starts == ends:
        return (low, high) if starts else None
    change = last_true(lambda x: (_value(coefficients, x) >= 0) == starts, low, high, low)
    return (low, change) if starts else (change + 1, high)
