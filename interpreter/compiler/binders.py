"""What the names of a head, a `for` or a quantifier stand for."""

from __future__ import annotations

from collections.abc import Callable

from ..dag import layouts
from ..dag.facts import facts_of
from ..dag.logic.conditions import Condition
from ..dag.logic.lowering import fresh_point
from ..dag.logic.terms import Variable
from ..syntax import tree
from . import expect, listing, words
from .membership import fitted, member
from .values import ProductPoint, SetValue, Value, Word, is_sequence, point_of

Locals = dict[str, Value]
Evaluate = Callable[[tree.Syntax, Locals], Value]

_ONE_INTEGER_EACH = (
    "each name is one integer: name every coordinate, or give one name to the point, as in `x[1]` and `x[1..3]`"
)


def symbolic_member(
    binder: tree.Binder, domain: SetValue | Word | None, is_real: bool = False
) -> tuple[list[Variable], Value, Condition]:
    """New variables for a binder, the point that they form, and the condition that it lies in the domain."""
    if isinstance(domain, Word):
        variables, condition, entry = words.each(domain)
        return variables, entry, condition
    names = [name.name for name in binder.names]
    variables, point = fresh_point(len(names) if domain is None else fitted(domain, len(names)).dimension)
    for variable, name in zip(
        variables, coordinate_names(names, len(variables), domain.columns if domain else None), strict=True
    ):
        variable.name, variable.is_real = name, is_real
    if domain is None:
        return variables, point_of(point), True
    if facts_of(domain.node).has_words:
        values = words.bound(variables, condition := member(point, domain))
        if len(names) != len(values) or not any(isinstance(value, Word) for value in values):
            raise expect.needs_entries(domain, "this pattern")
        return variables, point_of(values), condition
    if len(variables) == 1 and not domain.parameters:
        variables[0].values = listing.plain_size(domain)
    return variables, point_of(point, domain.columns), member(point, domain)


def coordinate_names(names: list[str], dimension: int, layout: layouts.Layout) -> list[str]:
    """What messages call each coordinate."""
    if len(names) == dimension:
        return names
    sizes = [size for size, _ in layouts.with_parts(layout, len(names)) or [(dimension, None)]]
    pairs = zip(names, sizes, strict=False)
    return [f"{name}[{index + 1}]" if size > 1 else name for name, size in pairs for index in range(size)]


def with_names(local: Locals, binder: tree.Binder, value: Value) -> Locals:
    """The local names with those of a binder: one for the whole value, or one for each coordinate or factor."""
    if len(binder.names) == 1:
        return {**local, binder.names[0].name: value}
    if isinstance(value, ProductPoint):
        parts = value.parts(len(binder.names))
        if len(value) == len(binder.names):  # a name for each coordinate, which may be a matrix of one entry
            parts = parts if parts and all(not is_sequence(part) or len(part) == 1 for part in parts) else list(value)
        if parts is None:
            raise binder.span.error(
                f"there are {len(binder.names)} names here, but the points have dimension {len(value)}, "
                f"and come from a product of {len(layouts.factors(value.columns))} factors",
                "give one name to each factor, to each coordinate, or to the whole point",
            )
        value = parts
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
