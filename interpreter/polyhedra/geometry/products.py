"""A polyhedron as a product, in whatever linear coordinates make it one. A parallelotope is a product of segments."""

from __future__ import annotations

from ...components import components
from ...linear import (
    Matrix,
    Vector,
    from_flint,
    integer_kernel,
    matrix_product,
    over_denominator,
    primitive,
    to_flint,
    transposed,
    unit,
)
from ..polyhedron import Polyhedron
from .frames import Frame, pulled_back

_LEAST_DIMENSION = 5  # below it the vertices are found sooner than the factors


def factors_of(frame: Frame) -> tuple[list[Frame], int]:
    """Frames whose sum is the polyhedron without its lines, and the index of the sum of their lattices.

    The normals of different factors are independent: the factors are the components of the matroid of the normals.
    A polyhedron whose vertices are known stays whole.
    """
    shape, size = frame.shape, frame.shape.dimension
    if size < _LEAST_DIMENSION or frame.rays is not None:
        return [frame], 1
    normals = [row[1:] for row in shape.inequalities + shape.strict]
    echelon = from_flint(to_flint(transposed(normals, size), len(normals)).rref()[0])
    supports = [{j for j, entry in enumerate(row) if entry} for row in echelon]
    groups = components(supports)
    if len(groups) == 1:
        return [frame], 1
    inverse = over_denominator(to_flint([normals[min(support)] for support in supports], size).inv())[0]
    edges = from_flint(inverse.transpose())
    factors, all_axes = list[Frame](), list[Vector]()
    for group in groups:
        axes = _saturated(tuple(edges[i] for i in group))
        own = sorted(set().union(*(supports[i] for i in group)))
        factors.append(_factor(frame, axes, own, has_origin=not factors))
        all_axes += axes
    return factors, abs(int(to_flint(all_axes, size).det()))


def lattice_factors(frame: Frame) -> list[Frame]:
    """The factors if the lattice is the product of theirs too, and else the whole."""
    factors, index = factors_of(frame)
    return factors if index == 1 else [frame]


def has_lattice_vertices(frame: Frame) -> bool:
    """Whether all vertices of a polytope lie in the lattice."""
    return frame.stride == 1 and all(ray[0] == 1 for factor in lattice_factors(frame) for ray in factor.cone()[0])


def _saturated(vectors: Matrix) -> Matrix:
    """A basis of the lattice points in the span of independent vectors."""
    size = len(vectors[0])
    used = [j for j in range(size) if any(vector[j] for vector in vectors)]
    if len(used) == len(vectors):
        return tuple(unit(size, j) for j in used)
    return (primitive(vectors[0]),) if len(vectors) == 1 else integer_kernel(integer_kernel(vectors, size), size)


def _factor(frame: Frame, axes: Matrix, own: list[int], has_origin: bool) -> Frame:
    """The factor along some axes, whose sides have the positions `own`. One factor alone takes the frame's origin."""
    inner = (unit(frame.shape.dimension + 1, 0), *((0, *axis) for axis in axes))
    rows, closed = frame.shape.inequalities + frame.shape.strict, len(frame.shape.inequalities)
    sides = [pulled_back([rows[j] for j in own if (j >= closed) == is_open], inner) for is_open in (False, True)]
    origin, *basis = matrix_product(inner, frame.basis)
    origin = origin if has_origin else unit(len(origin), 0, frame.stride)
    return Frame(Polyhedron(len(axes), sides[0], (), sides[1]), (origin, *basis))
