"""The elements of a semigroup that have at least k representations."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from heapq import heapify, heappop, heappush

from ..cells.cell import Cell
from ..cells.normal_form import CellSum, box_cell
from ..control import Budget, checkpoint, record
from ..kernel.completion.groebner import initial_ideal
from ..kernel.completion.monotone import Bounds, corners_of
from ..kernel.completion.staircase import staircase
from ..linear import Matrix, Vector, dot, integer_kernel, minus, negated, transposed
from ..polyhedra.enumeration import list_points
from ..polyhedra.vertices import cone_generators
from ..sets.lattice_set import LatticeSet
from ..sets.operations import from_cells, from_points, semigroup

_TABLE_ENTRIES = 10**6
_FEW_RESIDUES = 100
_MANY_GENERATORS = 5


def representable(generators: Matrix, times: int) -> LatticeSet:
    """The points that are x·generators for at least `times` different x >= 0. There is a generator, and times >= 1."""
    dimension, count = len(generators[0]), len(generators)
    relations = integer_kernel(transposed(generators, dimension), count)
    if times == 1 or cone_generators(len(relations), transposed(relations, count))[0]:
        return semigroup(dimension, generators)  # with a relation >= 0 every element has infinitely many
    if not relations:
        return from_points(dimension, [])
    least = min(generators)[0]
    if dimension == 1 and 0 < least * times <= _TABLE_ENTRIES and (least <= _FEW_RESIDUES or count >= _MANY_GENERATORS):
        return from_cells(1, _from_residues(sorted(generator for (generator,) in generators), times), disjoint=True)
    return _AboveCorners(generators, relations, times)


def _from_residues(generators: list[int], times: int) -> Iterator[Cell]:
    """n has one representation for each sum of the other generators up to n in its class modulo the first."""
    record("residue table: the least generator is small")
    modulus, *others = generators
    least = [[0], *([] for _ in range(modulus - 1))]
    for generator in others:
        sums = [value for values in least for value in values]
        heapify(sums)
        least = [[] for _ in range(modulus)]
        while sums:
            checkpoint()
            value = heappop(sums)
            if len(least[value % modulus]) < times:
                least[value % modulus].append(value)
                heappush(sums, value + generator)
    return (Cell(1, ((0, 1),), ((values[-1], modulus),)) for values in least if len(values) == times)


class _AboveCorners(LatticeSet):
    """The x with enough others in their fibre are those above some corners; a Groebner basis picks one a fibre."""

    def __init__(self, generators: Matrix, relations: Matrix, times: int) -> None:
        super().__init__(len(generators[0]), is_plain=False)
        self._size, self._all = len(generators), semigroup(self.dimension, generators)
        self._mapping = tuple((0, *column) for column in transposed(generators, self.dimension))
        self._moves = initial_ideal(relations, Budget())
        witness = partial(_crowded, transposed(relations, self._size), times)
        self._corners = corners_of(self._size, witness, "representations")
        record("corners: the least generator is large", corners=len(self._corners))

    def _find_cells(self) -> CellSum:
        return dict.fromkeys(self.cover(), 1)

    def _find_cover(self) -> list[Cell]:
        return [cell for k, corner in enumerate(self._corners) for cell in self._boxes(corner, self._corners[:k])]

    def _find_cocover(self) -> list[Cell]:
        return self._all.cocover() + self._boxes((0,) * self._size, self._corners)

    def _boxes(self, start: Vector, avoided: Matrix) -> list[Cell]:
        """The picked x above one point and above none of some others."""
        above = tuple(tuple([max(entry, 0) for entry in minus(other, start)]) for other in self._moves + avoided)
        mapping = tuple((dot(row[1:], start), *row[1:]) for row in self._mapping)
        cells = (box_cell(list(zip(*box, strict=True)), mapping) for box in staircase(above, self._size, Budget()))
        return [cell for cell in cells if cell is not None]


def _crowded(columns: Matrix, times: int, bounds: Bounds) -> Vector | None:
    """A point within the bounds that lies above `times` relations, 0 among them, if there is one."""
    size = len(columns[0])
    rows = [(bound, *negated(column)) for column, bound in zip(columns, bounds, strict=True) if bound is not None]
    rays, lines = cone_generators(size, [row[1:] for row in rows]) if None in bounds else ((), ())
    if rays or lines:
        return tuple([max((times - 1) * dot(column, (rays + lines)[0]), 0) for column in columns])
    points = list_points(size, rows, Budget(), times)
    return tuple([max(0, *(dot(column, x) for x in points)) for column in columns]) if len(points) == times else None
