"""The images of one point under a group: all of them, their number, and the lexicographically least.

The least is fixed from its first coordinate on. Each candidate stands for all its images under the letters that are
still interchangeable. Where those only permute a run of coordinates, the run is sorted, and else one letter is chosen.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import permutations, product
from math import factorial, inf, prod
from typing import Any

from ..control import charge
from ..errors import LimitError
from ..limits import MAX_GROUP_ENTRIES, MAX_LIST_LENGTH
from ..linear import Vector
from .factors import Factor
from .groups import Group
from .permutations import permuted
from .structure import order, structure_of

UNKNOWN: Any = inf
"""An entry of a point that is greater than all values."""

_STEPS_PER_ENTRY = 40


def orbit(group: Group, point: Vector) -> list[Vector]:
    """All images, in no order."""
    found, seen = [point], {point}
    steps = _STEPS_PER_ENTRY * (len(point) + 20) * (len(group.permutations) + len(point) * len(group.maps) + 1)
    for known in found:
        charge(steps)
        fresh = set(group.images(known)) - seen
        seen |= fresh
        found += fresh
        if len(found) > MAX_LIST_LENGTH or len(found) * len(point) > MAX_GROUP_ENTRIES:
            raise LimitError(f"this needs a list of an orbit with more entries than the limit of {MAX_GROUP_ENTRIES}")
    return found


class Images:
    """Finds least images under one group."""

    def __init__(self, group: Group) -> None:
        self._group = group
        self._factors, self._top = structure_of(group).commuting
        self._moves = defaultdict(list)  # for each coordinate: where the swap of a letter and the next takes it
        for number, factor in enumerate(self._factors):
            for letter, swap in enumerate(factor.neighbours()):
                for a, b in swap:
                    self._moves[a].append((b, number, letter))
                    self._moves[b].append((a, number, letter))

    def least(self, point: Vector) -> Vector:
        """The least image. Unless the group has maps, some entries may be UNKNOWN."""
        return min(orbit(self._group, point)) if self._group.maps else self._least(point)[0]

    def number(self, point: Vector) -> int:
        """The size of the orbit."""
        return len(orbit(self._group, point)) if self._group.maps else order(self._group) // self._least(point)[1]

    def _least(self, point: Vector) -> tuple[Vector, int]:
        """Also the number of elements that give it."""
        tops = self._top.elements if self._group.dimension is not None else [tuple(range(len(point)))]
        charge(_STEPS_PER_ENTRY * len(point) * len(tops))
        candidates = Counter[Vector]()
        for image in [permuted(point, element) for element in tops]:
            for renamed in self._renamed(image) if self._group.alphabets else [image]:
                candidates[renamed] += 1
                _check(candidates, len(point))
        cuts = [{-1, factor.size - 1} for factor in self._factors]  # the letters after which a cell ends
        place = 0 if self._factors else len(point)
        while place < len(point):
            charge(_STEPS_PER_ENTRY * (len(point) + 50) * len(candidates) // 4)
            candidates, place = self._refined(candidates, cuts, place)
        least, ends = min(candidates), [sorted(own) for own in cuts]
        cells = [b - a for own in ends for a, b in zip(own, own[1:], strict=False)]
        unused = [len(set(alphabet).difference(point)) for alphabet in self._group.alphabets]
        return least, candidates[least] * prod(map(factorial, [*cells, *unused]))

    def _renamed(self, point: Vector) -> Iterator[Vector]:
        """The least image uses the first values of each alphabet. Without factors, their order is that of first use."""
        used = [[value for value in dict.fromkeys(point) if value in alphabet] for alphabet in self._group.alphabets]
        firsts = [alphabet[: len(own)] for alphabet, own in zip(self._group.alphabets, used, strict=True)]
        if self._factors:
            _check(range(min(prod(factorial(len(own)) for own in used), MAX_GROUP_ENTRIES + 1)), len(point))
        for targets in product(*map(permutations, firsts)) if self._factors else [tuple(firsts)]:
            charge(_STEPS_PER_ENTRY * 3 * len(point))
            names = {a: b for own, new in zip(used, targets, strict=True) for a, b in zip(own, new, strict=True)}
            yield tuple([names.get(value, value) for value in point])

    def _refined(self, candidates: Counter[Vector], cuts: list[set[int]], place: int) -> tuple[Counter[Vector], int]:
        """One step at the first coordinate that is not fixed. Gives the candidates and the next such coordinate."""

        def moves(at: int) -> list[tuple[int, int, int]]:
            return sorted([move for move in self._moves[at] if move[2] not in cuts[move[1]]])

        if not (own := moves(place)):
            return _with_least(candidates, place, place + 1), place + 1
        _, number, letter = own[-1]
        factor, ends = self._factors[number], cuts[number]
        cell = range(max(end for end in ends if end < letter) + 1, min(end for end in ends if end > letter) + 1)
        for step, letter in enumerate(cell):
            neighbours = [(place + step - 1, number, letter - 1), (place + step + 1, number, letter)]
            if moves(place + step) != neighbours[step == 0 : 1 + (step + 1 < len(cell))]:
                ends.add(cell[0])
                return _with_each_first(candidates, factor, cell), place
        stop = place + len(cell)
        least = min([sorted(candidate[place:stop]) for candidate in candidates])
        ends.update([letter for letter, a, b in zip(cell, least, least[1:], strict=False) if a != b])
        kept = Counter[Vector]()
        for candidate, times in candidates.items():
            if sorted(candidate[place:stop]) == least:
                entries = list(candidate)
                for step, value in enumerate(least):
                    factor.swap(entries, cell[step], cell[entries.index(value, place + step) - place])
                kept[tuple(entries)] += times
        return kept, stop


def _with_least(candidates: Counter[Vector], start: int, stop: int) -> Counter[Vector]:
    if len(candidates) == 1:
        return candidates
    least = min([candidate[start:stop] for candidate in candidates])
    return Counter({candidate: times for candidate, times in candidates.items() if candidate[start:stop] == least})


def _with_each_first(candidates: Counter[Vector], factor: Factor, cell: range) -> Counter[Vector]:
    """Each letter of a cell in its first place. Of letters whose swap keeps a candidate, one stands for all."""
    chosen = Counter[Vector]()
    for candidate, times in candidates.items():
        charge(_STEPS_PER_ENTRY * len(cell) * (len(candidate) + 20 * len(cell)))
        twins = Counter[int]()
        for letter in cell:
            alike = (k for k in twins if all(candidate[a] == candidate[b] for a, b in factor.transposition(k, letter)))
            twins[next(alike, letter)] += 1
        for letter, number in twins.items():
            factor.swap(entries := list(candidate), cell[0], letter)
            chosen[tuple(entries)] += times * number
        _check(chosen, len(candidate))
    return chosen


def _check(candidates: Sequence[object] | Counter[Vector], size: int) -> None:
    if len(candidates) * size > MAX_GROUP_ENTRIES:
        raise LimitError(f"the least point of this orbit has candidates with more entries than {MAX_GROUP_ENTRIES}")
