"""Inequalities in parameters and integer unknowns, and the exact steps that remove an unknown.

An equation is solved over the integers, which may bring in a floor of the parameters. An unknown that only has to
exist is removed by Fourier-Motzkin elimination where that is exact. What is left goes to simplex.py.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd
from typing import NamedTuple

from ..control import MICROSECOND, charge
from ..formulas.cones import Row
from ..formulas.steps.forms import Floor, Form, combination, constant, floor_of, floors_in, remainder
from ..formulas.steps.regions import Lifting, Region, tidied
from ..linear import Vector, dot, from_flint, negated, primitive, solve_equations, to_flint, transposed, unit
from ..polyhedra.linear_programming import irredundant
from .boolean import charge_program

_MOST_PAIRS = 100  # of a lower and an upper bound, each of which makes a row


class System(NamedTuple):
    """The z in Z^size at which all rows are >= 0, for each point of Z^dimension that the guard holds.

    The `values` read only the first `ordered` unknowns, and rise with them in lexicographic order.
    """

    dimension: int
    guard: Region
    size: int
    rows: list[Row]
    ordered: int
    values: list[Row]


def system_of(dimension: int, total: int, region: Region, values: Sequence[Form] = ()) -> System | None:
    """The reduced system of a region in `total` variables, of which the first `dimension` are the parameters.

    The unknowns are the values, the other variables, and the floors that read those. None if it is plainly empty.
    """
    inner = [floor for floor in floors_in((*region, *values)) if floor.numerator.uses(dimension)]
    ordered, size = len(values), len(values) + total - dimension + len(inner)

    def as_row(form: Form, start: Vector = (0,) * ordered) -> Row:
        factors: dict[Floor, int] = dict(form.floors)
        normal = (*start, *form.row[dimension + 1 :], *[factors.pop(floor, 0) for floor in inner])
        return Row(resized(Form(form.row, tuple(factors.items())), dimension), normal)

    rows = list(map(as_row, region))
    for floor in inner:
        rows += [as_row(rest := remainder(floor)), as_row(rest.violation().shifted(floor.divisor))]
    for axis, value in enumerate(values):
        rows += [as_row(value, unit(ordered, axis, -1)), as_row(value.times(-1), unit(ordered, axis))]
    unknowns = [Row(constant(dimension, 0), unit(size, axis)) for axis in range(ordered)]
    return _reduced(System(dimension, (), size, rows, ordered, unknowns))


def resized(form: Form, dimension: int) -> Form:
    """A form in more variables, or in fewer if it does not read the others."""
    row = form.row[: dimension + 1] + (0,) * (dimension + 1 - len(form.row))
    return Form(row, tuple([(Floor(m, resized(inside, dimension)), factor) for (m, inside), factor in form.floors]))


def _reduced(system: System) -> System | None:
    """Takes exact steps while there are any."""
    is_lean = False
    while True:
        charge(5 * MICROSECOND * len(system.rows))
        if (guard := tidied([*system.guard, *[side for side, normal in system.rows if not any(normal)]])) is None:
            return None
        system = system._replace(guard=guard, rows=[row for row in system.rows if any(row.normal)])
        if not system.rows:
            return system
        if (equation := _equation(system)) is not None:
            system, is_lean = _on_hyperplane(system, *equation), False
        elif not is_lean:
            if (needed := _irredundant(system)) is None:
                return None
            system, is_lean = needed, True
        elif (shadow := _exact_shadow(tight := system._replace(rows=list(map(_tightened, system.rows))))) is None:
            return tight
        else:
            system, is_lean = shadow, False


def _tightened(row: Row) -> Row:
    divisor = gcd(*row.normal)
    return row if divisor == 1 else Row(floor_of(row.side, divisor), primitive(row.normal))


def _equation(system: System) -> tuple[Vector, Form] | None:
    """A primitive normal and the only level that two opposite rows leave it. Small entries come first."""
    by_normal: dict[Vector, list[Form]] = {}
    for side, normal in system.rows:
        by_normal.setdefault(normal, []).append(side)
    for normal in sorted(by_normal, key=lambda normal: sum(map(abs, normal))):
        for high in by_normal.get(negated(normal), ()):
            for low in by_normal[normal]:
                width, divisor = combination(low, [(1, high)]), gcd(*normal)
                if width.is_constant and width.row[0] < divisor:
                    return primitive(normal), floor_of(high, divisor) if divisor > 1 else high
    return None


def _on_hyperplane(system: System, normal: Vector, level: Form) -> System:
    """The system on normal · z == level, in a basis in echelon form, which keeps the lexicographic order."""
    used = [axis for axis, entry in enumerate(normal) if entry]
    units = [axis for axis in used if abs(normal[axis]) == 1 and (axis >= system.ordered or axis == used[-1])]
    if units:
        axis = units[-1]
        ordered = system.ordered - (axis < system.ordered)

        def moved(row: Row) -> Row:
            side, entries = row
            if factor := entries[axis] * normal[axis]:
                side = combination(side, [(factor, level)])
                entries = tuple([entry - factor * other for entry, other in zip(entries, normal, strict=True)])
            return Row(side, entries[:axis] + entries[axis + 1 :])

    else:
        solutions = solve_equations([(-1, *normal)], system.size)
        assert solutions is not None
        step, *basis = transposed(solutions[1], system.size)
        echelon = from_flint(to_flint(basis, system.size).hnf())
        ordered = sum(any(vector[: system.ordered]) for vector in echelon)

        def moved(row: Row) -> Row:
            side = combination(row.side, [(dot(row.normal, step), level)])
            return Row(side, tuple([dot(row.normal, vector) for vector in echelon]))

    rows, values = list(map(moved, system.rows)), list(map(moved, system.values))
    return System(system.dimension, system.guard, system.size - 1, rows, ordered, values)


def _irredundant(system: System) -> System | None:
    """The system without needless rows, and with each equation as two rows. None if it has no real solution."""
    lifting = Lifting(system.dimension, (*system.guard, *[row.side for row in system.rows]))
    given = [row + (0,) * system.size for row in lifting.rows(system.guard)]
    lifted = {lifting.row(row.side) + row.normal: row for row in system.rows}
    charge_program(lifting.variables + system.size, [*given, *lifted])
    found = irredundant(lifting.variables + system.size, [*given, *lifted])
    if found is None:
        return None
    width = lifting.variables + 1
    rows = [lifted[row] for row in found[0] if row in lifted]
    for row in found[1]:
        rows += [Row(lifting.form(side[:width]), side[width:]) for side in (row, negated(row))]
    return system._replace(rows=rows)


def _exact_shadow(system: System) -> System | None:
    """The system without one unknown that only has to exist, if each line in its shadow holds a lattice point.

    Between a·u >= L and b·u <= U there is an integer u if a·U - b·L >= (a - 1)(b - 1), which is Pugh's dark shadow.
    """
    choices = []
    for axis in range(system.ordered, system.size):
        lower = [row for row in system.rows if row.normal[axis] > 0]
        upper = [row for row in system.rows if row.normal[axis] < 0]
        if len(lower) * len(upper) <= _MOST_PAIRS:
            choices.append((len(lower) * len(upper) - len(lower) - len(upper), -axis, lower, upper))
    for _, backwards, lower, upper in sorted(choices):
        axis, rows = -backwards, [row for row in system.rows if not row.normal[-backwards]]
        for low, high in ((low, high) for low in lower for high in upper):
            a, b = low.normal[axis], -high.normal[axis]
            normal = tuple([b * p + a * q for p, q in zip(low.normal, high.normal, strict=True)])
            side = combination(low.side.times(b), [(a, high.side)])
            if a > 1 and b > 1 and (any(normal) or not side.is_constant or side.row[0] < (a - 1) * (b - 1)):
                break
            rows.append(Row(side, normal))
        else:
            values = _dropped(system.values, axis)
            return system._replace(size=system.size - 1, rows=_dropped(rows, axis), values=values)
    return None


def _dropped(rows: Iterable[Row], axis: int) -> list[Row]:
    return [Row(side, normal[:axis] + normal[axis + 1 :]) for side, normal in rows]
