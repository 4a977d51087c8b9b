"""The primitives under the library's semigroups, Hilbert bases and test sets."""

from __future__ import annotations

from ...dag import structure
from ...dag.node import interned
from ...errors import InputError, UnsupportedError
from ...linear import negated, rank
from .. import expect, listing
from ..values import SetValue, Value, point_of
from .registry import builtin
from .sets import semigroup


@builtin("hilbert_basis(C)")
def hilbert_basis(value: Value) -> SetValue:
    """The non-zero lattice points of a pointed cone that are no sum of two others.

    The cone may be cut by homogeneous congruences or by a `lattice`.

      hilbert_basis(cone((1, 0), (1, 2)))  #=> {(1, 0), (1, 1), (1, 2)}
    """
    cone = expect.known_set(value, "the argument of `hilbert_basis`")
    if (parts := structure.cone_and_lattice(cone.node)) is None:
        raise InputError(
            "the argument of `hilbert_basis` must be a cone, perhaps cut by congruences, but is a plain set",
            "for a semigroup write `minimal_generators(S)`; for all points between its rays, `hilbert_basis(cone(S))`",
        )
    return SetValue(interned("hilbert_basis", (), parts, cone.dimension), columns=cone.columns)


@builtin("minimal_generators(S...)")
def minimal_generators(*arguments: Value) -> SetValue:
    """The non-zero elements of a semigroup that are no sum of two.

    minimal_generators(semigroup(3, 5, 6, 8))  #=> {3, 5}
    """
    source = semigroup(*arguments)
    parts = structure.cone_and_lattice(source.node) if structure.is_evident_semigroup(source.node) else None
    if parts and rank(parts[0].inequalities + parts[0].equations) == source.dimension:
        return hilbert_basis(source)
    return SetValue(interned("minimal_generators", [source.node], None, source.dimension), columns=source.columns)


@builtin("generators(S)")
def generators(value: Value) -> list[Value]:
    """A list of generators of a semigroup: those that it was made from, or else the minimal ones.

    generators(semigroup(5, 3, 6))  #=> [3, 5, 6]
    """
    source = semigroup(value)
    if source.node.operation == "semigroup":
        return [point_of(row) for row in source.node.payload]
    if source.node.operation == "lattice":
        return [point_of(side) for row in source.node.payload for side in (row, negated(row))]
    minimal = minimal_generators(source)
    if not listing.is_finite(minimal):
        raise InputError("this semigroup is not finitely generated")
    found = listing.all_points(minimal)
    if not found and not listing.is_finite(source):
        raise UnsupportedError(
            "this semigroup has no minimal generators, since each element is a sum of two others",
            "make it from generators, with `semigroup(generators...)`",
        )
    return found


@builtin("representable(gens, k)")
def representable(given: Value, times: Value) -> SetValue:
    """The elements n for which `representations(gens, n)` has at least k points.

    max(Z \\ representable([3, 5], 2))  #=> 22
    """
    if isinstance(given, SetValue):
        given = listing.all_points(expect.known_set(given, "the generators"))
    if not isinstance(given, list | tuple) or not given:
        raise expect.wrong(given, "the generators", "a list with at least one item", "write them as `[6, 9, 20]`")
    rows = tuple(sorted(expect.lattice_point(item, "a generator") for item in given))
    for row in rows:
        expect.same_dimension(len(rows[0]), len(row), "the generators")
    payload = (rows, expect.integer(times, "the number of representations", 1))
    return SetValue(interned("representable", (), payload, len(rows[0])))


def _test_set(name: str, value: Value) -> SetValue:
    matrix = expect.integer_matrix(value, f"the argument of `{name}`")
    if not matrix[0]:
        raise InputError(f"the argument of `{name}` must have at least one column")
    return SetValue(interned(name, (), matrix, len(matrix[0])))


@builtin("universal_test_set(A)")
def universal_test_set(matrix: Value) -> SetValue:
    """The union of the Hilbert bases of the cones on which each row of `A * z` keeps its sign (Schrijver).

    universal_test_set([[1, 0], [0, 1]])  #=> {(-1, 0), (0, -1), (0, 1), (1, 0)}
    """
    return _test_set("universal_test_set", matrix)


@builtin("neighbors(A)")
def neighbors(matrix: Value) -> SetValue:
    """The non-zero z such that no lattice point has `A * x < max(0, A * z)` in every row (Scarf).

    neighbors([[-13, 7], [4, -19], [11, 6]]) & N^2  #=> {(0, 1), (1, 0), (1, 1)}
    """
    return _test_set("neighbors", matrix)
