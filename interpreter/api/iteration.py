"""The points of a set in lexicographic order, found a batch at a time."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..compiler.values import point_of
from ..dag import build, leaves
from ..dag.asking import value_of
from ..dag.facts import facts_of
from ..dag.node import Node
from ..linear import Vector, unit
from ..planner.questions import SetQuestion
from ..planner.table import answer
from ..polyhedra.polyhedron import Polyhedron
from ..sets import operations, order
from .handle import Owner

_FIRST_BATCH, _LARGEST_BATCH = 16, 16384


def points_in_order(session: Owner, node: Node) -> Iterator[Any]:
    """Each batch is one call of the session, with its own time."""
    size, last = _FIRST_BATCH, None
    while True:
        with session._computing():
            batch = _points_after(node, last, size)
        yield from map(point_of, batch)
        if len(batch) < size:
            return
        size, last = min(4 * size, _LARGEST_BATCH), batch[-1]


def _points_after(node: Node, last: Vector | None, most: int) -> list[Vector]:
    """The next points in lexicographic order."""
    if last is None:
        return _first_points(node, None, most)
    size, found = len(last), list[Vector]()
    rows = [(-entry, *unit(size, index)) for index, entry in enumerate(last)]
    for shared in reversed(range(size)):
        later = Polyhedron(size, equations=tuple(rows[:shared]), strict=(rows[shared],))
        found += _first_points(node, later, most - len(found))
        if len(found) == most:
            break
    return found


def _first_points(node: Node, part: Polyhedron | None, most: int) -> list[Vector]:
    """Those of a set within a polyhedron. They are found below the DAG, so that the memo does not keep them."""
    source = value_of(node)
    if not facts_of(node).is_linear:  # it may have no cells
        node = node if part is None else build.intersection([node, leaves.polyhedron(part)])
        return list(answer(SetQuestion("first_points", node, most, [value_of(node)])))
    if part is not None:
        source = operations.intersection([source, operations.from_polyhedron(part)])
    return list(order.first_points(source, most))
