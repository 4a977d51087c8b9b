"""A family that is the multiples of one polytope, up to a shift: its formula is an Ehrhart function."""

from __future__ import annotations

from collections.abc import Iterator

from ...linear import compose, shift_map, solve_equations
from ...polyhedra.linear_programming import is_feasible
from ...polyhedra.polyhedron import Polyhedron
from ...race import UnsuitedError
from ..ehrhart import QuasiPolynomial
from ..steps.forms import Form
from ..steps.terms import Term, guarded, indicator
from .system import System


def by_series(system: System) -> Iterator[Term]:
    """Terms for a system in one parameter whose points (t, x) form a cone with a whole apex. Sides may be open."""
    guard = tuple([Form(row[:2]) for row in system.sides() if not any(row[2:])])
    sides, equations = ([row for row in rows if any(row[2:])] for rows in (system.inequalities, system.equations))
    apex: tuple[int, ...] = (0,) * system.size
    if any(row[0] not in (0, -1) for row in sides) or any(row[0] for row in equations):
        closed = solve_equations([*sides, *equations], system.size)
        solved = closed or solve_equations([*[(row[0] + 1, *row[1:]) for row in sides], *equations], system.size)
        if solved is None:
            raise UnsuitedError
        apex = tuple([row[0] for row in solved[1]])
    moved, hull = (compose(rows, shift_map(apex), system.size) for rows in (sides, equations))
    cone = system._replace(inequalities=moved, equations=hull)
    if not cone.is_bounded() or is_feasible(system.variables, [(-row[1], *row[2:]) for row in cone.sides()]):
        raise UnsuitedError
    closed_sides, open_sides = (tuple([row[1:] for row in moved if row[0] == constant]) for constant in (0, -1))
    function = QuasiPolynomial(Polyhedron(system.variables, closed_sides, tuple([row[1:] for row in hull]), open_sides))
    height = Form((-apex[0], 1))
    if not open_sides:  # the apex is a point, whatever the function is at 0
        yield indicator([*guard, height, height.times(-1)], 1 - function.terms.at((0,)))
    yield from guarded(function.terms.substituted([height], 1), (*guard, height.shifted(-bool(open_sides))))
