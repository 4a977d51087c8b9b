"""Questions that generators answer: whether a cone lies in a semigroup, and the points of a small hull."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from ...control import MICROSECOND, MILLISECOND, Budget, BudgetSpentError, settings
from ...dag import structure
from ...dag.asking import ask
from ...dag.node import interned
from ...linear import Matrix, dot, matrix_product, unit
from ...polyhedra.geometry.frames import Frame, Lattice, frame_of
from ...polyhedra.polyhedron import Polyhedron
from ...polyhedra.vertices import values_on
from ...race import Steady, UnsuitedError, counted, race
from ...sets import operations
from ..questions import SetQuestion
from . import cells

_MOST_TESTED = 1000  # elements of a basis, each by an integer program
_LEAST_DIMENSION = 6  # below it, cones and slices count a polytope with any number of facets
_WIDEST = 8  # a polytope with a longer range of some coordinate is likely to hold too many points
_STEPS_PER_ENTRY = 20 * MICROSECOND  # of the inequalities, for finding the vertices
_HIGH_DIMENSION = 16  # beyond it the shadows have too many facets
_MOST_LISTED = 10**6
_GRACE = 100 * MILLISECOND
_SHARE = 12  # the steps of the likelier method for each step of the other's last round


def estimate_inclusion(question: SetQuestion) -> int | None:
    """It applies to a semigroup and a cone with a lattice, in either order. A cone that comes first must be pointed."""
    small, large = question.node.children
    parts = structure.cone_and_lattice(large if small.operation == "semigroup" else small)
    if parts is None or parts[0].strict or any(row[0] for row in parts[0].inequalities + parts[0].equations):
        return None
    question.shared["cone"] = parts
    return 0 if small.operation == "semigroup" or structure.is_pointed(parts[0]) else None


def is_included(question: SetQuestion) -> bool:
    """A semigroup lies in a cone if its generators do, and a cone in a semigroup if its Hilbert basis does.

    If the semigroup lies in the cone too, the elements of the basis are no sums in it, so they must be generators.
    """
    (small, large), (cone, lattice) = question.node.children, question.shared["cone"]
    if small.operation == "semigroup":
        return _lie_in(small.payload, cone, lattice)
    if _has_evident_hole(large.payload, cone, lattice):
        return False
    basis = interned("hilbert_basis", (), (cone, lattice), cone.dimension)
    size, generators = ask("count", basis), set(large.payload)
    if not size or (size <= len(generators) and generators.issuperset(ask("first_points", basis, payload=size))):
        return True
    if _lie_in(large.payload, cone, lattice):
        return False
    if size > _MOST_TESTED:
        raise UnsuitedError
    return all(ask("contains", large, payload=point) for point in ask("first_points", basis, payload=size))


def _has_evident_hole(generators: Matrix, cone: Polyhedron, lattice: Matrix | None) -> bool:
    from ...algebra.holes import shows_a_hole

    facets = tuple(row[1:] for row in cone.inequalities)
    if not generators or not facets or not shows_a_hole(generators, facets):
        return False
    return _lie_in(generators, replace(cone, inequalities=()), lattice)  # the look for a hole has tested the facets


def _lie_in(points: Matrix, cone: Polyhedron, lattice: Matrix | None) -> bool:
    sides = [row[1:] for row in cone.inequalities]
    if sides and points and any(min(values) < 0 for values in values_on(points, sides)):
        return False
    if any(dot(row[1:], point) for row in cone.equations for point in points):
        return False
    return lattice is None or structure.spans(lattice, points)


def estimate_layer(question: SetQuestion) -> int | None:
    """It applies to a narrow polytope whose vertices are fewer than its facets, and are soon found."""
    is_forced = settings().method == "generators"
    if (question.node.dimension < _LEAST_DIMENSION and not is_forced) or not question.has_cells:
        return None
    if (cut := structure.cut_polyhedron(question.node)) is None:
        return None
    budget = Budget(_STEPS_PER_ENTRY * len(cut[0].inequalities) * question.node.dimension)
    with suppress(BudgetSpentError):
        if (frame := counted(partial(_small_frame, *cut, is_forced), 0)(budget)) is not None:
            question.shared["frame"] = frame
            return 0
    return None


def _small_frame(shape: Polyhedron, lattice: Lattice, is_forced: bool) -> Frame | None:
    frame = frame_of(replace(shape, inequalities=shape.lattice_inequalities(), strict=()), lattice)
    if frame is None or frame.stride > 1 or frame.lines or not frame.shape.dimension:
        return None
    corners, facets = frame.cone()
    if not all(corner[0] for corner in corners) or (len(corners) >= len(facets) and not is_forced):
        return None
    columns = zip(*([entry // q for entry in point] for q, *point in frame.corners()), strict=True)
    return frame if all(max(values) - min(values) <= _WIDEST for values in columns) else None


def by_few_vertices(question: SetQuestion) -> Any:
    """The points are lifted from the shadows, or are those of height 1 in the Hilbert basis of the cone over it.

    The first costs about the points times the facets, and the second the volume, which is small in a high dimension.
    """
    from ...algebra.hilbert_listing import list_module_generators
    from ...polyhedra.geometry.shadows import points_by_shadows

    frame: Frame = question.shared["frame"]
    size, (corners, facets) = frame.shape.dimension, frame.cone()

    def lowest_layer() -> tuple[int, Matrix]:
        return len(found := list_module_generators(size + 1, (unit(size + 1, 0), *facets), rays=corners)), found

    shadows = partial(points_by_shadows, corners, facets, 0 if question.kind == "count" else _MOST_LISTED)
    methods = [
        ("shadows: the points are few", counted(shadows, _GRACE)),
        ("truncated Hilbert basis: the volume is small", counted(lowest_layer, _GRACE)),
    ]
    likelier, other = methods if size <= _HIGH_DIMENSION else methods[::-1]
    number, rows = race(dict([other]), _GRACE, Steady(*likelier, head_start=0, share=_SHARE))
    if question.kind == "count":
        return number
    if number > len(rows):
        raise UnsuitedError
    points = operations.from_points(question.node.dimension, [row[1:] for row in matrix_product(rows, frame.basis)])
    return cells.run(replace(question, sources=[points]))
