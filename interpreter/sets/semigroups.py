"""Finitely generated semigroups: the image of N^k, or for many small generators a table of residues."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from ..control import record, settings
from ..errors import InputError
from ..kernel.residues import least_in_each_class
from ..linear import Matrix, Vector, identity, minus, transposed
from ..polyhedra.cell import Cell
from ..polyhedra.linear_programming import is_feasible
from . import covers
from .cells import Terms
from .lattice_set import LatticeSet
from .leaves import Points
from .tables import run_cell

_LARGEST_TABLE = 5 * 10**6


class Semigroup(LatticeSet):
    """The sums of some vectors, the empty sum included."""

    def __init__(self, dimension: int, generators: Iterable[Vector]) -> None:
        super().__init__(dimension, is_plain=False)
        self.generators: Matrix = tuple(sorted(set(filter(any, generators))))

    @cached_property
    def _table(self) -> list[int | None] | None:
        """The least element in each class modulo the least generator, if that is cheaper than a test set."""
        if self.dimension != 1 or len(self.generators) < 4 or self.generators[0][0] < 0 or settings().method != "auto":
            return None
        numbers = [number for (number,) in self.generators]
        size, count = numbers[0], len(numbers)
        if size > _LARGEST_TABLE or size * (count + 50) > 5 * 12 ** (count - 2):  # a test set grows 12-fold a generator
            return None
        record("table: many generators, and a small least one", residues=size)
        return least_in_each_class(size, numbers)

    @cached_property
    def _piece(self) -> Cell:
        size = len(self.generators)
        mapping = tuple((0, *row) for row in transposed(self.generators, self.dimension))
        return Cell(size, tuple((0, *row) for row in identity(size)), mapping)

    def _find_cells(self) -> Terms:
        return covers.as_terms(self.dimension, self.cover()) if self._table is None else dict.fromkeys(self.cover(), 1)

    def _find_cover(self) -> list[Cell]:
        if self._table is None:
            return covers.simplified(self.dimension, [self._piece])
        size = len(self._table)
        return [run_cell(size, r, least // size, None) for r, least in enumerate(self._table) if least is not None]

    def _find_cocover(self) -> list[Cell]:
        if self._table is None:
            return covers.complement(self.dimension, self.cover())
        size = len(self._table)
        lasts = (None if least is None else least // size - 1 for least in self._table)
        return [run_cell(size, residue, None, last) for residue, last in enumerate(lasts)]

    def _holds(self, point: Vector) -> bool:
        if self._table is None:
            return super()._holds(point)
        least = self._table[point[0] % len(self._table)]
        return least is not None and least <= point[0]


def generators_of(source: LatticeSet) -> Matrix | None:
    """The generators from which a set was made, or None if it was not made as a semigroup."""
    return source.generators if isinstance(source, Semigroup) else None


def minimal_generators(source: LatticeSet) -> LatticeSet:
    """The non-zero elements of a semigroup that are no sum of two such. None is, if a sum of generators is 0."""
    if not isinstance(source, Semigroup):
        raise InputError("this set was not made as a semigroup", "write semigroup(generators)")
    given = source.generators
    if not is_feasible(source.dimension, [(-1, *generator) for generator in given]):
        return Points(source.dimension, ())
    return Points(
        source.dimension, (g for g in given if not any(h != g and source.contains(minus(g, h)) for h in given))
    )
