"""The lexicographically least points of all orbits, as linear conditions.

Under a group that reflections generate they are one closed chamber. Under any other small group, the point must come no
later than each of its images.
"""

from __future__ import annotations

from ..control import checkpoint
from ..linear import Matrix, Vector, identity_map, minus, primitive, unit
from .classes import classes
from .groups import Group, as_map
from .matrices import action_on_forms, independent
from .permutations import inverse, permuted
from .structure import Structure, structure_of

_FEW_ELEMENTS = 200


def walls(group: Group) -> list[Matrix] | None:
    """Rows of affine forms. A point is least if in each, the first form that is not 0 is positive, or all are 0.

    None if the group renames values, or would need too many.
    """
    structure, size = structure_of(group), group.dimension or 0
    if group.alphabets:
        return None
    if (chamber := _mirrors(group) if group.maps else ascents(group)) is not None:
        return [(wall,) for wall in chamber]
    if structure.order > _FEW_ELEMENTS:
        return None
    maps = map(action_on_forms(group).as_map if group.maps else as_map, structure.elements[1:])
    return sorted({_differences(mapping, size) for mapping in maps})


def _differences(mapping: Matrix, size: int) -> Matrix:
    """The coordinates of image - point, but for those that are 0 wherever the earlier ones are."""
    checkpoint()
    rows = list(map(minus, mapping, identity_map(size)))
    return tuple([primitive(rows[place]) for place in independent(rows, size + 1)])


def ascents(group: Group) -> list[Vector] | None:
    """For a group that transpositions of coordinates generate, the walls: in each block, the entries ascend."""
    if group.maps or group.alphabets:
        return None
    (factors, rest), size = structure_of(group).commuting, (group.dimension or 0) + 1
    swaps = [swap for factor in factors for swap in factor.neighbours()]
    if rest.generators or any(len(swap) > 1 for swap in swaps):
        return None
    return [minus(unit(size, b + 1), unit(size, a + 1)) for swap in swaps for a, b in swap]


def _mirrors(group: Group) -> list[Vector] | None:
    """The walls of all reflections, if those generate the group."""
    structure, action, size = structure_of(group), action_on_forms(group), group.dimension or 0
    involutions = [own.permutation for own in classes(group) if own.permutation == inverse(own.permutation)]
    found = [element for element in involutions if len(_differences(action.as_map(element), size)) == 1]
    found = list(seen := dict.fromkeys(found))
    for element in found:
        for generator in structure.generators:
            if (conjugate := permuted(generator, permuted(element, inverse(generator)))) not in seen:
                seen[conjugate] = None
                found.append(conjugate)
    if Structure(found, structure.degree).order < structure.order:
        return None
    return sorted({_differences(action.as_map(element), size)[0] for element in found})
