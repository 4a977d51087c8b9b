"""The normal form of a cell, its bounds, and the conditions that describe it: the plain twin of normal_form.hpp."""

from __future__ import annotations

from functools import lru_cache
from math import inf

from ...control import forgettable
from ...linear import (
    Matrix,
    Rows,
    Vector,
    compose,
    dot,
    identity_map,
    negated,
    reducing_transform,
    solve_equations,
    tightened,
    to_flint,
    transposed,
    unimodular_inverse,
)
from ..linear_programs.simplex import irredundant, ranges
from .cell import Cell, Span, box_bounds, box_cell, native, span_on_box
from .points import may_have_point


@native
def restricted(cell: Cell, equations: Rows) -> Cell | None:
    """The part of a cell on which affine forms of its variables vanish; None if they have no integer solution."""
    solutions = solve_equations(equations, cell.variables)
    if solutions is None:
        return None
    variables, inner = solutions
    return Cell(variables, compose(cell.inequalities, inner, variables), compose(cell.mapping, inner, variables))


@native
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


@native
def normalised(cell: Cell | None) -> Cell | None:
    """The same points as a box, or without equations and redundant rows. None if there is no real point left."""
    if cell is None:
        return None
    strongest: dict[Vector, int] = {}
    for row in map(tightened, cell.inequalities):
        if any(normal := row[1:]):
            strongest[normal] = min(row[0], strongest.get(normal, row[0]))
        elif row[0] < 0:
            return None
    cell = Cell(cell.variables, tuple([(constant, *normal) for normal, constant in strongest.items()]), cell.mapping)
    sides = box_bounds(cell)
    if sides is None:
        if (full := full_dimensional(cell)) is None or (sides := box_bounds(full)) is None:
            return full
        cell = full
    return box_cell(sides, cell.mapping)


@native
def pruned(cell: Cell | None) -> Cell | None:
    """The normal form; None also if a short search shows that there is no lattice point."""
    cell = normalised(cell)
    if cell is None or box_bounds(cell) is not None or may_have_point(cell.variables, cell.inequalities):
        return cell
    return None


@native
def spans(cell: Cell, forms: Rows) -> list[Span]:
    """Integer bounds on forms of the variables of a cell in normal form: exact on a box, else from the real points."""
    sides = box_bounds(cell)
    if sides is not None:
        return [span_on_box(sides, form) for form in forms]
    extremes = ranges(cell.variables, cell.inequalities, forms) or []
    return [(-(-low[0] // low[1]) if low else -inf, high[0] // high[1] if high else inf) for low, high in extremes]


@native
def conditions(cell: Cell) -> Matrix | None:
    """Inequalities that hold exactly at the values of the cell, if its map is a bijection onto an affine space."""
    inverse = _inverse(cell.mapping, cell.variables)
    if inverse is None:
        return None
    coordinates, equations = inverse
    rows = cell.inequalities if coordinates is None else compose(cell.inequalities, coordinates, len(cell.mapping))
    return (*equations, *rows)


@forgettable
@lru_cache(maxsize=4096)
def _inverse(mapping: Matrix, variables: int) -> tuple[Matrix | None, Matrix] | None:
    """The variables as affine forms of the values, None for the identity, and the equations of the affine space."""
    dimension = len(mapping)
    if variables > dimension:
        return None
    if variables == dimension and mapping == identity_map(dimension):
        return None, ()
    origin, *steps = transposed(mapping, variables + 1)
    basis = reducing_transform([row[1:] for row in mapping])
    forms = [(-dot(row, origin), *row) for row in basis]
    free = dimension - variables
    square = [[dot(row, step) for step in steps] for row in basis[free:]]
    if abs(int(to_flint(square, variables).det())) != 1:
        return None
    coordinates = compose([(0, *row) for row in unimodular_inverse(square)], forms[free:], dimension)
    return coordinates, tuple(side for form in forms[:free] for side in (form, negated(form)))
