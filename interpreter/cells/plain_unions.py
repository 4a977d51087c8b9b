"""The union of many overlapping polyhedra, by dividing space along their own facets.

Taking each member without all earlier ones costs a step for every overlapping pair. Here one member is kept whole, the
space around it is divided, and each part goes on with only the members that reach into it. A part that one member
covers ends at once, so nested or stacked members cost about n log n.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..control import checkpoint
from .cell import Cell
from .joins import partitioned
from .normal_form import conditions, universe
from .overlaps import OverlapIndex


def plain_union(dimension: int, cells: Sequence[Cell]) -> list[Cell] | None:
    """Disjoint cells for the union; None unless inequalities describe every member."""
    described = [rows for cell in cells if (rows := conditions(cell)) is not None]
    if len(described) < len(cells):
        return None
    parts = []
    for cluster in _clusters(cells):
        if len(cluster) == 1:
            parts.append(cells[cluster[0]])
        else:
            parts += partitioned(universe(dimension), [described[member] for member in cluster])[0]
    return parts


def _clusters(cells: Sequence[Cell]) -> list[list[int]]:
    """Groups of cells such that no cell meets one of another group."""
    index, seen, clusters = OverlapIndex(cells), set(), []
    for first in range(len(cells)):
        if first not in seen:
            seen.add(first)
            clusters.append(cluster := [first])
            for member in cluster:
                checkpoint("union", len(seen), len(cells))
                if len(seen) < len(cells):
                    cluster += (found := [near for near in index.near(cells[member]) if near not in seen])
                    seen.update(found)
    return clusters
