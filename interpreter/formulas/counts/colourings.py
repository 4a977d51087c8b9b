"""The chromatic polynomial: the number of ways to give variables values from one range, so that some pairs differ.

The variables are taken one by one. A state says which of those that still have a neighbour ahead are equal, and holds
the number of ways to reach it as a polynomial in the number of values.
"""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq_poly, fmpz_poly

from ...control import MICROSECOND, charge, record
from ...linear import Vector, plus
from ...race import UnsuitedError
from ..steps.forms import Form
from ..steps.terms import Term
from ..waves import multivariate
from .system import System

_COLOURS = fmpz_poly([0, 1])


def by_colourings(system: System) -> Iterator[Term]:
    """Terms for a system in which all variables have the same two bounds, and each hole is a difference of two."""
    first, bounds = system.parameters + 1, [set[tuple[int, Vector]]() for _ in range(system.variables)]
    guard = [Form(row[:first]) for row in system.inequalities if not any(row[first:])]
    for row in system.inequalities:
        for axis, entry in _entries(row[first:], allowed=((), (1,), (-1,))):
            bounds[axis].add((entry, row[:first]))
    if (
        system.equations
        or not system.holes
        or any(own != bounds[0] for own in bounds)
        or sorted(s for s, _ in bounds[0]) != [-1, 1]
    ):
        raise UnsuitedError
    neighbours = [set[int]() for _ in bounds]
    for row in system.holes:
        (i, _), (j, _) = _entries(row[first:], allowed=() if any(row[:first]) else ((1, -1), (-1, 1)))
        neighbours[i].add(j)
        neighbours[j].add(i)
    width = Form(plus(*[side for _, side in bounds[0]]))
    yield Term((*guard, width), (width.shifted(1),), multivariate(fmpq_poly(chromatic_polynomial(neighbours))))


def _entries(normal: Vector, allowed: tuple[Vector, ...]) -> list[tuple[int, int]]:
    """The entries that are not 0 with their places, which must follow an allowed pattern."""
    if tuple(filter(None, normal)) not in allowed:
        raise UnsuitedError
    return [(axis, entry) for axis, entry in enumerate(normal) if entry]


def chromatic_polynomial(neighbours: list[set[int]]) -> fmpz_poly:
    """That of a graph without loops."""
    ahead, frontier = set(range(len(neighbours))), list[int]()
    states: dict[Vector, fmpz_poly] = {(): fmpz_poly([1])}  # the class of each vertex of the frontier
    while ahead:
        vertex = min(
            ahead, key=lambda v: (_frontier_after(neighbours, frontier, ahead - {v}, v), len(neighbours[v] & ahead), v)
        )
        ahead.remove(vertex)
        barred = [k for k, other in enumerate(frontier) if other in neighbours[vertex]]
        kept = [k for k, other in enumerate([*frontier, vertex]) if neighbours[other] & ahead]
        frontier, before, states = [[*frontier, vertex][k] for k in kept], states, {}
        for classes, ways in before.items():
            used, taken = max(classes, default=-1) + 1, {classes[k] for k in barred}
            charge(4 * (used + 1) * MICROSECOND)
            for colour in set(range(used + 1)) - taken:
                labels: dict[int, int] = {}
                state = tuple([labels.setdefault((*classes, colour)[k], len(labels)) for k in kept])
                states[state] = states.get(state, 0) + (ways * (_COLOURS - used) if colour == used else ways)
        record(states=len(states))
    return states[()]


def _frontier_after(neighbours: list[set[int]], frontier: list[int], ahead: set[int], vertex: int) -> int:
    return sum(not neighbours[other].isdisjoint(ahead) for other in (*frontier, vertex))
