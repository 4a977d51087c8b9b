"""Data files as values."""

from __future__ import annotations

from ...dag import build, leaves
from ...dag.node import Node
from ...errors import LpsError
from ...linear import identity_map
from ...polyhedra.polyhedron import Polyhedron
from .. import expect
from ..arithmetic.rationals import simplest
from ..arithmetic.set_algebra import from_shape
from ..values import SetValue, Value
from .registry import builtin


@builtin("read(path, format)")
def read(path: Value, format: Value = None) -> Value:
    """The polyhedron, set or matrix in a file of LattE, cdd, Normaliz, 4ti2 or isl, or in a CSV file.

    The path is relative to the script. The format is needed only where the name and the content leave it open.
    """
    from ...formats import contents, reader

    try:
        found = reader.read(expect.string(path, "the path"), format and expect.string(format, "the format"))
    except LpsError as error:
        if (place := error.place) is not None:  # the error points at the call, and a note at the data
            error.cause = f"{place.file}:{place.line}:{place.column}: {error.cause}"
            error.notes.append(("in the file", place))
            error.place = None
        raise
    if isinstance(found, contents.Table):
        return [[simplest(entry) for entry in row] for row in found.rows] or [[0] * found.width]
    if isinstance(found, Polyhedron):
        return from_shape(found)
    if isinstance(found, Node):
        return SetValue(found)
    congruences = [_divisible(form, modulus) for form, modulus in found.congruences]
    return SetValue(build.intersection([from_shape(found.polyhedron).node, *congruences]))


def _divisible(form: tuple[int, ...], modulus: int) -> Node:
    """The points at which the modulus divides an affine form."""
    dimension = len(form) - 1
    exact = leaves.polyhedron(Polyhedron(dimension + 1, equations=((*form, -modulus),)))
    return build.preimage(exact, dimension, identity_map(dimension + 1), [(form, modulus)])
