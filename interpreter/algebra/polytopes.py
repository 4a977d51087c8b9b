"""What the Hilbert basis of the cone over a polyhedron tells: its minimal points, and whether it is normal."""

from __future__ import annotations

from math import gcd

from ..cells.cell import Cell
from ..control import MILLISECOND, Budget, record
from ..errors import InputError
from ..linear import Matrix, Vector, dot, matrix_product, minus, tightened, transposed, unit
from ..polyhedra.dilation import dilate
from ..polyhedra.geometry.frames import Frame, Lattice, frame_of
from ..polyhedra.geometry.products import has_lattice_vertices, lattice_factors
from ..polyhedra.geometry.volume import relative_volume
from ..polyhedra.integer_programming import has_point
from ..polyhedra.polyhedron import Polyhedron
from ..race import Steady, priced, race
from ..sets import operations, queries
from ..sets.lattice_set import LatticeSet
from .hilbert import hilbert_basis
from .hilbert_listing import list_hilbert_basis, list_module_generators

_PLANE = 2  # up to this dimension the cone over a polyhedron has a sail, and all lattice polytopes are normal
_FIRST_BUDGET = 2 * MILLISECOND
_MICROSECONDS_PER_ENTRY = 4  # what one integer program costs for each entry of its matrix
_LARGE_VOLUME = 10**5  # from here on, sums of sets are quicker than a list of the basis
_COUNTABLE = 5  # up to this dimension


def module_generators(shape: Polyhedron, lattice: Lattice = None) -> LatticeSet:
    """The lattice points that are no other one plus a lattice point of the recession cone."""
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

    def as_set(cells: list[Cell]) -> LatticeSet:
        return operations.from_cells(shape.dimension, cells, disjoint=True)

    def listed(budget: Budget) -> LatticeSet:
        rays = None if frame.shape.strict else frame.cone()[0]
        points = list_module_generators(size + 1, (unit(size + 1, 0), *rows), budget, rays)
        return operations.from_points(shape.dimension, [point[1:] for point in matrix_product(points, frame.basis)])

    def in_boxes(budget: Budget) -> LatticeSet:
        return as_set([Cell(size, box, mapping) for box in _boxes_of_slacks(size, rows, budget)])

    if frame.is_bounded():
        return as_set([Cell(size, rows, mapping)])
    if size <= _PLANE:
        cone = Polyhedron(size + 1, tuple((0, *row) for row in (unit(size + 1, 0), *rows)))
        level = operations.from_polyhedron(Polyhedron(size + 1, (), ((-1, *unit(size + 1, 0)),)))
        lowest = operations.intersection([hilbert_basis(cone), level])
        return operations.image(lowest, tuple((0, *row) for row in mapping))
    listing = Steady("truncated Hilbert basis: the minimal points are few", priced(listed), head_start=0)
    return race({"boxes of slacks: the recession cone has a small basis": priced(in_boxes)}, _FIRST_BUDGET, listing)


def _boxes_of_slacks(size: int, rows: Matrix, budget: Budget) -> list[Matrix]:
    """Disjoint polytopes that hold the minimal points of a pointed polyhedron of full dimension.

    A point is minimal if each element of the recession cone's Hilbert basis needs more slack in some row than the point
    has. A box of slacks is split by the first such row, and is dropped if it holds no lattice point.
    """
    rows = tuple(map(tightened, rows))
    cone = Polyhedron(size, tuple((0, *row[1:]) for row in rows))
    recession = frame_of(cone)
    assert recession is not None, "a cone holds the origin"
    own = list_hilbert_basis(recession.shape.dimension, tuple(row[1:] for row in recession.shape.inequalities), budget)
    steps = matrix_product(own, recession.basis[1:])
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


def is_normal_polytope(shape: Polyhedron, lattice: Lattice = None) -> bool:
    """Whether each lattice point of each multiple kP is a sum of k lattice points of P.

    No multiple of a vertex outside the lattice is such a sum. A product is normal if its factors are.
    """
    if (frame := frame_of(shape, lattice)) is None:
        return True
    if frame.shape.strict or not frame.is_bounded():
        fault = "open" if frame.is_bounded() else "unbounded"
        raise InputError(f"`is_normal_polytope` needs a closed polytope, but this polyhedron is {fault}")
    return has_lattice_vertices(frame) and all(map(_is_normal, lattice_factors(frame)))


def _is_normal(frame: Frame) -> bool:
    """In dimension d, kP + P = (k + 1)P for all k >= d - 1 (Bruns, Gubeladze and Trung)."""
    size, (corners, facets) = frame.shape.dimension, frame.cone()
    if gcd(*(entry for corner in corners for entry in minus(corner, corners[0]))) >= size - 1:
        record("normal by theorem: a multiple of a lattice polytope, by its dimension less 1 at least")
        return True
    if size <= _COUNTABLE and (relative_volume(frame.shape) or 0) > _LARGE_VOLUME:
        record("sums of multiples: the volume is large")
        return all(_is_sum(frame.shape, factor) for factor in range(2, size))
    return all(point[0] == 1 for point in list_hilbert_basis(size + 1, facets, rays=corners))


def _is_sum(shape: Polyhedron, factor: int) -> bool:
    """Whether each lattice point of factor·P is one of P plus one of (factor - 1)·P."""
    one, less, whole = (operations.from_polyhedron(dilate(shape, times)) for times in (1, factor - 1, factor))
    if (whole.count() or 0) > (one.count() or 0) * (less.count() or 0):
        return False
    return queries.is_subset(whole, operations.sumset(one, less))
