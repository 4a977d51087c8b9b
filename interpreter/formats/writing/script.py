"""A set as a script that needs no other file. A part that occurs twice gets a name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import count

from ...control import checkpoint
from ...dag import leaves
from ...dag.layouts import Layout, space_text
from ...dag.node import Node
from ...linear import Matrix
from .circuits import circuit_text
from .notation import Affine, affine_text, all_of, at_point, constraint_text, coordinate_names, floor_of, listed

_OPERATORS = {"union": " | ", "intersection": " & ", "difference": " \\ ", "product": " * ", "sumset": " + "}


def script_text(node: Node, spelled_out: Callable[[Node], Node], columns: Layout = None) -> str:
    """Definitions, and the set as the last line. `columns` may make its points matrices or arrays.

    `spelled_out` gives an equal node with basic operations for one that has another operation.
    """
    uses: Counter[Node] = Counter()
    order: list[Node] = []

    def visit(part: Node) -> None:
        uses[part] += 1
        if uses[part] == 1:
            for child in spelled_out(part).children:
                visit(child)
            order.append(part)

    visit(node)
    texts: dict[Node, str] = {}
    lines: list[str] = []
    for part in order:
        checkpoint()
        plain = spelled_out(part)
        text = _expression(plain, [texts[child] for child in plain.children])
        if uses[part] > 1 or (part is not node and plain.operation in _OPERATORS):
            lines.append(f"S{len(lines) + 1} = {text}\n")
            text = f"S{len(lines)}"
        texts[part] = text
    last = f"{space} & ({texts[node]})" if (space := space_text(node.dimension, columns)) else texts[node]
    return f"{''.join(lines)}{last}\n"


def _expression(node: Node, operands: list[str]) -> str:
    operation, payload = node.operation, node.payload
    if node.dimension == 0 and not operands:
        return "complement(Z^0)" if leaves.is_plainly_empty(node) else "Z^0"
    if operation in _OPERATORS:
        return _OPERATORS[operation].join(operands)
    if operation == "complement":
        return f"complement({operands[0]})"
    if operation == "points":
        return f"{{{_points(payload)}}}"
    if operation in ("semigroup", "lattice"):
        return f"{operation}({_points(payload or ((0,) * node.dimension,))})"
    if operation == "image":
        names = coordinate_names(node.children[0].dimension)
        if not payload or not names:
            return f"(if is_empty({operands[0]}) then {_constant(None, node)} else {_constant(payload, node)})"
        return f"{{ {_values(payload, _variables(names))} for {_tuple(names)} in {operands[0]} }}"
    names = coordinate_names(node.dimension)
    point = _variables(names)
    if operation == "where":
        return f"{{ {_tuple(names)} : {circuit_text(payload, point, (f'e{index}' for index in count()), '==')} }}"
    if operation == "preimage":
        for form, divisor in payload[1]:
            point.append(floor_of(at_point(form, point), divisor))
        condition = f"{_values(payload[0], point)} in {operands[0]}" if payload[0] else f"not is_empty({operands[0]})"
        return f"{{ {_tuple(names)} : {condition} }}" if names else f"(if {condition} then Z^0 else complement(Z^0))"
    groups = (("==", payload.equations), (">=", payload.inequalities), (">", payload.strict))
    constraints = [constraint_text(at_point(row, point), relation) for relation, rows in groups for row in rows]
    return f"{{ {_tuple(names)} : {all_of(constraints)} }}" if constraints else f"Z^{node.dimension}"


def _constant(mapping: Matrix | None, node: Node) -> str:
    """The set of the value of a constant map, or for None the empty set, in the dimension of a node."""
    value = [] if mapping is None else [tuple(row[0] for row in mapping)]
    return _expression(leaves.points(node.dimension, value), [])


def _variables(names: Sequence[str]) -> list[Affine]:
    return [{name: 1} for name in names]


def _tuple(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else f"({', '.join(items)})"


def _points(points: Matrix) -> str:
    return ", ".join([f"({listed(point)})" if len(point) > 1 else listed(point) for point in points])


def _values(mapping: Matrix, point: Sequence[Affine]) -> str:
    return _tuple([affine_text(at_point(row, point)) for row in mapping])
