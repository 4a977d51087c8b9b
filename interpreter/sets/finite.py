"""Finite sets with many short coordinates: diagrams and searches race against cells, or stand in for them.

Cells go first where the coordinates are few, and most questions are over before their rivals are even loaded.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from functools import cache, cached_property
from math import inf, prod
from typing import TYPE_CHECKING, Any, TypeVar

from ..cells.cell import Cell
from ..cells.normal_form import CellSum
from ..control import settings
from ..errors import LimitError
from ..limits import MAX_LIST_LENGTH
from ..linear import Vector
from ..race import Steady, UnsuitedError, counted, race, resumed
from .lattice_set import LatticeSet
from .leaves import Points
from .recipes import Recipe

if TYPE_CHECKING:
    from ..diagrams.answers import Answers, Plan

Answer = TypeVar("Answer")
Question = Callable[["Answers"], "Plan | None"]

_RIVALS = {
    "search": "depth-first search: the conditions leave few branches",
    "diagram": "decision diagram: many points share their states",
}

_MILLISECOND = 10**6  # steps, and a turn
_STEPS_PER_PART = 50_000  # to make its circuit, which an outsider pays for in advance
_FEW_COORDINATES = 3
_SOME_COORDINATES = 7
_MANY_COORDINATES = 12  # cones then finish only for a simple shape
_VERY_MANY_COORDINATES = 20  # and then seldom
_MANY_PARTS = 12  # operands or floors, whose combinations multiply the cells
_VERY_MANY_PARTS = 48
_TINY_BITS, _SHORT_BITS, _LONG_BITS = 4, 8, 16  # of an average coordinate
_FEW_POINTS_BITS, _MANY_POINTS_BITS = 22, 36
_SHORT_LIST = 1 << 14
_ODDS = 16  # the favourite gets this many times the time of the other side
_HEAD_START = 20  # turns of a favourite, since some steps of cells cannot be paused in a high dimension
_EARLY = 30 * _MILLISECOND  # when the rivals of cells begin if the set is intricate
_LATE = 200 * _MILLISECOND  # and otherwise; loading them then costs less than a tenth


def asked(recipe: Recipe | None, question: Question, by_cells: Callable[[], Answer]) -> Answer:
    """The answer from whichever is first: cells, a decision diagram or a search."""
    if recipe is None or recipe.operation == "points" or not (recipe.is_described or recipe.needs_circuit):
        return by_cells()
    if recipe.needs_circuit:
        return _raced(recipe, question, None) if is_enclosed(recipe) else by_cells()
    if (method := settings().method) != "auto" and method not in _RIVALS:
        return by_cells()
    if method != "auto" or (recipe.width >= _MANY_COORDINATES and _odds(recipe) < 1):
        return _raced(recipe, question, Steady(None, counted(by_cells, 0), _HEAD_START))
    grace = _EARLY if _is_intricate(recipe) else _LATE
    return _raced(recipe, question, Steady(None, counted(by_cells, grace), head_start=0))


def asked_of_diagram(recipe: Recipe, question: Question, by_cells: Callable[[], Answer]) -> Answer:
    """The same for a question that a search cannot answer."""
    return _raced(recipe, question, Steady(None, counted(by_cells, 0), _HEAD_START), ["diagram"])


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


def _is_best_listed(recipe: Recipe) -> bool:
    """Whether a set has so many parts, in so small a box, that its points are a shorter form of it than its cells."""
    if recipe.size + recipe.floors < _VERY_MANY_PARTS or recipe.operation not in ("intersection", "difference"):
        return False
    if not recipe.is_testable or recipe.dimension < (2 if recipe.floors else 3):
        return False
    from .enclosures import finite_box

    around = recipe.operands if recipe.operation == "intersection" else recipe.operands[:1]
    boxes = [finite_box(part) for part in around if part.operation == "polyhedron"]
    return any(box is not None and prod(high - low + 1 for low, high in box) <= _SHORT_LIST for box in boxes)


def favours_diagrams(recipe: Recipe) -> bool:
    """Whether a set is finite, and its cells are likely to be far too dear."""
    return (
        is_enclosed(recipe)
        if recipe.needs_circuit
        else recipe.is_described and _is_intricate(recipe) and _odds(recipe) < 1
    )


def _odds(recipe: Recipe) -> float:
    """What a rival of cells is charged for a step; infinitely much, unless the set lies in a moderate box."""
    from .enclosures import finite_box

    if (box := finite_box(recipe)) is None:
        return inf
    while recipe.operation == "image" and (inner := finite_box(recipe.operands[0])) is not None:
        recipe, box = recipe.operands[0], inner
    bits, size = prod(max(high - low + 1, 0) for low, high in box).bit_length(), recipe.dimension
    free, has_many_parts = size - recipe.equations, recipe.size >= _MANY_PARTS
    is_tiny, is_short = bits <= _TINY_BITS * size, bits <= _SHORT_BITS * size
    if recipe.floors >= _MANY_PARTS and size == 1:  # digits
        return 1 / _ODDS
    if _is_long_union(recipe) and bits + recipe.size.bit_length() > _FEW_POINTS_BITS:
        return _ODDS
    if is_short and free >= (_MANY_COORDINATES if is_tiny or has_many_parts else _VERY_MANY_COORDINATES):
        return 1 / _ODDS
    if recipe.is_testable and bits <= _SHORT_LIST.bit_length():
        return 1 / _ODDS if has_many_parts else 1
    if size == recipe.width and (bits <= _FEW_POINTS_BITS or (is_tiny and size >= _SOME_COORDINATES)):
        return 1
    if free >= _MANY_COORDINATES:
        return 1 if is_short else _ODDS
    return _ODDS if bits <= max(_MANY_POINTS_BITS, _LONG_BITS * size) else inf


def _is_long_union(recipe: Recipe) -> bool:
    """Whether a set has many members in few coordinates. Cells only compare neighbours; a circuit tests them all."""
    return (
        recipe.operation == "union"
        and recipe.size >= _VERY_MANY_PARTS
        and recipe.width <= _FEW_COORDINATES
        and not recipe.floors
    )


def _raced(
    recipe: Recipe, question: Question, cells: Steady[Answer] | None, ways: Sequence[str] = tuple(_RIVALS)
) -> Answer:
    @cache
    def plan() -> Plan | None:
        from .circuits import answers_for

        return question(answers) if is_enclosed(recipe) and (answers := answers_for(recipe)) else None

    def rival(way: str) -> Generator[int, None, Any]:
        if (odds := 0 if way == forced else _odds(recipe) if cells and not recipe.needs_circuit else 1) == inf:
            raise UnsuitedError
        yield int(_LATE + odds * _STEPS_PER_PART * recipe.size) if odds > 1 else 0
        if (planned := plan()) is None:
            raise UnsuitedError
        run = getattr(planned.contest, f"by_{way}")() if planned.contest else iter(())
        try:
            while True:
                yield int(odds * next(run)) + 1
        except StopIteration as end:
            return planned.read(end.value)
        except LimitError:
            if cells is None:
                raise
            raise UnsuitedError from None  # if it is the time that ran out, the cells will hear of it

    forced: str = settings().method
    rivals = {_RIVALS[way]: resumed(rival(way)) for way in sorted(ways, key=lambda way: way != forced)}
    return race(rivals, _MILLISECOND, cells, growth=1)


def made(recipe: Recipe, make: Callable[[], LatticeSet] | None) -> LatticeSet:
    """The set that `make` gives, with its recipe; or one that gets its cells from a list, where that may be better."""
    if make is None or ((recipe.needs_circuit or _is_best_listed(recipe)) and is_enclosed(recipe)):
        result: LatticeSet = Listed(recipe, None)
    elif (
        recipe.operation == "image"
        and recipe.dimension + _MANY_COORDINATES <= recipe.width
        and favours_diagrams(recipe)
    ):
        result = Listed(recipe, make())
    else:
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
        def listed(answers: Answers) -> Plan:
            return answers.listed(lambda found: Points(self.dimension, found))

        def by_cells() -> LatticeSet:
            assert self._general is not None
            self._general.cells()
            return self._general

        if self._general is not None:
            return asked(self._recipe, listed, by_cells)
        if (self.count() or 0) > MAX_LIST_LENGTH:
            raise LimitError(
                f"this needs a list of more points than the limit of {MAX_LIST_LENGTH}",
                "counts, sums, optima, `nth`, `sample` and Boolean operations within a finite set list nothing",
            )
        return _raced(self._recipe, listed, None)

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
