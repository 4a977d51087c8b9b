"""Which cells may meet: a tree of bounding boxes, so that a union of n disjoint members costs about n log n."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..linear import Matrix, compose, negated, primitive
from .cell import Cell
from .normal_form import Span, conditions, extent, spans

_LEAF = 8
_MANY = 32  # from this many cells on, the normals that most of them share join the coordinates
_SHARED_NORMALS = 2

Box = tuple[Span, ...]


class _Branch(NamedTuple):
    hull: Box
    members: list[int]  # empty unless it is a leaf
    children: tuple[_Branch, ...]


class OverlapIndex:
    """Finds the cells of a list that another cell may meet. It never misses one."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self._normals = _shared_normals(cells) if len(cells) >= _MANY else ()
        self._boxes = [self._box(cell) for cell in cells]
        self._roots = (self._branch(list(range(len(cells)))),) if cells else ()

    def near(self, cell: Cell) -> list[int]:
        """The positions in the list, in ascending order."""
        box = self._box(cell)
        found: list[int] = []
        pending = list(self._roots)
        while pending:
            branch = pending.pop()
            if do_meet(box, branch.hull):
                pending += branch.children
                found += [member for member in branch.members if do_meet(box, self._boxes[member])]
        return sorted(found)

    def _box(self, cell: Cell) -> Box:
        if not self._normals:
            return extent(cell)
        return (*extent(cell), *spans(cell, compose(self._normals, cell.mapping, cell.variables)))

    def _branch(self, members: list[int]) -> _Branch:
        """Halves the cells along the axis on which the fewest of them straddle the middle."""
        axes = list(zip(*(self._boxes[member] for member in members), strict=True))
        hull = tuple((min(low for low, _ in axis), max(high for _, high in axis)) for axis in axes)
        if len(members) <= _LEAF or not axes:
            return _Branch(hull, members, ())
        half = len(members) // 2

        def straddling(axis: Sequence[Span]) -> int:
            middle = sorted(axis)[half][0]
            return sum(low <= middle <= high for low, high in axis)

        members = [member for _, member in sorted(zip(min(axes, key=straddling), members, strict=True))]
        return _Branch(hull, [], (self._branch(members[:half]), self._branch(members[half:])))


def do_meet(box: Box, other: Box) -> bool:
    """Whether two boxes have a point in common."""
    for (low, high), (other_low, other_high) in zip(box, other, strict=True):  # noqa: SIM110 (a loop is twice as fast)
        if low > other_high or other_low > high:
            return False
    return True


def _shared_normals(cells: Sequence[Cell]) -> Matrix:
    """The slanted normals that at least half of a sample have: they tell parallel strips apart."""
    sample = [cell for cell in cells[:: len(cells) // _MANY] if cell.variables]
    counts: Counter[tuple[int, ...]] = Counter()
    for cell in sample:
        normals = {primitive(max(row[1:], negated(row[1:]))) for row in conditions(cell) or ()}
        counts.update(sorted(normal for normal in normals if normal.count(0) < len(normal) - 1))
    return tuple((0, *normal) for normal, count in counts.most_common(_SHARED_NORMALS) if 2 * count >= len(sample))
