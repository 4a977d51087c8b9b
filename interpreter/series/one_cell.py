"""The rational function of a cell (Theorems 3.1 and 2.6), and the directions in which a cell runs to infinity."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

from ..cells.cell import Cell
from ..control import Budget, BudgetSpentError, record
from ..linear import (
    Matrix,
    Rows,
    Vector,
    compose,
    from_flint,
    plus,
    primitive,
    rank,
    scaled,
    solve_equations,
    tightened,
    to_flint,
    transposed,
)
from ..polyhedra.decomposition import unimodular_cones
from ..polyhedra.enumeration import list_points
from ..polyhedra.linear_programming import irredundant, ranges
from ..polyhedra.vertices import cone_generators
from .boxes import add_box, box_bounds
from .graded_cones import graded_terms
from .rational.specialisation import specialised
from .rational.sums import ONE, Terms

_MOST_LISTED = 20_000  # a bounded cell with n variables has about 4^n cones at least; fewer points are listed instead


def restricted(cell: Cell, equations: Rows) -> Cell | None:
    """The part of a cell on which affine forms of its variables vanish; None if they have no integer solution."""
    solutions = solve_equations(equations, cell.variables)
    if solutions is None:
        return None
    variables, inner = solutions
    return Cell(variables, compose(cell.inequalities, inner, variables), compose(cell.mapping, inner, variables))


def full_dimensional(cell: Cell | None) -> Cell | None:
    """The same multiset with no redundant row and no implied equation; None if it shows itself empty."""
    while cell is not None:
        system = irredundant(cell.variables, [tightened(row) for row in cell.inequalities])
        if system is None:
            return None
        cell = cell._replace(inequalities=tuple(sorted(system[0])))
        if not system[1]:
            return cell
        cell = restricted(cell, system[1])
    return None


@lru_cache(maxsize=4096)
def _recession_rays(variables: int, normals: Matrix) -> Matrix:
    """Generators of the cone normals·x >= 0. Cells that share a constraint matrix share the answer."""
    if rank(normals) == variables:
        rows = [(0, *normal) for normal in normals]
        total = [sum(column) for column in transposed(rows, variables + 1)]
        if ranges(variables, rows, [total]) == [(Fraction(0), Fraction(0))]:
            return ()
    rays, lines = cone_generators(variables, normals)
    return (*rays, *lines, *(scaled(-1, line) for line in lines))


def cell_rays(cell: Cell) -> set[Vector]:
    """The primitive images of the directions in which the cell is unbounded."""
    rays = _recession_rays(cell.variables, tuple(row[1:] for row in cell.inequalities))
    if not rays:
        return set()
    linear = to_flint([row[1:] for row in cell.mapping], cell.variables)
    return set(map(primitive, from_flint(to_flint(rays, cell.variables) * linear.transpose())))


@lru_cache(maxsize=256)
def cell_terms(cell: Cell) -> Terms:
    """Σ x^mapping(p) over the points of a full-dimensional cell with finite fibres. The result is shared: read only."""
    if any(shift := tuple(row[0] for row in cell.mapping)):  # shifted copies share the work
        at_origin = cell_terms(cell._replace(mapping=tuple((0, *row[1:]) for row in cell.mapping)))
        return {below: {plus(p, shift): c for p, c in above.items()} for below, above in at_origin.items()}
    terms: Terms = {}
    if (bounds := box_bounds(cell)) is not None:
        add_box(terms, cell, bounds, ONE)
        return terms
    rays = _recession_rays(cell.variables, tuple(row[1:] for row in cell.inequalities))
    if (graded := graded_terms(cell, rays)) is not None:
        return graded
    if not rays:
        most = min(4**cell.variables, _MOST_LISTED)
        with suppress(BudgetSpentError):
            points = list_points(cell.variables, cell.inequalities, Budget(20 * most), most + 1)
            if len(points) <= most:
                return specialised([((), dict.fromkeys(points, ONE))], cell.mapping)
    cones = unimodular_cones(cell.variables, cell.inequalities)
    terms = specialised(
        ((tuple([(step, 1) for step in steps]), {apex: ONE * sign}) for sign, apex, steps in cones), cell.mapping
    )
    record(fractions=len(terms))
    return terms
