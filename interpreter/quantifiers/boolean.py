"""Intersection, difference and inclusion of regions, decided on their lattice points.

A floor has a value at every point. So the complement of a region is the union of the violations of its inequalities,
and nothing is ever projected or counted twice. All regions here are tidy, in the sense of `tidied`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache

from ..cells.cell import Cell
from ..cells.normal_form import conditions, extent, normalised, spans, violation
from ..control import MICROSECOND, charge
from ..formulas.steps.forms import Floor, Form, combination, coordinates, floors_in, substituted
from ..formulas.steps.regions import Lifting, Region, tidied
from ..kernel.cells.merging import merged
from ..linear import Rows, identity_map, negated
from ..polyhedra.integer_programming import has_point
from ..polyhedra.linear_programming import irredundant, is_feasible

_STEPS_PER_ENTRY = MICROSECOND  # of the rows of a linear program, with the work of writing them down


def charge_program(variables: int, rows: Rows) -> None:
    """Count the work of one linear program."""
    charge(_STEPS_PER_ENTRY * (variables + 4) * (len(rows) + 4))


def is_solvable(variables: int, rows: Rows) -> bool:
    """Whether some inequalities have an integer solution."""
    charge_program(variables, rows)
    return is_feasible(variables, rows) and has_point(variables, rows)


def is_inhabited(region: Region) -> bool:
    """Whether a region has a lattice point."""
    if not region:
        return True
    lifting = Lifting(region[0].dimension, region)
    return is_solvable(lifting.variables, lifting.rows(region))


@lru_cache(maxsize=1 << 12)
def _directions(region: Region) -> tuple[dict[object, Form], list[tuple[object, int]]]:
    """Each inequality under its direction, and the opposite direction of each with its constant."""
    opposites = [form.times(-1) for form in region]
    return (
        {(form.row[1:], form.floors): form for form in region},
        [((form.row[1:], form.floors), -form.row[0]) for form in opposites],
    )


def joined(first: Region, second: Region) -> Region | None:
    """The inequalities of both regions, or None if two of them contradict each other. It solves no program."""
    charge(10 * MICROSECOND)
    known, (others, opposites) = _directions(first)[0], _directions(second)
    for direction, constant in opposites:
        if direction in known and known[direction].row[0] + constant < 0:
            return None
    strongest = known | others
    for direction in known.keys() & others.keys():
        strongest[direction] = min(known[direction], others[direction])
    return tuple(sorted(strongest.values()))


def common(first: Region, second: Region) -> Region | None:
    """The intersection of two regions, or None if it has no lattice point."""
    both = joined(first, second)
    return both if both is not None and is_inhabited(both) else None


def intersection(left: Iterable[Region], right: Sequence[Region]) -> list[Region]:
    """The intersection of two unions. Disjoint regions give disjoint ones."""
    return list(dict.fromkeys(both for a in left for b in right if (both := common(a, b)) is not None))


def without(region: Region, hole: Region) -> list[Region]:
    """Disjoint regions with lattice points for what a hole leaves of a region that has some."""
    if (both := joined(region, hole)) is None:
        return [region]
    if both == region:
        return []
    lifting = Lifting(both[0].dimension, (*region, *hole))
    size, rows = lifting.variables, list(lifting.rows(region))
    walls = sorted(set(both).difference(region), key=lambda form: (form.times(-1) not in hole, len(form.floors), form))
    lifted = [lifting.row(form) for form in walls]
    if not is_solvable(size, rows + lifted):
        return [region]
    parts, inside = [], list(region)
    for wall, row, (low, _) in zip(walls, lifted, spans(Cell(size, tuple(rows), ()), lifted), strict=True):
        if low < 0 and is_solvable(size, [*rows, violation(row)]):
            parts.append(tidied([*inside, wall.violation()]) or ())
            inside.append(wall)
            rows.append(row)
    return parts


def difference(kept: Iterable[Region], holes: Iterable[Region]) -> list[Region]:
    """What some holes leave of some regions. Disjoint regions give disjoint ones."""
    parts = list(kept)
    for hole in holes:
        if not parts:
            break
        parts = [new if new is part else lean(new) or () for part in parts for new in without(part, hole)]
    return parts


def is_covered(region: Region, covers: Sequence[Region]) -> bool:
    """Whether a region that has lattice points lies in the union of others. It stops at the first point outside."""
    near = [cover for cover in covers if joined(region, cover) is not None]
    if any(joined(region, cover) == region for cover in near):
        return True
    pending = [(region, 0)]
    while pending:
        part, done = pending.pop()
        if done == len(near):
            return False
        pending += [(rest, done + 1) for rest in without(part, near[done])]
    return True


def disjoint(regions: Sequence[Region]) -> list[Region]:
    """Disjoint regions with the same union: each without the earlier ones."""
    return [part for place, region in enumerate(regions) for part in difference([region], regions[:place])]


def lean(forms: Iterable[Form]) -> Region | None:
    """A region without the inequalities that linear programs show to be needless; None if they show it empty.

    An equation that gives a variable in terms of others is the only place where that variable is left.
    """
    region = tidied(forms)
    while region:
        lifting = Lifting(region[0].dimension, region)
        definitions = lifting.definitions()
        rows = (*definitions, *map(lifting.row, region))
        charge_program(lifting.variables, rows)
        if (system := irredundant(lifting.variables, rows)) is None:
            return None
        sides = [lifting.form(row) for row in system[0] if row not in definitions]
        equations = [lifting.form(max(row, negated(row))) for row in system[1]]
        solved = _solved(equations, sides)
        opposites = [form.times(-1) for form in equations]
        region = tidied([form for form in (*sides, *equations, *opposites) if not _is_definition(form)])
        if not solved:
            break
    return region


def _is_definition(form: Form) -> bool:
    """Whether an inequality only says that a remainder lies in its range."""
    if not any(abs(factor) == floor.divisor for floor, factor in form.floors):
        return False
    lifting = Lifting(form.dimension, [form])
    return lifting.row(form) in lifting.definitions()


def _solved(equations: list[Form], sides: list[Form]) -> bool:
    """Removes the last variable with factor 1 or -1 of each equation from the rest, in place.

    Returns whether a floor has changed.
    """
    has_changed = False
    for place in range(len(equations)):
        equation = equations[place]
        axis = next((k for k in range(equation.dimension, 0, -1) if abs(equation.row[k]) == 1), None)
        if axis is None or equation.floors:
            continue
        for forms in (equations, sides):
            for index, form in enumerate(forms):
                if any(reads(floor.numerator, axis) for floor, _ in form.floors):
                    images = list(coordinates(form.dimension))
                    images[axis - 1] = combination(images[axis - 1], [(-equation.row[axis], equation)])
                    forms[index], has_changed = substituted(form, images, form.dimension), True
                elif form.row[axis] and (forms is sides or index != place):
                    forms[index] = combination(form, [(-form.row[axis] * equation.row[axis], equation)])
    return has_changed


def reads(form: Form, axis: int) -> bool:
    """Whether a variable, counted from 1, occurs in a form or in its floors."""
    return bool(form.row[axis]) or any(reads(floor.numerator, axis) for floor, _ in form.floors)


def pulled_back(region: Region, images: Sequence[Form], dimension: int) -> Region | None:
    """The points in `dimension` variables that some forms take into a region. It may have no lattice point."""
    charge(10 * MICROSECOND * len(region))
    return tidied([substituted(form, images, dimension) for form in region])


def as_cell(dimension: int, region: Region) -> Cell | None:
    """The cell with the points of a region, in which each floor is a variable."""
    lifting = Lifting(dimension, region)
    return normalised(Cell(lifting.variables, lifting.rows(region), identity_map(lifting.variables)[:dimension]))


def fused(dimension: int, regions: Iterable[Region]) -> list[Region]:
    """The same union, in which the kernel has merged neighbours that have the same floors. Disjoint ones stay so."""
    groups: dict[frozenset[Floor], list[Region]] = {}
    for region in dict.fromkeys(regions):
        groups.setdefault(frozenset(floors_in(region)), []).append(region)
    return [region for group in groups.values() for region in _fused(dimension, group)]


def _fused(dimension: int, regions: list[Region]) -> list[Region]:
    if len(regions) < 2:
        return regions
    lifting = Lifting(dimension, [form for region in regions for form in region])
    size = lifting.variables
    cells = {normalised(Cell(size, lifting.rows(region), identity_map(size))): region for region in regions}
    found = []
    for cell in merged(sorted(filter(None, cells), key=extent)):
        found.append(cells[cell] if cell in cells else lean(map(lifting.form, conditions(cell) or ())) or ())
    return found
