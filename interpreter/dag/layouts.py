"""How the coordinates of a point are arranged. A layout is plain data, and is kept in the field `columns` of a set.

| Layout | The points are |
|---|---|
| None | plain |
| 4 | matrices with 4 columns |
| (3, 4) | arrays whose further indices have these ranges |
| ((6, 3), (1, None)) | those of a product: each factor has a dimension and a layout |
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import Any

Layout = int | tuple[Any, ...] | None
Factors = tuple[tuple[int, Layout], ...]


def inner_sides(layout: Layout) -> tuple[int, ...]:
    """The ranges of the indices after the first; none unless the points are matrices or arrays."""
    if isinstance(layout, int):
        return (layout,)
    return layout if layout and isinstance(layout[0], int) else ()


def factors(layout: Layout) -> Factors:
    """Those of a product; none for any other layout."""
    return layout if isinstance(layout, tuple) and not inner_sides(layout) else ()


def of_product(parts: Sequence[tuple[int, Layout]]) -> Layout:
    """The layout of a product. It is plain if each factor is one number, as its coordinates then name them."""
    if len(parts) < 2 or all(part == (1, None) for part in parts):
        return None
    return tuple(parts)


def with_parts(layout: Layout, number: int) -> Factors | None:
    """The factors as they were written, or else those within them too, whichever are so many."""
    written = factors(layout)
    return next((found for found in (written, _innermost(written)) if found and len(found) == number), None)


def _innermost(parts: Factors) -> Factors:
    return tuple(inner for part in parts for inner in _innermost(factors(part[1])) or [part])


def space_text(dimension: int, layout: Layout) -> str | None:
    """The whole space of matrices or arrays as the language writes it; None for any other layout."""
    if not (sides := inner_sides(layout)):
        return None
    return f"Z^({', '.join(map(str, (dimension // prod(sides), *sides)))})"
