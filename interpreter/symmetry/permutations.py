"""Permutations as tuples of images from 0, and groups of them that are small enough to list."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random
from typing import TypeVar

from ..control import charge
from ..linear import Vector

Entry = TypeVar("Entry")

_STEPS_PER_ENTRY = 30


def permuted(entries: Sequence[Entry], permutation: Sequence[int]) -> tuple[Entry, ...]:
    """(x[p[0]], x[p[1]], ...). For a permutation x that is the product: p first, then x."""
    return tuple([entries[place] for place in permutation])


def inverse(permutation: Sequence[int]) -> Vector:
    """The permutation that undoes one."""
    return tuple(sorted(range(len(permutation)), key=permutation.__getitem__))


def cycles(permutation: Sequence[int]) -> list[list[int]]:
    """All cycles, each from its least point, in the order of those."""
    found, is_seen = [], [False] * len(permutation)
    for point in range(len(permutation)):
        cycle = []
        while not is_seen[point]:
            is_seen[point] = True
            cycle.append(point)
            point = permutation[point]
        if cycle:
            found.append(cycle)
    return found


def elements(generators: Sequence[Vector], degree: int, most: int) -> list[Vector] | None:
    """The elements of a group, the identity first; None if they are more than `most`."""
    found = [tuple(range(degree))]
    seen = set(found)
    for element in found:
        charge(_STEPS_PER_ENTRY * (degree + 10) * len(generators))
        for generator in generators:
            if (product := permuted(element, generator)) not in seen:
                seen.add(product)
                found.append(product)
        if len(found) > most:
            return None
    return found


def conjugacy_classes(members: Sequence[Vector], generators: Sequence[Vector]) -> Iterator[tuple[Vector, int]]:
    """One element of each class of a listed group, and the size of the class."""
    left, pairs = set(members), [(generator, inverse(generator)) for generator in generators]
    for first in members:
        if first in left:
            left.remove(first)
            found = [first]
            for element in found:
                charge(2 * _STEPS_PER_ENTRY * (len(first) + 10) * len(pairs))
                for generator, undone in pairs:
                    if (conjugate := tuple([generator[element[place]] for place in undone])) in left:
                        left.remove(conjugate)
                        found.append(conjugate)
            yield first, len(found)


def random_elements(generators: Sequence[Vector], number: int) -> Iterator[Vector]:
    """Elements that are spread over the group, by product replacement. They are the same in every run."""
    chance, pool = Random(0), [*generators] * (1 + 6 // len(generators))
    for _ in range(number):
        first, second = chance.sample(range(len(pool)), 2)
        pool[first] = permuted(pool[first], pool[second])
        yield pool[first]
