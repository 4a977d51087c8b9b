"""The ways to make a set. The work waits for a question, unless a list or an Apéry set is the result."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..cells.cell import Cell
from ..linear import Matrix, Vector, apply, negated, shift_map
from ..polyhedra.polyhedron import Polyhedron
from ..projection.elimination import is_injective
from . import sumsets
from .combinations import Complement, Intersection, Product, Union
from .lattice_set import LatticeSet
from .leaves import Pieces, Points, Solutions
from .mappings import Embedding, Preimage, Projection
from .numerical import recognised
from .semigroups import Semigroup


def from_polyhedron(shape: Polyhedron) -> LatticeSet:
    """The lattice points of a polyhedron."""
    return Solutions(shape)


def from_points(dimension: int, points: Iterable[Vector]) -> LatticeSet:
    """A finite set."""
    return Points(dimension, points)


def from_cells(dimension: int, cells: Iterable[Cell], disjoint: bool = False) -> LatticeSet:
    """The union of the images of some cells. With `disjoint` the caller promises that no value is taken twice."""
    return Pieces(dimension, cells, disjoint)


def semigroup(dimension: int, generators: Iterable[Vector]) -> LatticeSet:
    """The sums of generators, the empty sum included."""
    return Semigroup(dimension, generators)


def union(sets: Sequence[LatticeSet]) -> LatticeSet:
    """The union of one or more sets."""
    return Union(sets)


def intersection(sets: Sequence[LatticeSet]) -> LatticeSet:
    """The intersection of one or more sets."""
    return recognised(Intersection(sets))


def difference(kept: LatticeSet, removed: LatticeSet) -> LatticeSet:
    """The points of one set that are not in another."""
    return recognised(Intersection([sumsets.beyond_ideal(kept, removed), Complement(removed)]))


def complement(removed: LatticeSet) -> LatticeSet:
    """The lattice points outside a set."""
    return recognised(Complement(removed))


def product(sets: Sequence[LatticeSet]) -> LatticeSet:
    """The Cartesian product."""
    return Product(sets)


def sumset(left: LatticeSet, right: LatticeSet) -> LatticeSet:
    """All sums of a point of each."""
    return sumsets.sumset(left, right)


def image(source: LatticeSet, mapping: Matrix) -> LatticeSet:
    """The values of an affine map on a set."""
    if isinstance(source, Points):
        return Points(len(mapping), (apply(mapping, point) for point in source.members))
    return (Embedding if is_injective(mapping, source.dimension) else Projection)(source, mapping)


def preimage(
    target: LatticeSet, dimension: int, mapping: Matrix, floors: Sequence[tuple[Vector, int]] = ()
) -> LatticeSet:
    """The x with mapping(x, q) in a set, where q_k is the floor of row(x, q_1, ..., q_(k-1)) / divisor."""
    origin = tuple(row[0] for row in mapping)
    if not floors and dimension == target.dimension and mapping == shift_map(origin):
        return Embedding(target, shift_map(negated(origin)))
    return Preimage(target, dimension, mapping, floors)
