"""Finite sets with many short coordinates: diagrams and searches race against cells, or stand in for them.

Cells go first where the coordinates are few, and most questions are over before their rivals are even loaded.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from functools import cache, cached_property
from math import prod
from typing import TYPE_CHECKING, Any, TypeVar

from ..cells.cell import Cell
from ..cells.normal_form import CellSum
from ..control import settings
from ..errors import LimitError
from ..limits import MAX_LIST_LENGTH
from ..linear import Vector
from ..race import Steady, UnsuitedError, clocked, race, resumed
from .lattice_set import LatticeSet
from .leaves import Points
from .recipes import Recipe

if TYPE_CHECKING:
    from ..diagrams.answers import Answers, Plan

Answer = TypeVar("Answer")
Question = Callable[["Answers"], "Plan"]

_RIVALS = {
    "depth-first search: the conditions leave few branches": "search",
    "decision diagram: many points share their states": "diagram",
}

_MILLISECOND = 10**6  # steps
_MANY_COORDINATES = 12  # from here on cones seldom finish, and some of their steps cannot be paused
_SOME_COORDINATES = 7
_MANY_PARTS = 12  # operands or floors, whose combinations multiply the cells
_SHORT_BITS, _LONG_BITS = 8, 16  # of an average coordinate
_FEW_POINTS_BITS, _MANY_POINTS_BITS = 22, 36
_ODDS = 16  # the favourite gets this many times the time of the other side
_LATE = 200 * _MILLISECOND  # when the outsiders begin; loading them then costs less than a tenth


def asked(recipe: Recipe | None, question: Question, by_cells: Callable[[], Answer]) -> Answer:
    """The answer from whichever is first: cells, a decision diagram or a search."""
    if recipe is None or recipe.operation == "points" or not (recipe.is_generable or recipe.needs_circuit):
        return by_cells()
    if recipe.needs_circuit:
        return _raced(recipe, question, None) if is_enclosed(recipe) else by_cells()
    if (method := settings().method) != "auto" and method not in _RIVALS.values():
        return by_cells()
    is_wide = recipe.width >= _MANY_COORDINATES or method != "auto"
    grace = 0 if is_wide else 20 * _MILLISECOND if _is_intricate(recipe) else _LATE
    return _raced(recipe, question, Steady(None, clocked(by_cells, grace), head_start=20 if is_wide else 0))


def is_finite(source: LatticeSet) -> bool:
    """Whether a set is finite. Where cells are dear, a box around it is looked for first."""
    recipe = recipe_of(source)
    return (_is_intricate(recipe) and is_enclosed(recipe)) or source.is_finite()


def _is_intricate(recipe: Recipe) -> bool:
    return recipe.width >= _SOME_COORDINATES or recipe.size + recipe.floors >= _MANY_PARTS


def is_enclosed(recipe: Recipe) -> bool:
    """Whether a set is seen to be finite from its recipe."""
    from .enclosures import finite_box

    return finite_box(recipe) is not None


def _odds(recipe: Recipe) -> float:
    """What a rival of cells is charged for a step. It leaves the race unless the set lies in a moderate box."""
    from .enclosures import finite_box

    while (
        not recipe.is_testable
        and len(untested := [p for p in recipe.operands if not p.is_testable] or recipe.operands) == 1
    ):
        recipe = untested[0]
    if (box := finite_box(recipe)) is None:
        raise UnsuitedError
    bits, size = prod(max(high - low + 1, 0) for low, high in box).bit_length(), recipe.dimension
    if recipe.floors >= _MANY_PARTS or (size >= _MANY_COORDINATES and bits <= _SHORT_BITS * size):
        return 1 / _ODDS
    if bits <= _FEW_POINTS_BITS or (size >= _SOME_COORDINATES and bits <= _SHORT_BITS * size):
        return 1
    if bits <= max(_MANY_POINTS_BITS, _LONG_BITS * size) or size >= _MANY_COORDINATES:
        return _ODDS
    raise UnsuitedError


def _raced(recipe: Recipe, question: Question, cells: Steady[Answer] | None) -> Answer:
    @cache
    def plan() -> Plan:
        from .circuits import answers_for

        if not is_enclosed(recipe):
            raise UnsuitedError
        return question(answers_for(recipe))

    def rival(method: str) -> Generator[int, None, Any]:
        odds = 0 if forced == method else _odds(recipe) if cells else 1
        yield _LATE if odds > 1 else 0
        contest, read = plan()
        run = getattr(contest, f"by_{method}")() if contest else iter(())
        try:
            while True:
                yield int(odds * next(run)) + 1
        except StopIteration as end:
            return read(end.value)
        except LimitError:
            if cells is None:
                raise
            raise UnsuitedError from None  # if it is the time that ran out, the cells will hear of it

    forced: str = settings().method
    rivals = {name: resumed(rival(way)) for name, way in sorted(_RIVALS.items(), key=lambda pair: pair[1] != forced)}
    return race(rivals, _MILLISECOND, cells, growth=1)


def made(
    operation: str, payload: Any, dimension: int, operands: Sequence[LatticeSet], make: Callable[[], LatticeSet] | None
) -> LatticeSet:
    """The set that `make` gives, with its recipe; or one that gets its cells from a list, where that may be better."""
    recipe = Recipe(operation, payload, dimension, [recipe_of(operand) for operand in operands])
    result: LatticeSet | None = None
    if make is None or (recipe.needs_circuit and is_enclosed(recipe)):
        result = Listed(recipe, None)
    elif operation == "image" and recipe.is_generable and dimension + _MANY_COORDINATES <= recipe.width:
        with suppress(UnsuitedError):
            result = Listed(recipe, make()) if _odds(recipe) < 1 else None
    if result is None:
        assert make is not None
        result = make()
    if result.recipe is None:
        result.recipe, recipe.source = recipe, result
    return result


def recipe_of(source: LatticeSet) -> Recipe:
    """The recipe of a set. That of a set which came about in another way says nothing."""
    if source.recipe is None:
        source.recipe = Recipe("other", None, source.dimension)
        source.recipe.source = source
    return source.recipe


class Listed(LatticeSet):
    """A finite set whose cells are its points, or those of a `general` form of it if they are found sooner."""

    def __init__(self, recipe: Recipe, general: LatticeSet | None) -> None:
        super().__init__(recipe.dimension)
        self._recipe, self._general = recipe, general

    @cached_property
    def _found(self) -> LatticeSet:
        general = self._general

        def by_cells() -> LatticeSet:
            assert general is not None
            general.cells()
            return general

        if general is None and (self.count() or 0) > MAX_LIST_LENGTH:
            raise LimitError(
                f"this needs a list of more points than the limit of {MAX_LIST_LENGTH}",
                "counts, sums, optima, `nth`, `sample` and Boolean operations within a finite set list nothing",
            )
        return asked(
            self._recipe, lambda answers: answers.listed(lambda found: Points(self.dimension, found)), by_cells
        )

    def count(self) -> int | None:
        if self._general is not None:
            return self._general.count()
        return _raced(self._recipe, lambda answers: answers.count(), None)

    def is_finite(self) -> bool:
        return True

    def listed(self) -> Sequence[Vector] | None:
        return self._found.listed()

    def _find_cells(self) -> CellSum:
        return self._found.cells()

    def _find_cover(self) -> list[Cell]:
        return self._found.cover()

    def _find_cocover(self) -> list[Cell]:
        return self._found.cocover()

    def _holds(self, point: Vector) -> bool:
        from .circuits import holds

        if self._recipe.is_condition and self._general is None:
            return holds(self._recipe, point)
        return self._found.contains(point)
