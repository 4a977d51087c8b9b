"""The lattice points of a polytope from its shadows on the first coordinates: the plain twin of shadows.hpp."""

from __future__ import annotations

from collections.abc import Sequence

from ...control import charge
from ...linear import Matrix, Rows, Vector, dot
from ..native import twin_of

_STEPS_PER_ROW = 1000


@twin_of("cones")
def lifted_points(shadows: Sequence[Rows], most: int) -> tuple[int, Matrix]:
    """The number of points, and the first `most` in lexicographic order.

    The k-th shadow is given by those facets of the projection to k coordinates that use the last of them. So each point
    of a shadow has a range for its next coordinate, though that may hold no integer.
    """
    number, found, pending = 0, list[Vector](), list[Vector]([()])
    while pending:
        rows = shadows[len(point := pending.pop())]
        charge(_STEPS_PER_ROW * len(rows))
        values = [(dot(row, (1, *point)), row[-1]) for row in rows]
        low, high = max(-(c // a) for c, a in values if a > 0), min(c // -a for c, a in values if a < 0)
        if len(point) + 1 < len(shadows):
            pending += [(*point, entry) for entry in range(high, low - 1, -1)]
        else:
            number += max(high - low + 1, 0)
            found += [(*point, entry) for entry in range(low, min(high + 1, low + most - len(found)))]
    return number, tuple(found)
