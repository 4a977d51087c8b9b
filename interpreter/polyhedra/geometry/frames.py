"""A polyhedron in coordinates of its own: without equations, lines and redundant rows, in the lattice Z^k.

A lattice may be shifted. It is given by rows of Z^(1+d): first (1, p) for one of its points, then (0, b) for a basis
of their differences. None stands for Z^d. It spans at least the affine hull of the polyhedron that it cuts.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import NamedTuple

from ...control import forgettable
from ...errors import InternalError
from ...kernel.faces import incidence
from ...kernel.native import compiled
from ...linear import (
    Matrix,
    Rows,
    Vector,
    dot,
    from_flint,
    identity,
    integer_kernel,
    matrix_product,
    primitive,
    rank,
    reducing_transform,
    scaled_coordinates,
    solve_equations,
    to_flint,
    transposed,
    unit,
)
from ..linear_programming import irredundant, ranges
from ..polyhedron import Polyhedron
from ..vertices import Remembered, cone_generators, extreme_among, homogenised, remember, remembered

Lattice = Matrix | None


class Frame(NamedTuple):
    """A polyhedron P that is not empty, as the image of a pointed `shape` of full dimension, plus its `lines`.

    The point y of the shape stands for p / q, where (q, p) = (1, y)·basis. So q is the `stride`: the least factor by
    which the affine hull of P must be scaled to meet the lattice. The closed and open sides of the shape are its
    facets, and those further open sides that touch it.
    """

    shape: Polyhedron
    basis: Matrix
    lines: Matrix = ()  # rows (0, v)
    rays: Matrix | None = None  # of the cone over the shape, if they were known beforehand

    @property
    def stride(self) -> int:
        """1, unless the affine hull misses the lattice."""
        return self.basis[0][0]

    def cone(self) -> tuple[Matrix, Matrix]:
        """The extreme rays and the facets of the cone over the closure of the shape."""
        rows, size = homogenised(self.shape), self.shape.dimension
        rays = self.rays or cone_generators(size + 1, rows)[0]
        if self.shape.strict or not all(ray[0] for ray in rays) or not size:
            return rays, extreme_among(rows, rays, size + 1)
        return rays, self.shape.inequalities

    def corners(self) -> Matrix:
        """The rays of that cone, as primitive rows (q, p) in the space of P: a vertex p / q, or for q = 0 a ray."""
        rays = self.rays or cone_generators(self.shape.dimension + 1, homogenised(self.shape))[0]
        return pulled_back(rays, transposed(self.basis, len(self.basis[0])))

    def is_bounded(self) -> bool:
        """Whether P is a polytope. It takes no vertices."""
        if self.lines or self.rays is not None:
            return not self.lines and all(ray[0] for ray in self.rays or ())
        normals = [(0, *row[1:]) for row in homogenised(self.shape)]
        total = [sum(column) for column in zip(*normals, strict=True)]
        return ranges(self.shape.dimension, normals, [total]) == [(Fraction(0), Fraction(0))]


@forgettable
@lru_cache(maxsize=16)
def frame_of(shape: Polyhedron, lattice: Lattice = None) -> Frame | None:
    """The frame of a polyhedron; None if it has no real point."""
    size, rows = shape.dimension + 1, homogenised(shape)
    if (known := remembered(size, rows, shape.equations)) is None:
        frame = _by_linear_programs(rows, shape.equations, lattice or identity(size))
    else:
        frame = _by_rays(rows, known, lattice or identity(size))
    return _with_open_sides(frame, shape.strict) if frame and shape.strict else frame


def in_own_lattice(shape: Polyhedron, lattice: Matrix) -> Polyhedron:
    """A polyhedron whose multiples have as many points in Z^k as those of the given one have in its lattice."""
    if (frame := frame_of(shape, lattice)) is not None and frame.stride == 1 and not frame.lines:
        return frame.shape
    sides = (pulled_back(rows, lattice) for rows in (shape.inequalities, shape.equations, shape.strict))
    return Polyhedron(len(lattice) - 1, *sides)


def own_cone(cone: Polyhedron, basis: Matrix | None) -> tuple[Matrix, Matrix]:
    """A basis of the part of a lattice that a closed cone at the origin spans, and its facets in those coordinates.

    If the rays of the cone are known, `cone_generators` has them for these facets.
    """
    size, lattice = cone.dimension + 1, None
    if basis is not None:
        lattice = (unit(size, 0), *((0, *row) for row in basis))
        cone = replace(cone, equations=cone.equations + integer_kernel(lattice, size))
    frame = frame_of(cone, lattice)
    assert frame is not None, "a cone holds the origin"
    facets = tuple(row[1:] + (0,) * len(frame.lines) for row in frame.shape.inequalities)
    if frame.rays is not None:
        remember(facets, (), [ray[1:] for ray in frame.rays if not ray[0]])
    return tuple(row[1:] for row in frame.basis[1:] + frame.lines), facets


def pulled_back(rows: Rows, basis: Matrix) -> Matrix:
    """Primitive forms in the coordinates of a basis."""
    if basis == identity(len(basis[0])):
        return tuple(map(primitive, rows))
    forms: Matrix = (compiled("faces") or incidence).primitive_values(rows, basis)
    return forms


def coordinates_in(basis: Matrix, vectors: Rows) -> Matrix:
    """For vectors in the span of independent rows, their primitive directions in the coordinates of those."""
    if basis == identity(len(basis[0])):
        return tuple(map(primitive, vectors))
    return tuple(map(primitive, scaled_coordinates(vectors, basis)))


def _by_rays(rows: Matrix, known: Remembered, lattice: Matrix) -> Frame | None:
    rays = known.rays
    basis = _section(lattice, integer_kernel(rays, len(rows[0])))
    if basis is None or not any(ray[0] for ray in rays):
        return None
    facets = pulled_back(known.facets or extreme_among(rows, rays, len(basis)), basis)
    own_rays = tuple(sorted(coordinates_in(basis, rays)))
    remember(facets, (), own_rays, has_facets=True)
    return Frame(Polyhedron(len(basis) - 1, tuple(row for row in facets if any(row[1:]))), basis, (), own_rays)


def _by_linear_programs(rows: Matrix, equations: Matrix, lattice: Matrix) -> Frame | None:
    basis = _section(lattice, equations)
    system = None if basis is None else irredundant(len(basis) - 1, pulled_back(rows, basis))
    if basis is None or system is None:
        return None
    facets, implied = system
    if implied and (inner := _section(identity(len(basis)), implied)):
        facets, basis = pulled_back(facets, inner), matrix_product(inner, basis)
    size, normals = len(basis) - 1, [row[1:] for row in facets]
    lines: Matrix = ()
    if free := size - rank(normals):
        axes = [(0, *axis) for axis in reducing_transform(transposed(normals, size))]
        inner = (unit(size + 1, 0), *axes[free:])
        facets, lines = pulled_back(facets, inner), matrix_product(axes[:free], basis)
        basis = matrix_product(inner, basis)
    return Frame(Polyhedron(len(basis) - 1, facets), basis, lines)


def _section(basis: Matrix, equations: Rows) -> Matrix | None:
    """A basis of the vectors of a lattice on which forms vanish. Its first row alone has a height; None if none has."""
    if not equations:
        return basis
    size, forms = len(basis) - 1, pulled_back(equations, basis)
    if (plain := _solved_for_the_last(forms)) is not None:
        return matrix_product(plain, basis)
    stride, solutions = 1, solve_equations(forms, size)
    if solutions is None:
        if not (stride := gcd(*(vector[0] for vector in integer_kernel(forms, size + 1)))):
            return None
        solutions = solve_equations([(stride * row[0], *row[1:]) for row in forms], size)
        if solutions is None:
            raise InternalError("a multiple of an affine hull has lost its lattice points")
    free, mapping = solutions
    return matrix_product(transposed([unit(free + 1, 0, stride), *mapping], free + 1), basis)


def _solved_for_the_last(forms: Matrix) -> Matrix | None:
    """A basis of the solutions, if the last coordinates that can be solved for are whole wherever the others are."""
    size = len(forms[0])
    echelon, divisor, count = to_flint([row[::-1] for row in forms], size).rref()
    rows, scale = [row[::-1] for row in from_flint(echelon)[:count]], int(divisor)
    solved = {max(j for j, entry in enumerate(row) if entry): row for row in rows}
    if 0 in solved or gcd(scale, *(gcd(*row) for row in rows)) != abs(scale):
        return None
    free = [column for column in range(size) if column not in solved]
    return tuple(tuple(-solved[j][own] // scale if j in solved else int(j == own) for j in range(size)) for own in free)


def _with_open_sides(closure: Frame, strict: Matrix) -> Frame | None:
    size, facets = closure.shape.dimension, closure.shape.inequalities
    sides = tuple(dict.fromkeys(pulled_back(strict, closure.basis)))
    if not all(map(any, sides)):
        return None

    def touches(side: Vector) -> bool:
        if closure.rays is not None:
            return not all(dot(side, ray) for ray in closure.rays if ray[0])
        return any(least == 0 for least, _ in ranges(size, facets, [side]) or ())

    known = set(facets)
    kept = tuple(side for side in sides if side in known or touches(side))
    return closure._replace(shape=Polyhedron(size, tuple(row for row in facets if row not in kept), (), kept))
