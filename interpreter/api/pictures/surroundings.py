"""What a picture shows beside the points of a set: the holes of a semigroup, or the cone of a Hilbert basis."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ...compiler.arithmetic import set_algebra
from ...compiler.expressions import Compiler
from ...compiler.names import library
from ...compiler.values import SetValue
from ...dag import build, leaves, structure
from ...errors import UnsupportedError
from ...linear import Vector
from ...polyhedra.polyhedron import Polyhedron
from ...polyhedra.vertices import from_generators

HOLE, IN_HULL, IN_CONE = "hole", "in its hull only", "in its cone"


class Surroundings(NamedTuple):
    """A set whose points are marked where the drawn set misses them, and what the legend calls them."""

    points: SetValue
    name: str


def cone_of(source: SetValue) -> Polyhedron | None:
    """The cone of which a set is the Hilbert basis."""
    return source.node.payload[0] if source.node.operation == "hilbert_basis" else None


def holes_of(source: SetValue) -> SetValue | None:
    """What the library's `holes` gives for a semigroup; of one that polyhedra cut, the holes within them."""
    parts = source.node.children if source.node.operation == "intersection" else (source.node,)
    semigroups = [part for part in parts if structure.is_evident_semigroup(part)]
    cuts = [part for part in parts if part not in semigroups]
    if source.is_polyhedron or not semigroups or any(cut.operation != "polyhedron" for cut in cuts):
        return None
    function = library.find("holes")
    assert function is not None
    try:
        holes = Compiler(lambda _: None).calls.call(function.value, [SetValue(build.intersection(semigroups))])
    except UnsupportedError:
        return None
    return set_algebra.intersection([holes, *map(SetValue, cuts)])


def surroundings_of(source: SetValue, shown: Sequence[Vector]) -> Surroundings:
    """The cone with its lattice, the holes, or else the convex hull of the points that are shown, which are sorted."""
    if source.node.operation == "hilbert_basis":
        cone, basis = source.node.payload
        lattice = [] if basis is None else [leaves.lattice(source.dimension, basis)]
        return Surroundings(SetValue(build.intersection([leaves.polyhedron(cone), *lattice])), IN_CONE)
    if (holes := holes_of(source)) is not None:
        return Surroundings(holes, HOLE)
    lines = [list(line) for _, line in groupby(shown, lambda point: point[:-1])]  # only their ends can be vertices
    hull = from_generators(source.dimension, [(1, *point) for line in lines for point in (line[0], line[-1])])
    return Surroundings(set_algebra.from_shape(hull), IN_HULL)
