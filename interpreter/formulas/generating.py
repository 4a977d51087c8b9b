"""The generating function of a formula, and through it the proof that one vanishes.

With a variable for each floor, a fibred term is a cell whose points carry a polynomial weight. Verdoolaege and Woods,
"Counting with rational generating functions", go both ways between the two descriptions.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq_mpoly

from ..cells.cell import Cell
from ..cells.geometry import cell_rays, full_dimensional, restricted
from ..cells.normal_form import CellSum, violation
from ..control import checkpoint
from ..errors import InputError
from ..linear import Vector, minus
from ..polyhedra.linear_programming import lie_on_one_side
from ..series.from_cells import gathered
from ..series.multisets import side_by_side
from ..series.rational.sums import ONE, combination
from ..series.series import Series
from ..series.vanishing import is_zero
from ..series.weights import weighted_terms
from ..sets.queries import generating_function
from ..sets.sizes import with_true_rays
from .fibres import Fibred
from .formula import Formula, located, some_point
from .steps.forms import coordinates
from .steps.regions import Lifting
from .steps.terms import Term


class _Weighted(NamedTuple):
    """A cell whose first values are the parameters, with a polynomial of its other values as a weight."""

    cell: Cell
    weight: fmpq_mpoly


def series_of(formula: Formula) -> Series:
    """Σ formula(p) x^p over a domain that lies in a pointed polyhedron."""
    for points in formula.infinite.values():
        raise InputError(f"this formula has no series: it is infinite{located(some_point(points) or ())}")
    domain = generating_function(formula.domain.points)
    cells = {cell: weight for weight, cell in domain.members or ()}
    series = _series(formula.dimension, list(_weighted(formula.dimension, formula.fibred, cells)))
    return replace(series, side=domain.side)


def series_vanishes(dimension: int, fibred: Iterable[Fibred], cells: CellSum) -> bool:
    """Whether some terms add up to 0 on the set of some cells: in each orthant, if need be, their series is 0."""
    parts = _pointed_parts(dimension, list(_weighted(dimension, fibred, with_true_rays(cells))), 0)
    return all(is_zero(_series(dimension, part)) for part in parts)


def _weighted(dimension: int, fibred: Iterable[Fibred], cells: CellSum) -> Iterator[_Weighted]:
    """Each term on each cell of a domain."""
    for summed, (guard, forms, polynomial) in _merged(fibred):
        lifting = Lifting(dimension + summed, (*guard, *forms))
        values = (*coordinates(dimension + summed)[:dimension], *forms)
        own = Cell(lifting.variables, lifting.rows(guard), tuple(map(lifting.row, values)))
        for other, weight in cells.items():
            checkpoint()
            first, second = side_by_side(own, other)
            if (
                cell := full_dimensional(restricted(first, list(map(minus, first.mapping, second.mapping))))
            ) is not None:
                yield _Weighted(cell, polynomial * weight)


def _merged(fibred: Iterable[Fibred]) -> Iterator[Fibred]:
    sums: dict[tuple[int, frozenset[object], object], Term] = {}
    for summed, term in fibred:
        key = (summed, frozenset(term.guard), term.forms)
        sums[key] = term._replace(polynomial=term.polynomial + sums[key].polynomial) if key in sums else term
    return (Fibred(key[0], term.lean()) for key, term in sums.items() if not term.polynomial.is_zero())


def _rays(dimension: int, found: list[_Weighted]) -> set[Vector]:
    return {ray for cell, _ in found if cell.variables for ray in cell_rays(_visible(dimension, cell))}


def _visible(dimension: int, cell: Cell) -> Cell:
    return cell._replace(mapping=cell.mapping[:dimension])


def _pointed_parts(dimension: int, found: list[_Weighted], axis: int) -> Iterator[list[_Weighted]]:
    """The cells cut by the signs of as many parameters as it takes to put each part into a pointed polyhedron."""
    if axis == dimension or lie_on_one_side(dimension, sorted(_rays(dimension, found))):
        yield found
        return
    for is_above in (True, False):
        part = []
        for cell, weight in found:
            wall = cell.mapping[axis] if is_above else violation(cell.mapping[axis])
            if (half := full_dimensional(cell._replace(inequalities=(*cell.inequalities, wall)))) is not None:
                part.append(_Weighted(half, weight))
        yield from _pointed_parts(dimension, part, axis + 1)


def _series(dimension: int, found: list[_Weighted]) -> Series:
    plain = [
        (weight.leading_coefficient(), _visible(dimension, cell)) for cell, weight in found if weight.is_constant()
    ]
    _, terms, cells = gathered(plain)
    weighted = [
        (ONE, weighted_terms(_visible(dimension, cell), cell.mapping[dimension:], weight))
        for cell, weight in found
        if not weight.is_constant()
    ]
    return Series(dimension, frozenset(_rays(dimension, found)), combination([(ONE, terms), *weighted]), cells)
