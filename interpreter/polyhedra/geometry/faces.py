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
    if (frame := frame_of(shape)) is None:
        return (unit(shape.dimension + 1, 0),)
    return tuple(sorted(_solved_equations(frame).values()))


def facets(shape: Polyhedron) -> Matrix:
    """The sorted primitive rows of the facets. They do not use the coordinates that `equations` is solved for."""
    if (frame := frame_of(_closure(shape) if shape.strict and frame_of(shape) else shape)) is None:
        return ()
    solved, size = _solved_equations(frame), shape.dimension + 1
    whole = (*frame.basis, *frame.lines, *(unit(size, column) for column in solved))
    inverse = from_flint(to_flint(whole, size).inv().numer_denom()[0])
    return tuple(sorted(pulled_back(frame.shape.inequalities, tuple(row[: len(frame.basis)] for row in inverse))))


def _closure(shape: Polyhedron) -> Polyhedron:
    return Polyhedron(shape.dimension, shape.inequalities + shape.strict, shape.equations)


def _solved_equations(frame: Frame) -> dict[int, Vector]:
    """For each column that an equation is solved for, that equation. It is positive there."""
    size = len(frame.basis[0])
    backwards = [row[::-1] for row in integer_kernel(frame.basis + frame.lines, size)]
    solved = {}
    for row in from_flint(to_flint(backwards, size).rref()[0]) if backwards else ():
        lead = _lead(row)
        solved[size - 1 - lead] = primitive(row if row[lead] > 0 else negated(row))[::-1]
    return solved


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
    own = frame.rays or frame._replace(shape=_through_the_origin(frame.shape)).cone()[0]
    found = [ray[1:] for ray in matrix_product([ray for ray in own if not ray[0]], frame.basis)]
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
