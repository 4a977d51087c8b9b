"""The vertices of a polyhedron after an infinitely small relaxation: the plain twin of bases.hpp.

Adding ε, ε², ... to the constants keeps the lattice points and makes every vertex simple. The rows that meet in the
new vertices triangulate all normal cones of the old ones at once.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...control import checkpoint
from ...linear import Rows, Vector
from ..native import compiled
from .simplex import FREE, Tableau


def vertex_bases(dimension: int, inequalities: Rows) -> Iterator[Vector]:
    """The indices of the rows that meet in each vertex, once an infinitely small relaxation has made all simple."""
    native = compiled("cones")
    walk: Iterator[Vector] = (native.walk_bases if native else walk_bases)(dimension, inequalities)
    return walk


def walk_bases(dimension: int, inequalities: Rows) -> Iterator[Vector]:
    """For each vertex of the relaxed polyhedron, modulo lines, the increasing indices of the rows that meet in it."""
    root = Tableau(dimension, inequalities)
    if not root.make_feasible():
        return
    first = frozenset(root.columns.values()) - {FREE}
    by_relaxation = sorted(root.rows) + sorted(first)  # the root stays feasible when its rows move least
    seen, pending = {first}, [(first, root)]
    while pending:
        checkpoint()
        basis, tableau = pending.pop()
        yield tuple(sorted(basis))
        for column, leaving in tableau.columns.items():
            entering = _first_met(tableau, column, by_relaxation)
            if entering is not None and (neighbour := basis - {leaving} | {entering}) not in seen:
                seen.add(neighbour)
                pending.append((neighbour, tableau.pivoted(entering, column)))


def _first_met(tableau: Tableau, column: int, by_relaxation: list[int]) -> int | None:
    """The row that ends the edge along a column: the ratio test, with ties settled by the powers of ε in turn."""
    rows = tableau.rows
    candidates = [label for label, row in rows.items() if row[column] < 0]
    position = {label: j for j, label in tableau.columns.items()}

    def least(j: int, sign: int) -> list[int]:
        best = [candidates[0]]
        for label in candidates[1:]:
            excess = sign * (rows[best[0]][j] * rows[label][column] - rows[label][j] * rows[best[0]][column])
            best = [label] if excess < 0 else best if excess else [*best, label]
        return best

    if not candidates:
        return None
    candidates = least(0, 1)
    for label in by_relaxation:
        if len(candidates) == 1:
            break
        if label in position:
            candidates = least(position[label], -1)
        elif label in candidates:
            candidates.remove(label)
    return candidates[0]
