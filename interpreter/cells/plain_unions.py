"""The union of many overlapping polyhedra, by dividing space along their own facets.

Taking each member without all earlier ones costs a step for every overlapping pair. Here one member is kept whole, the
space around it is divided, and each part goes on with only the members that reach into it. A part that one member
covers ends at once, so nested or stacked members cost about n log n.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from ..control import checkpoint
from ..linear import Matrix
from .cell import Cell
from .joins import as_holes, partitioned, punched
from .normal_form import CellSum, conditions, extent, is_positive, universe
from .overlaps import OverlapIndex, do_meet

_MOST_CUT = 64  # cells, of which every pair may take a fibre product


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


def union_by_cutting(operands: Sequence[CellSum]) -> list[Cell] | None:
    """Disjoint cells for a union of a few bounded ones with hidden variables, each without those that have fewer.

    None unless inequalities in its own variables describe where each cell meets the earlier ones.
    """
    owned = [(cell, owner) for owner, terms in enumerate(operands) for cell in terms]
    if len(owned) > _MOST_CUT or not all(map(is_positive, operands)):
        return None
    if not all(isinstance(end, int) for cell, _ in owned for side in extent(cell) for end in side):
        return None
    owned.sort(key=lambda item: item[0].variables)
    holes: list[list[Matrix]] = [[] for _ in owned]
    for (_, (other, other_owner)), (place, (cell, owner)) in combinations(enumerate(owned), 2):
        if owner != other_owner and do_meet(extent(cell), extent(other)):
            if (found := as_holes(cell, other)) is None:
                return None
            holes[place] += found
    return [part for (cell, _), removed in zip(owned, holes, strict=True) for part in punched(cell, removed)]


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
