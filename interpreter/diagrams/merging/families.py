"""From the swaps at each cut to families: blocks of fields, and values, that may be put in any order."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from math import lgamma, log
from typing import NamedTuple

from ...control import checkpoint
from ...kernel.diagrams.gates import Span
from .graph import Graph
from .swaps import Swaps

_MOST_MISSES = 3  # nodes in a row that do not join a family, after which no more are tried
_RENAMING = log(2)  # it takes twice as long as sorting fields, so three colours of a grid are not worth it
_MANY = 30  # values, beyond which a larger class is not counted as a larger gain


class Found(NamedTuple):
    """What is interchangeable at one cut."""

    mentions: list[int]  # the nodes whose fields hold names or sets of them, in the order of their next use
    families: list[list[tuple[int, ...]]]  # each is blocks of nodes; a cell may lead each block
    classes: list[list[Span]]  # each is runs of values that no open node tells apart

    @property
    def gain(self) -> float:
        """The logarithm of the number of states that merge at best, less the price of renaming values."""
        sizes = [min(sum(high - low + 1 for low, high in runs), _MANY) for runs in self.classes if self.mentions]
        return sum([lgamma(size + 1) for size in [*sizes, *map(len, self.families)]]) - _RENAMING * len(sizes)


class Families:
    """Goes through the cuts of a graph from -1 on."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self.swaps = graph, Swaps(graph)
        self._uses = [sorted([until for *_, until in node.edges], reverse=True) for node in graph.nodes]

    def __iter__(self) -> Iterator[Found]:
        graph, nodes, present = self._graph, self._graph.nodes, list[int]()
        arrivals = defaultdict(list)
        for number, node in enumerate(nodes):
            arrivals[node.first].append(number)
        for cut, classes in enumerate(self._classes(), -1):
            arrived = arrivals[cut] if cut >= 0 else ()
            present = [n for n in (*present, *arrived) if cut < max(nodes[n].level, nodes[n].held_until)]
            present.sort(key=lambda number: (self._next_use(number, cut), number))
            mentions, single, wide = [n for n in present if self._mentions_names(n, cut)], [], []
            for cells in classes if cut >= graph.renaming_from else ():
                runs = _runs([nodes[cell].span for cell in cells])
                if runs[0][0] == runs[-1][1]:
                    single += cells
                else:
                    wide.append(runs)
            families = self._families([*single[::-1], *present], cut)
            kept = [blocks for blocks in families if mentions or nodes[blocks[0][-1]].kind != "cell"]
            self.swaps.work += len(present) + len(classes)
            checkpoint()
            yield Found(mentions, kept, wide)

    def _mentions_names(self, number: int, cut: int) -> bool:
        """Whether the fields of a node hold names or sets of them."""
        node = self._graph.nodes[number]
        return node.on_names and (node.kind == "variable" or (node.kind == "distinct" and cut < node.level))

    def _next_use(self, number: int, cut: int) -> int:
        uses = self._uses[number]
        while uses and uses[-1] <= cut:
            uses.pop()
        return uses[-1] if uses else cut

    def _classes(self) -> list[list[list[int]]]:
        """For each cut, the cells in groups that have the same edges there."""
        graph, edges = self._graph, defaultdict(list)
        for cell in graph.cells:
            for tag, _, other, until in graph.nodes[cell].edges:
                edges[until].append((cell, tag, other))
        colours, last = dict.fromkeys(graph.cells, 0), [graph.cells] if graph.cells else []
        found = []
        for level in reversed(range(graph.levels)):
            for cell, tag, other in sorted(edges[level]):
                colours[cell] = graph.tag(("class", colours[cell], tag, other))
            if edges[level]:
                groups = defaultdict(list)
                for cell, colour in colours.items():
                    groups[colour].append(cell)
                last = list(groups.values())
            found.append(last)
        return found[::-1]

    def _families(self, seeds: Sequence[int], cut: int) -> Iterator[list[tuple[int, ...]]]:
        """Only the first blocks stay as seeds. They may be interchangeable in another way, as the rows of a table."""
        places, groups = {number: place for place, number in enumerate(seeds)}, defaultdict[Hashable, list[int]](list)
        for seed in seeds:
            self._next_use(seed, cut)
            groups[self._graph.colour_at(seed, cut), len(self._uses[seed])].append(seed)
        later = set[int]()
        for group in groups.values():
            for place, seed in enumerate(group[:-1]):
                while seed not in later and (blocks := self._grown(seed, group[place + 1 :], later, places, cut)):
                    later.update(*blocks[1:])
                    yield blocks
                    if len(blocks[0]) == 1:
                        break

    def _grown(
        self, seed: int, others: Sequence[int], later: set[int], places: dict[int, int], cut: int
    ) -> list[tuple[int, ...]]:
        """The blocks of a family that starts at a seed. Swaps of neighbouring blocks give all their orders."""
        blocks, taken, misses = list[tuple[int, ...]](), set[int](), 0
        for other in others:
            if other in later or other in taken:
                continue
            swap = self.swaps.between(seed, other, cut)
            pairs = {a: b for a, b in swap.pairs if a in places or self._graph.nodes[a].kind == "cell"} if swap else {}
            first = blocks[-1] if blocks else tuple(sorted(pairs, key=lambda number: places.get(number, -1)))
            if (
                seed in pairs
                and pairs.keys() == set(first)
                and taken.isdisjoint(pairs.values())
                and self._can_sort(pairs, places, cut)
            ):
                blocks += [*([] if blocks else [first]), tuple([pairs[number] for number in first])]
                taken.update(first, blocks[-1])
                seed, misses = other, 0
            elif (misses := misses + 1) > _MOST_MISSES:
                break
        return blocks

    def _can_sort(self, pairs: dict[int, int], places: dict[int, int], cut: int) -> bool:
        """Whether the kernel can do what a swap does. With values it moves one pair, and no field that has names."""
        cells = sum(self._graph.nodes[number].kind == "cell" for number in pairs)
        if not all(number in places and image in places for number, image in pairs.items()):
            return False
        return not cells or (cells == 1 and not any(self._mentions_names(number, cut) for number in pairs))


def _runs(spans: Sequence[Span]) -> list[Span]:
    """Ascending spans, with those that touch made one."""
    runs: list[Span] = []
    for low, high in spans:
        runs.append((runs.pop()[0] if runs and runs[-1][1] + 1 == low else low, high))
    return runs
