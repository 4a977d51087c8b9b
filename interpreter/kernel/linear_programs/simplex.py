"""Exact linear programming on a fraction-free dictionary: the plain twin of simplex.hpp and redundancy.hpp."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy

from ...control import checkpoint
from ...linear import Matrix, Rows

Ratio = tuple[int, int]
"""A numerator and a positive denominator, not always in lowest terms."""

FREE = -1


class Tableau:
    """Each row gives a variable as (row[0] + row[1]·t_1 + ...) / denominator in the variables t of the columns.

    The slack of inequality i has label i and must not be negative. `rows` and `columns` hold the slacks by label;
    `forms` are carried along. A column that is still FREE is a line of the polyhedron. The current point is t = 0.
    """

    def __init__(self, dimension: int, inequalities: Rows, forms: Rows = ()) -> None:
        self.rows = {label: list(row) for label, row in enumerate(inequalities)}
        self.forms = [list(form) for form in forms]
        self.columns = dict.fromkeys(range(1, dimension + 1), FREE)
        self.denominator = 1
        for label in range(len(inequalities)):
            row = self.rows[label]
            if column := next((j for j, held in self.columns.items() if held == FREE and row[j]), None):
                self.pivot(label, column)

    def pivot(self, label: int, column: int) -> None:
        """Exchange a row's slack with a column's variable. Every division is exact (Bareiss)."""
        pivot_row, old = self.rows.pop(label), self.denominator
        sign = 1 if pivot_row[column] > 0 else -1
        new = sign * pivot_row[column]

        def updated(row: list[int]) -> list[int]:
            factor = sign * row[column]
            result = [(new * entry - factor * other) // old for entry, other in zip(row, pivot_row, strict=True)]
            result[column] = factor
            return result

        self.rows = {held: updated(row) for held, row in self.rows.items()}
        self.forms = [updated(form) for form in self.forms]
        if self.columns[column] != FREE:
            self.rows[self.columns[column]] = [sign * (old if j == column else -a) for j, a in enumerate(pivot_row)]
        self.columns = {**self.columns, column: label}
        self.denominator = new

    def pivoted(self, label: int, column: int) -> Tableau:
        """A copy after one pivot."""
        other = copy(self)
        other.rows = dict(self.rows)
        other.pivot(label, column)
        return other

    def improving_column(self, row: list[int], sign: int) -> int | None:
        """The column of least label along which sign·row grows. Least labels never cycle (Bland)."""
        growing = (j for j in self.columns if sign * row[j] > 0)
        return min(growing, key=self.columns.__getitem__, default=None)

    def blocking_row(self, column: int, sign: int = 1, last: int | None = None) -> int | None:
        """The satisfied row that first reaches 0 as sign·column grows. Ties go to the least label, never to `last`."""
        best: int | None = None
        for label in sorted(self.rows, key=lambda label: (label == last, label)):
            row = self.rows[label]
            if sign * row[column] < 0 <= row[0] and (
                best is None or sign * (row[0] * self.rows[best][column] - self.rows[best][0] * row[column]) > 0
            ):
                best = label
        return best

    def make_feasible(self) -> bool:
        """Move to a point of the polyhedron, raising one violated slack after another; False if there is none."""
        while (label := min((held for held, row in self.rows.items() if row[0] < 0), default=None)) is not None:
            checkpoint()
            column = self.improving_column(self.rows[label], 1)
            if column is None:
                return False
            blocking = self.blocking_row(column)
            self.pivot(label if blocking is None else blocking, column)
        return True

    def extremum(self, index: int, sign: int) -> Ratio | None:
        """The greatest (sign 1) or least (sign -1) value of a form; None if there is no bound."""
        checkpoint()
        if any(self.forms[index][j] for j, label in self.columns.items() if label == FREE):
            return None
        while (column := self.improving_column(self.forms[index], sign)) is not None:
            if (blocking := self.blocking_row(column)) is None:
                return None
            self.pivot(blocking, column)
        return self.forms[index][0], self.denominator

    def greatest_slack(self, label: int) -> Ratio | None:
        """The greatest value of an inequality's left side; None if there is no bound."""
        held = [0] + [self.denominator * (self.columns.get(j) == label) for j in range(1, self._width())]
        self.forms.append(self.rows.get(label, held))
        value = self.extremum(-1, 1)
        self.forms.pop()
        return value

    def _width(self) -> int:
        return next((len(row) for row in (*self.rows.values(), *self.forms)), max(self.columns, default=0) + 1)

    def column_of(self, label: int) -> int | None:
        """The column that holds a slack, if one does."""
        return next((j for j, held in self.columns.items() if held == label), None)


def is_feasible(dimension: int, inequalities: Rows) -> bool:
    """Whether the inequalities have a real solution."""
    return Tableau(dimension, inequalities).make_feasible()


def ranges(dimension: int, inequalities: Rows, forms: Rows) -> list[tuple[Ratio | None, Ratio | None]] | None:
    """The least and the greatest value of each form; None if there is no point."""
    tableau = Tableau(dimension, inequalities, forms)
    if not tableau.make_feasible():
        return None
    return [(tableau.extremum(index, -1), tableau.extremum(index, 1)) for index in range(len(forms))]


def irredundant(dimension: int, inequalities: Rows) -> tuple[Matrix, Matrix] | None:
    """The needed inequalities and a basis of the implied equations; of equivalent rows the first is kept."""
    tableau = Tableau(dimension, inequalities)
    if not tableau.make_feasible():
        return None
    labels = range(len(inequalities))
    tight = [label for label in labels if _is_always_tight(tableau, label)]
    equations = [label for label in tight if _impose_equation(tableau, label)]
    needed = [label for label in reversed(labels) if label not in tight and not _drop_if_redundant(tableau, label)]

    def chosen(selection: Iterable[int]) -> Matrix:
        return tuple(tuple(inequalities[label]) for label in selection)

    return chosen(reversed(needed)), chosen(equations)


def _is_always_tight(tableau: Tableau, label: int) -> bool:
    if label in tableau.rows and tableau.rows[label][0] > 0:
        return False
    greatest = tableau.greatest_slack(label)
    return greatest is not None and greatest[0] == 0


def _impose_equation(tableau: Tableau, label: int) -> bool:
    """Fix at 0 a slack that is always 0; False if the equations imposed before imply that."""
    column = tableau.column_of(label)
    if column is None:
        column = next((j for j in tableau.columns if tableau.rows[label][j]), None)
        if column is None:
            del tableau.rows[label]
            return False
        tableau.pivot(label, column)
    del tableau.columns[column]
    return True


def _drop_if_redundant(tableau: Tableau, label: int) -> bool:
    """Delete an inequality unless the others let its slack fall below 0."""
    checkpoint()
    if (column := tableau.column_of(label)) is not None:
        blocking = tableau.blocking_row(column, -1)
        if blocking is None or tableau.rows[blocking][0] > 0:
            return False
        tableau.pivot(blocking, column)
    while (column := tableau.improving_column(tableau.rows[label], -1)) is not None:
        blocking = tableau.blocking_row(column, last=label)
        if blocking is None or blocking == label:
            return False
        tableau.pivot(blocking, column)
    del tableau.rows[label]
    return True
