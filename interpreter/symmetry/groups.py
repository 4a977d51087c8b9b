"""A group as plain data: its generators. It is a group on the coordinates times a group that renames values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..components import components
from ..errors import InputError, UnsupportedError
from ..linear import Matrix, Vector, apply, to_flint, unit


@dataclass(frozen=True, slots=True)
class Group:
    """A permutation p counts from 0, and takes x to (x[p[0]], x[p[1]], ...). A map is affine, with rows (c, a_1, ...).

    Each alphabet is sorted values, which may be renamed among each other in any way. They are disjoint. A group that
    only renames values has no dimension, and fits any. One on matrices knows their `columns`.
    """

    dimension: int | None = None
    permutations: Matrix = ()
    maps: tuple[Matrix, ...] = ()
    alphabets: Matrix = ()
    columns: int | None = None

    def affine_generators(self) -> list[Matrix]:
        """The permutations and the maps, all as maps."""
        return [*map(as_map, self.permutations), *self.maps]

    def renamings(self) -> list[dict[int, int]]:
        """Generators of the renamings: for each alphabet a swap and a cycle. A value that is not named stays."""
        cycles = dict.fromkeys(part for alphabet in self.alphabets for part in (alphabet[:2], alphabet))
        return [dict(zip(cycle, [*cycle[1:], cycle[0]], strict=True)) for cycle in cycles]

    def images(self, point: Vector) -> list[Vector]:
        """Where the generators take a point."""
        moved = [tuple([point[place] for place in permutation]) for permutation in self.permutations]
        moved += [apply(mapping, point) for mapping in self.maps]
        return moved + [tuple([names.get(value, value) for value in point]) for names in self.renamings()]


def as_map(permutation: Vector) -> Matrix:
    """The affine map of a permutation."""
    return tuple([unit(len(permutation) + 1, place + 1) for place in permutation])


def of_permutation(places: Sequence[int]) -> Group:
    """The group of one permutation, which counts from 1 as the user does."""
    if missing := sorted(set(range(1, len(places) + 1)).difference(places)):
        raise InputError(
            f"this point is no permutation of 1 to {len(places)}: it lacks {missing[0]}",
            "`(2, 3, 1)` takes x to `(x[2], x[3], x[1])`; it lists images, and is not a cycle",
        )
    return joined([Group(len(places), (tuple([place - 1 for place in places]),))])


def of_map(mapping: Matrix) -> Group:
    """The group of one affine map, which need not be finite. One that only permutes coordinates is held as that."""
    size, width = len(mapping), len(mapping[0]) - 1
    if size != width:
        raise InputError(f"a matrix of a group must be square and unimodular, but this one is {size} by {width}")
    if abs(determinant := to_flint([row[1:] for row in mapping], size).det()) != 1:
        raise InputError(
            f"this matrix is not unimodular: its determinant is {determinant}, and must be 1 or -1",
            "a list of lists is one matrix; write permutations as points, as in `group((2, 1, 3), (2, 3, 1))`",
        )
    if all(not row[0] and min(row) == 0 and sum(row) == 1 for row in mapping):
        return of_permutation([row.index(1) for row in mapping])
    return Group(size, maps=(mapping,))


def joined(groups: Iterable[Group]) -> Group:
    """The group that some groups generate together."""
    parts = list(groups)
    if len(sizes := sorted({part.dimension for part in parts if part.dimension is not None})) > 1:
        raise InputError(f"these generators act on different numbers of coordinates, {sizes[0]} and {sizes[1]}")
    if len(widths := sorted({part.columns for part in parts if part.columns})) > 1:
        raise InputError(
            f"these generators act on the coordinates of matrices with {widths[0]} and {widths[1]} columns"
        )
    permutations = {p for part in parts for p in part.permutations if p != tuple(range(len(p)))}
    maps = {mapping for part in parts for mapping in part.maps}
    given = [alphabet for part in parts for alphabet in part.alphabets if len(alphabet) > 1]
    alphabets = [tuple(sorted({value for k in group for value in given[k]})) for group in components(given)]
    if maps and alphabets:
        raise UnsupportedError(
            "a group cannot hold both a `value_group` and a matrix that is no permutation",
            "where the renaming is affine, as x -> 1 - x is, write it with `affine_group`",
        )
    generators = tuple(sorted(permutations)), tuple(sorted(maps)), tuple(sorted(alphabets))
    return Group(min(sizes, default=None), *generators, min(widths, default=None))
