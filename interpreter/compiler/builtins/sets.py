"""Functions that make sets."""

from __future__ import annotations

from ...dag import build, leaves, structure
from ...dag.logic.lowering import check_dimension, fresh_point
from ...errors import InputError, UnsupportedError
from ...linear import Matrix, negated, unit
from .. import expect, listing
from ..arithmetic import set_algebra, vectors
from ..loops import Loop
from ..membership import fitted, member, set_where
from ..spans import moving_span
from ..values import LoneRow, SetValue, Value
from .registry import builtin


@builtin("complement(S)")
def complement(value: Value) -> SetValue:
    """The lattice points outside S.

    max(complement(N))  #=> -1
    """
    return set_algebra.complement(expect.any_set(value, "the argument of `complement`"))


def _sets(arguments: tuple[Value, ...], name: str) -> list[SetValue]:
    items = arguments[0] if len(arguments) == 1 and isinstance(arguments[0], list) else arguments
    return [expect.any_set(item, f"an argument of `{name}`") for item in items]


def _union_over(loop: Loop) -> SetValue:
    from ..unions import members_of_union

    return union(members_of_union(loop))


@builtin("union(sets...)", _union_over)
def union(*arguments: Value) -> SetValue:
    """The points that lie in any of the sets.

    union(10k..10k + 1 for k in 0..2)  #=> {0, 1, 10, 11, 20, 21}
    """
    return set_algebra.union(_sets(arguments, "union"))


@builtin("intersection(sets...)")
def intersection(*arguments: Value) -> SetValue:
    """The points that lie in all of one or more sets.

    intersection(k..k + 5 for k in 1..4)  #=> {4, 5, 6}
    """
    if not (sets := _sets(arguments, "intersection")):
        raise InputError("an intersection needs at least one set")
    return set_algebra.intersection(sets)


@builtin("project(S, coordinates)")
def project(value: Value, coordinates: Value) -> SetValue:
    """The points of S with only the listed coordinates, which count from 1.

    project({(1, 2, 3), (1, 5, 3)}, [1, 3])  #=> {(1, 3)}
    """
    source = expect.any_set(value, "the first argument of `project`")
    listed = listing.items_of([coordinates], "the coordinates") if isinstance(coordinates, SetValue) else coordinates
    kept = expect.lattice_point(listed, "the list of coordinates")
    if source.fits_any_dimension:
        return SetValue(leaves.empty(len(kept)))
    if not all(1 <= index <= source.dimension for index in kept):
        raise InputError(
            f"a coordinate is out of range: the set has dimension {source.dimension}, and they count from 1"
        )
    return set_algebra.linear_image(source, tuple(unit(source.dimension, index - 1) for index in kept))


@builtin("image(S, M)")
def image(value: Value, matrix: Value) -> SetValue:
    """The points `M * x` for x in S. A list of numbers is one row.

    image((0..2)^2, [[1, 2]])  #=> {0, 1, 2, 3, 4, 5, 6}
    """
    source = expect.any_set(value, "the first argument of `image`")
    return set_algebra.linear_image(source, expect.integer_matrix(matrix, "the matrix", source.dimension))


@builtin("preimage(S, M)")
def preimage(value: Value, matrix: Value) -> SetValue:
    """The lattice points x with `M * x` in S. A list of numbers is one row.

    preimage(0..10, [[3]])  #=> {0, 1, 2, 3}
    """
    target, rows = (
        expect.any_set(value, "the first argument of `preimage`"),
        expect.integer_matrix(matrix, "the matrix"),
    )
    target = fitted(target, len(rows))
    expect.matrix_fits(len(rows), "row", "the set", target.dimension)
    variables, point = fresh_point(len(rows[0]))
    result = set_where(variables, member([vectors.dot(row, point) for row in rows], target))
    return SetValue(result.node, parameters=result.parameters)


def _generators(arguments: tuple[Value, ...]) -> tuple[int, Matrix]:
    rows = tuple(expect.lattice_point(item, "a generator") for item in listing.items_of(arguments, "the generators"))
    for row in rows:
        expect.same_dimension(len(rows[0]), len(row), "the generators")
    only = arguments[0] if len(arguments) == 1 else None
    return check_dimension(len(rows[0]) if rows else only.dimension if isinstance(only, SetValue) else 1), rows


def with_semigroup_unpacked(arguments: tuple[Value, ...]) -> tuple[Value, ...]:
    """The arguments of `cone` or `lattice`, with a semigroup or lattice replaced by the set of its generators."""
    if len(arguments) != 1 or not isinstance(given := arguments[0], SetValue) or given.parameters:
        return arguments
    if given.node.operation not in ("semigroup", "lattice"):
        return arguments
    rows = [(0,) * given.dimension, *given.node.payload]
    opposite = map(negated, rows) if given.node.operation == "lattice" else ()
    return (SetValue(leaves.points(given.dimension, [*rows, *opposite])),)


@builtin("semigroup(generators...)")
def semigroup(*arguments: Value) -> SetValue:
    """The sums of the generators, 0 included. Of a set that is already a semigroup, that set.

    N \\ semigroup(3, 5)  #=> {1, 2, 4, 7}
    """
    if len(arguments) == 1 and isinstance(arguments[0], LoneRow):
        arguments = (arguments[0][0],)
    if moving := moving_span("semigroup", arguments):
        return moving
    if len(arguments) != 1 or not isinstance(given := arguments[0], SetValue) or listing.is_finite(given):
        return SetValue(leaves.semigroup(*_generators(arguments)))
    if structure.is_evident_semigroup(given.node):
        return given
    if not set_algebra.is_subset(set_algebra.sumset(given, given), closed := _with_origin(given)):
        raise UnsupportedError(
            "this infinite set is not closed under addition, so it is not a semigroup",
            "give finitely many generators",
        )
    return closed


def _with_origin(given: SetValue) -> SetValue:
    origin = (0,) * given.dimension
    return given if member(origin, given) else SetValue(build.union([given.node, leaves.points(len(origin), [origin])]))


@builtin("lattice(generators...)")
def lattice(*arguments: Value) -> SetValue:
    """The integer combinations of the generators, or of those that a semigroup was made from.

    lattice(6, 10) & 0..5  #=> {0, 2, 4}
    """
    return moving_span("lattice", arguments) or SetValue(
        leaves.lattice(*_generators(with_semigroup_unpacked(arguments)))
    )


@builtin("dimension(S)")
def dimension(value: Value) -> int:
    """The number of coordinates of the points of S.

    dimension(N^(2, 3))  #=> 6
    """
    return expect.any_set(value, "the argument of `dimension`").dimension


@builtin("is_set(x)")
def is_set(value: Value) -> bool:
    """Whether a value is a set.

    is_set([1, 2])  #=> false
    """
    return isinstance(value, SetValue)
