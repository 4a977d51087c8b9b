"""Images and preimages of sets under affine maps."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from ..cells.cell import Cell
from ..cells.cosets import off_the_lattice
from ..cells.geometry import restricted
from ..cells.joins import joined
from ..cells.normal_form import CellSum, add_cells, mapped, normalised, summed
from ..control import checkpoint
from ..linear import Matrix, Vector, apply, compose, dot, floor_rows, identity_map, solve_equations
from ..projection import covers
from ..projection.elimination import is_injective
from . import outlines
from .combinations import Intersection, Product
from .lattice_set import LatticeSet
from .leaves import Points


def _mapped_cells(terms: CellSum, mapping: Matrix) -> CellSum:
    return summed((mapped(cell, mapping), weight) for cell, weight in terms.items())


def _mapped_pieces(pieces: list[Cell] | None, mapping: Matrix) -> list[Cell] | None:
    return pieces and [mapped(piece, mapping) for piece in pieces]


class Embedding(LatticeSet):
    """The image of a set under a map that is one to one: a shift, a scaling, a change of basis."""

    def __init__(self, source: LatticeSet, mapping: Matrix) -> None:
        super().__init__(len(mapping), [source])
        self.source, self.mapping = source, mapping

    def count(self) -> int | None:
        return self.source.count()

    @cached_property
    def outline(self) -> list[Cell] | None:
        return _mapped_pieces(self.source.outline, self.mapping)

    def _find_cells(self) -> CellSum:
        return _mapped_cells(self.source.cells(), self.mapping)

    def _find_cover(self) -> list[Cell]:
        return [mapped(piece, self.mapping) for piece in self.source.cover()]

    def _find_cocover(self) -> list[Cell]:
        missed = off_the_lattice(self.mapping, self.source.dimension)
        return [mapped(piece, self.mapping) for piece in self.source.cocover()] + missed

    def _holds(self, point: Vector) -> bool:
        equations = [(row[0] - entry, *row[1:]) for row, entry in zip(self.mapping, point, strict=True)]
        solution = solve_equations(equations, self.source.dimension)
        return solution is not None and self.source.contains(apply(solution[1], ()))


class Projection(LatticeSet):
    """The image of a set under any other map. The image of a union is the union of the images."""

    is_projection = True

    def __init__(self, source: LatticeSet, mapping: Matrix) -> None:
        super().__init__(len(mapping), [source], is_plain=False)
        self.source, self.mapping = source, mapping

    @cached_property
    def outline(self) -> list[Cell] | None:
        if not self.source.is_plain or isinstance(self.source, Product):  # a sum of sets has ways of its own
            return None
        return self._sections() or _mapped_pieces(self.source.outline, self.mapping)

    def _sections(self) -> list[Cell] | None:
        """A piece for each point of a list over which some variables run. They keep one matrix, ready to be folded."""
        kept, removed = self.source.parts() if isinstance(self.source, Intersection) else ([], [])
        listed = next((operand for operand in kept if isinstance(operand, Preimage) and operand.is_listed), None)
        others = [operand for operand in kept if operand is not listed]
        if listed is None or removed or not others or (pieces := outlines.of_intersection(others)) is None:
            return None
        return [section for piece in pieces for section in listed.sections(piece, self.mapping)]

    def _find_cells(self) -> CellSum:
        if self._loses_nothing():
            return _mapped_cells(self.source.cells(), self.mapping)
        return covers.as_cell_sum(self.dimension, self.cover())

    def _loses_nothing(self) -> bool:
        """Whether equations on the source determine what the map forgets, as in `exists m : n == 2m, m in S`.

        Signed cells run outside their set, so the equations must hold on every cell. They do if an operand is a single
        cell, unless it is an intersection, which may have been opened.
        """
        kept = self.source.parts()[0] if isinstance(self.source, Intersection) and not self.source.is_plain else []
        frames = (operand.cells() for operand in kept if operand.is_plain and not isinstance(operand, Intersection))
        spaces = (mapped(cell, self.mapping) for frame in frames if len(frame) == 1 for cell in frame)
        return any(is_injective(space.mapping, space.variables) for space in spaces)

    def _find_cover(self) -> list[Cell]:
        if (pieces := self.outline) is None:
            pieces = [mapped(piece, self.mapping) for piece in self.source.cover()]
        return covers.simplified(self.dimension, pieces)

    def _find_cocover(self) -> list[Cell]:
        return covers.complement(self.dimension, self.cover())


class Preimage(LatticeSet):
    """The x with mapping(x, q) in a set, where q_k is the floor of row(x, q_1, ..., q_(k-1)) / divisor."""

    def __init__(
        self, target: LatticeSet, dimension: int, mapping: Matrix, floors: Sequence[tuple[Vector, int]]
    ) -> None:
        super().__init__(dimension, [target])
        self.target, self.mapping, self.floors = target, mapping, floors
        self.is_listed = isinstance(target, Points) and target.dimension > 1 and not floors

    def sections(self, piece: Cell, mapping: Matrix) -> Iterator[Cell]:
        """If the set `is_listed`, the parts of a piece over the points of the list, under a map."""
        assert isinstance(self.target, Points)
        forms, image = compose(self.mapping, piece.mapping, piece.variables), mapped(piece, mapping)
        for point in self.target.members:
            checkpoint()
            equations = [(form[0] - entry, *form[1:]) for form, entry in zip(forms, point, strict=True)]
            if (section := restricted(image, equations)) is not None:
                yield section

    @cached_property
    def outline(self) -> list[Cell] | None:
        pieces = self.target.outline if self.is_plain else None
        return pieces and self._pulled_back(pieces, True)

    def _find_cells(self) -> CellSum:
        total: CellSum = {}
        for cell, weight in self.target.cells().items():
            add_cells(total, self._pulled_back([cell], False), weight)
        return total

    def _find_cover(self) -> list[Cell]:
        return self._pulled_back(self.target.cover(), True)

    def _find_cocover(self) -> list[Cell]:
        return self._pulled_back(self.target.cocover(), True)

    def _holds(self, point: Vector) -> bool:
        for row, divisor in self.floors:
            point = (*point, dot(row, (1, *point)) // divisor)
        return self.target.contains(apply(self.mapping, point))

    @cached_property
    def _graph(self) -> Cell:
        """Each x with its floors."""
        size = self.dimension + len(self.floors)
        return Cell(size, floor_rows(self.dimension, self.floors), identity_map(size)[: self.dimension])

    def _pulled_back(self, cells: Iterable[Cell], is_piece: bool) -> list[Cell]:
        parts = []
        for cell in cells:
            checkpoint()
            parts += joined(self._graph, self.mapping, cell, is_piece)
        return [part for part in map(normalised, parts) if part is not None]
