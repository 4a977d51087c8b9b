"""`union(set for v in V)` as one question: the projection of the pairs (v, x), for v in V and x in the set.

The body is then compiled once, with v as a bound variable. The planner races that against a member for each v.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..control import MILLISECOND
from ..dag import build, leaves
from ..dag.logic.lowering import fresh_point
from ..dag.node import Node
from ..errors import InputError, InternalError
from ..linear import identity_map
from ..planner.questions import LoopQuestion, no_way
from ..planner.table import answer
from ..syntax import tree
from .binders import Evaluate, Locals
from .loops import Loop
from .values import SetValue, Value

_FEWEST_MEMBERS = 5  # evaluating the body with variables costs about as much as two of them (suite loop_nests)


def members_of_union(loop: Loop) -> list[Value]:
    """Values whose union is that of the values of a loop."""
    evaluate, clauses, body, outer = loop.parts
    names = [name.name for clause in clauses if isinstance(clause, tree.Binder) for name in clause.names]

    def scope_for_body(syntax: tree.Syntax, local: Locals) -> Value:
        return local if syntax is body else evaluate(syntax, local)

    def whole() -> list[Value]:
        with suppress(InputError):  # the member that is at fault raises it again
            if (union := _all_at_once(evaluate, body, list(dict.fromkeys(names)), scopes)) is not None:
                return [union]
        raise no_way()

    def listing() -> list[Value]:
        return [evaluate(body, scope) for scope in scopes]

    scopes: list[Locals] = Loop(scope_for_body, clauses, body, outer).items()
    if len(scopes) < _FEWEST_MEMBERS:
        return listing()
    members: list[Value] = answer(
        LoopQuestion(
            "loop",
            whole=whole,
            tables=None,
            listing=listing,
            first_values=None,
            listing_steps=len(scopes) * MILLISECOND,
            lists_last=True,
            fits_circuit=True,
            error=lambda: InternalError("the members of a union could not be listed"),
        )
    )
    return members


def _all_at_once(evaluate: Evaluate, body: tree.Syntax, names: list[str], scopes: list[Locals]) -> SetValue | None:
    """The union, if the names stand for integer points and the body is the image of one polyhedron with floors."""
    shapes = {tuple([_shape(scope[name]) for name in names]) for scope in scopes}
    shifts = [tuple([entry for name in names for entry in _entries(scope[name])]) for scope in scopes]
    if len(shapes) > 1 or len(shifts[0]) < 2 or any(type(entry) is not int for shift in shifts for entry in shift):
        return None
    variables, point = fresh_point(len(shifts[0]))
    local, entries = dict(scopes[0]), iter(point)
    for name, (kind, size) in zip(names, shapes.pop(), strict=True):
        local[name] = kind(next(entries) for _ in range(size)) if kind in (tuple, list) else next(entries)
    value = evaluate(body, local)
    if not isinstance(value, SetValue) or len(value.parameters) < 2 or not set(value.parameters) <= set(variables):
        return None  # shifts along a line would become intervals, and leave a harder projection than any member
    source, rows = value.node, identity_map(value.node.dimension)
    if source.operation == "image":
        (source,), rows = source.children, source.payload
    if not _is_one_piece(source):
        return None
    used = [variables.index(parameter) for parameter in value.parameters]
    listed = leaves.points(len(used), [tuple([shift[k] for k in used]) for shift in shifts])
    pairs = build.intersection([source, build.preimage(listed, source.dimension, rows[: len(used)])])
    return SetValue(build.image(pairs, rows[len(used) :]), columns=value.columns)


def _entries(value: Value) -> Sequence[Value]:
    return value if type(value) in (tuple, list) else [value]


def _shape(value: Value) -> tuple[type, int]:
    return type(value), len(_entries(value))


def _is_one_piece(node: Node) -> bool:
    return node.operation in ("polyhedron", "preimage", "intersection") and all(map(_is_one_piece, node.children))
