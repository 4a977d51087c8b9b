"""The questions about a set that do not depend on an order."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from math import prod

from ..cells.cell import Cell
from ..cells.normal_form import CellSum, cells_within, is_inhabited, is_positive
from ..errors import InputError
from ..linear import Vector, negated
from ..polyhedra.counting import count_points
from ..polyhedra.linear_programming import lie_on_one_side
from ..polyhedra.vertices import cone_generators
from ..series import moments
from ..series.from_cells import series_of_cells
from ..series.series import Series
from .combinations import Complement, Intersection, Product
from .lattice_set import LatticeSet
from .leaves import Pieces, Points
from .mappings import Embedding, Projection
from .numerical import facts
from .order import least_value
from .semigroups import Semigroup
from .sizes import are_pointed, pointed_parts, rays, size, weighted, with_true_rays


def count(source: LatticeSet) -> int | None:
    """The number of points, None if it is infinite."""
    if isinstance(source, Points):
        return len(source.members)
    if isinstance(source, Embedding):
        return count(source.source)
    if isinstance(source, Pieces) and (polytope := source.single_polytope()) is not None:
        return count_points(polytope.variables, polytope.inequalities)
    if isinstance(source, Product):
        counts = [count(factor) for factor in source.factors]
        return 0 if 0 in counts else None if None in counts else prod(filter(None, counts))
    if (known := facts(source)) and known.size is not None:
        return known.size if isinstance(known.size, int) else None
    return size(source.dimension, source.cells())


def contains(source: LatticeSet, point: Vector) -> bool:
    """Whether a point is in the set."""
    return source.contains(point)


def is_empty(source: LatticeSet) -> bool:
    """Whether the set has no point."""
    return not facts(source) and not any(map(is_inhabited, source.cover()))


def is_finite(source: LatticeSet) -> bool:
    """Whether the set is finite: a piece with a lattice point has one on each ray from it."""
    if (known := facts(source)) and known.size is not None:
        return isinstance(known.size, int)
    return not any(_directions(piece) and is_inhabited(piece) for piece in source.cover())


def _directions(piece: Cell) -> set[Vector]:
    return set(filter(any, rays(piece)))


def is_subset(small: LatticeSet, large: LatticeSet) -> bool:
    """Whether every point of one set is in another."""
    if small is large or (not small.is_plain and not large.is_plain and _has_same_pieces(small, large)):
        return True
    return is_empty(Intersection([small, Complement(large)]))


def _has_same_pieces(small: LatticeSet, large: LatticeSet) -> bool:
    is_direct = all(isinstance(source, Projection | Semigroup) for source in (small, large))
    return is_direct and set(small.cover()) <= set(large.cover())


def are_equal(left: LatticeSet, right: LatticeSet) -> bool:
    """Whether two sets have the same points."""
    return is_subset(left, right) and is_subset(right, left)


def polynomial_sum(source: LatticeSet, polynomial: Mapping[Vector, Fraction]) -> Fraction:
    """The sum over a finite set of a polynomial, which is given by the coefficient of each exponent."""
    if not any(polynomial.values()):
        return Fraction(0)
    terms = with_true_rays(source.cells())
    if any(map(rays, terms)) and size(source.dimension, terms) is None:
        raise InputError("this sum runs over an infinite set", "cut the set down, as in S & 0..1000")
    parts = pointed_parts(source.dimension, terms)
    return sum((moments.polynomial_sum(source.dimension, weighted(part), polynomial) for part in parts), Fraction(0))


def generating_function(source: LatticeSet) -> Series:
    """Σ x^m over a set that lies in some pointed polyhedron.

    A series is expanded on the side of the rays of its cells. Signed cells may run far outside the set, and are then
    cut to a polyhedron with the set's own recession cone.
    """
    dimension, terms = source.dimension, with_true_rays(source.cells())
    if not any(map(rays, terms)):
        return series_of_cells(dimension, weighted(terms))
    pieces = [piece for piece in (terms if is_positive(terms) else source.cover()) if is_inhabited(piece)]
    own = sorted({ray for piece in pieces for ray in _directions(piece)})
    if not lie_on_one_side(dimension, own):
        raise InputError(
            "this set has no generating function: the smallest polyhedron around it holds a line",
            "cut it down to a pointed part, as in S & N",
        )
    if is_positive(terms):
        return series_of_cells(dimension, [(1, cell) for cell in pieces])
    series = series_of_cells(
        dimension, weighted(terms if are_pointed(dimension, terms) else _cut(dimension, terms, pieces, own))
    )
    return replace(series, side=frozenset(own))


def _cut(dimension: int, terms: CellSum, pieces: list[Cell], own: list[Vector]) -> CellSum:
    """The cells within the least translate of the facets of a set's own cone that holds its pieces."""
    facets, equations = cone_generators(dimension, own)
    normals = [*facets, *equations, *map(negated, equations)]
    walls = [(-(least_value(pieces, (0, *normal)) or 0), *normal) for normal in normals]
    return cells_within(terms, walls)
