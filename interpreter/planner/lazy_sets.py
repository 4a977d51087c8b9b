"""The values of set nodes whose cells take a choice of method: circuits, and conditions that are not linear."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from ..cells.cell import Cell
from ..cells.normal_form import CellSum
from ..dag import build, leaves
from ..dag.asking import ask, value_of
from ..dag.facts import facts_of
from ..dag.logic.lowering import satisfiable
from ..dag.logic.opening import opened
from ..dag.node import Node
from ..errors import LimitError
from ..limits import MAX_LIST_LENGTH
from ..linear import Vector, unit
from ..polyhedra.polyhedron import Polyhedron
from ..sets.lattice_set import LatticeSet
from .lowering.forms import prepared
from .prospects import MANY_COORDINATES, favours_diagrams, is_best_listed, is_enclosed
from .questions import SetQuestion
from .table import answer


def set_of(node: Node, by_cells: Callable[[], LatticeSet]) -> LatticeSet:
    """The value of a set node: what `by_cells` makes of its operands, unless its cells are better found otherwise."""
    facts = facts_of(node)
    if facts.has_condition:
        return value_of(prepared(node)) if facts.is_linear else _Unprepared(node)
    if (facts.needs_circuit or is_best_listed(node)) and is_enclosed(node):
        return _Listed(node, None)
    if node.operation == "image" and node.dimension + MANY_COORDINATES <= facts.width and favours_diagrams(node):
        return _Listed(node, by_cells())
    return by_cells()


class StandIn(LatticeSet):
    """A set that takes its cells from another, which it finds when they are first needed."""

    def __init__(self, node: Node) -> None:
        super().__init__(node.dimension)
        self._node = node

    @cached_property
    def _found(self) -> LatticeSet:
        return self._find()

    def _find(self) -> LatticeSet:
        raise NotImplementedError

    def listed(self) -> Sequence[Vector] | None:
        return self._found.listed()

    def _find_cells(self) -> CellSum:
        return self._found.cells()

    def _find_cover(self) -> list[Cell]:
        return self._found.cover()

    def _find_cocover(self) -> list[Cell]:
        return self._found.cocover()


class Planned(StandIn):
    """A stand-in whose size the planner may find without its cells."""

    def count(self) -> int | None:
        size: int | None = ask("count", self._node)
        return size

    def is_empty(self) -> bool:
        return bool(ask("is_empty", self._node))

    def is_finite(self) -> bool:
        return bool(ask("is_finite", self._node))


class _Unprepared(Planned):
    """A set with a condition that is not linear. It may have no bounds, and then it has no cells."""

    def _find(self) -> LatticeSet:
        found: LatticeSet = value_of(prepared(self._node))
        return found

    def _holds(self, point: Vector) -> bool:
        if not facts_of(self._node).is_testable:
            return not ask("is_empty", _at(self._node, point))
        return satisfiable([], opened(self._node, point)) is True


def _at(node: Node, point: Vector) -> Node:
    walls = tuple((-entry, *unit(len(point), axis)) for axis, entry in enumerate(point))
    return build.intersection([node, leaves.polyhedron(Polyhedron(len(point), equations=walls))])


class _Listed(StandIn):
    """A finite set whose cells are its points, or those of a `general` form of it if they are found sooner."""

    def __init__(self, node: Node, general: LatticeSet | None) -> None:
        super().__init__(node)
        self._general = general

    def _find(self) -> LatticeSet:
        if self._general is None and (self.count() or 0) > MAX_LIST_LENGTH:
            raise LimitError(
                f"this needs a list of more points than the limit of {MAX_LIST_LENGTH}",
                "counts, sums, optima, `nth`, `sample` and Boolean operations within a finite set list nothing",
            )
        found: LatticeSet = self._answer("listed")
        return found

    def _answer(self, kind: str) -> Any:
        return answer(SetQuestion(kind, self._node, None, [self._general or self], has_cells=self._general is not None))

    def count(self) -> int | None:
        size: int | None = self._answer("count") if self._general is None else self._general.count()
        return size

    def is_finite(self) -> bool:
        return True

    def _holds(self, point: Vector) -> bool:
        from .lowering.circuits import holds

        if facts_of(self._node).is_test and self._general is None:
            return holds(self._node, point)
        return self._found.contains(point)
