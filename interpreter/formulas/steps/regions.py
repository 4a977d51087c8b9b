"""Regions: the points at which some forms are all >= 0. With a variable for each floor they are polyhedra."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import gcd

from ...control import forgettable
from ...linear import Matrix, Vector
from ...polyhedra.integer_programming import has_point, integer_point
from ...polyhedra.linear_programming import irredundant, is_feasible
from .forms import Floor, Form, combination, floors_in, inequality, of_floor, remainder

Region = tuple[Form, ...]


class Lifting:
    """Takes the floors of some forms for further variables, in which the forms are plain rows."""

    def __init__(self, dimension: int, forms: Iterable[Form]) -> None:
        self.dimension = dimension
        self.floors = floors_in(forms)
        self.variables = dimension + len(self.floors)
        self._columns = {floor: index for index, floor in enumerate(self.floors)}

    def row(self, form: Form) -> Vector:
        """A form in the variables and then the floors."""
        if not self.floors:
            return form.row
        factors = [0] * len(self.floors)
        for floor, factor in form.floors:
            factors[self._columns[floor]] = factor
        return (*form.row, *factors)

    def form(self, row: Vector) -> Form:
        """The form that a row stands for."""
        if not self.floors:
            return Form(row)
        width = self.dimension + 1
        return combination(Form(row[:width]), zip(row[width:], map(of_floor, self.floors), strict=True))

    def definitions(self) -> Matrix:
        """The inequalities that leave each further variable only the value of its floor."""
        rows = []
        for column, (divisor, numerator) in enumerate(self.floors, self.dimension + 1):
            rest = list(self.row(numerator))
            rest[column] -= divisor
            rows += [tuple(rest), (divisor - 1 - rest[0], *[-entry for entry in rest[1:]])]
        return tuple(rows)

    def rows(self, region: Iterable[Form]) -> Matrix:
        """The polyhedron of a region."""
        return (*self.definitions(), *map(self.row, region))


def tidied(forms: Iterable[Form]) -> Region | None:
    """The region of some inequalities, sorted, with one of each direction. None if one is plainly false."""
    strongest: dict[object, Form] = {}
    for form in forms:
        if form.floors or gcd(*form.row[1:]) != 1:
            form = inequality(form)
            if form.is_constant:
                if form.row[0] < 0:
                    return None
                continue
        direction = form.row[1:], form.floors
        strongest[direction] = min(form, strongest.get(direction, form))
    return tuple(sorted(strongest.values()))


@forgettable
@lru_cache(maxsize=1 << 12)
def within(region: Region, context: Region) -> Region | None:
    """A tidy region less what holds anyway inside a context. None if linear programs show that they do not meet."""
    if not region:
        return region
    lifting = Lifting(region[0].dimension, (*context, *region))
    given = lifting.rows(context)
    rows = [lifting.row(form) for form in region]
    system = irredundant(lifting.variables, [*given, *rows])
    if system is None:
        return None
    if not system[1]:
        needed = set(system[0]).difference(given)
        return tuple([form for form, row in zip(region, rows, strict=True) if row in needed])
    return _one_by_one(region, context, lifting)


def _one_by_one(region: Region, context: Region, lifting: Lifting) -> Region:
    """For a flat region, whose equations are implied by rows that must stay: drops each row that cannot fail."""
    given, kept = lifting.rows(context), {form: lifting.row(form) for form in region}
    for form, row in list(kept.items()):
        others = [own for other, own in kept.items() if other != form]
        if not is_feasible(lifting.variables, [*given, *others, (-row[0] - 1, *[-entry for entry in row[1:]])]):
            del kept[form]
    return tuple(kept)


def has_lattice_point(dimension: int, region: Sequence[Form]) -> bool:
    """Whether a region has an integer point."""
    lifting = Lifting(dimension, region)
    rows = lifting.rows(region)
    return is_feasible(lifting.variables, rows) and has_point(lifting.variables, rows)


def lattice_point(dimension: int, region: Region) -> Vector:
    """An integer point of a region that has one."""
    lifting = Lifting(dimension, region)
    point = integer_point(lifting.variables, lifting.rows(region))
    assert point is not None
    return point[:dimension]


def on_a_remainder(form: Form) -> tuple[Floor, int, int] | None:
    """The range that an inequality leaves to the remainder of a floor, if that is all that it says."""
    for floor, factor in form.floors:
        sign = 1 if factor < 0 else -1
        if (rest := combination(form, [(-sign, remainder(floor))])).is_constant:
            low, high = (
                (max(-rest.row[0], 0), floor.divisor - 1) if sign > 0 else (0, min(rest.row[0], floor.divisor - 1))
            )
            return (floor, low, high) if low <= high else None
    return None
