"""Systems of constraints, and the steps that make them smaller before any cone is made."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..numbers.arithmetic import Row, content, floor, gather, key
from ..numbers.classes import ONE, ZERO, Number, Proof, ResidueClass, final_sign
from .tableau import Tableau, feasible, lowest

_MOST_SLICES = 6


class System(NamedTuple):
    """The values of the affine `forms` at the integer points where the rows are >= 0 and the equations are 0.

    The entries of rows and equations are whole on the residue class in use.
    """

    dimension: int
    rows: tuple[Row, ...]
    equations: tuple[Row, ...] = ()
    forms: tuple[Row, ...] = ()

    def within(self, *rows: Row) -> System:
        """The system with more rows."""
        return self._replace(rows=(*self.rows, *rows))


def negated(row: Row) -> Row:
    """The form with the other sign."""
    return tuple([-entry for entry in row])


def unit(dimension: int, variable: int) -> Row:
    """A variable, counted from 0, as an affine form."""
    return tuple([ONE if j == variable + 1 else ZERO for j in range(dimension + 1)])


def has_real_point(proof: Proof, system: System) -> bool:
    """False if it is proved that the system has no real solution."""
    rows = [*system.rows, *system.equations, *map(negated, system.equations)]
    return feasible(proof, system.dimension, rows) is not None


def simple_parts(where: ResidueClass, system: System) -> Iterator[tuple[System, Tableau]]:
    """Systems without equations whose points are, one to one, those of a system; each with a real vertex.

    A variable that has polynomial coefficients and only a few values is given each of them in turn.
    """
    plain = _without_equations(where, system)
    if plain is None or (tableau := feasible(where.proof, plain.dimension, plain.rows)) is None:
        return
    for variable in range(plain.dimension):
        if any(row[variable + 1].degree() > 0 for row in plain.rows):
            values = _few_values(where, tableau, unit(plain.dimension, variable))
            if values is not None:
                for value in values:
                    yield from simple_parts(where, _fixed(plain, variable + 1, value))
                return
    yield plain, tableau


def _few_values(where: ResidueClass, tableau: Tableau, form: Row) -> list[Number] | None:
    """The whole values of a form, if they are few and need no split. A first pass looks without proving."""
    for proof in (Proof(), where.proof):
        low, high = lowest(proof, tableau, form), lowest(proof, tableau, negated(form))
        if low is None or high is None:
            return None
        ends = [(end.form(form)[0], end.determinant) for end in (low, high)]
        least, most = (above // below for above, below in ends)
        if final_sign(most - least - _MOST_SLICES) >= 0 or where.variation(least) > 1:
            return None
    first, last = -floor(where, -ends[0][0], ends[0][1]), floor(where, *ends[1])
    return [first + k for k in range(int((last - first)[0].p) + 1)]


def _fixed(system: System, column: int, value: Number) -> System:
    def changed(rows: Sequence[Row]) -> tuple[Row, ...]:
        return tuple([(row[0] + row[column] * value, *row[1:column], *row[column + 1 :]) for row in rows])

    return System(system.dimension - 1, changed(system.rows), changed(system.equations), changed(system.forms))


def _without_equations(where: ResidueClass, system: System) -> System | None:
    """None if there is plainly no point."""
    while (tidy := _tidied(where, system)) is not None and tidy.equations:
        equations = sorted(tidy.equations, key=_difficulty)
        every, column = gather(where, [*equations, *tidy.rows, *tidy.forms], range(1, tidy.dimension + 1))
        (constant, *_), factor = every[0], every[0][column]
        value = floor(where, -constant, factor)
        if where.proof.sign(constant + factor * value):
            return None
        rows, forms = len(equations), len(equations) + len(tidy.rows)
        changed = System(tidy.dimension, tuple(every[rows:forms]), tuple(every[1:rows]), tuple(every[forms:]))
        system = _fixed(changed, column, value)
    return tidy


def _difficulty(equation: Row) -> tuple[int, int]:
    return min((entry.degree(), int(abs(entry.leading_coefficient().p))) for entry in equation[1:] if entry)


def _tidied(where: ResidueClass, system: System) -> System | None:
    """The system with one row for each direction, rounded where that needs no split. Opposite rows may be equations."""
    proof, equations = where.proof, []
    for equation in system.equations:
        if any(equation[1:]):
            equations.append(equation)
        elif proof.sign(equation[0]):
            return None
    strongest: dict[tuple[object, ...], Row] = {}
    for row in system.rows:
        if not any(row[1:]):
            if not proof.is_natural(row[0]):
                return None
            continue
        if not (factor := content(row[1:])).is_one() and where.variation(row[0] // factor) == 1:
            row = (floor(where, row[0], factor), *[entry // factor for entry in row[1:]])
        if proof.weak_sign(row[0] - strongest.setdefault(name := key(row[1:]), row)[0]) < 0:
            strongest[name] = row
    for direction, row in list(strongest.items()):
        opposite = key(negated(row[1:]))
        if opposite in strongest and (row[0] + strongest[opposite][0]).is_zero():
            del strongest[direction], strongest[opposite]
            equations.append(row)
    return System(system.dimension, tuple(strongest.values()), tuple(equations), system.forms)
