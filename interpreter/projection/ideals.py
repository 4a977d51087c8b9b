"""F + S, for a short list F and a pointed semigroup S, as disjoint boxes of exponents.

The exponents x for which f + x lies in an earlier copy of S, or is not the best of its fibre, are closed upwards. So
each copy keeps a staircase, whose corners small integer programs find. No two cells ever have to meet.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..cells.cell import Cell
from ..cells.geometry import box_bounds
from ..cells.normal_form import CellSum, box_cell
from ..control import MILLISECOND, Budget, settings
from ..kernel.completion.monotone import Bounds, corners_of
from ..kernel.completion.staircase import staircase
from ..linear import Matrix, Vector, apply, integer_kernel, minus, negated, scaled, solve_equations, transposed
from ..polyhedra.integer_programming import integer_point
from ..polyhedra.linear_programming import lie_on_one_side
from ..race import Steady, counted, priced, race
from .staircases import corners

_NAME = "staircases: the pieces are shifts of one semigroup"
_MICROSECONDS_PER_PROGRAM = 200
_FIRST_BUDGET = 50 * MILLISECOND
_SHARE = 0.15  # steps of the other method for each step of this one
_GRACE = 25 * MILLISECOND


def union(pieces: Sequence[Cell], otherwise: Callable[[], CellSum]) -> CellSum:
    """The union of the images, by staircases if the pieces are shifts of a semigroup and that ends first."""
    if len(pieces) < 2 or settings().method != "auto" or (ideal := _as_ideal(pieces)) is None:
        return otherwise()
    steady = Steady(None, counted(otherwise, _GRACE), head_start=0, share=_SHARE)
    return race({_NAME: priced(_Ideal(*ideal).cells)}, _FIRST_BUDGET, steady)


def _as_ideal(pieces: Sequence[Cell]) -> tuple[Matrix, Matrix] | None:
    """F and the generators of S, if each piece is an orthant whose edges are mapped to those generators."""
    starts, shapes = set(), set()
    for piece in pieces:
        sides = box_bounds(piece)
        if sides is None or len(piece.mapping) >= piece.variables or any(side.count(None) != 1 for side in sides):
            return None
        edges = zip(transposed(piece.mapping, piece.variables + 1)[1:], sides, strict=True)
        shapes.add(tuple(sorted(scaled(-1 if low is None else 1, edge) for edge, (low, _) in edges)))
        starts.add(apply(piece.mapping, [low or high or 0 for low, high in sides]))
    generators, *others = shapes
    if others or not lie_on_one_side(len(generators[0]), generators):
        return None
    is_falling = generators[0] < (0,) * len(generators[0])  # the least shifts and generators are taken first
    return tuple(sorted(starts, reverse=is_falling)), tuple(sorted(generators, reverse=is_falling))


class _Ideal:
    """It keeps the cells of the copies that are done from one budget to the next."""

    def __init__(self, starts: Matrix, generators: Matrix) -> None:
        self._starts, self._size = starts, len(generators)
        self._rows = transposed(generators, len(starts[0]))
        self._copies: list[list[Cell]] = []

    def cells(self, budget: Budget) -> CellSum:
        """All of them."""
        while len(self._copies) < len(self._starts):
            self._copies.append(self._beyond_the_earlier(len(self._copies), budget))
        return {cell: 1 for cells in self._copies for cell in cells}

    def _affine(self, start: Vector) -> Matrix:
        return tuple((entry, *row) for entry, row in zip(start, self._rows, strict=True))

    def _beyond_the_earlier(self, index: int, budget: Budget) -> list[Cell]:
        """The exponents x are in an earlier copy if x >= v for some v that leads from this start to its start."""
        start, size = self._starts[index], self._size
        ways = (solve_equations(self._affine(minus(start, other)), size) for other in self._starts[:index])
        cosets = [way for way in ways if way is not None]

        def witness(bounds: Bounds) -> Vector | None:
            for position, (rank, way) in enumerate(cosets):
                budget.spend(_MICROSECONDS_PER_PROGRAM)
                rows = [(top - v[0], *negated(v[1:])) for top, v in zip(bounds, way, strict=True) if top is not None]
                if (point := integer_point(rank, rows)) is not None:
                    cosets.insert(0, cosets.pop(position))  # it is likely to serve again
                    return tuple([max(entry, 0) for entry in apply(way, point)])
            return None

        found = corners_of(size, witness, "shifts of a semigroup", corners(integer_kernel(self._rows, size), budget))
        boxes = (zip(low, high, strict=True) for low, high in staircase(found, size, budget))
        return [cell for sides in boxes if (cell := box_cell(list(sides), self._affine(start))) is not None]
