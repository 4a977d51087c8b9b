"""The rational function of a cell (Theorems 3.1 and 2.6), and the directions in which a cell runs to infinity."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

from flint import fmpq

from ..control import Budget, BudgetSpentError, record
from ..kernel.signed_cones import tightened
from ..linear import (
    Matrix,
    Rows,
    Vector,
    apply,
    compose,
    from_flint,
    primitive,
    rank,
    scaled,
    solve_equations,
    to_flint,
    transposed,
)
from ..polyhedra.cell import Cell
from ..polyhedra.decomposition import unimodular_cones
from ..polyhedra.enumeration import list_points
from ..polyhedra.linear_programming import irredundant, ranges
from ..polyhedra.vertices import cone_generators
from .specialisation import specialised
from .terms import ONE, Polynomial, Terms, add_fraction, polynomial_product

Bounds = list[tuple[int | None, int | None]]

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


def box_bounds(cell: Cell) -> Bounds | None:
    """The least and greatest value of each variable, None where it has none, if each row bounds a single variable."""
    bounds: Bounds = [(None, None)] * cell.variables
    for constant, *normal in cell.inequalities:
        if normal.count(0) != cell.variables - 1:
            return None
        entry = sum(normal)
        axis = normal.index(entry)
        low, high = bounds[axis]
        if entry > 0:
            bounds[axis] = -(constant // entry) if low is None else max(low, -(constant // entry)), high
        else:
            bounds[axis] = low, constant // -entry if high is None else min(high, constant // -entry)
    return bounds


def add_box(total: Terms, cell: Cell, bounds: Bounds, weight: fmpq) -> None:
    """Add weight times the product of geometric sums that a non-empty box with finite fibres has."""
    corner = [low if low is not None else high or 0 for low, high in bounds]
    numerator: Polynomial = {apply(cell.mapping, corner): weight}
    origin, *steps = transposed(cell.mapping, cell.variables + 1)
    factors = []
    for step, (low, high) in zip(steps, bounds, strict=True):
        if low is None or high is None:
            factors.append((scaled(-1 if low is None else 1, step), 1))
        elif not any(step):
            numerator = {exponent: value * (high - low + 1) for exponent, value in numerator.items()}
        elif low < high:
            numerator = polynomial_product(numerator, {scaled(0, origin): ONE, scaled(high - low + 1, step): -ONE})
            factors.append((step, 1))
    add_fraction(total, numerator, factors)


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
    if not cell_rays(cell):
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
