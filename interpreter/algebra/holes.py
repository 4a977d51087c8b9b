"""A quick look for a hole of an affine semigroup, which spares its Hilbert basis if it finds one."""

from __future__ import annotations

from itertools import islice
from operator import ge
from random import Random

from ..control import checkpoint
from ..linear import Matrix, Rows, Vector, from_flint, matrix_product, minus, scaled, to_flint, transposed
from ..polyhedra.vertices import values_on

_BASES, _POINTS_OF_A_BASIS = 2, 3


def shows_a_hole(generators: Matrix, facets: Matrix) -> bool:
    """Whether a hole was found among the sums and differences of the generators in a cone. False proves nothing.

    Generators are taken from a point while it stays in the cone. A rest other than 0 is no sum of generators.
    """
    chance, steps = Random(0), Matrix()
    for _ in range(_BASES):
        if points := _candidates(chance.sample(generators, len(generators))):
            steps = steps or values_on(generators, facets)
            if any(min(step) < 0 or not any(step) for step in steps):
                return False
            if any(_leaves_a_rest(values, steps) for values in values_on(points, facets)):
                return True
    return False


def _leaves_a_rest(rest: Vector, steps: Matrix) -> bool:
    checkpoint()
    for step in steps:
        if all(map(ge, rest, step)):
            rest = minus(rest, scaled(min(have // need for have, need in zip(rest, step, strict=True) if need), step))
    return any(rest)


def _candidates(generators: list[Vector]) -> list[Vector]:
    """Generators reduced into the parallelepiped of independent others. So they stay in the lattice and the cone.

    The generator with the largest weight first joins the independent ones, which makes the parallelepiped larger.
    """
    basis, weights, scale = _in_a_basis(generators)
    if not basis:
        return []
    sizes = [max(map(abs, row)) for row in weights]
    if (size := max(sizes)) > abs(scale):
        joining = sizes.index(size)
        basis[list(map(abs, weights[joining])).index(size)] = generators[joining]
        generators = basis + generators
        basis, weights, scale = _in_a_basis(generators)
    broken = ((point, row) for point, row in zip(generators, weights, strict=True) if any(w % scale for w in row))
    chosen = list(islice(broken, _POINTS_OF_A_BASIS))
    whole_parts = matrix_product([[weight // scale for weight in row] for _, row in chosen], basis)
    return [minus(point, part) for (point, _), part in zip(chosen, whole_parts, strict=True)]


def _in_a_basis(points: Rows) -> tuple[list[Vector], Matrix, int]:
    """The first independent points that span all, the weights of each point in them times a scale, and that scale."""
    echelon, scale, rank = to_flint(transposed(points, len(points[0])), len(points)).rref()
    rows = from_flint(echelon)[:rank]
    basis = [tuple(points[next(j for j, entry in enumerate(row) if entry)]) for row in rows]
    return basis, transposed(rows, len(points)), int(scale)
