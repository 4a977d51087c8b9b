"""One region around several, if that adds no point.

The first guess keeps the inequalities of the members, each moved out until it holds on all. The second adds the convex
hull of their lattice points and the lattice that those span. Both are built up from points that integer programs find.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf

from ..cells.cell import Cell
from ..cells.normal_form import spans
from ..formulas.steps.forms import Form, combination, floor_of, floors_in, inequality, of_floor
from ..formulas.steps.regions import Lifting, Region, lattice_point, on_a_remainder, tidied
from ..linear import Vector, dot, from_flint, integer_kernel, minus, negated, over_denominator, primitive, to_flint
from ..polyhedra.integer_programming import integer_minimum
from ..polyhedra.vertices import cone_generators, from_generators
from . import boolean

_MOST_COORDINATES = 6  # of a convex hull; the vertices of a box double with each
_MOST_POINTS = 80


def hull(dimension: int, members: Sequence[Region], allowed: Sequence[Region]) -> Region | None:
    """A region that holds the members and lies in the union of the allowed ones, if one is found."""
    moved = _moved_out(members)
    return moved if boolean.is_covered(moved, allowed) else tight_hull(dimension, members, allowed, moved)


def tight_hull(dimension: int, members: Sequence[Region], allowed: Sequence[Region], valid: Region) -> Region | None:
    """The same, made of the convex hull, the lattice, and some inequalities that hold on the members."""
    points = [lattice_point(dimension, region) for region in members[:: max(len(members) - 1, 1)]]
    rays = sorted({ray for region in members for ray in _rays(dimension, region)}) if _is_low(dimension) else []
    while len(points) <= _MOST_POINTS:
        walls = _lattice_of(dimension, points)
        found = list(_outside(dimension, members, walls, is_farthest=False))
        if not found and _is_low(dimension):
            shape = from_generators(dimension, [(1, *point) for point in points], rays)
            facets = tidied(map(Form, shape.inequalities)) or ()
            if not boolean.is_covered(tidied([*valid, *walls, *facets]) or (), allowed):
                return None
            found, walls = list(_outside(dimension, members, facets, is_farthest=True)), walls + facets
        if not found:
            region = tidied([*valid, *walls]) or ()
            return region if _is_low(dimension) or boolean.is_covered(region, allowed) else None
        points += found
    return None


def _is_low(dimension: int) -> bool:
    return dimension <= _MOST_COORDINATES


def lowest(region: Region, form: Form) -> int | float:
    """The least value of a form on the lattice points of a region that has some."""
    lifting = Lifting(form.dimension, (*region, form))
    size, rows, row = lifting.variables, lifting.rows(region), lifting.row(form)
    boolean.charge_program(size, rows)
    ((low, _),) = spans(Cell(size, rows, ()), [row])
    if low == -inf or boolean.is_solvable(size, (*rows, (int(low) - row[0], *negated(row[1:])))):
        return low
    least = integer_minimum(size, rows, row)
    return -inf if least is None else least


def _moved_out(members: Sequence[Region]) -> Region:
    """Each inequality of a member with the least constant for which it holds on all members."""
    found = []
    for form in dict.fromkeys(form.shifted(-form.row[0]) for region in members for form in region):
        low: int | float = inf
        for region in members:
            if (low := min(low, lowest(region, form))) == -inf:
                break
        else:
            found.append(form.shifted(-int(low)))
    return tidied(found) or ()


def _rays(dimension: int, region: Region) -> Iterator[Vector]:
    lifting = Lifting(dimension, region)
    rays, lines = cone_generators(lifting.variables, [row[1:] for row in lifting.rows(region)])
    return (primitive(ray[:dimension]) for ray in (*rays, *lines, *map(negated, lines)))


def _outside(dimension: int, members: Sequence[Region], walls: Region, is_farthest: bool) -> Iterator[Vector]:
    """For each inequality that some members violate, a point at which they do."""
    for wall in walls:
        if is_farthest:
            low, region = min((lowest(region, wall), region) for region in members)
            if low < 0:
                yield lattice_point(dimension, (*region, wall.times(-1).shifted(int(low))))
        elif parts := next(filter(None, (boolean.without(region, (wall,)) for region in members)), None):
            yield lattice_point(dimension, parts[0])


def _lattice_of(dimension: int, points: Sequence[Vector]) -> Region:
    """The equations and congruences of the least affine lattice that holds some points."""
    origin = points[0]
    steps = to_flint([minus(point, origin) for point in points], dimension)
    basis = [row for row in from_flint(steps.hnf()) if any(row)]

    def vanishing(normal: Vector) -> Form:
        return Form((-dot(normal, origin), *normal))

    walls = [vanishing(side) for normal in integer_kernel(basis, dimension) for side in (normal, negated(normal))]
    if basis:
        leads = [next(axis for axis, entry in enumerate(row) if entry) for row in basis]
        inverse, modulus = over_denominator(to_flint([[row[k] for k in leads] for row in basis], len(leads)).inv())
        for column in from_flint(inverse.transpose()):
            entries = dict(zip(leads, column, strict=True))
            form = vanishing(tuple([entries.get(axis, 0) for axis in range(dimension)]))
            walls.append(combination(form.times(-1), [(modulus, floor_of(form, modulus))]))
    return tidied(walls) or ()


def essential(region: Region) -> Region:
    """The same lattice points with no inequality or equation that the others imply. The plainest ones stay."""
    kept = tidied(map(_flattened, boolean.lean(region) or ())) or ()
    for form in sorted(kept, key=lambda form: (weight(form), form), reverse=True):
        sides = {form, form.times(-1)}.intersection(kept)
        others = tuple([other for other in kept if other not in sides])
        if form in kept and not any(boolean.is_inhabited((*others, side.violation())) for side in sides):
            kept = others
    if floors_in(kept):  # a bound may stand short of the first point that a congruence leaves
        kept = tidied([form if form.floors else form.shifted(-int(lowest(kept, form))) for form in kept]) or ()
    return kept


def _flattened(form: Form) -> Form:
    """An inequality with the same points and fewer floors: r + floor(x / m) >= 0 says that m·r + x >= 0."""
    for floor, factor in form.floors:
        if abs(factor) == 1:
            rest = combination(form, [(-factor, of_floor(floor))])
            above = floor.numerator if factor > 0 else floor.numerator.times(-1).shifted(floor.divisor - 1)
            return _flattened(inequality(combination(above, [(floor.divisor, rest)])))
    return form


def weight(form: Form) -> int:
    """About how many characters an inequality takes."""
    if form.floors and (bound := on_a_remainder(form)) is not None:
        return 6 + weight(bound[0].numerator)
    entries = [*form.row[1:], *[factor for _, factor in form.floors]]
    floors = sum(14 + weight(numerator) for _, numerator in floors_in([form]))
    return (
        3 + form.row[0].bit_length() // 3 + sum(3 + (abs(e) > 1) + e.bit_length() // 3 for e in entries if e) + floors
    )
