"""What the names of a head, a `for` or a quantifier stand for, and which values a `for` need not take."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

from ..errors import InputError
from ..limits import MAX_UNROLLED
from ..syntax import tree
from . import expect, listing
from .logic.conditions import Condition, OpenCondition, conjunction, conjuncts, exists
from .logic.membership import fitted, fresh_point, member, set_where
from .logic.terms import Variable, in_order
from .values import SetValue, Value, is_sequence, point_of, variables_of

Locals = dict[str, Value]
Evaluate = Callable[[tree.Syntax, Locals], Value]

_ONE_INTEGER_EACH = (
    "each name is one integer: name every coordinate, or give one name to the point, as in `x[1]` and `x[1..3]`"
)


def symbolic_member(binder: tree.Binder, domain: SetValue | None) -> tuple[list[Variable], Value, Condition]:
    """New variables for a binder, the point that they form, and the condition that it lies in the domain."""
    if domain is None:
        variables, point = fresh_point(len(binder.names))
        return variables, point_of(point), True
    variables, point = fresh_point(fitted(domain, len(binder.names)).dimension)
    if len(variables) == 1 and not domain.parameters and (size := listing.plain_size(domain)) is not None:
        variables[0].is_listable = size <= MAX_UNROLLED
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


def narrowed(
    evaluate: Evaluate, clauses: Sequence[tree.Syntax], domain: SetValue, local: Locals, given: Condition
) -> SetValue:
    """A part of the first clause's domain, outside which the `given` condition or the later clauses cannot be met.

    So `for x in N if x < 4` can be listed. Whatever is not linear in those clauses is taken to hold.
    """
    variables, whole = relaxed(evaluate, clauses, domain, local, given)
    return set_where(variables, exists(in_order(variables_of(whole).difference(variables)), whole), domain.columns)


def relaxed(
    evaluate: Evaluate, clauses: Sequence[tree.Syntax], domain: SetValue | None, local: Locals, given: Condition
) -> tuple[list[Variable], Condition]:
    """New variables for the first clause, and the linear part of all that the clauses ask of them and of the later."""
    assert isinstance(clauses[0], tree.Binder)
    variables, point, inside = symbolic_member(clauses[0], domain)
    local, conditions = with_names(local, clauses[0], point), [given]
    inner: SetValue | None = domain
    for before, clause in pairwise(clauses):
        if not isinstance(clause, tree.Binder):
            for part in _conjuncts(clause):
                with suppress(InputError):
                    conditions.append(expect.condition(evaluate(part, local)))
            continue
        try:
            if not shares_domain(before, clause):
                inner = None if clause.domain is None else expect.any_set(evaluate(clause.domain, local), "a domain")
        except InputError:
            break
        _, point, condition = symbolic_member(clause, inner)
        local, conditions = with_names(local, clause, point), [*conditions, condition]
    if not isinstance(whole := conjunction([inside, *conditions]), OpenCondition):
        return variables, whole
    return variables, conjunction([part for part in conjuncts(whole) if part.is_linear])


def _conjuncts(condition: tree.Syntax) -> Iterator[tree.Syntax]:
    condition = tree.without_parentheses(condition)
    if parts := tree.conjuncts_of(condition):
        for part in parts:
            yield from _conjuncts(part)
    else:
        yield condition
