"""The rational shape of a polyhedron: its multiples, its relative interior and its vertices."""

from __future__ import annotations

from fractions import Fraction
from math import lcm, prod
from typing import Any

from ..control import checkpoint
from ..errors import LimitError
from ..limits import MAX_LIST_LENGTH
from ..linear import Matrix, dot, identity_map, negated, primitive, unit
from .geometry.frames import Frame, frame_of
from .geometry.products import factors_of
from .linear_programming import irredundant
from .polyhedron import Polyhedron
from .vertices import generators

_LEAST_PRODUCT = 8  # in a lower dimension, or with more sides, looking for factors costs more than it may save
_FEW_SIDES = 100


def normalised(shape: Polyhedron) -> Polyhedron | None:
    """The same real points by facets, independent equations and the open sides that matter; None if there are none."""
    closed = (*shape.inequalities, *shape.strict, *shape.equations, *map(negated, shape.equations))
    system = irredundant(shape.dimension, closed)
    if system is None:
        return None
    facets, equations = system
    if not shape.strict:
        return Polyhedron(shape.dimension, facets, equations)
    corners = generators(shape).vertices
    if not corners:
        return None
    strict = tuple(row for row in shape.strict if not all(dot(row, corner) for corner in corners))
    return Polyhedron(shape.dimension, tuple(row for row in facets if row not in strict), equations, strict)


def dilate(shape: Polyhedron, factor: int | Fraction) -> Polyhedron:
    """The multiples factor · x. The factor 0 leaves the origin, or nothing of a shape that is empty or not closed."""
    if not factor:
        normal = normalised(shape)
        if normal is None or normal.strict:
            return _empty(shape.dimension)
        return Polyhedron(shape.dimension, (), identity_map(shape.dimension))
    above, below = abs(factor.numerator), factor.denominator if factor > 0 else -factor.denominator

    def moved(rows: Matrix) -> Matrix:
        return tuple(primitive((above * row[0], *(below * entry for entry in row[1:]))) for row in rows)

    return Polyhedron(shape.dimension, moved(shape.inequalities), moved(shape.equations), moved(shape.strict))


def interior(shape: Polyhedron) -> Polyhedron:
    """The interior within the affine hull (Corollary 3.9). A single point is its own interior."""
    normal = normalised(shape)
    if normal is None:
        return _empty(shape.dimension)
    return Polyhedron(shape.dimension, (), normal.equations, normal.inequalities + normal.strict)


def vertex_list(shape: Polyhedron) -> list[tuple[int | Fraction, ...]]:
    """The vertices of the closure in lexicographic order. A polyhedron that holds a line has none."""
    if not shape.equations and (shape.dimension < _LEAST_PRODUCT or len(shape.inequalities) > _FEW_SIDES):
        corners, _, lines = generators(shape)
    elif frame := frame_of(shape):  # equations may imply many more, which would swell the double description
        if len(factors := factors_of(frame)[0]) > 1 and not frame.lines:
            return _vertices_of_product(factors)
        corners, lines = tuple(corner for corner in frame.corners() if corner[0]), frame.lines
    else:
        return []
    if lines:
        return []
    places = 2 * max((corner[0].bit_length() for corner in corners), default=0)  # tell any two fractions apart
    ordered = sorted(corners, key=lambda corner: [(entry << places) // corner[0] for entry in corner])
    return [tuple([Fraction(entry, q) if entry % q else entry // q for entry in point]) for q, *point in ordered]


def _vertices_of_product(factors: list[Frame]) -> list[tuple[int | Fraction, ...]]:
    """The sums of a vertex of each factor, taken over one denominator and a coordinate at a time."""
    parts = [[corner for corner in factor.corners() if corner[0]] for factor in factors]
    if prod(map(len, parts)) > MAX_LIST_LENGTH:
        raise LimitError(f"there are more vertices than the limit of {MAX_LIST_LENGTH}", "`f_vector` counts them")
    common, columns = lcm(*(corner[0] for part in parts for corner in part)), list[list[Any]]()
    for axis in range(1, len(parts[0][0])):
        sums = [0]
        for part in parts:
            checkpoint()
            sums = [total + entry for entry in [row[axis] * (common // row[0]) for row in part] for total in sums]
        columns.append(sums)
    points = list(zip(*columns, strict=True))
    order = sorted(range(len(points)), key=points.__getitem__)
    for axis, sums in enumerate(columns):
        checkpoint()
        columns[axis] = [Fraction(sums[k], common) if sums[k] % common else sums[k] // common for k in order]
    return list(zip(*columns, strict=True))


def _empty(dimension: int) -> Polyhedron:
    return Polyhedron(dimension, (unit(dimension + 1, 0, -1),))
