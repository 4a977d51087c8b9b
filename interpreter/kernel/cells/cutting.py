"""Cutting a cell along inequalities: the plain twin of cutting.hpp."""

from __future__ import annotations

from collections.abc import Sequence

from ...control import checkpoint
from ...linear import Matrix, Rows, compose, identity_map
from .cell import Bounds, Cell, box_bounds, native, span_on_box, violation
from .normal_form import pruned, spans

_GOLDEN = 2654435769  # 2^32 over the golden ratio, whose multiples spread evenly


@native
def constrained(cell: Cell, rows: Rows) -> Cell | None:
    """The part of a cell in normal form on which further inequalities in its variables hold."""
    if box_bounds(cell) is not None:
        values = spans(cell, rows)
        if any(high < 0 for _, high in values):
            return None
        rows = [row for row, (low, _) in zip(rows, values, strict=True) if low < 0]
    if not rows:
        return cell
    return pruned(Cell(cell.variables, (*cell.inequalities, *map(tuple, rows)), cell.mapping))


@native
def within(cell: Cell, conditions: Rows) -> Cell | None:
    """The part of a cell whose values satisfy some inequalities."""
    checkpoint()
    return constrained(cell, compose(conditions, cell.mapping, cell.variables))


@native
def divided(cell: Cell, rows: Rows) -> tuple[Cell | None, list[Cell]]:
    """The part of a cell on which inequalities in its variables hold, and the rest of it in disjoint cells."""
    needed = [tuple(row) for row, (low, _) in zip(rows, spans(cell, rows), strict=True) if low < 0]
    common = constrained(cell, needed)
    if common is None:
        return None, [cell]
    parts = (constrained(cell, [*needed[:k], violation(row)]) for k, row in enumerate(needed))
    rest = [part for part in parts if part is not None]
    return common if rest else cell, rest


@native
def partitioned(cell: Cell, holes: Sequence[Matrix]) -> tuple[list[Cell], list[Cell]]:
    """Disjoint parts of a cell: those in some of the polyhedra, and those in none.

    Each part takes along the polyhedra that may meet it. They are taken in a scrambled order, which balances the work.
    """
    dimension = len(cell.mapping)
    tracked = cell._replace(mapping=(*cell.mapping, *identity_map(cell.variables)))
    scrambled = sorted(range(len(holes)), key=lambda k: k * _GOLDEN % (1 << 32))
    pending, inside, outside = [(tracked, [holes[k] for k in scrambled])], [], []
    while pending:
        checkpoint()
        part, left = pending.pop()
        variables, box = part.mapping[dimension:], spans(part, part.mapping[dimension:])
        sides: Bounds = [(_finite(low), _finite(high)) for low, high in box]
        left = [rows for rows in left if all(span_on_box(sides, row)[1] >= 0 for row in rows)]
        while left:
            common, rest = divided(part, compose(left.pop(), variables, part.variables))
            if common is not None:
                inside.append(common._replace(mapping=common.mapping[:dimension]))
                pending += [(other, left) for other in rest]
                break
        else:
            outside.append(part._replace(mapping=part.mapping[:dimension]))
    return inside, outside


def _finite(end: int | float) -> int | None:
    return end if isinstance(end, int) else None
