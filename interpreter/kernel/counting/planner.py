"""Chooses how to count a polytope: the plain twin of planner.hpp."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import prod

from ...components import components
from ...control import Budget, BudgetSpentError, record
from ...linear import Matrix, Rows, compose, identity_map, solve_equations, tightened, to_flint
from ..cones.signed_cones import vertex_cones
from ..cones.todd import cone_sum, exact_sum
from ..linear_programs.simplex import irredundant, ranges
from .slicing import along, bounded, count_by_slices, reduced_axes

Delegate = Callable[[int, Matrix, int, bool], int]
"""Sums the cones of a polytope elsewhere: see `count_by_batches` in polyhedra/cone_batches.py."""

_FEW_SLICES = 300  # a slice costs about as much as a cone, and few polytopes have fewer cones than this
_MANY_SLICES = 10**5


def count_points(dimension: int, inequalities: Rows, jobs: int, delegate: Delegate | None) -> int:
    """The number of lattice points of a polytope. Python runs one thread, whatever `jobs` allows."""
    while True:
        system = irredundant(dimension, [tightened(row) for row in inequalities])
        if system is None:
            return 0
        inequalities, equations = system
        if not equations:
            return prod(_count_block(*block, delegate) for block in _blocks(dimension, inequalities))
        solutions = solve_equations(equations, dimension)
        if solutions is None:
            return 0
        dimension, inequalities = solutions[0], compose(inequalities, solutions[1], solutions[0])


def count_all(polytopes: Sequence[tuple[int, Matrix]], jobs: int) -> list[int]:
    """The counts of several polytopes."""
    return [count_points(dimension, inequalities, jobs, None) for dimension, inequalities in polytopes]


def _blocks(dimension: int, inequalities: Matrix) -> list[tuple[int, Matrix]]:
    """The factors of a polytope on groups of variables that share no inequality."""
    columns = ([i for i, row in enumerate(inequalities) if row[j]] for j in range(1, dimension + 1))
    groups = [[axis + 1 for axis in group] for group in components(columns)]
    return [
        (len(group), tuple((row[0], *(row[j] for j in group)) for row in inequalities if any(row[j] for j in group)))
        for group in groups
    ]


def _count_block(dimension: int, inequalities: Matrix, delegate: Delegate | None) -> int:
    if dimension == 2:
        record("polygon: Euclid's algorithm along each edge")
        return count_by_slices(dimension, inequalities, Budget())
    rows = along(reduced_axes(dimension, inequalities) or (), inequalities)
    extremes = [map(bounded, pair) for pair in ranges(dimension, rows, identity_map(dimension)) or ()]
    lengths = [r // s + -p // q + 1 for (p, q), (r, s) in extremes]
    if dimension == 1 or 0 in lengths:
        record("box: the coordinates are independent" if dimension == 1 else "slices: few points")
        return prod(lengths)
    with suppress(BudgetSpentError):
        budget = Budget(_slices_worth_trying(dimension, rows, prod(lengths[:-2])))
        count = count_by_slices(dimension, rows, budget)
        record("slices: few points")
        return count
    record("cones: many points")
    bits = prod(lengths).bit_length()
    if delegate is not None:
        return delegate(dimension, rows, bits, False)
    return exact_sum(dimension, bits, lambda *choice: cone_sum(vertex_cones(dimension, rows), *choice))


def _slices_worth_trying(dimension: int, rows: Matrix, planes: int) -> int:
    """As many slices as the first vertices suggest cones; none if the bounding box has far more planes than that."""
    cones = 0
    for _, cone in vertex_cones(dimension, rows):
        bits = int(to_flint([row[1:] for row in cone], dimension).det()).bit_length()
        cones += bits ** (dimension // 2 + 1)
        if cones > _MANY_SLICES:
            break
    steps = min(max(cones, _FEW_SLICES), _MANY_SLICES)
    return steps if planes <= steps * dimension ** (dimension - 3) else 0
