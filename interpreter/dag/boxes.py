"""A box around a set, read off its node. It is seldom the smallest, but costs little."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from itertools import accumulate, compress
from math import ceil, floor, prod
from weakref import WeakKeyDictionary

from ..control import checkpoint
from ..linear import Rows, Vector, floor_rows, identity_map, negated, unit
from ..polyhedra.linear_programming import ranges
from .facts import facts_of
from .node import Node

Side = tuple[int | None, int | None]
Box = list[Side]
"""The least and the greatest value of each coordinate, None where no bound is known. If one is empty, so is the set."""

_EMPTY: Side = (0, -1)
_VISITS = 4  # of a row, on average, after which only a first bound of a coordinate is passed on
_MOST_PARTS = 10**5  # an expression that shares its parts can be exponentially larger than its script

_boxes: WeakKeyDictionary[Node, Box] = WeakKeyDictionary()


def finite_box(node: Node) -> list[tuple[int, int]] | None:
    """A box around the set, if one is found."""
    return _sides(_own_box(node)) if facts_of(node).parts <= _MOST_PARTS else None


def known_sides(node: Node) -> dict[int, tuple[int, int]]:
    """The bounds of those coordinates for which both are found."""
    return {axis: (a, b) for axis, (a, b) in enumerate(_own_box(node)) if a is not None and b is not None}


def most_points(node: Node, box: Sequence[tuple[int, int]]) -> int:
    """The points of a box around a set, where a coordinate that must lie in a list counts only the items."""
    listed = _listed_values(node)
    return prod(min(max(high - low + 1, 0), listed.get(axis, high - low + 1)) for axis, (low, high) in enumerate(box))


def _listed_values(node: Node) -> dict[int, int]:
    """For some coordinates, a bound on the number of their values."""
    if node.operation == "points":
        return dict.fromkeys(range(node.dimension), len(node.payload))
    if node.operation == "intersection":
        return {axis: size for part in node.children for axis, size in _listed_values(part).items()}
    if node.operation == "product":
        starts = accumulate([part.dimension for part in node.children], initial=0)
        return {
            at + axis: n
            for at, part in zip(starts, node.children, strict=False)
            for axis, n in _listed_values(part).items()
        }
    if node.operation == "preimage" and not node.payload[1] and (inner := _listed_values(node.children[0])):
        used = [list(compress(range(node.dimension), row[1:])) for row in node.payload[0]]
        return {used[axis][0]: size for axis, size in inner.items() if len(used[axis]) == 1}
    return _listed_values(node.children[0]) if node.operation == "difference" else {}


def box_within(node: Node, box: Box) -> list[tuple[int, int]] | None:
    """The same for the part of the set in a box."""
    return _sides(_within(node, box, by_programs=True))


def _sides(box: Box) -> list[tuple[int, int]] | None:
    sides = [(low, high) for low, high in box if low is not None and high is not None]
    return sides if len(sides) == len(box) else None


def _own_box(node: Node) -> Box:
    if node not in _boxes:
        box = _within(node, [(None, None)] * node.dimension, by_programs=False)
        _boxes[node] = box if _is_finite(box) else _within(node, box, by_programs=True)
    return _boxes[node]


def _is_finite(box: Box) -> bool:
    return not any(None in side for side in box)


def _is_empty(box: Box) -> bool:
    return any(low is not None and high is not None and low > high for low, high in box)


def _common(first: Box, second: Sequence[Side]) -> Box:
    return [
        (c if a is None else a if c is None else max(a, c), d if b is None else b if d is None else min(b, d))
        for (a, b), (c, d) in zip(first, second, strict=True)
    ]


def _within(node: Node, box: Box, by_programs: bool) -> Box:
    """A box around the part of a set in a box."""
    checkpoint()
    if _is_empty(box):
        return [_EMPTY] * len(box)
    payload, operands = node.payload, node.children
    match node.operation:
        case "polyhedron":
            rows = [*payload.lattice_inequalities(), *payload.equations, *map(negated, payload.equations)]
            box = _propagated(rows, box)
            return _by_programs(rows, box) if by_programs and not _is_finite(box) else box
        case "points":
            return _common(box, [(min(column), max(column)) for column in zip(*payload, strict=True)])
        case "where":
            spans = payload.spans()
            return _common(box, [spans[output] for output in payload.outputs])
        case "difference":
            return _within(operands[0], box, by_programs)
        case "intersection":
            for _ in range(2):
                for part in sorted(operands, key=lambda part: facts_of(part).parts):
                    if part.operation != "union" or not _is_finite(box):
                        box = _within(part, box, by_programs)
                if _is_finite(box):
                    break
        case "union":
            boxes = [own for operand in operands if not _is_empty(own := _within(operand, box, by_programs))]
            return [_hull(sides) for sides in zip(*boxes, strict=True)] if boxes else [_EMPTY] * len(box)
        case "product":
            box = _common(box, [side for part in operands for side in _own_box(part)])
        case "image":
            inner = _own_box(operands[0])
            box = _common(box, [_EMPTY if _is_empty(inner) else _values(row, inner) for row in payload])
        case "sumset":
            both = [side for part in operands for side in _own_box(part)]
            sums = [_values((0, *unit(len(box), axis) * 2), both) for axis in range(len(box))]
            box = _common(box, [_EMPTY] * len(box) if _is_empty(both) else sums)
        case "preimage" if not _is_finite(box):
            mapping, floors = payload
            definitions = floor_rows(len(box), floors)
            extended = _propagated(definitions, [*box, *[(None, None)] * len(floors)])
            inner = _within(operands[0], [_values(row, extended) for row in mapping], by_programs)
            rows = [row for form, side in zip(mapping, inner, strict=True) for row in _rows_of(form, side)]
            box = _propagated([*definitions, *rows], extended)[: len(box)]
    return [_EMPTY] * len(box) if _is_empty(box) else box


def _hull(sides: Sequence[Side]) -> Side:
    lows, highs = zip(*sides, strict=True)
    return None if None in lows else min(lows), None if None in highs else max(highs)


def _rows_of(form: Vector, side: Side) -> list[Vector]:
    low, high = side
    rows = [] if low is None else [(form[0] - low, *form[1:])]
    return rows if high is None else [*rows, (high - form[0], *negated(form[1:]))]


def _values(form: Vector, box: Box) -> Side:
    terms = [(factor, side[:: 1 if factor > 0 else -1]) for factor, side in zip(form[1:], box, strict=True) if factor]
    low, high = (
        None
        if any(side[end] is None for _, side in terms)
        else form[0] + sum(a * (side[end] or 0) for a, side in terms)
        for end in (0, 1)
    )
    return low, high


def _propagated(rows: Rows, given: Box) -> Box:
    """Each inequality bounds each of its coordinates by the bounds of the others."""
    box, empty = [list(side) for side in given], [_EMPTY] * len(given)
    sparse = [([(axis, row[axis + 1]) for axis in compress(range(len(box)), row[1:])], row[0]) for row in rows]
    users: list[list[int]] = [[] for _ in box]
    for index, (terms, _) in enumerate(sparse):
        for axis, _ in terms:
            users[axis].append(index)
    pending = deque(sorted(range(len(sparse)), key=lambda index: len(sparse[index][0])))
    queued, patience = set(pending), _VISITS * len(sparse)
    while pending:
        queued.remove(index := pending.popleft())
        (terms, slack), patience, endless = sparse[index], patience - 1, []
        for axis, factor in terms:
            if (end := box[axis][factor > 0]) is None:
                endless.append((axis, factor))
            else:
                slack += factor * end
        if not endless and slack < 0:
            return empty
        for axis, factor in (endless or terms) if len(endless) < 2 else ():
            rest, known = slack - factor * (box[axis][factor > 0] or 0), box[axis][factor < 0]
            bound = -(rest // factor) if factor > 0 else rest // -factor
            if known is None or (bound - known) * factor > 0:
                box[axis][factor < 0] = bound
                fresh = [user for user in users[axis] if user not in queued] if known is None or patience > 0 else []
                pending += fresh
                queued.update(fresh)
    result = [(low, high) for low, high in box]
    return empty if _is_empty(result) else result


def _by_programs(rows: Rows, box: Box) -> Box:
    axes = identity_map(len(box))
    walls = [row for form, side in zip(axes, box, strict=True) for row in _rows_of(form, side)]
    if (found := ranges(len(box), [*rows, *walls], axes)) is None:
        return [_EMPTY] * len(box)
    box = [(None if low is None else ceil(low), None if high is None else floor(high)) for low, high in found]
    return [_EMPTY] * len(box) if _is_empty(box) else box
