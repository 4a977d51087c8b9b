"""A quick look for a hole of an affine semigroup, which spares its Hilbert basis if it finds one."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from operator import ge
from random import Random

from ..control import checkpoint
from ..linear import Matrix, Vector, from_flint, matrix_product, minus, scaled, to_flint, transposed

_BASES, _POINTS_OF_A_BASIS = 3, 4


def shows_a_hole(generators: Matrix, facets: Matrix) -> bool:
    """Whether a hole was found among the sums and differences of the generators in a cone. False proves nothing.

    Generators are taken from a point while it stays in the cone. A rest other than 0 is no sum of generators.
    """
    if not (points := list(_candidates(generators))):
        return False
    values = matrix_product([*generators, *points], transposed(facets, len(generators[0])))
    if any(min(step) < 0 or not any(step) for step in values[: len(generators)]):
        return False
    for rest in values[len(generators) :]:
        checkpoint()
        for step in values[: len(generators)]:
            if all(map(ge, rest, step)):
                rest = minus(
                    rest, scaled(min(have // need for have, need in zip(rest, step, strict=True) if need), step)
                )
        if any(rest):
            return True
    return False


def _candidates(generators: Matrix) -> Iterator[Vector]:
    """Generators reduced into the parallelepiped of independent others. So they stay in the lattice and the cone."""
    chance, size = Random(0), len(generators[0])
    for _ in range(_BASES):
        order = chance.sample(generators, len(generators))
        echelon, divisor, rank = to_flint(transposed(order, size), len(order)).rref()
        if abs(scale := int(divisor)) > 1:
            rows = from_flint(echelon)[:rank]
            basis = [order[next(j for j, entry in enumerate(row) if entry)] for row in rows]
            broken = (
                (point, weights)
                for point, *weights in zip(order, *rows, strict=True)
                if any(w % scale for w in weights)
            )
            for point, weights in islice(broken, _POINTS_OF_A_BASIS):
                yield minus(point, matrix_product([[weight // scale for weight in weights]], basis)[0])
