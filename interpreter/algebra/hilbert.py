"""Hilbert bases: the non-zero lattice points of a pointed cone that are no sum of two (section 7.1 of the paper)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..cells.cell import Cell
from ..control import record, settings
from ..errors import InputError
from ..linear import (
    Matrix,
    Vector,
    dot,
    identity_map,
    matrix_product,
    negated,
    rank,
    reduced_basis,
    transposed,
)
from ..polyhedra.geometry.frames import own_cone
from ..polyhedra.integer_hull import sail, walls_and_roof
from ..polyhedra.linear_programming import ranges
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import cone_generators
from ..projection.families import Task
from ..sets.lattice_set import LatticeSet
from ..sets.operations import from_cells, from_points
from .hilbert_listing import list_hilbert_basis
from .short_route import as_set, irreducible_in, listed_or_searched

_SAIL_DIMENSION = 3


def needs_a_search(dimension: int) -> bool:
    """Whether a Hilbert basis needs more than what lies between the sail and its double, or the search is forced."""
    return dimension > _SAIL_DIMENSION or settings().method == "families"


def hilbert_basis(cone: Polyhedron, lattice: Matrix | None = None) -> LatticeSet:
    """The Hilbert basis of a cone with its apex at 0, within the lattice that some rows generate if they are given."""
    basis, facets = own_cone(_through_the_origin(cone), None if lattice is None else reduced_basis(lattice))
    if not basis:
        return from_points(cone.dimension, [])
    if rank(facets) < len(basis):
        raise InputError(
            "a Hilbert basis needs a pointed cone, but this one contains a line",
            "cut it into pointed cones, as `C & N^d` does",
        )
    if needs_a_search(len(basis)):
        return _beyond_the_sail(basis, facets)
    rays, _ = cone_generators(len(basis), facets)
    inside = tuple(map(sum, zip(*rays, strict=True)))
    return from_cells(cone.dimension, list(layer_cells(basis, facets, inside)), disjoint=True)


def _beyond_the_sail(basis: Matrix, facets: Matrix) -> LatticeSet:
    size = len(basis)

    def listed() -> LatticeSet:
        return from_points(len(basis[0]), matrix_product(list_hilbert_basis(size, facets), basis))

    def tasks() -> Iterator[Task]:
        moves = irreducible_in(facets)
        yield Cell(size, moves.allowed, identity_map(size)), (moves,)

    return listed_or_searched(listed, tasks, partial(as_set, basis))


def layer_cells(basis: Matrix, facets: Matrix, towards: Vector) -> Iterator[Cell]:
    """Disjoint cells for the Hilbert basis of a full pointed cone of dimension at most 3, mapped by x -> x·basis.

    With K the hull of the non-zero lattice points, the basis is K less 2K: an empty triangle's parallelepiped lies
    below its double. Over a facet a·x = h of K that is h <= a·x < 2h. A point on a wall belongs to the side that it
    enters when moved a little along `towards`, and then along e_1, e_2, ...; it is left out if it leaves the cone.
    """
    size = len(basis)
    mapping = tuple((0, *column) for column in transposed(basis, len(basis[0])))
    simplices = sail(size, facets)
    record("sail: the cone has dimension at most 3", simplices=len(simplices))
    for walls, roof in map(walls_and_roof, simplices):
        sides = [(0 if (dot(wall, towards), *wall) > (0,) * (size + 1) else -1, *wall) for wall in walls]
        yield Cell(size, (*sides, roof, (-2 * roof[0] - 1, *negated(roof[1:]))), mapping)


def _through_the_origin(cone: Polyhedron) -> Polyhedron:
    """The cone of the rows without a constant, which must imply all the others."""
    homogeneous = tuple(row for row in cone.inequalities if not row[0])
    others = [row for row in cone.inequalities if row[0]] + list(cone.strict)
    if any(row[0] for row in cone.equations) or any(row[0] <= 0 for row in others):
        raise InputError(
            "a Hilbert basis needs a cone with its apex at the origin, but this polyhedron does not hold the origin",
            "write the constraints with `>=` and `==` and no constants, or use `cone(rays...)`; "
            "for the minimal solutions of an inhomogeneous system write `module_generators(P)`",
        )
    if others:
        rows = (*homogeneous, *cone.equations, *map(negated, cone.equations))
        if any(least is None for least, _ in ranges(cone.dimension, rows, others) or ()):
            raise InputError(
                "a Hilbert basis needs a cone with its apex at the origin, but this polyhedron has a side elsewhere",
                "for the cone over a polytope P write `cone(vertices(P * (1..1)))`",
            )
    return Polyhedron(cone.dimension, homogeneous, cone.equations)
