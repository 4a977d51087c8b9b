"""Looks for a symmetry of the open part of a graph that exchanges two given nodes, and as little else as it can.

The neighbours that the two do not share are paired in the order of their levels, and then theirs. That is a guess,
with no backtracking. It is kept only if every edge at a moved node is seen to go to an edge.
"""

from __future__ import annotations

from typing import NamedTuple

from .graph import Graph

_PATIENCE = 4  # times the size of the graph: the work that guesses may take which fail


class Swap(NamedTuple):
    """The cuts at which it is a symmetry, as bits from cut -1 on, and its pairs of nodes that may show in a state."""

    cuts: int
    pairs: list[tuple[int, int]]


class Swaps:
    """A symmetry at one cut is one at each later cut that parts none of its pairs, so few are ever searched for."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._known: dict[tuple[int, int], list[Swap]] = {}
        self._patience = _PATIENCE * sum(len(node.edges) for node in graph.nodes) + 1000
        self.work = 0  # the edges that were looked at

    def between(self, first: int, second: int, cut: int) -> Swap | None:
        """A symmetry at a cut with this pair."""
        for swap in self._known.get((first, second), ()):
            if swap.cuts >> cut + 1 & 1:
                return swap
        if self._patience < 0:
            return None
        before, pairs = self.work, self._pairs(first, second, cut)
        if pairs is None:
            self._patience -= self.work - before
            return None
        nodes, parted = self._graph.nodes, (1 << cut + 1) - 1
        for a, b in pairs:
            parted |= (1 << nodes[a].level + 1) - 1 ^ (1 << nodes[b].level + 1) - 1
        shown = [
            (a, b)
            for a, b in pairs
            if nodes[a].kind == "cell" or self._is_ever_in_state(a) or self._is_ever_in_state(b)
        ]
        swap = Swap(~parted, shown)
        for pair in shown:
            self._known.setdefault(pair, []).append(swap)
        return swap

    def _is_ever_in_state(self, number: int) -> bool:
        node = self._graph.nodes[number]
        return node.first < node.level or node.level < node.held_until

    def _pairs(self, first: int, second: int, cut: int) -> list[tuple[int, int]] | None:
        graph, images, pairs = self._graph, {first: second, second: first}, [(first, second)]
        fixed = set[int]()
        for a, b in pairs:
            own = [(tag, other) for tag, _, other, until in graph.nodes[a].edges if until > cut]
            theirs = [(tag, other) for tag, _, other, until in graph.nodes[b].edges if until > cut]
            self.work += 4 + len(own) + len(theirs)
            if len(own) != len(theirs) or graph.colour_at(a, cut) != graph.colour_at(b, cut):
                return None
            fixed.update([other for _, other in set(own) & set(theirs) if other not in images])
            left = [(tag, other) for tag, other in own if other not in images and other not in fixed]
            right = [(tag, other) for tag, other in theirs if other not in images and other not in fixed]
            for (_, c), (_, d) in zip(left, right, strict=False):
                if c not in images and d not in images:
                    if c == d:
                        return None
                    images[c], images[d] = d, c
                    pairs.append((c, d))
            if sorted([(tag, images.get(other, other)) for tag, other in own]) != sorted(theirs):
                return None
        return pairs
