"""Linear images and Minkowski sums of real polyhedra. Open sides are kept exactly."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm

from ...control import checkpoint, record
from ...linear import (
    Matrix,
    Rows,
    Vector,
    check_memory,
    from_flint,
    identity,
    integer_kernel,
    matrix_product,
    over_denominator,
    plus,
    primitive,
    rank,
    scaled,
    to_flint,
    transposed,
    unit,
)
from ..polyhedron import Polyhedron
from ..vertices import Generators, from_generators, generators
from .frames import Frame, frame_of
from .products import factors_of


def transform(shape: Polyhedron, matrix: Matrix, denominator: int = 1) -> Polyhedron:
    """The points matrix·x / denominator for the real x of a polyhedron."""
    size = len(matrix)
    lifted = (unit(shape.dimension + 1, 0, denominator), *((0, *row) for row in matrix))
    if rank(matrix) == shape.dimension:
        record("the constraints are mapped: the matrix is one to one")
        return _embedded(shape, lifted)
    if shape.strict:
        return _with_open_sides(shape, matrix, denominator)
    if (frame := frame_of(shape)) is None:
        return from_generators(size, ())
    columns = transposed(lifted, shape.dimension + 1)
    factors, _ = factors_of(frame)
    record("sum of the images of the factors: the polyhedron is a product" if len(factors) > 1 else None)
    return _sum(size, [_mapped(factor, frame.lines, columns) for factor in factors])


def minkowski_sum(shapes: Sequence[Polyhedron]) -> Polyhedron:
    """The sums of a real point of each of one or more polyhedra of one dimension."""
    size = shapes[0].dimension
    if not any(shape.strict for shape in shapes):
        return _sum(size, [generators(shape) for shape in shapes])
    total, addition = shapes[0], tuple(row + row for row in identity(size))
    for shape in shapes[1:]:
        total = transform(_product(total, shape), addition)
    return total


def _product(left: Polyhedron, right: Polyhedron) -> Polyhedron:
    def joined(first: Matrix, second: Matrix) -> Matrix:
        before, after = (0,) * left.dimension, (0,) * right.dimension
        return (*(row + after for row in first), *((row[0], *before, *row[1:]) for row in second))

    sides = (left.inequalities, right.inequalities), (left.equations, right.equations), (left.strict, right.strict)
    return Polyhedron(left.dimension + right.dimension, *(joined(*pair) for pair in sides))


def _embedded(shape: Polyhedron, lifted: Matrix) -> Polyhedron:
    """The image under a matrix of independent columns, which acts on the rows (1, x)."""
    matrix = to_flint(lifted, shape.dimension + 1)
    back = from_flint(over_denominator((matrix.transpose() * matrix).solve(matrix.transpose()))[0])
    closed, flat, strict = (
        tuple(map(primitive, matrix_product(rows, back)))
        for rows in (shape.inequalities, shape.equations, shape.strict)
    )
    span = integer_kernel(transposed(lifted, shape.dimension + 1), len(lifted))
    return Polyhedron(len(lifted) - 1, closed, flat + span, strict)


def _with_open_sides(shape: Polyhedron, matrix: Matrix, denominator: int) -> Polyhedron:
    """A further coordinate e is the margin by which the open sides hold. The image keeps it, and asks for e > 0."""
    size = shape.dimension
    sides = (
        *(row + (0,) for row in shape.inequalities),
        *(row + (-1,) for row in shape.strict),
        unit(size + 2, size + 1),
    )
    closed = Polyhedron(size + 1, sides, tuple(row + (0,) for row in shape.equations))
    if frame_of(shape) is None:
        return from_generators(len(matrix), ())
    image = transform(closed, (*(row + (0,) for row in matrix), unit(size + 1, size)), denominator)
    return Polyhedron(
        len(matrix),
        tuple(row[:-1] for row in image.inequalities if not row[-1]),
        tuple(row[:-1] for row in image.equations),
        tuple(row[:-1] for row in image.inequalities if row[-1] < 0),
    )


def _mapped(factor: Frame, lines: Matrix, columns: Matrix) -> Generators:
    corners = set(map(primitive, matrix_product(factor.corners(), columns)))
    rays = tuple(row[1:] for row in sorted(corners) if not row[0] and any(row))
    along = tuple(row[1:] for row in matrix_product(lines, columns) if any(row))
    return Generators(tuple(row for row in sorted(corners) if row[0]), rays, along)


def _sum(size: int, summands: Sequence[Generators]) -> Polyhedron:
    """Each partial sum is cut down to its vertices before the next summand multiplies them."""
    total, *others = summands
    for position, other in enumerate(others):
        checkpoint("Minkowski sum", position, len(others))
        if position:
            total = generators(from_generators(size, *total))
        total = Generators(_sums(total.vertices, other.vertices), total.rays + other.rays, total.lines + other.lines)
    return from_generators(size, *total)


def _sums(left: Rows, right: Rows) -> Matrix:
    """All sums of two points, each given as (q, p) for p / q."""

    def added(u: Sequence[int], v: Sequence[int]) -> Vector:
        height = lcm(u[0], v[0])
        return primitive((height, *plus(scaled(height // u[0], u[1:]), scaled(height // v[0], v[1:]))))

    check_memory(len(left) * sum(map(len, right)))
    found: set[Vector] = set()
    for u in left:
        checkpoint()
        found.update([added(u, v) for v in right])
    return tuple(sorted(found))
