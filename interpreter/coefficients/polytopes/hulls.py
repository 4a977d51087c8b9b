"""The equations and facets of a cone whose generators are polynomials in t."""

from __future__ import annotations

from collections.abc import Sequence

from ..numbers.arithmetic import Row, content, dot, key
from ..numbers.classes import ONE, ZERO, Proof
from .systems import negated
from .tableau import feasible, vertices


def walls(proof: Proof, dimension: int, generators: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """Linear forms that are >= 0, and others that are 0, exactly on the cone.

    The first are the vertices of the dual cone's section at which the values on the generators add up to 1, and the
    others are the lines of the dual cone.
    """
    rows = [(ZERO, *generator) for generator in generators]
    dual = feasible(proof, dimension, rows)
    assert dual is not None  # it holds the origin
    proof.sign(dual.determinant)
    lines = [j for j, index in enumerate(dual.basis) if index is None]
    kept = [j for j in range(dimension) if j not in lines]
    rows = [(ZERO, *[generator[j] for j in kept]) for generator in generators]
    section = (-ONE, *[dot([row[j + 1] for row in rows], [1] * len(rows)) for j in range(len(kept))])
    start = feasible(proof, len(kept), [*rows, section, negated(section)])
    facets = {}
    for corner, _ in vertices(proof, start) if start else ():
        entries = dict(zip(kept, _primitive(proof, corner.column(0)), strict=True))
        facet = tuple([entries.get(j, ZERO) for j in range(dimension)])
        facets[key(facet)] = facet
    return list(facets.values()), [_primitive(proof, dual.column(j + 1)) for j in lines]


def _primitive(proof: Proof, vector: Row) -> Row:
    proof.sign(common := content(vector))
    return tuple([entry // common for entry in vector])
