"""`u in K, not exists w : w in W, w better than u`, as a lexicographic optimum and with no complement.

The order is recognised by what it holds of, however it is spelled: some conditions under the quantifier must say that
one list of affine forms comes before another. Then u is beaten exactly if the best point of W beats it.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ..cells.cell import Cell
from ..cells.normal_form import CellSum
from ..control import MILLISECOND
from ..formulas.steps.forms import Form, combination, constant, coordinates, floors_in, substituted
from ..formulas.steps.regions import Region, tidied
from ..linear import Vector, identity_map, rank
from ..race import Steady, UnsuitedError, counted, race
from ..sets.combinations import Complement, Intersection
from ..sets.lattice_set import LatticeSet
from ..sets.leaves import Pieces
from ..sets.mappings import Preimage, Projection
from . import boolean
from .description import Described, combined, forms_of, inhabited, meet, pulled_back, regions_of
from .optima import least_values, shadow, where_less
from .systems import resized

_NAME = "least points: what is excluded has a better rival in lexicographic order"
_FIRST_BUDGET = 5000 * MILLISECOND


class _Order(NamedTuple):
    """A rival is better if its `values` come before the `bounds`, which read no hidden variable, or tie with them."""

    values: list[Form]
    bounds: list[Form]
    takes_ties: bool


class Unbeaten(Described):
    """A difference of sets in which the removed points may be those that have a better rival."""

    def __init__(self, general: Intersection) -> None:
        super().__init__(general.dimension, [general])
        self._general = general

    def regions(self) -> list[Region]:
        try:
            return self._by_optima[0]
        except UnsuitedError:
            return regions_of(self._general)

    @cached_property
    def _by_optima(self) -> tuple[list[Region], bool]:
        """The regions, and whether they are disjoint."""
        kept, removed = self._general.parts()
        for operand in removed:
            if (found := _unbeaten(kept, operand)) is not None:
                others = [region for other in removed if other is not operand for region in regions_of(other)]
                return boolean.difference(found[0], others), found[1]
        raise UnsuitedError

    def _as_pieces(self) -> LatticeSet:
        regions, are_disjoint = self._by_optima
        cells = [boolean.as_cell(self.dimension, r) for r in (regions if are_disjoint else boolean.disjoint(regions))]
        return Pieces(self.dimension, filter(None, cells), disjoint=True)

    @cached_property
    def _found(self) -> LatticeSet:
        def by_cells() -> LatticeSet:
            self._general.cells()
            return self._general

        return race({_NAME: counted(self._as_pieces, 0)}, _FIRST_BUDGET, Steady(None, counted(by_cells, 0)))

    def _find_cells(self) -> CellSum:
        return self._found.cells()

    def _find_cover(self) -> list[Cell]:
        return self._found.cover()

    def _find_cocover(self) -> list[Cell]:
        return self._general.cocover() if self._found is self._general else Complement(self._found).cover()

    def _holds(self, point: Vector) -> bool:
        return self._general.contains(point)


def _unbeaten(kept: Sequence[LatticeSet], removed: LatticeSet) -> tuple[list[Region], bool] | None:
    """The regions of a difference, and whether they are disjoint; None unless an order is found in what is removed."""
    dimension = removed.dimension
    point = coordinates(dimension)
    while isinstance(removed, Preimage):
        point = tuple([substituted(f, point, dimension) for f in forms_of(len(point), removed.floors, removed.mapping)])
        removed = removed.target
    if not isinstance(removed, Projection) or not isinstance(removed.source, Intersection):
        return None
    free, total = removed.dimension, removed.source.dimension
    if removed.mapping != identity_map(total)[:free] or (split := _split(free, removed.source)) is None:
        return None
    order, compared, conditions, holes = split
    given = [axis for axis in range(free) if axis not in compared]
    rivals = _rivals(given, free, order.values, conditions, holes)
    parameters, size = [point[axis] for axis in given], len(given) + len(order.values)
    bounds = [substituted(resized(bound, free), point, dimension) for bound in order.bounds]
    best = [
        (region, [substituted(value, parameters, dimension) for value in values])
        for own, values in least_values(len(given), size, rivals, coordinates(size)[len(given) :])
        if (region := boolean.pulled_back(own, parameters, dimension)) is not None
    ]
    candidates = combined(kept, [])
    if not order.takes_ties and _are_same(candidates, pulled_back(rivals, [*parameters, *bounds], dimension)):
        graphs = (
            tidied([*region, *_equations(values, bounds)]) for region, values in best if len(values) == len(bounds)
        )
        return inhabited(graphs), True
    beaten = (
        boolean.joined(region, walls)
        for region, values in best
        for walls in where_less(values, bounds, order.takes_ties)
    )
    return boolean.difference(candidates, [hole for hole in beaten if hole is not None]), False


def _rivals(
    given: list[int], free: int, values: list[Form], conditions: list[list[Region]], holes: list[Region]
) -> list[Region]:
    """The values that the rivals take, after the `given` free variables, which are all that their conditions read."""
    hidden, size = values[0].dimension - free, len(given) + len(values)
    axes, zero = coordinates(total := size + hidden), constant(size + hidden, 0)
    images = [axes[given.index(axis)] if axis in given else zero for axis in range(free)] + list(axes[size:])

    def moved(regions: list[Region]) -> list[Region]:
        return [new for region in regions if (new := boolean.pulled_back(region, images, total)) is not None]

    graph = _equations([substituted(value, images, total) for value in values], axes[len(given) : size])
    regions = boolean.difference(meet(map(moved, conditions)), moved(holes))
    return shadow(size, total, [(*region, *graph) for region in regions])


def _equations(left: Sequence[Form], right: Sequence[Form]) -> list[Form]:
    return [side for gap in map(_gap, left, right) for side in (gap, gap.times(-1))]


def _gap(first: Form, second: Form) -> Form:
    return combination(first, [(-1, second)])


def _are_same(left: list[Region], right: list[Region]) -> bool:
    """Whether two unions have the same points. Most often they have the same regions."""
    sides = [list(dict.fromkeys(boolean.lean(region) or () for region in side)) for side in (left, right)]
    return all(
        boolean.is_covered(region, others) for own, others in (sides, sides[::-1]) for region in set(own) - set(others)
    )


def _split(free: int, body: Intersection) -> tuple[_Order, set[int], list[list[Region]], list[Region]] | None:
    """An order, the free variables that it compares and that nothing else reads, and the other conditions and holes."""
    kept, removed = body.parts()
    plain: list[list[Region]] = []
    for regions in (regions_of(operand) for operand in kept if operand.is_plain):
        plain += [[(form,)] for form in regions[0]] if len(regions) == 1 else [regions]
    reads = [_reads(free, regions) for regions in plain]
    groups: list[set[int]] = []
    for own in filter(None, reads):
        groups = [*(g for g in groups if not g & own), own.union(*[g for g in groups if g & own])]
    for group in sorted(groups, key=max, reverse=True):
        if (order := _order(free, meet([c for c, own in zip(plain, reads, strict=True) if own & group]))) is not None:
            others = [regions_of(operand) for operand in kept if not operand.is_plain]
            holes = [region for operand in removed for region in regions_of(operand)]
            if not any(group & _reads(free, regions) for regions in (*others, holes)):
                return order, group, others + [c for c, own in zip(plain, reads, strict=True) if not own & group], holes
    return None


def _reads(free: int, regions: list[Region]) -> set[int]:
    forms = {form for region in regions for form in region}
    rows = [form.row for form in (*forms, *[floor.numerator for floor in floors_in(forms)])]
    return {axis for axis in range(free) if any(row[axis + 1] for row in rows)}


def _order(free: int, regions: list[Region]) -> _Order | None:
    """The order that holds exactly on a union of regions, if it is lexicographic. It is found key by key."""
    if any(form.floors for region in regions for form in region):  # no key has a floor, as the order of tiles does
        return None
    values: list[Form] = []
    bounds: list[Form] = []
    ties: Region = ()
    while (gap := _next_key(free, regions, ties, values)) is not None:
        bounds.append(Form(gap.row[: free + 1] + (0,) * (gap.dimension - free)))
        values.append(_gap(bounds[-1], gap))
        ties = tidied([*ties, gap, gap.times(-1)]) or ()
    if values and (boolean.is_covered(ties, regions) or not boolean.intersection([ties], regions)):
        return _Order(values, bounds, bool(boolean.intersection([ties], regions)))
    return None


def _next_key(free: int, regions: list[Region], ties: Region, values: list[Form]) -> Form | None:
    """A form whose sign decides between points that tie on the keys so far."""
    near = sorted((region for region in regions if boolean.joined(ties, region) is not None), key=len)
    normals = [value.row[1:] for value in values]
    for form in dict.fromkeys(form for region in near for form in region if form not in ties):
        if rank([*normals, (0,) * free + form.row[free + 1 :]]) > len(normals):
            for gap in (form.shifted(1), form):
                above, below = (tidied([*ties, side.shifted(-1)]) or () for side in (gap, gap.times(-1)))
                if boolean.is_covered(above, near) and not boolean.intersection([below], near):
                    return gap
    return None
