"""Groups that act on points, and the orbits of sets."""

from __future__ import annotations

from dataclasses import replace

from ...dag.asking import ask
from ...dag.node import interned
from ...errors import InputError, LimitError
from ...limits import MAX_DIMENSION
from ...symmetry import groups
from ...symmetry.groups import Group
from .. import expect, listing
from ..membership import fitted
from ..values import FlatMatrix, SetValue, Value, is_matrix, is_sequence
from .registry import builtin


def _expect_group(value: Value, role: str) -> Group:
    if not isinstance(value, Group):
        raise expect.wrong(expect.known(value, role), role, "a group", "make one with `group`, as `group((2, 3, 1))`")
    return value


def _is_one_matrix(value: Value) -> bool:
    return (
        isinstance(value, list) and bool(value) and all(isinstance(row, list) and not is_matrix(row) for row in value)
    )


def _of_matrices(columns: object) -> int | None:
    """The number of columns. Arrays with more indices count as plain points."""
    return columns if isinstance(columns, int) else None


def _generated(value: Value) -> Group:
    """The group of one argument of `group`."""
    if isinstance(expect.known(value, "a generator"), Group):
        return value  # type: ignore[no-any-return]
    if _is_one_matrix(value):
        return groups.of_map(tuple([(0, *row) for row in expect.integer_matrix(value, "a generator")]))
    if isinstance(value, SetValue) or (
        isinstance(value, list) and all(isinstance(v, list | tuple | Group) for v in value)
    ):
        return groups.joined(map(_generated, listing.items_of([value], "a set of generators")))
    if not is_sequence(value) and type(value) is not int:
        raise expect.wrong(value, "a generator", "a permutation, a matrix or a group")
    own = groups.of_permutation(expect.lattice_point(value, "a permutation"))
    return replace(own, columns=_of_matrices(value.columns)) if isinstance(value, FlatMatrix) else own


def _finite(result: Group) -> Group:
    if result.maps:
        ask("symmetry_order", payload=result)
    return result


@builtin("group(generators...)")
def group(*generators: Value) -> Group:
    """The finite group that permutations, unimodular matrices and other groups generate.

    A point p takes x to `(x[p1], ..., x[pn])`. A list of lists is one matrix M, which takes x to `M * x`.

    order(group((2, 3, 4, 1), (2, 1, 3, 4)))  #=> 24
    order(group([[0, -1], [1, 1]]))  #=> 6
    """
    return _finite(groups.joined(map(_generated, generators)))


@builtin("affine_group(M, v)")
def affine_group(matrix: Value, shift: Value) -> Group:
    """The finite group that the map from x to `M * x + v` generates.

    orbit((1, 3), affine_group([[-1, 0], [0, 1]], (10, 0)))  #=> {(1, 3), (9, 3)}
    """
    rows, point = expect.integer_matrix(matrix, "the matrix"), expect.lattice_point(shift, "the shift")
    expect.matrix_fits(len(rows), "row", "the shift", len(point))
    return _finite(groups.of_map(tuple([(entry, *row) for entry, row in zip(point, rows, strict=True)])))


@builtin("value_group(A)")
def value_group(values: Value) -> Group:
    """All renamings of the values in the finite set A, in all coordinates at once. Other values stay.

    orbits((1..3)^3, value_group(1..3))  #=> {(1, 1, 1), (1, 1, 2), (1, 2, 1), (1, 2, 2), (1, 2, 3)}
    """
    alphabet = expect.known_set(values, "the argument of `value_group`")
    if alphabet.dimension != 1 or (size := listing.size(alphabet)) is None:
        raise InputError("the argument of `value_group` must be a finite set of numbers")
    if size > MAX_DIMENSION:
        raise LimitError(f"this group renames more values than the limit of {MAX_DIMENSION}")
    return groups.joined([Group(alphabets=(tuple(listing.all_points(alphabet)),))])


@builtin("symmetries(P)")
def symmetries(value: Value) -> Group:
    """The affine maps of a polytope's affine hull that keep the polytope and the lattice of the hull.

    order(symmetries((0..1)^3))  #=> 48
    """
    shape = expect.shape(value, "the argument of `symmetries`")
    permutations, maps = ask("symmetry_generators", payload=shape)
    return Group(shape.dimension, permutations, maps, columns=_of_matrices(value.columns))


@builtin("order(G)")
def order(value: Value) -> int:
    """The number of elements of a group.

    order(dihedral_group(6))  #=> 12
    """
    return int(ask("symmetry_order", payload=_expect_group(value, "the argument of `order`")))


def _acting_on(value: Value, role: str, what: str, dimension: int, layout: object) -> Group:
    own, columns = _expect_group(value, role), _of_matrices(layout)
    if own.dimension not in (None, dimension):
        raise InputError(f"the group acts on {own.dimension} coordinates, but the {what} has dimension {dimension}")
    if own.columns and columns and own.columns != columns:
        shapes = [f"{dimension // width} by {width}" for width in (own.columns, columns)]
        raise InputError(f"the group acts on the coordinates of {shapes[0]} matrices, but the {what} is {shapes[1]}")
    return replace(own, dimension=dimension, columns=None)


@builtin("orbit(p, G)")
def orbit(point: Value, value: Value) -> SetValue:
    """The images of a point under a group.

    orbit((1, 1, 2), cyclic_group(3))  #=> {(1, 1, 2), (1, 2, 1), (2, 1, 1)}
    """
    role, columns = "the first argument of `orbit`", point.columns if isinstance(point, FlatMatrix) else None
    if is_matrix(point):
        rows = expect.integer_matrix(point, role)
        point, columns = sum(rows, ()), len(rows[0])
    entries = expect.lattice_point(point, role)
    own = _acting_on(value, "the second argument of `orbit`", "point", len(entries), columns)
    return SetValue(interned("symmetry_orbit", (), (own, entries), len(entries)), columns=columns or value.columns)


@builtin("orbits(S, G)")
def orbits(points: Value, value: Value) -> SetValue:
    """The lexicographically least point of each orbit in a set that the group keeps. Its count lists nothing.

    orbits({ x in (0..1)^4 : sum(x) == 2 }, cyclic_group(4))  #=> {(0, 0, 1, 1), (0, 1, 0, 1)}
    count(orbits((1..3)^20, cyclic_group(20)))  #=> 174342216
    """
    source, role = expect.any_set(points, "the first argument of `orbits`"), "the second argument of `orbits`"
    source = fitted(source, _expect_group(value, role).dimension or source.dimension)
    own = _acting_on(value, role, "set", source.dimension, source.columns)
    node = interned("symmetry_orbits", [source.node], (own, len(source.parameters)), source.node.dimension)
    if not source.parameters:
        ask("symmetry_invariance", node)
    return SetValue(node, columns=source.columns, parameters=source.parameters)


@builtin("_side(n)")
def _side(value: Value) -> int:
    """A number of coordinates, rows or columns."""
    if (size := expect.integer(value, "the size of a group", least=1)) > MAX_DIMENSION:
        raise LimitError(f"this group acts on more coordinates than the limit of {MAX_DIMENSION}")
    return size


@builtin("_on_matrices(G, n)")
def _on_matrices(value: Group, columns: int) -> Group:
    """The same group, for matrices with so many columns."""
    return replace(value, columns=columns)
