"""The points of a set in lexicographic order, found a batch at a time."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..compiler.values import point_of
from ..dag.asking import value_of
from ..dag.node import Node
from ..linear import Vector, unit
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
    """The next points in lexicographic order. They are found below the DAG, so that the memo does not keep them."""
    source = value_of(node)
    if last is None:
        return list(order.first_points(source, most))
    size, found = len(last), list[Vector]()
    rows = [(-entry, *unit(size, index)) for index, entry in enumerate(last)]
    for shared in reversed(range(size)):
        later = operations.from_polyhedron(Polyhedron(size, equations=tuple(rows[:shared]), strict=(rows[shared],)))
        found += order.first_points(operations.intersection([source, later]), most - len(found))
        if len(found) == most:
            break
    return found
