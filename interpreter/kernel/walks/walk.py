"""The terms start · M^n · ends for a product M of sparse matrices: the plain twin of walk.hpp."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

Row = Sequence[tuple[int, Any]]
"""The entries of a row that are not 0, each after its column."""


def multiplied(layers: Sequence[Sequence[Row]], vector: list[Any]) -> list[Any]:
    """The product of the layers and a vector, over any ring."""
    for layer in reversed(layers):
        before, vector = vector, []
        for row in layer:
            total = 0
            for column, factor in row:
                total += before[column] if factor == 1 else factor * before[column]
            vector.append(total)
    return vector


class Walk:
    """Gives one term after another.

    The compiled kernel holds numbers as signed digits of `bits` bits, and carries only once for each power. So it needs
    ends of at most that size, and no row of a product of the last layers, nor the start, may have absolute values that
    add up to 2^(62 - bits).
    """

    def __init__(self, start: Row, layers: Sequence[Sequence[Row]], ends: Sequence[Any], bits: int) -> None:
        self._start, self._layers, self._vector = start, layers, list(ends)

    def next(self) -> list[Any]:
        """The next term as the sum of digit · 2^(bits · index). The digits may have any size and sign."""
        digits = multiplied([[self._start]], self._vector)
        self._vector = multiplied(self._layers, self._vector)
        return digits
