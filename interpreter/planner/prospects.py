"""How diagrams and searches are likely to fare against cells on a set, judged from its facts and its box.

The thresholds were set by the benchmark suites short_coordinates, counting and projection.
"""

from __future__ import annotations

from math import inf, prod

from ..dag.boxes import finite_box, most_points
from ..dag.facts import facts_of
from ..dag.node import Node
from .lowering.forms import with_whole_forms

_FEW_COORDINATES = 3
_SOME_COORDINATES = 7
MANY_COORDINATES = 12  # cones then finish only for a simple shape
_VERY_MANY_COORDINATES = 20  # and then seldom
_MANY_PARTS = 12  # operands or floors, whose combinations multiply the cells
_VERY_MANY_PARTS = 48
_TINY_BITS, _SHORT_BITS, _LONG_BITS = 4, 8, 16  # the length of an average coordinate
_FEW_POINTS_BITS, _MANY_POINTS_BITS = 22, 36  # the length of the number of points in the box
_SHORT_LIST = 1 << 14  # points
_DEAR = 16  # the price of a step for the less likely method; the other pays 1


def is_enclosed(node: Node) -> bool:
    """Whether a set is seen to lie in a finite box."""
    return finite_box(with_whole_forms(node)) is not None


def is_intricate(node: Node) -> bool:
    """Whether a set has so many coordinates or parts that its cells may be dear."""
    facts = facts_of(node)
    return facts.width >= _SOME_COORDINATES or facts.parts + facts.floors >= _MANY_PARTS


def diagrams_lead(node: Node) -> bool:
    """Whether diagrams and searches should begin before cells. In few coordinates not even a box is looked for."""
    facts = facts_of(node)
    return facts.is_described and facts.width >= MANY_COORDINATES and diagram_step_price(node) < 1


def favours_diagrams(node: Node) -> bool:
    """Whether a set is finite, and its cells are likely to be far too dear."""
    facts = facts_of(node)
    if facts.needs_circuit:
        return is_enclosed(node)
    return facts.is_described and is_intricate(node) and diagram_step_price(node) < 1


def is_best_listed(node: Node) -> bool:
    """Whether a set has so many parts, in so small a box, that its points are a shorter form of it than its cells."""
    facts = facts_of(node)
    if facts.parts + facts.floors < _VERY_MANY_PARTS or node.operation not in ("intersection", "difference"):
        return False
    if not facts.is_testable or node.dimension < (2 if facts.floors else 3):
        return False
    around = node.children if node.operation == "intersection" else node.children[:1]
    boxes = [finite_box(part) for part in around if part.operation == "polyhedron"]
    return any(box is not None and prod(high - low + 1 for low, high in box) <= _SHORT_LIST for box in boxes)


def diagram_step_price(node: Node) -> float:
    """What a step of a diagram or a search costs, in steps of cells. It is infinite unless the box is moderate."""
    if (box := finite_box(node := with_whole_forms(node))) is None:
        return inf
    while node.operation == "image" and (inner := finite_box(node.children[0])) is not None:
        node, box = node.children[0], inner
    facts, size = facts_of(node), node.dimension
    bits = max(most_points(node, box), 0).bit_length()
    free, has_many_parts = size - facts.equations, facts.parts >= _MANY_PARTS
    is_tiny, is_short = bits <= _TINY_BITS * size, bits <= _SHORT_BITS * size
    if facts.floors >= _MANY_PARTS and size == 1:  # digits
        return 1 / _DEAR
    if _is_long_union(node) and bits + facts.parts.bit_length() > _FEW_POINTS_BITS:
        return _DEAR
    if is_short and free >= (MANY_COORDINATES if is_tiny or has_many_parts else _VERY_MANY_COORDINATES):
        return 1 / _DEAR
    if facts.is_testable and bits <= _SHORT_LIST.bit_length():
        return 1 / _DEAR if has_many_parts else 1
    if size == facts.width and (bits <= _FEW_POINTS_BITS or (is_tiny and size >= _SOME_COORDINATES)):
        return 1
    if free >= MANY_COORDINATES:
        return 1 if is_short else _DEAR
    if bits > max(_MANY_POINTS_BITS, _LONG_BITS * size):
        return inf
    return 1 if has_many_parts and free >= _SOME_COORDINATES and _only_compares(node) else _DEAR


def _only_compares(node: Node) -> bool:
    """Whether a set only bounds its coordinates and compares them in pairs. Its values may then be interchangeable."""
    if node.operation != "polyhedron":
        return node.operation in ("union", "intersection", "difference", "complement") and all(
            map(_only_compares, node.children)
        )
    rows = (*node.payload.inequalities, *node.payload.equations, *node.payload.strict)
    return all(sum(map(abs, row[1:])) == 1 or (sum(map(abs, row)) == 2 and not sum(row)) for row in rows)


def _is_long_union(node: Node) -> bool:
    """Whether a set has many members in few coordinates. Cells only compare neighbours; a circuit tests them all."""
    facts = facts_of(node)
    return (
        node.operation == "union" and facts.parts >= _VERY_MANY_PARTS and facts.width <= _FEW_COORDINATES
    ) and not facts.floors
