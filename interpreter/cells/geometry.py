"""The shape of one cell: its box bounds, its affine hull, and the directions in which it runs to infinity."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache

from ..linear import (
    Matrix,
    Rows,
    Vector,
    compose,
    from_flint,
    primitive,
    rank,
    scaled,
    solve_equations,
    tightened,
    to_flint,
    transposed,
)
from ..polyhedra.linear_programming import irredundant, ranges
from ..polyhedra.vertices import cone_generators
from .cell import Cell

Bounds = list[tuple[int | None, int | None]]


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
def recession_rays(variables: int, normals: Matrix) -> Matrix:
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
    rays = recession_rays(cell.variables, tuple(row[1:] for row in cell.inequalities))
    if not rays:
        return set()
    linear = to_flint([row[1:] for row in cell.mapping], cell.variables)
    return set(map(primitive, from_flint(to_flint(rays, cell.variables) * linear.transpose())))
