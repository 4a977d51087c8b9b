"""From the inequalities of a cone to its generators: the plain twin of double_description.hpp."""

from __future__ import annotations

from collections.abc import Sequence

from ...control import checkpoint
from ...linear import Matrix, Rows, Vector, dot, identity, negated, primitive
from ..native import compiled

Ray = tuple[Vector, int]
"""A direction, and as bits the inequalities so far that vanish on it."""


def extreme_rays(dimension: int, inequalities: Rows, equations: Rows = ()) -> tuple[Matrix, Matrix]:
    """The sorted primitive extreme rays, modulo lines, and a basis of the lines, by the kernel if it is built."""
    both_ways = [side for row in equations for side in (tuple(row), negated(row))]
    rows = both_ways + sorted({primitive(row) for row in inequalities})  # in sorted order few rays come and go
    native = compiled("cones")
    rays, lines = (native.cone_generators if native else cone_generators)(dimension, rows)
    return tuple(sorted(rays)), lines


def cone_generators(dimension: int, inequalities: Rows) -> tuple[Matrix, Matrix]:
    """The primitive extreme rays, modulo lines, and a basis of the lines of {x : row·x >= 0}, one row at a time."""
    lines = list(identity(dimension))
    rays: list[Ray] = []
    for index, row in enumerate(inequalities):
        bit = 1 << index
        if crossing := next((line for line in lines if dot(row, line)), None):
            lines.remove(crossing)
            crossing = crossing if dot(row, crossing) > 0 else negated(crossing)
            lines = [_meet(row, crossing, line) for line in lines]
            rays = [(_meet(row, crossing, ray), tight | bit) for ray, tight in rays] + [(crossing, bit - 1)]
        else:
            rays = _cut(rays, row, bit, dimension - len(lines))
    return tuple(ray for ray, _ in rays), tuple(lines)


def _meet(row: Sequence[int], inside: Vector, other: Vector) -> Vector:
    """Where other + t·inside meets the hyperplane of the row."""
    height, depth = dot(row, inside), dot(row, other)
    return primitive([height * b - depth * a for a, b in zip(inside, other, strict=True)])


def _cut(rays: list[Ray], row: Sequence[int], bit: int, rank: int) -> list[Ray]:
    """Keep the rays inside, and add one on each edge that crosses. Two rays span an edge if no third is on its face."""
    heights = [dot(row, ray) for ray, _ in rays]
    pairs = list(zip(rays, heights, strict=True))
    result = [(ray, tight if height else tight | bit) for (ray, tight), height in pairs if height >= 0]
    inside = [ray for ray, height in pairs if height > 0]
    for outer, outer_tight in (ray for ray, height in pairs if height < 0):
        checkpoint()
        near = [face for _, tight in rays if (face := tight & outer_tight).bit_count() >= rank - 2]
        for inner, inner_tight in inside:
            common = inner_tight & outer_tight
            if common.bit_count() >= rank - 2 and sum(common & face == common for face in near) == 2:
                result.append((_meet(row, inner, outer), common | bit))
    return result
