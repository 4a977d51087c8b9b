"""Which generators of an affine semigroup are sums of others, by a search that takes generators away.

What is left must keep a value >= 0 under each form that is >= 0 on all generators. The values are packed into one
integer, with a spare bit on each, so one subtraction takes a generator away and shows whether it fitted.
"""

from __future__ import annotations

from ..control import MICROSECOND, charge
from ..linear import Matrix, Vector, dot, identity, matrix_product, negated, rank, transposed
from ..polyhedra.vertices import cone_generators

_STEPS_PER_TEST = 60


def by_search(generators: Matrix) -> list[Vector]:
    """The minimal ones among different non-zero generators whose cone is pointed."""
    forms = _signs(generators)
    values = matrix_product(generators, transposed(forms, len(generators[0])))
    width = max(map(max, values)).bit_length() + 1
    spare = sum(1 << width * k + width - 1 for k in range(len(forms)))
    kept: list[Vector] = []
    steps: list[int] = []
    known: dict[int, bool] = {0: True}  # whether what is left is a sum; it has a lower degree, so that is final
    for row, generator in sorted(zip(values, generators, strict=True), key=lambda pair: sum(pair[0])):
        packed = sum(value << width * k for k, value in enumerate(row))
        if not _is_sum(packed, steps, spare, known):
            kept.append(generator)
            steps.append(packed)
        known[packed] = True
    return kept


def _is_sum(start: int, steps: list[int], spare: int, known: dict[int, bool]) -> bool:
    """Depth first, and long steps first. A step that does not fit into a rest fits into none of the rests below it."""
    path: list[tuple[int, list[int], list[int]]] = []  # a rest, the steps that fit into it, and those not yet tried
    rest = start
    while True:
        if rest not in known:
            charge(MICROSECOND + _STEPS_PER_TEST * len(steps))
            room = rest | spare
            steps = [step for step in steps if (room - step) & spare == spare]
            if any(known.get(rest - step) for step in steps):
                known.update((above, True) for above, _, _ in [*path, (rest, steps, steps)])
                return True
            path.append((rest, steps, list(steps)))
        while not path[-1][2]:
            known[path.pop()[0]] = False
            if not path:
                return False
        above, steps, untried = path[-1]
        rest = above - untried.pop()


def _signs(generators: Matrix) -> Matrix:
    """Forms that are >= 0 on the generators and tell their sums apart: coordinates if they will do, else the facets."""
    size = len(generators[0])
    axes = [side for axis in identity(size) for side in (axis, negated(axis))]
    signs = [axis for axis in axes if all(dot(axis, generator) >= 0 for generator in generators)]
    return tuple(signs) if rank(signs) == size else cone_generators(size, generators)[0]
