"""The convex hull of the lattice points of a polyhedron, from a list of them or by optimising over them."""

from __future__ import annotations

from ...control import MICROSECOND, MILLISECOND, Budget
from ...limits import MAX_LIST_LENGTH
from ...linear import Matrix, Vector, dot, matrix_product, minus, negated, plus, rank, unit
from ...race import Steady, UnsuitedError, priced, race
from ..enumeration import list_points
from ..integer_programming import integer_minimum, integer_point
from ..polyhedron import Polyhedron
from ..vertices import from_generators
from .faces import rays
from .frames import Lattice, frame_of

_FIRST_BUDGET = 2 * MILLISECOND  # a listing takes about a microsecond for each slice and each point
_STEPS_PER_ENTRY = 4 * MICROSECOND  # what one integer program costs for each entry of its matrix
_MOST_LISTED = MAX_LIST_LENGTH // 10  # Python holds each point


def integer_hull(shape: Polyhedron, lattice: Lattice = None) -> Polyhedron:
    """The hull. Unless it is empty, it has the recession cone of the polyhedron (Meyer)."""
    frame = frame_of(shape, lattice)
    if frame is None or frame.stride > 1:
        return from_generators(shape.dimension, ())
    size, rows, directions = frame.shape.dimension, frame.shape.lattice_inequalities(), rays(frame.shape, None)
    by_listing = priced(lambda budget: _listed(size, rows, budget))
    listing = {} if directions else {"listing: the lattice points are few": by_listing}
    optimising = Steady("integer programs: one for each facet", lambda steps: _optimised(size, rows, directions, steps))
    points = race(listing, _FIRST_BUDGET, optimising)
    return from_generators(
        shape.dimension,
        matrix_product([(1, *point) for point in points], frame.basis),
        [ray[1:] for ray in matrix_product([(0, *ray) for ray in directions], frame.basis)],
        [line[1:] for line in frame.lines],
    )


def _listed(size: int, rows: Matrix, budget: Budget) -> list[Vector]:
    """All points, but for those that lie between two others along an axis."""
    points = list_points(size, rows, budget, _MOST_LISTED)
    if len(points) == _MOST_LISTED:
        raise UnsuitedError
    present = set(points)
    for step in (unit(size, axis) for axis in range(size)):
        points = [point for point in points if plus(point, step) not in present or minus(point, step) not in present]
    return points


def _optimised(size: int, rows: Matrix, directions: Matrix, budget: Budget) -> list[Vector]:
    """The vertices: while a side of the hull of the known ones has points beyond it, add a farthest one."""
    tie_breakers: list[Vector] = []  # independent forms that are bounded below
    for row in rows:
        if len(tie_breakers) < size and rank([form[1:] for form in (*tie_breakers, row)]) > len(tie_breakers):
            tie_breakers.append(row)

    def lowest(system: Matrix, forms: list[Vector]) -> Vector | None:
        """The lattice point at which the forms are lexicographically least."""
        budget.spend(_STEPS_PER_ENTRY * len(system) * size)
        if integer_point(size, system) is None:
            return None
        for form in forms:
            budget.spend(_STEPS_PER_ENTRY * len(system) * size)
            if not directions and len(list_points(size, system, Budget(), 2)) == 1:
                break
            least = integer_minimum(size, system, form)
            assert least is not None, "the form is not negative on any ray"
            system = (*system, minus(unit(size + 1, 0, least), form))
        return integer_point(size, system)

    if (first := lowest(rows, tie_breakers)) is None:
        return []
    found, valid = [first], set()
    while True:
        hull = from_generators(size, [(1, *point) for point in found], directions)
        fresh: list[Vector] = []
        for side in (*hull.inequalities, *hull.equations, *map(negated, hull.equations)):
            if side in valid or any(dot(side, (1, *point)) < 0 for point in fresh):
                continue
            beyond = (*rows, minus(unit(size + 1, 0, -1), side))
            if (vertex := lowest(beyond, [side, *tie_breakers])) is None:
                valid.add(side)
            else:
                fresh.append(vertex)
        if not fresh:
            return found
        found += fresh
