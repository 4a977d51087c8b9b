"""The rational function of a cell (Theorems 3.1 and 2.6)."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache

from ..cells.cell import Cell
from ..cells.geometry import box_bounds, recession_rays
from ..control import Budget, BudgetSpentError, forgettable, record
from ..linear import (
    plus,
)
from ..polyhedra.decomposition import unimodular_cones
from ..polyhedra.enumeration import list_points
from .boxes import add_box
from .graded_cones import graded_terms
from .rational.specialisation import specialised
from .rational.sums import ONE, RationalSum

_MOST_LISTED = 20_000  # a bounded cell with n variables has about 4^n cones at least; fewer points are listed instead


@forgettable
@lru_cache(maxsize=256)
def cell_terms(cell: Cell) -> RationalSum:
    """Σ x^mapping(p) over the points of a full-dimensional cell with finite fibres. The result is shared: read only."""
    if any(shift := tuple(row[0] for row in cell.mapping)):  # shifted copies share the work
        at_origin = cell_terms(cell._replace(mapping=tuple((0, *row[1:]) for row in cell.mapping)))
        return {below: {plus(p, shift): c for p, c in above.items()} for below, above in at_origin.items()}
    terms: RationalSum = {}
    if (bounds := box_bounds(cell)) is not None:
        add_box(terms, cell, bounds, ONE)
        return terms
    if (graded := graded_terms(cell)) is not None:
        return graded
    if not recession_rays(cell.variables, tuple(row[1:] for row in cell.inequalities)):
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
