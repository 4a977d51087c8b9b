"""Polyhedra from polyhedra. These functions see the real points, where `P + Q` and `M * P` see the lattice points."""

from __future__ import annotations

from math import lcm

from ...dag.asking import ask
from ...errors import InputError
from ...linear import identity
from ...polyhedra.polyhedron import Polyhedron
from ...rationals import simplest
from .. import expect, shapes
from ..arithmetic.set_algebra import from_shape
from ..membership import fitted
from ..values import SetValue, Value, is_sequence, is_term, variables_of
from .polyhedra import hull
from .registry import builtin


def _shape(value: Value, role: str) -> Polyhedron:
    shape, lattice = shapes.parts(value, role)
    if lattice:
        raise InputError(f"{role} must be a polyhedron in Z^d, but is cut by a lattice", "cut the result instead")
    return shape


def _shapes(arguments: tuple[Value, ...], name: str) -> tuple[Polyhedron, ...]:
    """Separate polyhedra or one list of them, all of one dimension. A point stands for its hull."""
    items = arguments[0] if len(arguments) == 1 and isinstance(arguments[0], list) else arguments
    if not items:
        raise InputError(f"`{name}` needs at least one polyhedron")
    given = [hull(item) if is_term(item) or isinstance(item, tuple) else item for item in items]
    remedy = "write `hull(points)` for the polytope of a list of points"
    if lists := [item for item in given if is_sequence(item)]:
        raise expect.wrong(lists[0], f"an argument of `{name}`", "a polyhedron", remedy)
    found = [_shape(item, f"an argument of `{name}`") for item in given]
    sizes = [shape.dimension for shape, item in zip(found, given, strict=True) if not item.fits_any_dimension] or [1]
    for size in sizes:
        expect.same_dimension(sizes[0], size, "the polyhedra")
    return tuple(shape if shape.dimension == sizes[0] else _like(shape, sizes[0]) for shape in found)


def _like(shape: Polyhedron, dimension: int) -> Polyhedron:
    """The empty set `{}` in a given dimension."""
    return Polyhedron(dimension, tuple((row[0], *(0,) * dimension) for row in shape.inequalities))


@builtin("minkowski_sum(polyhedra...)")
def minkowski_sum(*arguments: Value) -> SetValue:
    """The polyhedron of the sums of a real point of each. A point among them shifts it.

    volume(minkowski_sum(hull((0, 0), (1/2, 0)), hull((0, 0), (0, 1/2))))  #=> 1/4
    """
    items = arguments[0] if len(arguments) == 1 and isinstance(arguments[0], list) else arguments
    if variables_of(items) and all(isinstance(item, SetValue) for item in items):
        from .. import moving_shapes

        for item in items:
            expect.same_dimension(items[0].dimension, item.dimension, "the polyhedra")
            if not item.parameters:
                _shape(item, "an argument of `minkowski_sum`")
        addition = tuple(row * len(items) for row in identity(items[0].dimension))
        return moving_shapes.image(items, addition, 1, "minkowski_sum")
    total = from_shape(ask("constructions_sum", payload=_shapes(arguments, "minkowski_sum")))
    return shapes.assembled(total.node.payload, None, arguments[0]) if isinstance(arguments[0], SetValue) else total


@builtin("transform(P, M)")
def transform(value: Value, matrix: Value) -> SetValue:
    """The polyhedron of the points `M * x` for the real x in P. M may hold fractions, and a list of numbers is one row.

    vertices(transform((0..1)^3, [[1, 0, 2], [0, 1/2, 0]]))  #=> [(0, 0), (0, 1/2), (3, 0), (3, 1/2)]
    """
    role = "the first argument of `transform`"
    rows = [expect.rational_point(row, "an entry of the matrix") for row in expect.rows(matrix, "the matrix")]
    value = fitted(expect.any_set(value, role), len(rows[0]))
    expect.matrix_fits(len(rows[0]), "column", "the polyhedron", value.dimension)
    scale = lcm(*[entry.denominator for row in rows for entry in row])
    whole = tuple(tuple([int(entry * scale) for entry in row]) for row in rows)
    if value.parameters:
        from .. import moving_shapes

        return moving_shapes.image([value], whole, scale, "transform")
    return from_shape(ask("constructions_transform", payload=(_shape(value, role), whole, scale)))


@builtin("faces(P, k)")
def faces(value: Value, dimension: Value) -> list[SetValue]:
    """The list of the faces of dimension k of the closure of a polyhedron, in the order of their vertices.

    [vertices(F) for F in faces(simplex(2), 1)]  #=> [[(0, 0), (0, 1)], [(0, 0), (1, 0)], [(0, 1), (1, 0)]]
    """
    shape, lattice = shapes.parts(value, "the first argument of `faces`")
    found = ask("constructions_faces", payload=(shape, expect.integer(dimension, "the dimension of a face", least=0)))
    return [shapes.assembled(face, lattice, value) for face in found]


@builtin("triangulation(P)")
def triangulation(value: Value) -> list[SetValue]:
    """A list of closed simplices, or simplicial cones, on the vertices and rays of P. They meet in common faces.

    [volume(T) for T in triangulation((0..1)^2)]  #=> [1/2, 1/2]
    """
    shape, lattice = shapes.parts(value, "the argument of `triangulation`")
    return [shapes.assembled(part, lattice, value) for part in ask("constructions_triangulation", payload=shape)]


@builtin("mixed_volume(polytopes...)")
def mixed_volume(*arguments: Value) -> Value:
    """The mixed volume of d polytopes in Z^d, scaled so that d unit simplices give 1, as in Bernstein's theorem.

    mixed_volume(dilate(simplex(2), 2), dilate(simplex(2), 3))  #=> 6
    """
    found = _shapes(arguments, "mixed_volume")
    if len(found) != (size := found[0].dimension):
        cause = (
            f"a mixed volume in dimension {size} needs {size} polytope{'s' * (size != 1)}, but is given {len(found)}"
        )
        raise InputError(cause, "a polytope may be given several times")
    return simplest(ask("constructions_mixed_volume", payload=found))


@builtin("_in_all_of_z(P, name)")
def _in_all_of_z(value: Value, name: str) -> Value:
    """For stdlib/: the argument of the function of that name, if it is a polyhedron that no lattice cuts."""
    _shape(value, f"the argument of `{name}`")
    return value
