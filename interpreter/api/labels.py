"""A node of the DAG in a few words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..compiler.printing import shown
from ..compiler.values import point_of
from ..dag.node import Node
from ..linear import Vector
from ..polyhedra.polyhedron import Polyhedron

_WIDTH = 60
_DIGITS = 24


def label(node: Node) -> str:
    """The operation and its data."""
    return f"{node.operation.replace('_', ' ')} {shortened(_data(node))}".rstrip()


def shortened(text: str, width: int = _WIDTH) -> str:
    """A text on one line of limited length, without the characters that would steer a terminal."""
    line = "".join(c if c.isprintable() else "?" for c in " ".join(text[: 20 * width].split()))
    return line if len(line) <= width else line[: width - 3] + "..."


def number_text(number: Any) -> str:
    """A number, with the middle of a long one left out."""
    text = shown(number)
    return text if len(text) <= _DIGITS else f"{text[:8]}...{text[-4:]} ({len(text.lstrip('-'))} digits)"


def _data(node: Node) -> str:
    payload = node.payload
    if isinstance(payload, Polyhedron):
        return _polyhedron(payload)
    if node.operation in ("points", "semigroup", "lattice"):
        return ", ".join(_point(point) for point in payload[:_WIDTH])
    if node.operation == "condition":
        return f"in Z^{node.dimension}, {'with many cases' if payload[0] else 'not linear'}"
    if node.operation == "where":
        return f"a circuit of {len(payload.gates)} gates holds"
    if node.operation == "image":
        return _mapping(node.children[0].dimension, payload)
    if node.operation == "preimage":
        mapping, floors = payload
        return (
            f"in Z^{node.dimension}, through {len(floors)} floor{'s' * (len(floors) > 1)}"
            if floors
            else _mapping(node.dimension, mapping)
        )
    if node.operation == "minimum":
        return f"of {_form(payload)}"
    if node.operation in ("contains", "coefficient", "evaluate"):
        return _point(payload)
    return number_text(payload) if isinstance(payload, int) else ""


def _point(point: Sequence[Any]) -> str:
    return number_text(point_of(point)) if len(point) == 1 else f"({', '.join(map(number_text, point[:_WIDTH]))})"


def _names(dimension: int) -> list[str]:
    return list("xyz"[:dimension]) if dimension <= 3 else [f"x{index + 1}" for index in range(dimension)]


def _form(row: Vector) -> str:
    terms = [
        (entry, name) for entry, name in zip((*row[1:], row[0]), (*_names(len(row) - 1), ""), strict=True) if entry
    ]
    parts = [
        f"{'-' if entry < 0 else '+'} {'' if abs(entry) == 1 and name else number_text(abs(entry))}{name}"
        for entry, name in terms[:_WIDTH]
    ]
    text = " ".join(parts) or "+ 0"
    return text[2:] if text[0] == "+" else "-" + text[2:]


def _mapping(dimension: int, forms: Sequence[Vector]) -> str:
    sides = (_names(dimension), [_form(form) for form in forms[:_WIDTH]])
    return " -> ".join(side[0] if len(side) == 1 else f"({', '.join(side)})" for side in sides)


def _constraint(row: Vector, relation: str) -> str:
    if next((entry for entry in row[1:] if entry), 1) < 0:
        row, relation = tuple(-entry for entry in row), relation.replace(">", "<")
    return f"{_form((0, *row[1:]))} {relation} {number_text(-row[0])}"


def _polyhedron(shape: Polyhedron) -> str:
    kinds = ((shape.equations, "=="), (shape.inequalities, ">="), (shape.strict, ">"))
    rows = [(row, relation) for rows, relation in kinds for row in rows]
    if not rows:
        return f"Z^{shape.dimension}"
    text = ", ".join(_constraint(*row) for row in rows[:_WIDTH])
    return text if len(text) <= _WIDTH else f"in Z^{shape.dimension} with {len(rows)} constraint{'s' * (len(rows) > 1)}"
