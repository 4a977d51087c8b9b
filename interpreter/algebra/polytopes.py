"""Whether a polytope is normal, as the Hilbert basis of the cone over it tells."""

from __future__ import annotations

from math import gcd

from ..control import record
from ..errors import InputError
from ..linear import minus
from ..polyhedra.dilation import dilate
from ..polyhedra.geometry.frames import Frame, Lattice, frame_of
from ..polyhedra.geometry.products import has_lattice_vertices, lattice_factors
from ..polyhedra.geometry.volume import relative_volume
from ..polyhedra.polyhedron import Polyhedron
from ..sets import operations, queries
from .hilbert_listing import list_hilbert_basis

_LARGE_VOLUME = 10**5  # from here on, sums of sets are quicker than a list of the basis
_COUNTABLE = 5  # up to this dimension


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
