"""What Hilbert bases, test sets and neighbours share: their search without listing, and its race against a list."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeVar

from ..cells.cell import Cell
from ..cells.geometry import cell_rays
from ..cells.normal_form import mapped, universe, violation, within
from ..control import MILLISECOND, Budget, checkpoint, record, settings
from ..errors import LimitError
from ..limits import MAX_LIST_LENGTH
from ..linear import Matrix, Vector, negated, primitive, transposed
from ..polyhedra.counting import count_points
from ..projection.families import Moves, Search, Task, by_flatness
from ..race import Steady, counted, priced, race
from ..sets.lattice_set import LatticeSet
from ..sets.operations import from_cells

Answer = TypeVar("Answer")

_FAMILIES = "families: the moves lie on few lines and planes"
_FLATNESS = "flatness: the families of moves are too many"

_FIRST_BUDGET = 2 * MILLISECOND
_LISTING_SHARE = 6  # its steps for each step of the search
_GRACE = 10 * MILLISECOND
# The search spends in microseconds.
_COST_OF_A_POINT = 4  # of a list, at the least
_FLATNESS_ENTRY = 10**8  # flatness is there for the bound on the time, and has not been seen to win


def irreducible_in(facets: Matrix) -> Moves:
    """The ways to take a lesser non-zero point of the pointed cone facets·x >= 0 from a point of it."""
    degree = primitive([sum(column) for column in zip(*facets, strict=True)])
    nonzero = (*((0, *facet) for facet in facets), (-1, *degree))
    return Moves(nonzero, (*facets, degree), nonzero)


def half_of_space(forms: Matrix) -> Iterator[tuple[Cell, Vector]]:
    """Disjoint cells for one of each pair x, -x != 0, with signs such that sign·form >= 0.

    The forms have no common zero. The first that does not vanish is positive.
    """
    pending: list[tuple[Cell, Vector, bool]] = [(universe(len(forms[0])), (), True)]
    while pending:
        checkpoint()
        cell, signs, is_level = pending.pop()
        if len(signs) == len(forms):
            yield from [] if is_level else [(cell, signs)]
            continue
        row = (0, *forms[len(signs)])
        if is_level:
            sides = [([row, negated(row)], 1, True), ([violation(negated(row))], 1, False)]
        else:
            sides = [([row], 1, False), ([violation(row)], -1, False)]
        pending += [(part, (*signs, sign), level) for rows, sign, level in sides if (part := within(cell, rows))]


def with_negatives(cells: list[Cell]) -> list[Cell]:
    """The cells and their mirror images in the origin."""
    return cells + [cell._replace(mapping=tuple(map(negated, cell.mapping))) for cell in cells]


def as_set(basis: Matrix, cells: Iterable[Cell]) -> LatticeSet:
    """The x·basis for x in some disjoint cells."""
    dimension = len(basis[0])
    mapping = tuple((0, *column) for column in transposed(basis, dimension))
    return from_cells(dimension, [mapped(cell, mapping) for cell in cells], disjoint=True)


def listed_or_searched(
    listing: Callable[[], Answer],
    tasks: Callable[[], Iterable[Task]],
    finish: Callable[[list[Cell]], Answer],
) -> Answer:
    """The answer from a listing method or from the cells of a search, whichever ends first.

    A list that would be too long leaves the race.
    """
    search = _CountingSearch(tasks())
    if settings().method == "families":
        record("families: forced")
        return finish(search.finished(Budget()))

    def by_families(budget: Budget) -> Answer:
        return finish(search.finished(budget))

    def by_the_theorem(budget: Budget) -> Answer:
        budget.spend(_FLATNESS_ENTRY)
        return finish(by_flatness(tasks(), budget))

    run = partial(race, {_FAMILIES: priced(by_families), _FLATNESS: priced(by_the_theorem)}, _FIRST_BUDGET, growth=2)
    try:
        return run(Steady(None, counted(listing, _GRACE), head_start=0, share=_LISTING_SHARE))
    except LimitError:
        checkpoint()  # raises again if it was the time that ran out, and not the length of a list
        return run()


class _CountingSearch(Search):
    """It also earns the steps that a list of the points of its cells would take."""

    def __init__(self, tasks: Iterable[Task]) -> None:
        super().__init__(tasks, _COST_OF_A_POINT)
        self._points = 0

    def _keep(self, cell: Cell, budget: Budget) -> None:
        super()._keep(cell, budget)
        self._points += MAX_LIST_LENGTH if cell_rays(cell) else count_points(cell.variables, cell.inequalities)
        self._earn(self._points, budget)
