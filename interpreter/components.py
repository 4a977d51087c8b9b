"""The connected components of a family of sets."""

from __future__ import annotations

from collections.abc import Hashable, Iterable


def components(sets: Iterable[Iterable[Hashable]]) -> list[list[int]]:
    """The positions of the sets, in groups that chains of common members join. An empty set is a group by itself.

    Each group is sorted, and the groups come in the order of their last positions.
    """
    later: list[int] = []  # for each position, a later one of its group, or itself if it is the last
    first_holder: dict[Hashable, int] = {}

    def last_of(position: int) -> int:
        while later[position] != position:
            later[position] = later[later[position]]
            position = later[position]
        return position

    for position, members in enumerate(sets):
        later.append(position)
        for member in members:
            later[last_of(first_holder.setdefault(member, position))] = position
    groups: dict[int, list[int]] = {position: [] for position, last in enumerate(later) if last == position}
    for position in range(len(later)):
        groups[last_of(position)].append(position)
    return list(groups.values())
