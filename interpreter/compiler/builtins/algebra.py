"""The primitives under the library's semigroups, Hilbert bases and test sets."""

from __future__ import annotations

from ...dag.node import interned
from ...errors import InputError
from .. import expect, listing, structure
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
            "make a polyhedron with `cone`, `hull` or constraints; for a semigroup write `minimal_generators(S)`",
        )
    return SetValue(interned("hilbert_basis", (), parts, cone.dimension), columns=cone.columns)


@builtin("minimal_generators(S...)")
def minimal_generators(*arguments: Value) -> SetValue:
    """The non-zero elements of a semigroup that are no sum of two.

    minimal_generators(semigroup(3, 5, 6, 8))  #=> {3, 5}
    """
    source = semigroup(*arguments)
    return SetValue(interned("minimal_generators", [source.node], None, source.dimension), columns=source.columns)


@builtin("generators(S)")
def generators(value: Value) -> list[Value]:
    """A list of generators of a semigroup: those that it was made from, or else the minimal ones.

    generators(semigroup(5, 3, 6))  #=> [3, 5, 6]
    """
    source = semigroup(value)
    if source.node.operation == "semigroup":
        return [point_of(row) for row in source.node.payload]
    return listing.all_points(minimal_generators(source))
