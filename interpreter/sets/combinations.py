"""Unions, intersections, complements and products of sets."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce
from itertools import islice, product
from math import prod

from ..cells import boolean, joins
from ..cells.cell import Cell
from ..cells.normal_form import CellSum, is_positive, summed, universe
from ..control import checkpoint
from ..errors import LimitError
from ..limits import MAX_LIST_LENGTH
from ..linear import Matrix, Vector, minus
from ..projection import covers
from . import outlines
from .lattice_set import LatticeSet
from .leaves import Points

_SHORT_LIST = 200
_MANY_CELLS = 5000
_MULTIPLIED = 2  # the product of some numbers of cells over their sum


class Union(LatticeSet):
    """The points of any of some sets."""

    def __init__(self, operands: Sequence[LatticeSet]) -> None:
        super().__init__(operands[0].dimension, operands)
        self._operands = operands

    def members(self) -> list[LatticeSet]:
        """The operands, with nested unions opened unless their cells are known already."""
        found, seen, pending = [], set(), list(reversed(self._operands))
        while pending:
            if (operand := pending.pop()) not in seen:
                seen.add(operand)
                if isinstance(operand, Union) and operand.known_cells is None:
                    pending += reversed(operand._operands)
                else:
                    found.append(operand)
        return found

    def _find_cells(self) -> CellSum:
        return boolean.union(self.dimension, outlines.cells_of_members(self.dimension, self.members()))

    @cached_property
    def outline(self) -> list[Cell] | None:
        return outlines.of_union(self.members())

    def _find_cover(self) -> list[Cell]:
        return [piece for member in self.members() for piece in member.cover()]

    def _find_cocover(self) -> list[Cell]:
        if self.is_plain:
            return covers.complement(self.dimension, self.cover())
        return Intersection([Complement(member) for member in self.members()]).cover()

    def _holds(self, point: Vector) -> bool:
        return any(member.contains(point) for member in self.members())


class Complement(LatticeSet):
    """The lattice points outside a set."""

    def __init__(self, operand: LatticeSet) -> None:
        super().__init__(operand.dimension, [operand])
        self.operand = operand

    def _find_cells(self) -> CellSum:
        return Intersection([self]).cells()

    def _find_cover(self) -> list[Cell]:
        return self.operand.cocover()

    def _find_cocover(self) -> list[Cell]:
        return self.operand.cover()

    def _holds(self, point: Vector) -> bool:
        return not self.operand.contains(point)


class Intersection(LatticeSet):
    """The points of all of some sets. A difference is an intersection with a complement."""

    def __init__(self, operands: Sequence[LatticeSet]) -> None:
        super().__init__(operands[0].dimension, operands)
        self.operands = operands

    def parts(self) -> tuple[list[LatticeSet], list[LatticeSet]]:
        """The sets that hold every point, and those that hold none, with nested operations opened."""
        kept: list[LatticeSet] = []
        removed: list[LatticeSet] = []
        seen, pending = set(), [(operand, True) for operand in reversed(self.operands)]
        while pending:
            if (item := pending.pop()) in seen:
                continue
            seen.add(item)
            operand, is_kept = item
            if isinstance(operand, Complement):
                pending.append((operand.operand, not is_kept))
            elif is_kept and isinstance(operand, Intersection) and operand.known_cells is None:
                pending += [(inner, True) for inner in reversed(operand.operands)]
            elif not is_kept and isinstance(operand, Union) and not operand.is_plain and operand.known_cells is None:
                pending += [(member, False) for member in reversed(operand.members())]
            else:
                (kept if is_kept else removed).append(operand)
        return kept, removed

    @cached_property
    def outline(self) -> list[Cell] | None:
        kept, removed = self.parts()
        pieces = outlines.of_intersection(kept) if self.is_plain and not removed else None
        return super().outline if pieces is None else pieces

    def _find_cells(self) -> CellSum:
        kept, removed = self.parts()
        if (listed := self._filtered(kept)) is not None:
            return listed.cells()
        if not removed and (split := _set_aside(kept)) is not None:
            return reduce(boolean.cut_by, split[1], Intersection(split[0]).cells())
        plain = [operand.cells() for operand in kept if operand.is_plain] or [{universe(self.dimension): 1}]
        frame = boolean.intersection(
            self.dimension, plain, [operand.cells() for operand in removed if operand.is_plain]
        )
        others = [[operand.cells() for operand in side if frame and not operand.is_plain] for side in (kept, removed)]
        return boolean.intersection(self.dimension, [frame, *others[0]], others[1])

    def _find_cover(self) -> list[Cell]:
        """With one projected operand, its pieces are cut; with several, cells make for fewer variables."""
        kept, removed = self.parts()
        if (listed := self._filtered(kept)) is not None:
            return listed.cover()
        is_joint = sum(not operand.is_plain for operand in (*kept, *removed)) > 1
        if is_joint and is_positive(self.cells()):
            return list(self.cells())
        if not removed and (split := _set_aside(kept)) is not None:
            return list(reduce(boolean.cut_by, split[1], dict.fromkeys(Intersection(split[0]).cover(), 1)))
        total = [universe(self.dimension)]
        for operand in sorted((*kept, *map(Complement, removed)), key=lambda operand: not operand.is_plain):
            if total:
                pieces = _simpler_cover(operand) if is_joint and operand in kept else operand.cover()
                total = covers.intersection([total, pieces])
        return total

    def _find_cocover(self) -> list[Cell]:
        kept, removed = self.parts()
        if (listed := self._filtered(kept)) is not None:
            return listed.cocover()
        return [piece for cover in (*(a.cocover() for a in kept), *(b.cover() for b in removed)) for piece in cover]

    def _holds(self, point: Vector) -> bool:
        kept, removed = self.parts()
        return all(a.contains(point) for a in kept) and not any(b.contains(point) for b in removed)

    def _filtered(self, kept: list[LatticeSet]) -> Points | None:
        """The set itself, if one operand is a short list: each point is then tested, and nothing is projected."""
        lists = [operand for operand in kept if isinstance(operand, Points) and len(operand.members) <= _SHORT_LIST]
        return Points(self.dimension, filter(self._holds, lists[0].members)) if lists else None


def _set_aside(kept: list[LatticeSet]) -> tuple[list[LatticeSet], list[list[Matrix]]] | None:
    """The operands of an intersection without the small unions of polyhedra, and those, the thinnest first.

    Such unions multiply if they meet each other first, as those of a lexicographic order do. It is cheaper to let them
    cut the cells of a projected operand one after another. None unless there is one, and the unions are several.
    """
    if sum(operand.is_plain for operand in kept) < 3 or all(operand.is_plain for operand in kept):
        return None
    unions = {
        operand: walls
        for operand in kept
        if operand.is_plain and len(operand.cells()) > 1 and (walls := boolean.walls_of(operand.cells()))
    }
    if prod(map(len, unions.values())) <= _MULTIPLIED * sum(map(len, unions.values())) or not unions:
        return None
    order = sorted(unions, key=lambda operand: (max(cell.variables for cell in operand.cells()), len(unions[operand])))
    return [operand for operand in kept if operand not in unions], [unions[operand] for operand in order]


def _simpler_cover(source: LatticeSet) -> list[Cell]:
    """Its cells if they are disjoint parts, unless its own cover has fewer pieces and no more variables."""
    if not is_positive(terms := source.cells()):
        return source.cover()
    choices = list(terms), source.cover()
    return min(choices, key=lambda pieces: (max((piece.variables for piece in pieces), default=0), len(pieces)))


class Product(LatticeSet):
    """The Cartesian product."""

    def __init__(self, factors: Sequence[LatticeSet]) -> None:
        super().__init__(sum(factor.dimension for factor in factors), factors)
        self.factors = factors

    def count(self) -> int | None:
        counts = [factor.count() for factor in self.factors]
        return 0 if 0 in counts else None if None in counts else prod(filter(None, counts))

    def _find_cells(self) -> CellSum:
        terms = [factor.cells() for factor in self.factors]
        if prod(map(len, terms)) > _MANY_CELLS:
            terms = [_as_progression(factor) or cells for factor, cells in zip(self.factors, terms, strict=True)]
        weights = map(prod, product(*(cells.values() for cells in terms)))
        return summed(zip(_products([list(cells) for cells in terms]), weights, strict=True))

    def _find_cover(self) -> list[Cell]:
        pieces = [factor.cover() for factor in self.factors]
        if prod(map(len, pieces)) > _MANY_CELLS:
            pieces = [list(_as_progression(factor) or old) for factor, old in zip(self.factors, pieces, strict=True)]
        return _products(pieces)

    def _find_cocover(self) -> list[Cell]:
        spaces = [[universe(factor.dimension)] for factor in self.factors]
        slabs = ([*spaces[:k], factor.cocover(), *spaces[k + 1 :]] for k, factor in enumerate(self.factors))
        return [piece for slab in slabs for piece in _products(slab)]

    def _holds(self, point: Vector) -> bool:
        entries = iter(point)
        return all(factor.contains(tuple(islice(entries, factor.dimension))) for factor in self.factors)


def _as_progression(factor: LatticeSet) -> CellSum | None:
    """Evenly spaced points as one cell, so that {-1, 1}^30 is a box. Its map makes it dearer to subtract."""
    if not isinstance(factor, Points) or len(members := factor.members) < 2:
        return None
    step, *others = set(map(minus, members[1:], members))
    return None if others else {Cell(1, ((0, 1), (len(members) - 1, -1)), tuple(zip(members[0], step, strict=True))): 1}


def _products(factors: Sequence[list[Cell]]) -> list[Cell]:
    total = prod(map(len, factors))
    if total > MAX_LIST_LENGTH:
        raise LimitError(f"a product of sets has more than {MAX_LIST_LENGTH} cells")
    cells = []
    for done, choice in enumerate(product(*factors)):
        checkpoint("product", done, total)
        cells.append(joins.product(choice))
    return cells
