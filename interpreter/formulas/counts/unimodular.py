"""Bounds on the denominators of vertices that can be read off the pattern of a matrix."""

from __future__ import annotations

from ...linear import Matrix, Rows, Vector, negated, transposed


def denominator_bound(rows: Rows) -> int | None:
    """A number that makes the inverse of each invertible square part of a matrix whole; None if no pattern shows one.

    It is 1 for a totally unimodular matrix: one with consecutive ones, or that of a directed or a bipartite graph. It
    is 2 for the matrix of any graph with signs (Appa and Kotnyek). Repeated rows and unit rows change nothing.
    """
    if any(abs(entry) > 1 for row in rows for entry in row):
        return None
    core = _core(rows)
    sides = [core, transposed(core, len(core[0]))] if core else [()]
    return min(filter(None, map(_by_rows, sides)), default=None)


def _core(rows: Rows) -> Matrix:
    """The matrix without the rows and columns that repeat another up to sign, or have at most one entry."""
    core: Matrix = tuple(map(tuple, rows))
    for _ in range(4):
        kept = tuple({max(row, negated(row)): None for row in core if sum(map(abs, row)) > 1})
        if not kept:
            return ()
        core = transposed(kept, len(kept[0]))
    return core


def _by_rows(rows: Matrix) -> int | None:
    if all(map(_is_interval, rows)):
        return 1
    edges = [[(j, entry) for j, entry in enumerate(row) if entry] for row in rows]
    if any(len(edge) > 2 for edge in edges):
        return None
    return 1 if _is_balanced([edge for edge in edges if len(edge) == 2]) else 2


def _is_interval(row: Vector) -> bool:
    used = [j for j, entry in enumerate(row) if entry]
    return not used or abs(sum(row)) == used[-1] - used[0] + 1


def _is_balanced(edges: list[list[tuple[int, int]]]) -> bool:
    """Whether some columns can be negated so that each row is a difference."""
    links: dict[int, list[tuple[int, int]]] = {}
    for (i, a), (j, b) in edges:
        links.setdefault(i, []).append((j, -a * b))
        links.setdefault(j, []).append((i, -a * b))
    signs: dict[int, int] = {}
    for start in links:
        pending = [] if start in signs else [(start, 1)]
        while pending:
            column, sign = pending.pop()
            if column not in signs:
                signs[column] = sign
                pending += [(other, sign * factor) for other, factor in links[column]]
            elif signs[column] != sign:
                return False
    return True
