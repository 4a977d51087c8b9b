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
from ..formulas.steps.forms import Form, combination, coordinates, substituted
from ..formulas.steps.regions import Region, tidied
from ..linear import Vector, identity_map, rank
from ..race import Steady, UnsuitedError, counted, race
from ..sets.combinations import Complement, Intersection
from ..sets.lattice_set import LatticeSet
from ..sets.leaves import Pieces
from ..sets.mappings import Preimage, Projection
from . import boolean
from .description import Described, combined, forms_of, meet, pulled_back, regions_of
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
    order, rivals = split
    size = free + len(order.values)
    if order.values != list(coordinates(total)[free:size]):
        rivals, total = _with_values(free, total, rivals, order.values), total + len(order.values)
    rivals = shadow(size, total, rivals)
    bounds = [substituted(resized(bound, free), point, dimension) for bound in order.bounds]
    best = [
        (region, [substituted(value, point, dimension) for value in values])
        for own, values in least_values(free, size, rivals, coordinates(size)[free:])
        if (region := own if point == coordinates(free) else boolean.pulled_back(own, point, dimension)) is not None
    ]
    candidates = combined(kept, [])
    if not order.takes_ties and _are_same(candidates, pulled_back(rivals, [*point, *bounds], dimension)):
        graphs = (
            tidied([*region, *[side for gap in map(_gap, values, bounds) for side in (gap, gap.times(-1))]])
            for region, values in best
            if len(values) == len(bounds)
        )
        return [graph for graph in graphs if graph is not None and boolean.is_inhabited(graph)], True
    holes = (
        boolean.joined(region, walls)
        for region, values in best
        for walls in where_less(values, bounds, order.takes_ties)
    )
    return boolean.difference(candidates, [hole for hole in holes if hole is not None]), False


def _gap(first: Form, second: Form) -> Form:
    return combination(first, [(-1, second)])


def _are_same(left: list[Region], right: list[Region]) -> bool:
    """Whether two unions have the same points. Most often they have the same regions."""
    sides = [list(dict.fromkeys(boolean.lean(region) or () for region in side)) for side in (left, right)]
    return all(
        boolean.is_covered(region, others) for own, others in (sides, sides[::-1]) for region in set(own) - set(others)
    )


def _with_values(free: int, total: int, regions: list[Region], values: list[Form]) -> list[Region]:
    """The regions with a variable for each of some forms, between the free variables and the hidden ones."""
    wide = total + len(values)
    axes = coordinates(wide)
    old = (*axes[:free], *axes[free + len(values) :])
    gaps = [_gap(substituted(value, old, wide), axis) for value, axis in zip(values, axes[free:], strict=False)]
    moved = (boolean.pulled_back(region, old, wide) for region in regions)
    return [(*region, *gaps, *[gap.times(-1) for gap in gaps]) for region in moved if region is not None]


def _split(free: int, body: Intersection) -> tuple[_Order, list[Region]] | None:
    """The order that the conditions on some of the free variables make up, and the regions of the other conditions."""
    kept, removed = body.parts()
    conditions: list[list[Region]] = []
    for operand in kept:
        if operand.is_plain:
            regions = regions_of(operand)
            conditions += [[(form,)] for form in regions[0]] if len(regions) == 1 else [regions]
    reads = [{k for k in range(free) if any(_reads(region, k) for region in regions)} for regions in conditions]
    groups: list[set[int]] = []
    for own in filter(None, reads):
        groups = [*(g for g in groups if not g & own), own.union(*[g for g in groups if g & own])]
    for group in sorted(
        groups, key=lambda group: sum(len(c) for c, r in zip(conditions, reads, strict=True) if r & group)
    ):
        if (
            order := _order(free, meet([c for c, own in zip(conditions, reads, strict=True) if own & group]))
        ) is not None:
            others = [c for c, own in zip(conditions, reads, strict=True) if not own & group]
            others += [regions_of(operand) for operand in kept if not operand.is_plain]
            return order, boolean.difference(meet(others), [r for operand in removed for r in regions_of(operand)])
    return None


def _reads(region: Region, axis: int) -> bool:
    return any(boolean.reads(form, axis + 1) for form in region)


def _order(free: int, regions: list[Region]) -> _Order | None:
    """The order that holds exactly on a union of regions, if it is lexicographic. It is found key by key."""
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
    for form in dict.fromkeys(form for region in near for form in region if not form.floors and form not in ties):
        if rank([*normals, (0,) * free + form.row[free + 1 :]]) > len(normals):
            for gap in (form.shifted(1), form):
                above, below = (tidied([*ties, side.shifted(-1)]) or () for side in (gap, gap.times(-1)))
                if boolean.is_covered(above, near) and not boolean.intersection([below], near):
                    return gap
    return None
