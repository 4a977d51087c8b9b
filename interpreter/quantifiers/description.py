"""The regions of a set, found by following its definition. A set of another kind is described by its cover."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from weakref import WeakKeyDictionary

from ..cells.cell import Cell
from ..cells.normal_form import CellSum, conditions
from ..formulas.steps.forms import Form, combination, constant, coordinates, floor_of
from ..formulas.steps.regions import Region, tidied
from ..linear import Matrix, Vector, identity_map, negated
from ..projection import covers
from ..sets.combinations import Complement, Intersection, Product, Union
from ..sets.lattice_set import LatticeSet
from ..sets.leaves import Solutions
from ..sets.mappings import Embedding, Preimage, Projection
from . import boolean
from .optima import shadow


class Described(LatticeSet):
    """A set that knows its regions."""

    def regions(self) -> list[Region]:
        """Regions with lattice points, whose union is the set."""
        raise NotImplementedError

    def _find_cover(self) -> list[Cell]:
        return list(self.cells())

    def _find_cocover(self) -> list[Cell]:
        return covers.complement(self.dimension, self.cover())


class Disjoint(Described):
    """The union of some disjoint regions with lattice points."""

    def __init__(self, dimension: int, regions: list[Region]) -> None:
        super().__init__(dimension)
        self._regions = regions

    def regions(self) -> list[Region]:
        return self._regions

    def _find_cells(self) -> CellSum:
        return dict.fromkeys(filter(None, [boolean.as_cell(self.dimension, region) for region in self._regions]), 1)

    def _holds(self, point: Vector) -> bool:
        return any(all(form.at((1, *point)) >= 0 for form in region) for region in self._regions)


_known: WeakKeyDictionary[LatticeSet, list[Region]] = WeakKeyDictionary()


def regions_of(points: LatticeSet) -> list[Region]:
    """Regions with lattice points whose union is the set. They may overlap. The result is shared: read only."""
    if points not in _known:
        _known[points] = _regions(points)
    return _known[points]


def _regions(points: LatticeSet) -> list[Region]:
    size = points.dimension
    match points:
        case Described():
            return points.regions()
        case Solutions(shape=shape):
            rows = (*shape.lattice_inequalities(), *shape.equations, *map(negated, shape.equations))
            return inhabited([tidied(map(Form, rows))])
        case Union():
            return list(dict.fromkeys(region for member in points.members() for region in regions_of(member)))
        case Complement():
            return boolean.difference([()], regions_of(points.operand))
        case Intersection():
            return combined(*points.parts())
        case Product():
            found, axes = [tuple[Form, ...]()], iter(coordinates(size))
            for factor in points.factors:
                own = [next(axes) for _ in range(factor.dimension)]
                found = boolean.intersection(found, pulled_back(regions_of(factor), own, size))
            return found
        case Preimage():
            return pulled_back(regions_of(points.target), forms_of(size, points.floors, points.mapping), size)
        case Embedding() | Projection():
            return image(points.source.dimension, regions_of(points.source), points.mapping)
    return of_cells(size, points.cover())


def inhabited(regions: Iterable[Region | None]) -> list[Region]:
    """Those of some regions that have lattice points."""
    return [region for region in regions if region is not None and boolean.is_inhabited(region)]


def pulled_back(regions: Iterable[Region], images: Sequence[Form], dimension: int) -> list[Region]:
    """The points in `dimension` variables that some forms take into a union of regions."""
    return inhabited([boolean.pulled_back(region, images, dimension) for region in regions])


def meet(unions: Iterable[list[Region]]) -> list[Region]:
    """The intersection of some unions. Those with many inequalities come first, since they rule out the most."""
    found: list[Region] = [()]
    for regions in sorted(unions, key=lambda regions: (len(regions) > 1, -max(map(len, regions), default=0))):
        found = regions if found == [()] else boolean.intersection(found, regions)
    return found


def combined(kept: Sequence[LatticeSet], removed: Sequence[LatticeSet]) -> list[Region]:
    """The points of all of some sets that are in none of some others. No complement is taken of the whole space."""
    found = meet(map(regions_of, kept))
    for operand in removed:
        found = found and boolean.difference(found, regions_of(operand))
    return found


def image(variables: int, regions: Iterable[Region], mapping: Matrix) -> list[Region]:
    """The values of an affine map on a union of regions."""
    size = len(mapping)
    if mapping == identity_map(variables)[:size]:
        return shadow(size, variables, regions)
    total = size + variables
    values, sources = coordinates(total)[:size], coordinates(total)[size:]
    gaps = [
        combination(value.times(-1).shifted(row[0]), zip(row[1:], sources, strict=True))
        for value, row in zip(values, mapping, strict=True)
    ]
    graph = (*gaps, *[gap.times(-1) for gap in gaps])
    moved = (boolean.pulled_back(region, sources, total) for region in regions)
    return shadow(size, total, [(*graph, *region) for region in moved if region is not None])


def of_cells(dimension: int, pieces: Iterable[Cell]) -> list[Region]:
    """The union of the images of some pieces."""
    found = []
    for piece in pieces:
        if (rows := conditions(piece)) is not None:
            found += inhabited([tidied(map(Form, rows))])
        else:
            found += image(piece.variables, inhabited([tidied(map(Form, piece.inequalities))]), piece.mapping)
    return found


def forms_of(dimension: int, floors: Sequence[tuple[Vector, int]], rows: Matrix) -> tuple[Form, ...]:
    """Rows in the variables and in floors, each of which is given by such a row and a divisor."""
    atoms = list(coordinates(dimension))

    def form(row: Vector) -> Form:
        return combination(constant(dimension, row[0]), zip(row[1:], atoms, strict=False))

    for row, divisor in floors:
        atoms.append(floor_of(form(row), divisor))
    return tuple(map(form, rows))
