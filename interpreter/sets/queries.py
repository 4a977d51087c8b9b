"""Inclusion, sums and generating functions: the questions that every kind of set answers from its cells."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from ..cells.cell import Cell
from ..cells.normal_form import CellSum, cells_within, is_inhabited, is_positive
from ..errors import InputError
from ..linear import Vector, negated
from ..polyhedra.linear_programming import lie_on_one_side
from ..polyhedra.vertices import cone_generators
from .combinations import Complement, Intersection
from .lattice_set import LatticeSet
from .mappings import Projection
from .numerical import recognised
from .order import least_value
from .semigroups import Semigroup
from .sizes import are_pointed, directions, pointed_parts, rays, size, weighted, with_true_rays

if TYPE_CHECKING:  # a plain count loads no series
    from ..series.series import Series


def is_subset(small: LatticeSet, large: LatticeSet) -> bool:
    """Whether every point of one set is in another."""
    if small is large or (not small.is_plain and not large.is_plain and _has_same_pieces(small, large)):
        return True
    return recognised(Intersection([small, Complement(large)])).is_empty()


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
    is_constant = not any(map(any, polynomial))
    if is_constant or any(map(rays, terms)):
        if (points := size(source.dimension, terms)) is None:
            raise InputError("this sum runs over an infinite set", "cut the set down, as in S & 0..1000")
        if is_constant:
            return sum(polynomial.values(), Fraction(0)) * points
    from ..series import moments

    parts = pointed_parts(source.dimension, terms)
    return sum((moments.polynomial_sum(source.dimension, weighted(part), polynomial) for part in parts), Fraction(0))


def generating_function(source: LatticeSet) -> Series:
    """Σ x^m over a set that lies in some pointed polyhedron.

    A series is expanded on the side of the rays of its cells. Signed cells may run far outside the set, and are then
    cut to a polyhedron with the set's own recession cone.
    """
    from ..series.from_cells import series_of_cells

    dimension, terms = source.dimension, with_true_rays(source.cells())
    if not any(map(rays, terms)):
        return series_of_cells(dimension, weighted(terms))
    pieces = [piece for piece in (terms if is_positive(terms) else source.cover()) if is_inhabited(piece)]
    own = sorted({ray for piece in pieces for ray in directions(piece)})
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
