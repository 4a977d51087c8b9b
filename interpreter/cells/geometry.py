"""The shape of one cell: its box bounds, its affine hull, and the directions in which it runs to infinity."""

from __future__ import annotations

from functools import lru_cache

from ..control import forgettable
from ..kernel.cells.cell import Bounds as Bounds
from ..kernel.cells.cell import box_bounds as box_bounds
from ..kernel.cells.normal_form import full_dimensional as full_dimensional
from ..kernel.cells.normal_form import restricted as restricted
from ..kernel.cells.points import is_bounded
from ..linear import (
    Matrix,
    Vector,
    from_flint,
    primitive,
    scaled,
    to_flint,
)
from ..polyhedra.vertices import cone_generators
from .cell import Cell


@forgettable
@lru_cache(maxsize=4096)
def recession_rays(variables: int, normals: Matrix) -> Matrix:
    """Generators of the cone normals·x >= 0. Cells that share a constraint matrix share the answer."""
    if is_bounded(variables, [(0, *normal) for normal in normals]):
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
