"""Recognises a normal subgroup that is a product of symmetric groups, whatever the generators and the action.

The conjugates of a transposition generate one. It may act on the points themselves, or on rows, on pairs or on anything
else. A candidate is accepted only if its conjugates meet Coxeter's relations, which define the symmetric group.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import lcm

from ..components import components
from ..control import charge
from ..linear import Vector
from .permutations import cycles, random_elements

Involution = frozenset[tuple[int, int]]
"""The pairs of points that it exchanges, the lesser first."""

_RANDOM_ELEMENTS = 150  # one in about the root of m has a power that is a transposition of m letters
_CANDIDATES = 6
_FEW_PAIRS, _MOST_PAIRS = 10**4, 10**6  # in all conjugates of a candidate
_STEPS_PER_PAIR = 300


class Factor:
    """The symmetric group on the letters 0 to `size` - 1. Its letters are points, or it knows each transposition."""

    def __init__(self, points: Sequence[int] = (), transpositions: Sequence[Sequence[Involution]] = ()) -> None:
        self.size = len(points or transpositions)
        self._points, self._transpositions = points, transpositions

    def transposition(self, first: int, second: int) -> Involution:
        """The one of two different letters."""
        low, high = sorted((first, second))
        return frozenset([(self._points[low], self._points[high])]) if self._points else self._transpositions[high][low]

    def neighbours(self) -> list[Involution]:
        """The transpositions of each letter and the next, which generate it."""
        return [self.transposition(letter, letter + 1) for letter in range(self.size - 1)]

    def commutes_with(self, other: Factor) -> bool:
        """Whether each of its elements commutes with each of the other's."""
        if self._points and other._points:
            return set(self._points).isdisjoint(other._points)
        theirs = other.neighbours()
        return all(all(map(_Swapper(swap).commutes_with, theirs)) for swap in self.neighbours())

    def swap(self, entries: list[int], first: int, second: int) -> None:
        """Permutes a list in place by the transposition of two letters, which may be one."""
        for a, b in self.transposition(first, second) if first != second else ():
            entries[a], entries[b] = entries[b], entries[a]


class Factors(list[Factor]):
    """Factors that commute, and that the group permutes."""

    def __init__(self, factors: Sequence[Factor] = ()) -> None:
        super().__init__(factors)
        self._letters = {point: (f, k) for f, factor in enumerate(self) for k, point in enumerate(factor._points)}
        self._edges = {
            swap: (f, {low, high})
            for f, factor in enumerate(self)
            for high, row in enumerate(factor._transpositions)
            for low, swap in enumerate(row)
        }

    def image(self, element: Sequence[int], number: int, letter: int) -> tuple[int, int]:
        """The factor and the letter to which an element of the group takes a letter of a factor."""
        factor = self[number]
        if factor._points:
            return self._letters[element[factor._points[letter]]]
        swaps = [factor.transposition(letter, (letter + step) % factor.size) for step in (1, 2)]
        (target, first), (_, second) = [self._edges[_conjugate(swap, element)] for swap in swaps]
        return target, min(first & second)

    def straightened(self, element: Vector) -> Vector:
        """The one element of its coset that takes each letter to the same letter of some factor."""
        result = list(element)
        for number, factor in enumerate(self):
            images = [self.image(element, number, letter)[1] for letter in range(factor.size)]
            for letter in range(factor.size):
                while (other := images[letter]) != letter:
                    factor.swap(result, letter, other)
                    images[letter], images[other] = images[other], other
        return tuple(result)


def symmetric_factors(generators: Sequence[Vector]) -> Factors:
    """Those of the first candidate that has some. The involutions that move the fewest points are tried."""
    if not generators:
        return Factors()
    candidates: dict[Involution, None] = {}
    for elements, most in ((generators, _FEW_PAIRS), (random_elements(generators, _RANDOM_ELEMENTS), _MOST_PAIRS)):
        candidates |= dict.fromkeys(swap for element in elements for swap in _involution_among_powers(element))
        for swap in sorted(candidates, key=len)[:_CANDIDATES]:
            if found := _on_points(swap, generators) if len(swap) == 1 else _by_relations(swap, generators, most):
                return Factors(found)
    return Factors()


def _involution_among_powers(element: Vector) -> Iterator[Involution]:
    charge(_STEPS_PER_PAIR * len(element))
    own = cycles(element)
    if (order := lcm(*map(len, own))) % 2 == 0:
        halves = [(cycle[: len(cycle) // 2], cycle[len(cycle) // 2 :]) for cycle in own if order // 2 % len(cycle)]
        yield frozenset((min(pair), max(pair)) for half in halves for pair in zip(*half, strict=True))


def _conjugate(swap: Involution, element: Sequence[int] | _Swapper) -> Involution:
    return frozenset([(c, d) if (c := element[a]) < (d := element[b]) else (d, c) for a, b in swap])


class _Swapper(dict[int, int]):
    """An involution as a function."""

    def __init__(self, swap: Involution) -> None:
        super().__init__([*swap, *[(b, a) for a, b in swap]])

    def __missing__(self, point: int) -> int:
        return point

    def commutes_with(self, swap: Involution) -> bool:
        charge(_STEPS_PER_PAIR * len(swap))
        return _conjugate(swap, self) == swap


def _on_points(swap: Involution, generators: Sequence[Vector]) -> list[Factor]:
    """The conjugates join the points into blocks. A pair that joins nothing new has no new conjugates."""
    blocks, pairs, joining = {point: [point] for point in range(len(generators[0]))}, list(swap), []
    for a, b in pairs:
        if blocks[a] is not blocks[b]:
            small, large = sorted((blocks[a], blocks[b]), key=len)
            large += small
            blocks.update(dict.fromkeys(small, large))
            joining.append((a, b))
            pairs += [(generator[a], generator[b]) for generator in generators]
    return [Factor(sorted(blocks[joining[group[0]][0]])) for group in components(joining)]


def _by_relations(swap: Involution, generators: Sequence[Vector], most_pairs: int) -> list[Factor]:
    """The factors have no more letters than the group has points, which bounds their transpositions."""
    found, left = [swap], {swap: None}
    for known in found:
        charge(_STEPS_PER_PAIR * len(swap) * len(generators))
        for generator in generators:
            if (conjugate := _conjugate(known, generator)) not in left:
                left[conjugate] = None
                found.append(conjugate)
        if len(found) * len(swap) > most_pairs or 2 * len(found) > len(generators[0]) ** 2:
            return []
    factors = []
    while left:
        path, rows = _path(list(left)), [list[Involution]()]
        for step in path:
            rows.append([*[_conjugate(earlier, _Swapper(step)) for earlier in rows[-1]], step])
        every = [transposition for row in rows for transposition in row]
        if len(path) < 2 or len(set(every)) < len(every) or not left.keys() >= set(every):
            return []
        for transposition in every:
            del left[transposition]
        factors.append(Factor(transpositions=rows))
    return factors if all(own.commutes_with(other) for own, other in combinations(factors, 2)) else []


def _path(swaps: Sequence[Involution]) -> list[Involution]:
    """Involutions in a row: the product of neighbours has order 3, and any others commute. It is made long greedily."""
    path, others = [swaps[0]], list(swaps[1:])
    while True:
        last = _Swapper(path[-1])
        commuting = dict.fromkeys(filter(last.commutes_with, others))
        step = next((swap for swap in others if swap not in commuting), None)
        if step is None or _conjugate(step, last) != _conjugate(path[-1], _Swapper(step)):
            return path
        path.append(step)
        others = list(commuting)
