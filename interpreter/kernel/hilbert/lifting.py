"""Hilbert and Graver bases by completion, one coordinate after another (Pottier, 1996; Hemmecke, 2002).

Say g reduces v if each entry of g lies between 0 and that of v. Given the vectors that are minimal on some coordinates,
those that are minimal on one more arise as sums u + v with opposite signs in the new coordinate and in no old one. The
degree, the sum of the old absolute entries, adds up. A vector with a reducer has one of at most half its degree, so
when pairs are formed by ascending degree every sum is judged for good at once.
"""

from __future__ import annotations

from collections import defaultdict
from math import gcd

from ...control import Budget, checkpoint
from ...limits import MAX_LIST_LENGTH
from ...linear import Matrix, Vector, from_flint, identity, minus, negated, plus, scaled, to_flint, transposed
from ..completion.divisor_index import DivisorIndex
from ..native import compiled

_PAYMENT = 1_000  # steps at a time, so that a race can end in between
_ENTRY_OPERATIONS_PER_STEP = 10


def minimal_vectors(
    forms: Matrix, both_signs: bool, budget: Budget, is_truncated: bool = False, basis: Matrix | None = None
) -> Matrix | None:
    """The x != 0, sorted, for which forms·x has no reducer forms·y but 0 and itself; None if a list grew too long.

    The linear forms have no common zero. Unless `both_signs`, only x with forms·x >= 0 count: the Hilbert basis. That
    may be truncated to the x on which the first form is at most 1. With a basis the result has the x·basis instead.
    A step of the budget is about a microsecond.
    """
    size = len(forms[0])
    for _ in range(len(forms) * size**2 // _ENTRY_OPERATIONS_PER_STEP // _PAYMENT):  # for the Hermite form
        budget.spend(_PAYMENT)
    columns = (*_pivots_first(forms, is_truncated), *(identity(size) if basis is None else zip(*basis, strict=True)))
    rows = from_flint(to_flint(columns, size).transpose().hnf())
    if native := compiled("hilbert"):
        found: Matrix | None = native.minimal_vectors(
            rows, len(forms), both_signs, is_truncated, MAX_LIST_LENGTH, budget
        )
        return found
    minimal = _lift_all(rows, len(forms), both_signs, is_truncated, budget)
    return tuple(sorted(vector[len(forms) :] for vector in minimal))


def _pivots_first(forms: Matrix, keeps_first: bool) -> Matrix:
    """The forms, led by independent ones that are picked greedily for a small determinant."""
    rows = list(transposed(forms, len(forms[0])))  # a basis of the values where the pivots so far vanish
    pivots: list[int] = []
    while rows:
        checkpoint()
        divisors = [gcd(*column) for column in zip(*rows, strict=True)]
        pivots.append(j := 0 if keeps_first and not pivots else divisors.index(min(filter(None, divisors))))
        while len(moving := [row for row in rows if row[j]]) > 1:
            least = min(moving, key=lambda row: abs(row[j]))
            rows = [
                row if row is least or not row[j] else minus(row, scaled(row[j] // least[j], least)) for row in rows
            ]
        rows.remove(moving[0])
    return (*(forms[j] for j in pivots), *(form for j, form in enumerate(forms) if j not in pivots))


def _lift_all(basis: Matrix, ordered: int, both_signs: bool, is_truncated: bool, budget: Budget) -> Matrix:
    minimal: list[Vector] = []
    lifted: list[int] = []
    waiting = list(range(ordered))
    while waiting:
        period = basis[len(lifted)] if len(lifted) < len(basis) else None
        column = waiting[0] if period else min(waiting, key=lambda j: _crossings(minimal, j))
        found = _Lift(lifted, column, is_truncated, budget).run(minimal, period)
        minimal = [vector for vector in found if both_signs or vector[column] >= 0]
        minimal = [vector for vector in minimal if not is_truncated or vector[0] <= 1]
        waiting.remove(column)
        lifted.append(column)
    return tuple(minimal)


def _crossings(vectors: list[Vector], column: int) -> int:
    return sum(vector[column] > 0 for vector in vectors) * sum(vector[column] < 0 for vector in vectors)


class _Lift:
    """Extends the order from the coordinates `lifted` to one more. The plain twin of lift.hpp."""

    def __init__(self, lifted: list[int], column: int, is_truncated: bool, budget: Budget) -> None:
        self.lifted, self.column, self.is_truncated, self.budget = lifted, column, is_truncated, budget
        self.seen: set[Vector] = set()
        self.levels: defaultdict[int, list[Vector]] = defaultdict(list)
        self.reducers = DivisorIndex(2 * len(lifted) + 2)

    def run(self, minimal: list[Vector], period: Vector | None) -> list[Vector]:
        """`period` is the basis vector that is zero on the lifted coordinates and positive on the new one, if any."""
        column = self.column
        for vector in minimal:
            self._offer(minus(vector, scaled(vector[column] // period[column], period)) if period else vector)
        settled: list[Vector] = []
        while self.levels:
            checkpoint("completion", len(settled))
            level = self.levels[degree := min(self.levels)]
            for u in list(level):
                if period and u[column]:
                    self._offer(minus(u, period) if u[column] > 0 else plus(u, period))
            for u in self.levels.pop(degree):
                self.reducers.add(self._parts(u))
            for u in level:
                self.budget.spend(1 + len(settled) // 16)
                for v in settled:
                    if u[column] * v[column] < 0 and all(u[j] * v[j] >= 0 for j in self.lifted):
                        self._offer(plus(u, v))
                settled.append(u)
        return [*settled, period, negated(period)] if period else settled

    def _parts(self, vector: Vector) -> Vector:
        """The positive and negative parts, on which reducing is the coordinate-wise order."""
        return tuple([max(sign * vector[j], 0) for j in (*self.lifted, self.column) for sign in (1, -1)])

    def _offer(self, vector: Vector) -> None:
        if self.is_truncated and vector[0] > 1:
            return
        if vector not in self.seen and not self.reducers.divisors(self._parts(vector)):
            self.seen.add(vector)
            self.levels[sum(abs(vector[j]) for j in self.lifted)].append(vector)
