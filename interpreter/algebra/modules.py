"""The minimal points of a polyhedron: those that are no other lattice point of it plus one of some steps.

The steps generate the lattice points of the recession cone, or a smaller semigroup. A point is minimal if each step
needs more slack in some inequality than the point has.
"""

from __future__ import annotations

from itertools import chain

from ..cells.cell import Cell
from ..control import MILLISECOND, Budget
from ..errors import InputError
from ..limits import MAX_LIST_LENGTH
from ..linear import (
    Matrix,
    Vector,
    dot,
    matrix_product,
    minus,
    plus,
    primitive,
    scaled_coordinates,
    tightened,
    transposed,
    unit,
)
from ..polyhedra.geometry.frames import Frame, Lattice, frame_of
from ..polyhedra.integer_programming import has_point
from ..polyhedra.polyhedron import Polyhedron
from ..race import Steady, priced, race
from ..sets import operations
from ..sets.lattice_set import LatticeSet
from .hilbert import hilbert_basis
from .hilbert_listing import list_hilbert_basis, list_module_generators, too_long

_PLANE = 2  # up to this dimension the cone over a polyhedron has a sail
_FIRST_BUDGET = 2 * MILLISECOND
_MICROSECONDS_PER_ENTRY = 4  # what one integer program costs for each entry of its matrix
_TESTS_PER_MICROSECOND = 8  # of a point against a step


def module_generators(shape: Polyhedron, lattice: Lattice = None, steps: Matrix | None = None) -> LatticeSet:
    """The least set whose sums with a semigroup are the lattice points. Its `steps` must keep them in the polyhedron.

    Without steps the semigroup is that of all lattice points of the recession cone.
    """
    frame = frame_of(shape, lattice)
    if frame is not None and frame.lines:
        raise InputError(
            "this polyhedron contains a line, along which no point is minimal",
            "write `module_generators(modulo_lines(P))`",
        )
    if frame is None or frame.stride > 1:
        return operations.from_points(shape.dimension, [])
    size, rows = frame.shape.dimension, frame.shape.lattice_inequalities()
    mapping = transposed(frame.basis, shape.dimension + 1)[1:]
    own_steps = steps and _in_frame(frame, steps)

    def as_set(boxes: list[Matrix]) -> LatticeSet:
        return operations.from_cells(shape.dimension, [Cell(size, box, mapping) for box in boxes], disjoint=True)

    def listed(budget: Budget) -> LatticeSet:
        rays = None if frame.shape.strict else frame.cone()[0]
        points = list_module_generators(size + 1, (unit(size + 1, 0), *rows), budget, rays)
        points = _grown(points, rows, own_steps, _recession_basis(rows, budget), budget) if own_steps else points
        return operations.from_points(shape.dimension, [point[1:] for point in matrix_product(points, frame.basis)])

    def in_boxes(budget: Budget) -> LatticeSet:
        return as_set(_boxes_of_slacks(rows, own_steps or _recession_basis(rows, budget), budget))

    if steps == () or frame.is_bounded():
        return as_set([rows])
    if own_steps and not {ray for ray in frame.cone()[0] if not ray[0]} <= set(map(primitive, own_steps)):
        return in_boxes(Budget())  # a ray without a step holds infinitely many minimal points
    if size <= _PLANE and steps is None:
        cone = Polyhedron(size + 1, tuple((0, *row) for row in (unit(size + 1, 0), *rows)))
        level = operations.from_polyhedron(Polyhedron(size + 1, (), ((-1, *unit(size + 1, 0)),)))
        lowest = operations.intersection([hilbert_basis(cone), level])
        return operations.image(lowest, tuple((0, *row) for row in mapping))
    listing = Steady("truncated Hilbert basis: the minimal points are few", priced(listed), head_start=0)
    return race({"boxes of slacks: the steps are few": priced(in_boxes)}, _FIRST_BUDGET, listing)


def _in_frame(frame: Frame, steps: Matrix) -> Matrix:
    """The coordinates of lattice vectors along the polyhedron. They are whole, so nothing is scaled."""
    return scaled_coordinates([(0, *step) for step in steps], frame.basis)


def _recession_basis(rows: Matrix, budget: Budget) -> Matrix:
    """The Hilbert basis of the recession cone of a pointed polyhedron, as rows (0, v)."""
    recession = frame_of(Polyhedron(len(rows[0]) - 1, tuple(tightened((0, *row[1:])) for row in rows)))
    assert recession is not None, "a cone holds the origin"
    own = list_hilbert_basis(recession.shape.dimension, tuple(row[1:] for row in recession.shape.inequalities), budget)
    return matrix_product(own, recession.basis[1:])


def _grown(start: Matrix, rows: Matrix, steps: Matrix, basis: Matrix, budget: Budget) -> Matrix:
    """The minimal points for some steps, which span the recession cone, from those for its Hilbert basis.

    A minimal point less an element of the basis is minimal too, or outside. So all are reached by adding such elements.
    The slacks of a point are packed into one integer, with a spare bit on each, and one subtraction compares them all.
    """
    basis = tuple(sorted(set(basis) - set(steps)))
    columns = transposed(rows, len(rows[0]))
    first, needs, gains = (matrix_product(vectors, columns) for vectors in (start, steps, basis))
    width = (sum(map(max, needs)) + 2 * max(chain([0], *first, *gains))).bit_length() + 1

    def packed(slacks: Vector) -> int:
        return sum(slack << width * k for k, slack in enumerate(slacks))

    spare = packed((1 << width - 1,) * len(rows))
    tests = [spare - packed(need) for need in needs]
    moves = [(packed(gain), vector) for gain, vector in zip(gains, basis, strict=True)]
    found = list(zip(map(packed, first), start, strict=True))
    seen = {slacks for slacks, _ in found}
    for slacks, point in found:
        before = len(seen)
        for gain, vector in moves:
            if (further := slacks + gain) not in seen:
                seen.add(further)
                if not any((further + test) & spare == spare for test in tests):
                    found.append((further, plus(point, vector)))
        budget.spend(1 + (len(moves) + (len(seen) - before) * len(tests)) // _TESTS_PER_MICROSECOND)
        if len(found) > MAX_LIST_LENGTH:
            raise too_long()
    return tuple(point for _, point in found)


def _boxes_of_slacks(rows: Matrix, steps: Matrix, budget: Budget) -> list[Matrix]:
    """Disjoint polyhedra that hold the minimal points of a pointed polyhedron of full dimension.

    A box of slacks is split by the first row in which a step lacks room, and is dropped if it holds no lattice point.
    """
    size, rows = len(rows[0]) - 1, tuple(map(tightened, rows))
    needs = sorted((tuple(dot(row, step) for row in rows) for step in steps), key=lambda need: -need.count(0))
    boxes: list[Matrix] = []
    pending: list[tuple[Vector, dict[int, int], list[Vector]]] = [((0,) * len(rows), {}, needs)]
    while pending:
        least, most, needs = pending.pop()
        box = tuple((row[0] - low, *row[1:]) for row, low in zip(rows, least, strict=True))
        box += tuple(minus(unit(size + 1, 0, high), rows[i]) for i, high in most.items())
        budget.spend(_MICROSECONDS_PER_ENTRY * len(box) * size + len(needs))
        if not has_point(size, box, budget):
            continue
        if not (needs := [need for need in needs if all(need[i] <= high for i, high in most.items())]):
            boxes.append(box)
            continue
        for i, wanted in enumerate(needs[0]):
            if wanted > least[i]:
                pending.append((least, {**most, i: wanted - 1}, needs))
                least = (*least[:i], wanted, *least[i + 1 :])
    return boxes
