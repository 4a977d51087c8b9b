"""What the names of a head, a `for` or a quantifier stand for."""

from __future__ import annotations

from collections.abc import Callable

from ..dag.logic.conditions import Condition
from ..dag.logic.lowering import fresh_point
from ..dag.logic.terms import Variable
from ..syntax import tree
from . import listing
from .membership import fitted, member
from .values import SetValue, Value, is_sequence, point_of

Locals = dict[str, Value]
Evaluate = Callable[[tree.Syntax, Locals], Value]

_ONE_INTEGER_EACH = (
    "each name is one integer: name every coordinate, or give one name to the point, as in `x[1]` and `x[1..3]`"
)


def symbolic_member(
    binder: tree.Binder, domain: SetValue | None, is_real: bool = False
) -> tuple[list[Variable], Value, Condition]:
    """New variables for a binder, the point that they form, and the condition that it lies in the domain."""
    names = [name.name for name in binder.names]
    variables, point = fresh_point(len(names) if domain is None else fitted(domain, len(names)).dimension)
    for index, variable in enumerate(variables):
        variable.name = names[index] if len(names) == len(variables) else f"{names[0]}[{index + 1}]"
        variable.is_real = is_real
    if domain is None:
        return variables, point_of(point), True
    if len(variables) == 1 and not domain.parameters:
        variables[0].values = listing.plain_size(domain)
    return variables, point_of(point, domain.columns), member(point, domain)


def with_names(local: Locals, binder: tree.Binder, value: Value) -> Locals:
    """The local names with those of a binder: one for the whole value, or one for each coordinate."""
    if len(binder.names) == 1:
        return {**local, binder.names[0].name: value}
    if (dimension := len(value) if is_sequence(value) else 1) != len(binder.names):
        raise binder.span.error(
            f"there are {len(binder.names)} names here, but the points have dimension {dimension}",
            f"`S^{len(binder.names)}` is the set of the points with each coordinate in S"
            if dimension == 1
            else _ONE_INTEGER_EACH,
        )
    return {**local, **{name.name: item for name, item in zip(binder.names, value, strict=True)}}


def shares_domain(before: tree.Syntax, binder: tree.Binder) -> bool:
    """Whether one set covers both, as in `exists a, b in S`. It is evaluated once, before either name is bound."""
    return isinstance(before, tree.Binder) and before.domain is binder.domain
