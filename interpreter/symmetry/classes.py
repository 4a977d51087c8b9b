"""The conjugacy classes of a group, for Burnside's lemma: the number of orbits is the mean number of fixed points.

In a coset of the symmetric factors, a class is a cycle type for each cycle in which the top element moves the factors.
So S_10 x S_10 has its 1764 classes without a list of its elements. Some classes may come in several parts.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import comb, factorial, perm, prod
from typing import NamedTuple

from flint import fmpz

from ..control import checkpoint, forgettable
from ..errors import LimitError
from ..limits import MAX_CLASSES
from ..linear import Vector
from .factors import Factor
from .groups import Group
from .permutations import conjugacy_classes, cycles
from .structure import Structure, structure_of

_LISTED_LETTERS = 7  # an alternating group on more is taken by cycle types


class Renaming(NamedTuple):
    """Cycles of values, and the values of further cycles, which are too long to occur in a fixed point."""

    cycles: tuple[Vector, ...] = ()
    absent: Vector = ()


class Class(NamedTuple):
    """An element, and the number of elements that fix as many points as it does of each invariant set."""

    permutation: Vector  # as in `structure_of`
    renaming: Renaming
    size: int


@forgettable
@lru_cache(maxsize=2)
def classes(group: Group) -> list[Class]:
    """Their sizes add up to the order of the group."""
    found = list[Class]()
    for permutation, size in _classes_of(structure_of(group)):
        lengths = {len(cycle) for cycle in cycles(permutation)} if group.alphabets else set()
        options = [_renamings(alphabet, lengths or {1}) for alphabet in group.alphabets]
        _check(len(found) + prod(map(len, options)))
        for choice in product(*options):
            own = [renaming for renaming, _ in choice]
            renaming = Renaming(sum([part.cycles for part in own], ()), sum([part.absent for part in own], ()))
            found.append(Class(permutation, renaming, size * prod(number for _, number in choice)))
    return found


def _check(number: int) -> None:
    if number > MAX_CLASSES:
        raise LimitError(
            f"this group has more conjugacy classes than the limit of {MAX_CLASSES}",
            "each class takes a count of its own; use a smaller group",
        )


def _classes_of(group: Structure) -> list[tuple[Vector, int]]:
    if not group.factors:
        moved = [point for point in range(group.degree) if any(g[point] != point for g in group.generators)]
        if len(moved) > _LISTED_LETTERS and 2 * group.order == factorial(len(moved)):
            return list(_alternating(Factor(moved), group.degree))
        return list(conjugacy_classes(group.elements, group.generators))
    factors, cosets, number = group.factors, [], 0
    for element, size in _classes_of(group.top):
        rounds = cycles([factors.image(element, place, 0)[0] for place in range(len(factors))])
        cosets.append((element, size, [(factors[own[0]], len(own)) for own in rounds]))
        _check(number := number + prod(int(fmpz(factors[own[0]].size).partitions_p()) for own in rounds))
    found = []
    for element, size, leaders in cosets:
        share = size * prod(factorial(factor.size) ** (length - 1) for factor, length in leaders)
        for types in product(*[list(_cycle_types(factor.size)) for factor, _ in leaders]):
            checkpoint()
            result = list(element)
            for (factor, _), lengths in zip(leaders, types, strict=True):
                _add_cycles(result, factor, lengths)
            found.append((tuple(result), share * prod(map(_class_size, types))))
    return found


def _alternating(factor: Factor, degree: int) -> Iterator[tuple[Vector, int]]:
    """The even cycle types. One of distinct odd lengths is two classes, which a transposition exchanges."""
    _check(int(fmpz(factor.size).partitions_p()) // 2)
    for lengths in _cycle_types(factor.size):
        if (factor.size - len(lengths)) % 2 == 0:
            is_split = len(set(lengths)) == len(lengths) and all(length % 2 for length in lengths)
            for is_turned in range(1 + is_split):
                result = list(range(degree))
                factor.swap(result, 0, is_turned)
                _add_cycles(result, factor, lengths)
                factor.swap(result, 0, is_turned)
                yield tuple(result), _class_size(lengths) >> is_split


def _cycle_types(letters: int, longest: int | None = None) -> Iterator[Vector]:
    """The partitions of a number, each descending."""
    if not letters:
        yield ()
    for first in range(1, min(letters, longest or letters) + 1):
        yield from ((first, *rest) for rest in _cycle_types(letters - first, first))


def _class_size(lengths: Sequence[int]) -> int:
    return factorial(sum(lengths)) // prod(lengths) // prod(map(factorial, Counter(lengths).values()))


def _add_cycles(element: list[int], factor: Factor, lengths: Sequence[int]) -> None:
    start = 0
    for length in lengths:
        for letter in range(start, start + length - 1):
            factor.swap(element, letter, letter + 1)
        start += length


def _renamings(alphabet: Vector, lengths: set[int]) -> list[tuple[Renaming, int]]:
    """Along a cycle of coordinates, a fixed point has values from a cycle whose length divides its own.

    So the renamings are told apart only by their cycles of such lengths.
    """
    size = len(alphabet)
    short = [length for length in range(1, size + 1) if any(other % length == 0 for other in lengths)]
    without_short = [1]  # how many permutations of so many letters have no such cycle
    for letters in range(1, size + 1):
        checkpoint()
        last_cycles = set(range(1, letters + 1)).difference(short)
        without_short.append(sum([perm(letters - 1, k - 1) * without_short[letters - k] for k in last_cycles]))
    types: list[Vector] = [()]
    for length in short:
        types = [own + (length,) * times for own in types for times in range((size - sum(own)) // length + 1)]
        _check(len(types))
    found = []
    for own in types:
        if number := comb(size, sum(own)) * _class_size(own) * without_short[size - sum(own)]:
            rest = iter(alphabet)
            found.append((Renaming(tuple([tuple([next(rest) for _ in range(k)]) for k in own]), tuple(rest)), number))
    return found
