"""The lexicographically least integer solution of a system, as a function of its parameters.

This is Feautrier's parametric integer programming: the dual simplex method with Gomory's cuts. Where the sign of a
constant term depends on the parameters, their space is divided. A cut brings in a floor of the parameters. Each unknown
is shifted by a number M that is larger than any other and divisible by all, so that it need not be positive.
"""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from math import gcd
from typing import NamedTuple

from ..cells.cell import Cell
from ..cells.normal_form import spans, violation
from ..control import MICROSECOND, charge
from ..formulas.steps.forms import Form, combination, floor_of
from ..formulas.steps.regions import Lifting, Region
from ..linear import Vector, negated, tightened, unit
from .boolean import charge_program, is_inhabited, is_solvable, lean
from .systems import System

# A row of the tableau holds its denominator, the factor of M, the factors of the columns, and then its constant term
# as a row in the parameters and their floors.
_DENOMINATOR, _BIG, _COLUMNS = 0, 1, 2


class Piece(NamedTuple):
    """The values of a point on a region of the parameters. They stop before one that falls without end."""

    region: Region
    values: tuple[Form, ...]


def least_solutions(system: System) -> Iterator[Piece]:
    """Disjoint regions with lattice points that hold the parameters with a solution, and the least values on each."""
    if not is_inhabited(system.guard):
        return
    pending = [_Tableau(system)]
    while pending:
        tableau = pending.pop()
        if tableau.solve(pending):
            yield Piece(lean(tableau.region) or (), tableau.values(system))


class _Tableau:
    """The unknowns and the slacks as rows in the columns, which are >= 0. At the current solution the columns are 0."""

    def __init__(self, system: System) -> None:
        self.size, self.start = system.size, _COLUMNS + system.size
        self.region = system.guard
        self.named = [*system.guard, *[row.side for row in system.rows]]  # their floors are the variables of the rows
        self.lifting = Lifting(system.dimension, self.named)
        self.context = self.lifting.rows(system.guard)
        zero = (0,) * (self.lifting.variables + 1)
        self.rows = [(1, 0, *unit(self.size, axis), *zero) for axis in range(self.size)]
        self.rows += [(1, -sum(normal), *normal, *self.lifting.row(side)) for side, normal in system.rows]
        self.open = set(range(self.size, len(self.rows)))  # the rows that may be negative

    def solve(self, others: list[_Tableau]) -> bool:
        """Solves a part of the context, and leaves the rest to others. False if that part has no solution."""
        while True:
            while self.open:
                if not self._settle_a_row(others):
                    return False
            broken = next((index for index in range(self.size) if not self._is_whole(index)), None)
            if broken is None:
                return True
            if not self._cut(broken):
                return False

    def values(self, system: System) -> tuple[Form, ...]:
        """The values of the system at the solution, up to the first that holds M."""
        unknowns = self.rows[: system.ordered]
        forms = [self.lifting.form(tuple([entry // row[0] for entry in row[self.start :]])) for row in unknowns]
        found = []
        for side, normal in system.values:
            if any(entry and row[_BIG] != row[_DENOMINATOR] for entry, row in zip(normal, unknowns, strict=False)):
                break
            found.append(combination(side, zip(normal, forms, strict=False)))
        return tuple(found)

    def _settle_a_row(self, others: list[_Tableau]) -> bool:
        """Pivots on a row that is surely negative if there is one. Only then is the context cut or divided."""
        doubtful = []
        for index in sorted(self.open):
            row = self.rows[index]
            if not row[_BIG] and any(row[self.start + 1 :]):
                doubtful.append(index)
            elif (row[_BIG] or row[self.start]) < 0:
                return self._pivot(index)
            else:
                self.open.remove(index)
        if not doubtful:
            return True
        charge_program(self.lifting.variables, self.context)
        sides = [tightened(self.rows[index][self.start :]) for index in doubtful]
        bounds = spans(Cell(self.lifting.variables, self.context, ()), sides)
        self.open.difference_update([index for index, (low, _) in zip(doubtful, bounds, strict=True) if low >= 0])
        if not self.open:
            return True

        def urgency(choice: tuple[int, Vector, tuple[float, float]]) -> tuple[bool, bool, bool]:
            index, _, (low, high) = choice
            return low >= 0, high >= 0, max(self.rows[index][_COLUMNS : self.start], default=0) > 0

        index, side, (_, high) = min(zip(doubtful, sides, bounds, strict=True), key=urgency)
        if high < 0:
            return self._pivot(index)
        if self._allows(violation(side)):
            if not self._allows(side):
                return self._pivot(index)
            other = copy(self)
            other.rows, other.open = list(self.rows), set(self.open)
            other._assume(violation(side))
            if other._pivot(index):
                others.append(other)
            self._assume(side)
        self.open.remove(index)
        return True

    def _allows(self, side: Vector) -> bool:
        return is_solvable(self.lifting.variables, (*self.context, side))

    def _assume(self, side: Vector) -> None:
        self.context += (side,)
        self.region += (self.lifting.form(side),)

    def _pivot(self, index: int) -> bool:
        """Makes a row a column, so that the columns stay lexicographically positive. False if none fits."""
        pivot, column = self.rows[index], 0
        for candidate in range(_COLUMNS, self.start):
            if pivot[candidate] > 0:
                ratios = (row[candidate] * pivot[column] - row[column] * pivot[candidate] for row in self.rows)
                if not column or next(filter(None, ratios)) < 0:
                    column = candidate
        if not column:
            return False
        lead = pivot[column]
        charge(MICROSECOND * len(self.rows) * (len(pivot) + lead.bit_length()) // 4)
        for place, row in enumerate(self.rows):
            if factor := row[column]:
                new = [lead * entry - factor * other for entry, other in zip(row, pivot, strict=True)]
                new[_DENOMINATOR], new[column] = lead * row[_DENOMINATOR], factor * pivot[_DENOMINATOR]
                divisor = gcd(*new)
                self.rows[place] = tuple(new if divisor == 1 else [entry // divisor for entry in new])
                self.open.add(place)
        return True

    def _is_whole(self, index: int) -> bool:
        row = self.rows[index]
        return not any(entry % row[_DENOMINATOR] for entry in row[self.start :])

    def _cut(self, index: int) -> bool:
        """For d·z = c·y + k, the sum of the (c_j mod d)·y_j is at least (-k) mod d. False if no solution is left."""
        denominator = self.rows[index][_DENOMINATOR]
        self._name(quotient := floor_of(self.lifting.form(negated(self.rows[index][self.start :])), denominator))
        row = self.rows[index]
        whole = tuple([-denominator * entry for entry in self.lifting.row(quotient)])
        excess = tuple([entry - other for entry, other in zip(row[self.start :], whole, strict=True)])  # at most 0
        factors = [entry % denominator for entry in row[_COLUMNS : self.start]]
        if self._allows(violation(excess)):
            if any(factors):
                self.rows.append((denominator, 0, *factors, *excess))
                return self._pivot(len(self.rows) - 1)
            if not self._allows(excess):
                return False
            self._assume(excess)
        self.rows[index] = row[: self.start] + whole
        return True

    def _name(self, form: Form) -> None:
        """Makes a variable of each new floor in a form."""
        lifting = Lifting(self.lifting.dimension, named := [*self.named, form])
        if more := (0,) * (lifting.variables - self.lifting.variables):
            self.named, self.lifting = named, lifting
            self.rows = [row + more for row in self.rows]
            self.context = (*[row + more for row in self.context], *lifting.definitions()[-2 * len(more) :])
