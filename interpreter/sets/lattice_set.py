"""A set of lattice points that works out, on demand and once, the description that a question needs.

- Its *cells* are a signed sum, for counting and summing.
- Its *cover* is a list of pieces whose images have the set as their union. Nothing in it is subtracted, so it can be
  projected again, and searched by integer programming.
- Its *cocover* is a cover of the complement.

A kind of set that knows a better way to answer a question overrides its method.
"""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from functools import cached_property
from typing import TypeVar

from ..cells.cell import Cell
from ..cells.normal_form import CellSum, holds, is_inhabited, is_positive
from ..control import Work, checkpoint, configured
from ..linear import Vector
from .sizes import directions, size

Value = TypeVar("Value")

_LARGEST_TREE = 10_000  # an expression that shares its parts can be exponentially larger than its cells

_charged: ContextVar[LatticeSet | None] = ContextVar("charged", default=None)


class LatticeSet(ABC):
    """A subset of Z^dimension. `work` and `seconds` are what it has cost so far, without its operands."""

    is_projection = False  # whether its cells are the images of the pieces of its cover

    def __init__(self, dimension: int, operands: Sequence[LatticeSet] = (), is_plain: bool = True) -> None:
        self.dimension = dimension
        self.is_plain: bool = is_plain and all(operand.is_plain for operand in operands)  # no projection is involved
        self.work = Work()
        self.seconds = 0.0
        self.known_cells: CellSum | None = None
        self._tree_size: int = min(1 + sum(operand._tree_size for operand in operands), _LARGEST_TREE)
        self._cover: list[Cell] | None = None
        self._cocover: list[Cell] | None = None

    def cells(self) -> CellSum:
        """The set as a signed sum of cells. The result is shared: read only."""
        if self.known_cells is None:
            self.known_cells = self._accounted(self._find_cells)
            self.work.sizes["cells"] = len(self.known_cells)
        return self.known_cells

    def cover(self) -> list[Cell]:
        """Pieces in normal form that may overlap, and may turn out to be empty."""
        if self._cover is None:
            if self.is_plain and is_positive(self.cells()):
                self._cover = list(self.cells())
            else:
                self._cover = list(dict.fromkeys(self._accounted(self._find_cover)))
        return self._cover

    def cocover(self) -> list[Cell]:
        """The same for the complement."""
        if self._cocover is None:
            self._cocover = list(dict.fromkeys(self._accounted(self._find_cocover)))
        return self._cocover

    @cached_property
    def outline(self) -> list[Cell] | None:
        """A cover as the definition gives it, with nothing eliminated; None if that would take a projection."""
        return list(self.cells()) if self.is_plain and is_positive(self.cells()) else None

    def contains(self, point: Vector) -> bool:
        """Whether a point is in the set."""
        checkpoint()
        if self._tree_size < _LARGEST_TREE:
            return self._holds(point)
        return sum(weight for cell, weight in self.cells().items() if holds(cell, point)) == 1

    def count(self) -> int | None:
        """The number of points, None if it is infinite."""
        return size(self.dimension, self.cells())

    def is_empty(self) -> bool:
        """Whether the set has no point."""
        return not any(map(is_inhabited, self.cover()))

    def is_finite(self) -> bool:
        """Whether the set is finite: a piece with a lattice point has one on each ray from it."""
        return not any(directions(piece) and is_inhabited(piece) for piece in self.cover())

    def listed(self) -> Sequence[Vector] | None:
        """The points in lexicographic order, if the set is held as a list."""
        return None

    def known_end(self, sign: int) -> int | float | None:
        """In Z, the least element for a positive sign and else the greatest, if that is known without a search."""
        return None

    @abstractmethod
    def _find_cells(self) -> CellSum: ...

    @abstractmethod
    def _find_cover(self) -> list[Cell]: ...

    @abstractmethod
    def _find_cocover(self) -> list[Cell]: ...

    def _holds(self, point: Vector) -> bool:
        return any(holds(piece, point) for piece in self.cover())

    def _accounted(self, find: Callable[[], Value]) -> Value:
        checkpoint()
        caller, token, start = _charged.get(), _charged.set(self), time.perf_counter()
        try:
            with configured(work=self.work):
                return find()
        finally:
            _charged.reset(token)
            elapsed = time.perf_counter() - start
            self.seconds += elapsed
            if caller is not None:
                caller.seconds -= elapsed
