"""A set in isl's notation. Its node is turned into a condition as it stands, so nothing is computed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import count

from ...control import checkpoint
from ...dag.node import Node
from ...linear import Matrix, transposed
from .circuits import circuit_text
from .notation import (
    Affine,
    all_of,
    at_point,
    constraint_text,
    coordinate_names,
    difference,
    floor_of,
    listed,
    within_limit,
)

_Point = Sequence[Affine]


def isl_text(node: Node, spelled_out: Callable[[Node], Node]) -> str:
    """The set. `spelled_out` gives an equal node with basic operations for one that has another operation."""
    node, names = spelled_out(node), coordinate_names(node.dimension)
    if node.operation == "points":
        return "{ " + ";\n  ".join(f"[{listed(point)}]" for point in node.payload) + " }\n"
    writer, point = _Writer(spelled_out), [{name: 1} for name in names]
    pieces = node.children if node.operation == "union" else (node,)
    return "{ " + ";\n  ".join(f"[{', '.join(names)}] : {writer.member(point, piece)}" for piece in pieces) + " }\n"


def _exists(names: Sequence[str], conditions: Iterable[str]) -> str:
    return f"exists ({', '.join(names)} : {all_of(conditions)})" if names else all_of(conditions)


class _Writer:
    """Writes conditions that may stand beside `and`, with a new name for each variable under `exists`."""

    def __init__(self, spelled_out: Callable[[Node], Node]) -> None:
        self._spelled_out = spelled_out
        self._names = (f"e{index}" for index in count())

    def member(self, point: _Point, node: Node) -> str:
        """That a point lies in a set."""
        checkpoint()
        node = self._spelled_out(node)
        write: Callable[[_Point, Node], str] = getattr(self, f"_{node.operation}")
        return within_limit(write(point, node))

    def _polyhedron(self, point: _Point, node: Node) -> str:
        shape = node.payload
        groups = (("=", shape.equations), (">=", shape.inequalities), (">", shape.strict))
        return all_of(constraint_text(at_point(row, point), relation) for relation, rows in groups for row in rows)

    def _points(self, point: _Point, node: Node) -> str:
        alternatives = (
            all_of(constraint_text(difference(term, {"": entry}), "=") for term, entry in zip(point, each, strict=True))
            for each in node.payload
        )
        return f"({' or '.join(alternatives)})"

    def _where(self, point: _Point, node: Node) -> str:
        return circuit_text(node.payload, point, self._names, "=")

    def _semigroup(self, point: _Point, node: Node) -> str:
        names, weights, equations = self._solved(point, _combinations(node), len(node.payload))
        return _exists(names, [*(constraint_text(weight, ">=") for weight in weights), *equations])

    def _lattice(self, point: _Point, node: Node) -> str:
        names, _, equations = self._solved(point, _combinations(node), len(node.payload))
        return _exists(names, equations)

    def _union(self, point: _Point, node: Node) -> str:
        return f"({' or '.join([self.member(point, child) for child in node.children])})"

    def _intersection(self, point: _Point, node: Node) -> str:
        return all_of(self.member(point, child) for child in node.children)

    def _complement(self, point: _Point, node: Node) -> str:
        return f"not ({self.member(point, node.children[-1])})"

    def _difference(self, point: _Point, node: Node) -> str:
        return all_of([self.member(point, node.children[0]), self._complement(point, node)])

    def _product(self, point: _Point, node: Node) -> str:
        rest = iter(point)
        return all_of(self.member([next(rest) for _ in range(child.dimension)], child) for child in node.children)

    def _sumset(self, point: _Point, node: Node) -> str:
        names = [next(self._names) for _ in point]
        first = [{name: 1} for name in names]
        second = list(map(difference, point, first))
        return _exists(names, map(self.member, (first, second), node.children))

    def _image(self, point: _Point, node: Node) -> str:
        (source,) = node.children
        names, origin, equations = self._solved(point, node.payload, source.dimension)
        return _exists(names, [*equations, self.member(origin, source)])

    def _preimage(self, point: _Point, node: Node) -> str:
        (mapping, floors), extended = node.payload, list(point)
        for form, divisor in floors:
            extended.append(floor_of(at_point(form, extended), divisor))
        return self.member([at_point(row, extended) for row in mapping], node.children[0])

    def _solved(self, point: _Point, mapping: Matrix, width: int) -> tuple[list[str], list[Affine], list[str]]:
        """New names, a point y in them, and equations for mapping(y) = point. A row ±y_k + c needs no name."""
        known: dict[int, Affine] = {}
        others = []
        for row, value in zip(mapping, point, strict=True):
            used = [index for index, entry in enumerate(row[1:]) if entry]
            if len(used) == 1 and used[0] not in known and abs(sign := row[used[0] + 1]) == 1:
                known[used[0]] = at_point((-sign * row[0], sign), [value])
            else:
                others.append((row, value))
        names = {index: next(self._names) for index in range(width) if index not in known}
        origin = [known[index] if index in known else {names[index]: 1} for index in range(width)]
        equations = [constraint_text(difference(value, at_point(row, origin)), "=") for row, value in others]
        return list(names.values()), origin, equations


def _combinations(node: Node) -> Matrix:
    """The map from weights to the combination of the generators."""
    return tuple((0, *row) for row in transposed(node.payload, node.dimension))
