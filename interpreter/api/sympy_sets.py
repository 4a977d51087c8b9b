"""Sets as SymPy holds them. Expressions are built from numbers and symbols, never from text."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any

import sympy

from ..compiler import listing
from ..compiler.values import SetValue
from ..dag.node import Node
from ..errors import UnsupportedError
from ..linear import Vector, transposed
from ..planner.lowering.forms import prepared

_LISTED = 1000


def set_to_sympy(value: SetValue) -> Any:
    """A FiniteSet of few points; otherwise unions, conditions and images of SymPy's integers."""
    return _converted(prepared(value.node))


def _converted(node: Node) -> Any:
    if (size := listing.size(SetValue(node))) is not None and size <= _LISTED:
        return sympy.FiniteSet(*listing.all_points(SetValue(node)))
    if node.operation in ("union", "intersection", "difference"):
        combine = {"union": sympy.Union, "intersection": sympy.Intersection, "difference": sympy.Complement}
        return combine[node.operation](*map(_converted, node.children), evaluate=False)
    if node.operation == "complement":
        return sympy.Complement(_space(node.dimension), _converted(node.children[0]), evaluate=False)
    if node.operation in ("polyhedron", "preimage"):
        point = _symbols(node.dimension)
        return sympy.ConditionSet(_packed(point), _condition(node, point), _space(node.dimension))
    if node.operation in ("semigroup", "lattice"):
        weights = _symbols(len(node.payload))
        sums = [_value((0, *row), weights) for row in transposed(node.payload, node.dimension)]
        domain = sympy.S.Naturals0 if node.operation == "semigroup" else sympy.S.Integers
        return sympy.ImageSet(sympy.Lambda(weights, _packed(sums)), *[domain] * len(weights))
    if node.operation in ("image", "sumset", "product"):
        return _image(node)
    if size is None:
        raise UnsupportedError("SymPy has no form for this infinite set", "cut it to a finite one first")
    return sympy.FiniteSet(*listing.all_points(SetValue(node)))


def _image(node: Node) -> Any:
    symbols = iter(_symbols(sum(child.dimension for child in node.children)))
    points = [list(islice(symbols, child.dimension)) for child in node.children]
    if node.operation == "image":
        result = [_value(form, points[0]) for form in node.payload]
    elif node.operation == "sumset":
        result = [a + b for a, b in zip(*points, strict=True)]
    else:
        result = [symbol for point in points for symbol in point]
    return sympy.ImageSet(sympy.Lambda(tuple(map(_packed, points)), _packed(result)), *map(_converted, node.children))


def _condition(node: Node, point: Sequence[Any]) -> Any:
    """That a point of integer expressions lies in a set."""
    if node.operation == "preimage":
        mapping, floors = node.payload
        for form, divisor in floors:
            point = [*point, sympy.floor(_value(form, point) / divisor)]
        return _condition(node.children[0], [_value(form, point) for form in mapping])
    if node.operation != "polyhedron":
        return sympy.Contains(_packed(point), _converted(node), evaluate=False)
    inequalities = [_value(form, point) >= 0 for form in node.payload.lattice_inequalities()]
    return sympy.And(*inequalities, *(sympy.Eq(_value(form, point), 0) for form in node.payload.equations))


def _symbols(count: int) -> tuple[Any, ...]:
    return tuple(sympy.Symbol(f"x{index + 1}" if count > 1 else "x", integer=True) for index in range(count))


def _packed(coordinates: Sequence[Any]) -> Any:
    return coordinates[0] if len(coordinates) == 1 else sympy.Tuple(*coordinates)


def _space(dimension: int) -> Any:
    return sympy.S.Integers if dimension == 1 else sympy.S.Integers**dimension


def _value(form: Vector, point: Sequence[Any]) -> Any:
    return sympy.Add(form[0], *(entry * coordinate for entry, coordinate in zip(form[1:], point, strict=False)))
