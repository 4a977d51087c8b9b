"""From the inequalities of a cone to its generators: the plain twin of double_description.hpp."""

from __future__ import annotations

from collections.abc import Sequence

from ...control import checkpoint, settings
from ...linear import Matrix, Rows, Vector, dot, identity, negated, primitive, rank
from ..native import compiled

Ray = tuple[Vector, int]
"""A direction, and as bits the inequalities so far that vanish on it."""


def extreme_rays(dimension: int, inequalities: Rows, equations: Rows = ()) -> tuple[Matrix, Matrix]:
    """`cone_generators` with the rays sorted, by the kernel if it is built."""
    native = compiled("faces")
    run = native.cone_generators if native else cone_generators
    rays, lines = run(dimension, inequalities, equations, settings().jobs)
    return tuple(sorted(rays)), lines


def rays_after_cuts(rays: Matrix, sides: Rows, inequalities: Rows, equations: Rows) -> Matrix:
    """`cut_rays`, sorted, by the kernel if it is built."""
    native = compiled("faces")
    run = native.cut_rays if native else cut_rays
    return tuple(sorted(run(len(sides[0]), rays, rank(rays), sides, inequalities, equations, settings().jobs)))


def cone_generators(dimension: int, inequalities: Rows, equations: Rows, jobs: int) -> tuple[Matrix, Matrix]:
    """The primitive extreme rays, modulo lines, and a basis of the lines of a cone. The twin has no threads."""
    lines = list(identity(dimension))
    rays: list[Ray] = []
    for index, row in enumerate((*_both_ways(equations), *inequalities)):
        bit = 1 << index
        if crossing := next((line for line in lines if dot(row, line)), None):
            lines.remove(crossing)
            crossing = crossing if dot(row, crossing) > 0 else negated(crossing)
            lines = [_meet(row, crossing, line) for line in lines]
            rays = [(_meet(row, crossing, ray), tight | bit) for ray, tight in rays] + [(crossing, bit - 1)]
        else:
            rays = _cut(rays, row, bit, dimension - len(lines))
    return tuple(ray for ray, _ in rays), tuple(lines)


def cut_rays(
    dimension: int, known: Matrix, span: int, sides: Rows, inequalities: Rows, equations: Rows, jobs: int
) -> Matrix:
    """The extreme rays after further rows, of a pointed cone with known ones that `sides` cut from their span."""
    rays = [(ray, sum(1 << index for index, side in enumerate(sides) if not dot(side, ray))) for ray in known]
    for index, row in enumerate((*_both_ways(equations), *inequalities), len(sides)):
        rays = _cut(rays, row, 1 << index, span)
    return tuple(ray for ray, _ in rays)


def _both_ways(equations: Rows) -> list[Vector]:
    return [side for row in equations for side in (tuple(row), negated(row))]


def _meet(row: Sequence[int], inside: Vector, other: Vector) -> Vector:
    """Where other + t·inside meets the hyperplane of the row."""
    height, depth = dot(row, inside), dot(row, other)
    return primitive([height * b - depth * a for a, b in zip(inside, other, strict=True)])


def _cut(rays: list[Ray], row: Sequence[int], bit: int, span: int) -> list[Ray]:
    """Keep the rays inside, and add one on each edge that crosses. Two rays span an edge if no third is on its face."""
    heights = [dot(row, ray) for ray, _ in rays]
    pairs = list(zip(rays, heights, strict=True))
    result = [(ray, tight if height else tight | bit) for (ray, tight), height in pairs if height >= 0]
    inside = [ray for ray, height in pairs if height > 0]
    for outer, outer_tight in (ray for ray, height in pairs if height < 0):
        checkpoint()
        near = [face for _, tight in rays if (face := tight & outer_tight).bit_count() >= span - 2]
        for inner, inner_tight in inside:
            common = inner_tight & outer_tight
            if common.bit_count() >= span - 2 and sum(common & face == common for face in near) == 2:
                result.append((_meet(row, inner, outer), common | bit))
    return result
