"""The set on which a comparison of isl's terms holds."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm

from ..dag import build, leaves
from ..dag.node import Node
from ..linear import identity_map, negated
from ..polyhedra.polyhedron import Polyhedron
from .contents import Row
from .isl_terms import Floor, Form, Term, combined
from .numbers import cleared

RELATIONS = ("=", "==", "!=", "<", "<=", ">", ">=")
LEXICOGRAPHIC = ("<<", "<<=", ">>", ">>=")


def compared(dimension: int, left: Term, relation: str, right: Term) -> Node:
    """The points of Z^dimension at which one of RELATIONS holds."""
    if relation == "!=":
        return build.union([compared(dimension, left, side, right) for side in "<>"])
    return build.union([_piece(dimension, guards, form, relation) for guards, form in combined(left, right, -1)])


def compared_lexicographically(dimension: int, left: Sequence[Term], relation: str, right: Sequence[Term]) -> Node:
    """The points at which one of LEXICOGRAPHIC holds between two tuples of the same length."""
    equal, cases = leaves.everything(dimension), []
    for a, b in zip(left, right, strict=True):
        cases.append(build.intersection([equal, compared(dimension, a, relation[0], b)]))
        equal = build.intersection([equal, compared(dimension, a, "=", b)])
    return build.union([*cases, equal] if relation.endswith("=") else cases)


def _piece(dimension: int, guards: Sequence[Form], form: Form, relation: str) -> Node:
    """Where the guards are >= 0 and `form relation 0`: a polyhedron in the variables and floors, pulled back."""
    floors: dict[Floor, None] = {}
    for each in (*guards, form):
        _collect_floors(each, floors)
    keys: list[int | Floor] = [*range(dimension + 1), *floors]

    def row_of(form: Form) -> Row:
        return tuple(form.get(key, 0) for key in keys)

    size, sides = len(keys) - 1, tuple(cleared(row_of(guard)) for guard in guards)
    row = negated(cleared(row_of(form))) if relation[0] == "<" else cleared(row_of(form))
    if relation[0] == "=":
        shape = Polyhedron(size, sides, (row,))
    else:
        shape = Polyhedron(size, (*sides, row if relation.endswith("=") else (row[0] - 1, *row[1:])))
    if not floors:
        return leaves.polyhedron(shape)
    quotients = []
    for width, floor in enumerate(floors, dimension + 1):
        inside = row_of(dict(floor.terms))[:width]
        quotients.append((cleared(inside), lcm(*(entry.denominator for entry in inside))))
    return build.preimage(leaves.polyhedron(shape), dimension, identity_map(size), quotients)


def _collect_floors(form: Form, floors: dict[Floor, None]) -> None:
    """Add the floors of a form, each after those inside it."""
    for key in form:
        if isinstance(key, Floor) and key not in floors:
            _collect_floors(dict(key.terms), floors)
            floors[key] = None
