"""The volume of a polyhedron, by descent through its faces or from the cones at its vertices."""

from __future__ import annotations

from fractions import Fraction
from itertools import accumulate, count
from math import factorial, lcm, prod
from random import Random

from flint import fmpq

from ...control import checkpoint, record
from ...kernel.linear_programs.bases import vertex_bases
from ...linear import Matrix, to_flint, transposed
from ..polyhedron import Polyhedron
from .frames import Frame, Lattice, frame_of
from .integrals import moments
from .products import factors_of

_LONG_DENOMINATOR = 2000  # bits; descent takes all vertices to one denominator, and then computes with its powers


def volume(shape: Polyhedron) -> Fraction | None:
    """The Euclidean volume: 0 unless the polyhedron is full-dimensional, and then None if it is unbounded."""
    frame = frame_of(shape)
    if frame is None or frame.shape.dimension + len(frame.lines) < shape.dimension:
        return Fraction(0)
    return relative_volume(shape)


def relative_volume(shape: Polyhedron, lattice: Lattice = None) -> Fraction | None:
    """The volume in the affine hull, where a cell of the parallel lattice has volume 1. None if it is unbounded."""
    if (frame := frame_of(shape, lattice)) is None:
        return Fraction(0)
    if not frame.is_bounded():
        return None
    factors, index = factors_of(frame)
    record("volume of each factor: the polytope is a product" if len(factors) > 1 else None)
    total = prod(map(_of_factor, factors), start=fmpq(index))
    return Fraction(int(total.p), int(total.q))


def _of_factor(frame: Frame) -> fmpq:
    size, (corners, facets) = frame.shape.dimension, frame.cone()
    if len(corners) > len(facets) and _have_long_denominator(corners):
        record("cones at the vertices: few facets, and many denominators")
        return fmpq(_of_cones(size, facets) / (factorial(size) * frame.stride**size))
    return moments(frame, [(0,) * (len(frame.basis[0]) - 1)])[0]


def _have_long_denominator(corners: Matrix) -> bool:
    return any(common.bit_length() > _LONG_DENOMINATOR for common in accumulate((row[0] for row in corners), lcm))


def _of_cones(dimension: int, facets: Matrix) -> fmpq:
    """d! times the volume, by Lawrence's formula.

    Where a generic form is Σ y_i a_i in the normals of a basis, the basis gives (Σ y_i c_i)^d / (|det| · Π y_i).
    """
    chance, found = Random(0), list(vertex_bases(dimension, facets))
    for bits in count(16, 8):
        form = to_flint([[chance.getrandbits(bits)] for _ in range(dimension)], 1)
        parts: list[fmpq] = []
        for basis in found:
            checkpoint("cones", len(parts), len(found))
            constants, *normals = transposed([facets[index] for index in basis], dimension + 1)
            matrix = to_flint(normals, dimension)
            weights = matrix.solve(form).entries()
            if not all(weights):
                break
            height = sum(weight * constant for weight, constant in zip(weights, constants, strict=True))
            parts.append(height**dimension / (abs(matrix.det()) * prod(weights)))
        else:
            break
    while len(parts) > 1:  # in pairs, so that large denominators arise late
        checkpoint()
        parts = [sum(parts[index : index + 2], fmpq(0)) for index in range(0, len(parts), 2)]
    return parts[0]
