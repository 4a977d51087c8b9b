"""The layers of a diagram whose states are sorted, for a problem in which enough is interchangeable."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Generator, Sequence
from math import log

from ...kernel.diagrams.fields import Field
from ...kernel.diagrams.gates import Span
from ...kernel.diagrams.sorting import MOST_MASKS, Family, Symmetry
from ..ordering import narrow_order
from ..problem import Problem
from ..schedule import Layout, Schedule
from .families import Families, Found
from .graph import Graph
from .links import Links
from .names import Names
from .spelling import respelled

_WORTH_SORTING = log(5)  # the gain that a quarter of the cuts must promise; sorting costs a factor of about two
_STEPS_PER_GATE = 30_000
_STEPS_PER_EDGE = 500
_MOST_ROUNDS = 8
_NO_FIELD = Field(0, 0, 0, 0)


def merging_schedule(problem: Problem, is_objective: bool, is_forced: bool) -> Generator[int, None, Schedule | None]:
    """Yields the steps that it takes. None if too little is interchangeable, in the narrow order and as written."""
    if any(gate.operation == "element" and len(gate.operands) > 3 for gate in problem.gates):
        return None  # its options would all be held, where the plain diagram holds one
    plain = respelled(problem)
    if plain is None or not plain.variables:
        return None
    names, written = Names(plain), list(range(plain.variables))
    for order in dict.fromkeys(tuple(names.reordered(o)) for o in (narrow_order(plain, is_objective), written)):
        graph = Graph(plain, names, order, is_objective)
        yield _STEPS_PER_GATE * len(plain.gates)
        cuts = list(families := Families(graph))
        yield _STEPS_PER_EDGE * families.swaps.work
        if is_forced or 4 * sum(found.gain >= _WORTH_SORTING for found in cuts) >= len(cuts):
            return _Fields(graph, is_objective).schedule(cuts)
    return None


def alike_values(problem: Problem) -> list[list[Span]]:
    """Classes of values, each as runs, such that the first variable takes the values of a class equally often."""
    if 0 not in (names := Names(problem)).variables:
        return []
    return next(iter(Families(Graph(problem, names, range(problem.variables), is_objective=False)))).classes


class _Fields:
    """Says in terms of the state what was found in terms of nodes."""

    def __init__(self, graph: Graph, is_objective: bool) -> None:
        self._graph, self._is_objective, self._circuit = graph, is_objective, Links(graph)
        self._layout = Layout(self._circuit, is_objective)
        self._levels = {number: sorted(links) for number, links in self._circuit.links.items()}

    def schedule(self, cuts: Sequence[Found]) -> Schedule:
        plain = self._layout.schedule
        symmetries = [self._symmetry(found, cut) for cut, found in enumerate(cuts, -1)]
        return plain._replace(layers=[a._replace(symmetry=b) for a, b in zip(plain.layers, symmetries, strict=True)])

    def _of(self, number: int, cut: int) -> list[Field]:
        """The fields of a node: its result if that is known, and else its link."""
        circuit = self._circuit
        if self._graph.nodes[number].kind == "cell":
            return []
        if self._graph.nodes[number].level <= cut:
            return [self._layout.field(circuit.results[number], 0)]
        levels = self._levels[number]
        link = circuit.links[number][levels[bisect_right(levels, cut) - 1]]
        return [_NO_FIELD if gate is None else self._layout.field(gate, 0) for gate in link]

    def _symmetry(self, found: Found, cut: int) -> Symmetry:
        graph, nodes = self._graph, self._graph.nodes
        holders = [self._of(number, cut)[0] for number in found.mentions if nodes[number].kind == "variable"]
        masks = [
            self._of(number, cut)[: None if nodes[number].is_required else -1]
            for number in found.mentions
            if nodes[number].kind != "variable"
        ]
        may_rename = len(masks) <= MOST_MASKS
        families = [Family((), runs[::-1]) for runs in found.classes if found.mentions and may_rename]
        for blocks in found.families:
            has_values = nodes[blocks[0][0]].kind == "cell"
            blocks = sorted(blocks, key=lambda block: nodes[block[0]].span, reverse=True) if has_values else blocks
            fields = [[field for number in block for field in self._of(number, cut)[::-1]] for block in blocks]
            if not has_values:
                families.insert(0, Family(fields, ()))
            elif may_rename:
                families.append(Family(fields if fields[0] else (), [nodes[block[0]].span for block in blocks]))
        low, high = graph.ranges[cut + 1]
        may_skip = nodes[cut + 1].on_names and may_rename and not self._is_objective
        alike = sorted([(a, b) for runs in found.classes for a, b in runs if may_skip and low <= a < b <= high])
        if not alike and not any(family.values for family in families):
            holders, masks = [], []
        base = graph.hull[0] if masks else 0
        return Symmetry(families, _rounds(families, holders, masks), holders, masks, base, alike)


def _rounds(families: Sequence[Family], holders: Sequence[Field], masks: Sequence[Sequence[Field]]) -> int:
    """One, unless two families move the same field."""
    moved = [field.offset for family in families for block in family.blocks for field in block if field.bits]
    moved += [field.offset for fields in (holders, *masks) for field in fields if field.bits]
    return 1 if len(set(moved)) == len(moved) else _MOST_ROUNDS
