"""`union(set for v in V)` where the set moves with v, as the accesses of a stencil do: compiled once, not for each v.

The body is evaluated with v as a bound variable, and the union is the projection of the pairs (v, x) with v in V. That
is tried only if the text shows the body to be linear. Otherwise an inner `for` might list its own values instead.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress

from ..dag import build, leaves
from ..dag.logic.lowering import fresh_point
from ..dag.node import Node
from ..errors import InputError
from ..linear import identity_map
from ..syntax import tree
from .binders import Evaluate, Locals
from .loops import Loop
from .names.definitions import Binding, Builtin, ScriptFunction
from .values import SetValue, Value

_FEWEST_SHIFTS = 5  # evaluating the body with variables costs about as much as two turns of the loop
_DEEPEST_CALL = 4


def members_of_union(loop: Loop) -> list[Value]:
    """Values whose union is that of the values of a loop."""
    evaluate, clauses, body, outer = loop.parts
    names = [name.name for clause in clauses if isinstance(clause, tree.Binder) for name in clause.names]
    if not _is_moving_set(tree.without_parentheses(body), names):
        return loop.items()

    def scope_for_body(syntax: tree.Syntax, local: Locals) -> Value:
        return local if syntax is body else evaluate(syntax, local)

    scopes: list[Locals] = Loop(scope_for_body, clauses, body, outer).items()
    if len(scopes) >= _FEWEST_SHIFTS:
        with suppress(InputError):  # the turn of the loop that is at fault raises it again
            if (whole := _all_at_once(evaluate, body, list(dict.fromkeys(names)), scopes)) is not None:
                return [whole]
    return [evaluate(body, scope) for scope in scopes]


def _all_at_once(evaluate: Evaluate, body: tree.Syntax, names: list[str], scopes: list[Locals]) -> SetValue | None:
    """The union, if the names stand for integer points and the body is the image of one polyhedron with floors."""
    shapes = {tuple([_shape(scope[name]) for name in names]) for scope in scopes}
    shifts = [tuple([entry for name in names for entry in _entries(scope[name])]) for scope in scopes]
    if len(shapes) > 1 or any(type(entry) is not int for shift in shifts for entry in shift):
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


def _is_moving_set(body: tree.Syntax, names: Collection[str]) -> bool:
    """Whether a set is written as `A + v`, or between braces with linear terms over fixed domains."""
    if type(body) is tree.Chain and body.operators in (["+"], ["-"]):
        moving = [operand for operand in body.operands if _mentions(operand, names)]
        is_point = len(moving) == 1 and isinstance(tree.without_parentheses(moving[0]), tree.Name | tree.Sequence)
        return is_point and _is_linear(moving[0], names)
    if not isinstance(body, tree.SetBuilder) and not (isinstance(body, tree.Generator) and body.bracket == "{"):
        return False
    binders = [part for part in body.parts() if isinstance(part, tree.Binder)]
    names = {*names, *(name.name for binder in binders for name in binder.names)}
    if any(binder.domain is not None and _mentions(binder.domain, names) for binder in binders):
        return False
    return all(_is_linear(part, names) for part in body.parts() if not isinstance(part, tree.Binder))


def _mentions(syntax: tree.Syntax, names: Collection[str]) -> bool:
    return any(name.name in names for name in tree.names_in(syntax))


def _is_linear(syntax: tree.Syntax, names: Collection[str], depth: int = 0) -> bool:
    """Whether a term, a point or a condition is written with sums, multiples and floors of the names alone."""
    moving = [] if isinstance(syntax, tree.Name) else [part for part in syntax.parts() if _mentions(part, names)]
    if not moving:
        return True
    if isinstance(syntax, tree.Chain):
        steps = zip(syntax.operators, syntax.operands[1:], strict=True)
        if syntax.operators[0] in ("*", "/", "mod"):
            is_allowed = len(moving) == 1 and all(sign == "*" or part not in moving for sign, part in steps)
        elif syntax.operators == ["in"]:
            is_allowed = syntax.operands[1] not in moving
        else:
            is_allowed = set(syntax.operators) <= {"+", "-", "and", "<", "<=", "==", ">=", ">"}
    elif isinstance(syntax, tree.Call):
        is_allowed = syntax.function not in moving and _is_linear_call(syntax, moving, depth)
    elif isinstance(syntax, tree.Index):
        is_allowed = moving == [syntax.target]
    else:
        is_allowed = isinstance(syntax, tree.Prefix) or (isinstance(syntax, tree.Sequence) and syntax.bracket in "(")
    return is_allowed and all(_is_linear(part, names, depth) for part in moving)


def _is_linear_call(call: tree.Call, moving: list[tree.Syntax], depth: int) -> bool:
    meaning = call.function.meaning if isinstance(call.function, tree.Name) else None
    function = meaning.value if isinstance(meaning, Binding) else None
    if isinstance(function, Builtin):
        return function.name in ("floor", "ceil")
    if not isinstance(function, ScriptFunction) or len(function.parameters) != len(call.arguments):
        return False
    names = [name for name, argument in zip(function.parameters, call.arguments, strict=True) if argument in moving]
    return depth < _DEEPEST_CALL and _is_linear(function.body, names, depth + 1)
