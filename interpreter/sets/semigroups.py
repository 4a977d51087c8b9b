"""Finitely generated semigroups: the image of N^k, or for many small generators a table of residues."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from math import gcd, inf

from ..cells.cell import Cell
from ..cells.normal_form import CellSum, mapped
from ..cells.tables import run_cell
from ..control import settings
from ..linear import Matrix, Vector, identity, transposed
from ..projection import covers
from .apery import Apery, AperyTable, apery, table_is_cheaper
from .lattice_set import LatticeSet

_FEW_GENERATORS = range(3, 6)
_MOST_TOPS = 64


class Semigroup(LatticeSet):
    """The sums of some vectors, the empty sum included. `numbers` are the generators if all are positive integers."""

    def __init__(self, dimension: int, generators: Iterable[Vector]) -> None:
        super().__init__(dimension, is_plain=False)
        self.generators: Matrix = tuple(sorted(set(filter(any, generators))))
        is_positive = dimension == 1 and all(number > 0 for (number,) in self.generators)
        self.numbers: Vector = tuple(number for (number,) in self.generators) if is_positive else ()

    @cached_property
    def apery(self) -> Apery | None:
        """The Apéry set of the least of the `numbers`, of which there are some; None if it has no cheap form."""
        return self._accounted(lambda: apery(self.numbers[0], self.numbers))

    @cached_property
    def table(self) -> AperyTable | None:
        """The same, if it is a table."""
        is_wanted = (
            self.numbers and settings().method == "auto" and table_is_cheaper(self.numbers[0], len(self.numbers))
        )
        return self.apery if is_wanted and isinstance(self.apery, AperyTable) else None

    @cached_property
    def piece(self) -> Cell:
        """The exponents of the generators."""
        size = len(self.generators)
        mapping = tuple((0, *row) for row in transposed(self.generators, self.dimension))
        return Cell(size, tuple((0, *row) for row in identity(size)), mapping)

    def count(self) -> int | None:
        return None if self.generators else 1

    def is_empty(self) -> bool:
        return False

    def is_finite(self) -> bool:
        return not self.generators

    def known_end(self, sign: int) -> int | float | None:
        return (0 if sign > 0 else inf) if self.numbers else None

    def _find_cells(self) -> CellSum:
        return (
            covers.as_cell_sum(self.dimension, self.cover()) if self.table is None else dict.fromkeys(self.cover(), 1)
        )

    def _find_cover(self) -> list[Cell]:
        if self.table is None:
            return covers.simplified(self.dimension, [self.piece])
        size = self.table.modulus
        return [run_cell(size, r, least // size, None) for r, least in enumerate(self.table.least) if least is not None]

    def _find_cocover(self) -> list[Cell]:
        if self.table is None:
            return self._below_the_tops() or covers.complement(self.dimension, self.cover())
        size = self.table.modulus
        lasts = (None if least is None else least // size - 1 for least in self.table.least)
        return [run_cell(size, residue, None, last) for residue, last in enumerate(lasts)]

    def _below_the_tops(self) -> list[Cell]:
        """Outside a numerical semigroup lies PF - S, which absorbs S in a sum. No pieces if they would be many."""
        if len(self.numbers) not in _FEW_GENERATORS or gcd(*self.numbers) > 1 or settings().method != "auto":
            return []
        tops = [] if self.apery is None else self.apery.maximal()
        return [mapped(self.piece, ((top - self.numbers[0], -1),)) for top in tops if len(tops) <= _MOST_TOPS]

    def _holds(self, point: Vector) -> bool:
        return super()._holds(point) if self.table is None else self.table.holds(point[0])
