"""The faces of the closure of a polyhedron. Where a description is not unique, one normal form is given."""

from __future__ import annotations

from math import prod

from flint import fmpz_poly

from ...control import record, settings
from ...kernel.faces import face_counts
from ...kernel.native import compiled
from ...linear import (
    Matrix,
    Rows,
    Vector,
    from_flint,
    identity,
    integer_kernel,
    matrix_product,
    minus,
    negated,
    over_denominator,
    primitive,
    reduced_basis,
    scaled,
    to_flint,
    transposed,
    unit,
)
from ..polyhedron import Polyhedron
from ..vertices import extreme_among, homogenised, remember, remembered
from .frames import Frame, Lattice, coordinates_in, frame_of, pulled_back
from .products import factors_of


def equations(shape: Polyhedron) -> Matrix:
    """A sorted basis of the equations, each solved for one coordinate, as late a one as possible. 1 = 0 if empty."""
    size = shape.dimension + 1
    if (frame := frame_of(shape)) is None:
        return (unit(size, 0),)
    free, scale = _free_columns(frame)
    solved = (
        [-free[j][column] if j in free else scale * (j == column) for j in range(size)]
        for column in range(size)
        if column not in free
    )
    return tuple(sorted(primitive(row if scale > 0 else negated(row)) for row in solved))


def facets(shape: Polyhedron) -> Matrix:
    """The sorted primitive rows of the facets. They do not use the coordinates that `equations` is solved for."""
    if (frame := frame_of(_closure(shape) if shape.strict and frame_of(shape) else shape)) is None:
        return ()
    (free, _), own = _free_columns(frame), len(frame.basis)
    square = to_flint([[row[j] for j in free] for row in frame.basis + frame.lines], len(free))
    inverse = dict(zip(free, from_flint(over_denominator(square.inv())[0]), strict=True))
    axes = tuple(inverse[j][:own] if j in inverse else (0,) * own for j in range(shape.dimension + 1))
    return tuple(sorted(pulled_back(frame.shape.inequalities, axes)))


def _closure(shape: Polyhedron) -> Polyhedron:
    return Polyhedron(shape.dimension, shape.inequalities + shape.strict, shape.equations)


def _free_columns(frame: Frame) -> tuple[dict[int, Vector], int]:
    """The first independent columns of the affine hull, with its echelon rows; and the entry that those lead with."""
    echelon, scale, _ = to_flint(frame.basis + frame.lines, len(frame.basis[0])).rref()
    return {_lead(row): row for row in from_flint(echelon)}, int(scale)


def _lead(row: Vector) -> int:
    return next(column for column, entry in enumerate(row) if entry)


def _hermite_form(basis: Rows) -> Matrix:
    return from_flint(to_flint(basis, len(basis[0])).hnf()) if basis else ()


def lines(shape: Polyhedron, lattice: Lattice) -> Matrix:
    """The rows of the Hermite normal form of the lattice of the lines, sorted."""
    frame = frame_of(shape, lattice)
    return () if frame is None else tuple(sorted(_hermite_form([line[1:] for line in frame.lines])))


def rays(shape: Polyhedron, lattice: Lattice) -> Matrix:
    """The sorted extreme rays of the recession cone: primitive in the lattice modulo its lines, reduced by those."""
    if (frame := frame_of(shape, lattice)) is None or frame.is_bounded():
        return ()
    basis = frame.basis
    if frame.rays is None and (cone := _through_the_origin(frame.shape)) != frame.shape:
        frame = frame_of(cone) or frame  # the vertices may be far more than the rays
        own = [ray for ray in frame.corners() if not ray[0]]
    else:
        own = [ray for ray in frame.cone()[0] if not ray[0]]
    found = [ray[1:] for ray in matrix_product(own, basis)]
    for line in reversed(lines(shape, lattice)):
        lead = _lead(line)
        found = [minus(ray, scaled(ray[lead] // line[lead], line)) for ray in found]
    return tuple(sorted(found))


def _through_the_origin(shape: Polyhedron) -> Polyhedron:
    closure = _closure(shape)
    sides = (tuple(primitive((0, *row[1:])) for row in rows) for rows in (closure.inequalities, closure.equations))
    return Polyhedron(shape.dimension, *sides)


def recession_cone(shape: Polyhedron) -> Polyhedron:
    """The directions in which a polyhedron is unbounded: the origin alone if it is bounded or empty."""
    size = shape.dimension + 1
    if (frame := frame_of(shape)) is None or frame.is_bounded():
        return Polyhedron(shape.dimension, (), identity(size)[1:])
    cone = _through_the_origin(shape)
    if (known := remembered(size, homogenised(shape), shape.equations)) is not None:
        remember(homogenised(cone), cone.equations, [unit(size, 0), *(ray for ray in known.rays if not ray[0])])
    return cone


def modulo_lines(shape: Polyhedron, lattice: Lattice) -> tuple[Polyhedron, Lattice]:
    """The images under x -> W·x, where W is the Hermite basis of the integer forms that vanish on the lines."""
    if not (along := lines(shape, None)):
        return shape, lattice
    forms = _hermite_form(integer_kernel(along, shape.dimension))
    quotient = (unit(shape.dimension + 1, 0), *((0, *form) for form in forms))
    sides = (coordinates_in(quotient, rows) for rows in (shape.inequalities, shape.equations, shape.strict))
    if lattice is not None:
        origin, *steps = matrix_product(lattice, transposed(quotient, shape.dimension + 1))
        lattice = (origin, *reduced_basis(steps))
    return Polyhedron(len(forms), *sides), lattice


def f_vector(shape: Polyhedron) -> tuple[int, ...]:
    """The numbers of faces of dimension 0, 1, ..., up to that of the polyhedron."""
    if (frame := frame_of(shape)) is None:
        return ()
    factors, _ = factors_of(frame)
    record("faces of each factor: the polyhedron is a product" if len(factors) > 1 else None)
    counts = prod((_finite_faces(factor) for factor in factors), start=fmpz_poly([1]))
    return (0,) * len(frame.lines) + tuple(map(int, counts.coeffs()))


def _finite_faces(frame: Frame) -> fmpz_poly:
    """Σ t^dimension: the faces of the cone over a polyhedron, but for those at infinity."""
    all_rays, sides = frame.cone()
    return (_faces_of_cone(all_rays, sides) - _faces_of_cone([r for r in all_rays if not r[0]], sides)).right_shift(1)


def _faces_of_cone(spanning: Rows, sides: Matrix) -> fmpz_poly:
    """Σ t^rank over the faces of a face, given by its rays. A ray outside the span of the others doubles them."""
    if not spanning:
        return fmpz_poly([1])
    echelon, _, size = to_flint(transposed(spanning, len(spanning[0])), len(spanning)).rref()
    apexes = {_lead(row) for row in from_flint(echelon)[:size] if row.count(0) == len(row) - 1}
    doubling = fmpz_poly([1, 1]) ** len(apexes)
    if not (base := [ray for index, ray in enumerate(spanning) if index not in apexes]):
        return doubling
    if size - len(apexes) < len(base[0]):
        basis = reduced_basis(base)
        base, sides = list(coordinates_in(basis, base)), pulled_back(extreme_among(sides, base, len(basis)), basis)
    fewer, more = sorted((base, sides), key=len)  # the walk suits few facets, and the dual cone has the same faces
    counts = (compiled("faces") or face_counts).face_counts(more, fewer, settings().jobs)
    return doubling * fmpz_poly(counts if more is base else counts[::-1])
