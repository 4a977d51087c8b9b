"""The graded series of a cone from half-open simplicial cones (Stanley): the plain twin of half_open.hpp.

A simplicial cone leaves out each facet that has a generic vector on its outer side. Then the cones of a tiling are
disjoint, and together they leave out just the facets of the whole cone that do (Köppe and Verdoolaege).
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ...control import MICROSECOND, Budget
from ...linear import Rows, Vector, dot, from_flint, to_flint, transposed
from ..cones.signed_cones import scaled_inverse
from .incidence import Face, members_of, whole_cone

GREATEST_INDEX = 2**28
"""A cone of a larger index would take seconds by itself."""

_STEPS_PER_POINT = 10  # in the compiled routine


def half_open_numerators(
    rays: Rows, facets: Rows, towards: Sequence[int], budget: Budget, jobs: int
) -> dict[Vector, Vector] | None:
    """The series of a pointed cone of full dimension, graded by its first coordinate, as a sum of fractions.

    Each key lists the h of a denominator Π(1 - z^h), and its value the coefficients of the numerator up to the degree
    of that. The generic vector is `towards` + ε e_1 + ε² e_2 + ... None if an index is too large. No threads here.
    """
    size = len(towards)
    numerators: defaultdict[Vector, Counter[int]] = defaultdict(Counter)
    for simplex in _simplices(whole_cone(rays, facets)):
        columns = to_flint([rays[ray] for ray in simplex], size).transpose()
        if (index := abs(int(columns.det()))) > GREATEST_INDEX:
            return None
        budget.spend(MICROSECOND + _STEPS_PER_POINT * index)
        normals, heights = from_flint(scaled_inverse(columns, index)), [rays[ray][0] for ray in simplex]
        least = [index * ((dot(normal, towards), *normal) < (0,) * (size + 1)) for normal in normals]
        numerators[tuple(sorted(heights))].update(
            dot(heights, [weight or instead for weight, instead in zip(weights, least, strict=True)]) // index
            for weights in _subgroup(transposed(normals, size), index)
        )
    return {below: tuple(above[n] for n in range(sum(below) + 1)) for below, above in numerators.items()}


def _simplices(face: Face) -> Iterator[list[int]]:
    if face.is_simplicial():
        yield members_of(face.rays)
        return
    apex, bases = face.pyramids()
    for label in bases:
        for simplex in _simplices(face.facet(label)):
            yield [apex, *simplex]


def _subgroup(generators: Rows, modulus: int) -> set[Vector]:
    """All sums of the generators, modulo a number."""
    found = {(0,) * len(generators)}
    for generator in generators:
        coset = found
        while coset := {tuple((a + b) % modulus for a, b in zip(v, generator, strict=True)) for v in coset} - found:
            found |= coset
    return found
