"""A count whose variables are joined only by one sum with cases, such as `sum(abs(x)) == n`.

The cases of that sum would multiply. But each group of variables has a series that counts the values of its own part,
and the count is one coefficient of their product.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any, NamedTuple

from ...components import components
from ...control import MILLISECOND
from ...dag import leaves
from ...dag.asking import value_of
from ...dag.logic import terms
from ...dag.logic.conditions import Condition, Unsplit, conjunction, conjuncts, free_variables
from ...dag.logic.folds import Call, Sum
from ...dag.logic.lowering import fresh_point
from ...dag.logic.obstacles import scale_of
from ...dag.logic.opening import condition_of, with_members_opened
from ...dag.logic.piecewise import sign_condition
from ...dag.logic.terms import Term, Variable, lone_atom
from ...dag.node import Node, interned
from ...race import UnsuitedError
from ..questions import FoldQuestion, FormulaQuestion, Scope, SetQuestion
from ..table import answer
from .formulas import formula_of, value_by_formula

_STEPS_PER_GROUP = 4 * MILLISECOND  # the formula and the series of one variable with two cases (suite readable)
_FEWEST_GROUPS = 4


class _Group(NamedTuple):
    """Some variables, the conditions on them alone, and their part of the sum."""

    variables: list[Variable]
    condition: Condition
    part: Term


class _Split(NamedTuple):
    """The parts of some groups add up to a total, which depends on no counted variable."""

    groups: list[_Group]
    total: Term


def estimate(question: FormulaQuestion) -> int | None:
    """By the number of groups."""
    fold = lone_atom(question.term)
    assert isinstance(fold, Sum)
    if fold.body not in (None, 1) or (split := _split(fold.bound, with_members_opened(fold.condition))) is None:
        return None
    question.shared["groups of a sum"] = split
    return _STEPS_PER_GROUP * len(split.groups)


def _split(bound: Sequence[Variable], condition: Condition) -> _Split | None:
    """An inequality becomes an equation by one more variable."""
    parts = conjuncts(condition)
    link = max(parts, key=lambda part: len(part.variables), default=None)
    if not isinstance(link, Unsplit) or not getattr(condition, "is_linear", False) or scale_of(link.term) != 1:
        return None
    others, own = [part for part in parts if part is not link], set(bound)
    monomials = [terms.from_coefficients({key: c}) for key, c in terms.coefficients_of(link.term).items()]
    summands = [term for term in monomials if not free_variables(term).isdisjoint(own)]
    links = [free_variables(item) for item in (*others, *summands, *map(terms.of_atom, bound))]
    if not all(variables <= own for variables in links):
        return None
    groups = []
    for group in components(links):
        variables = frozenset().union(*[links[at] for at in group])
        inside = conjunction([part for part in others if part.variables <= variables])
        part = terms.total([term for term in summands if free_variables(term) <= variables])
        groups.append(_Group(terms.in_order(variables), inside, terms.scaled(-1, part)))
    if link.relation != "==":
        further, (slack,) = fresh_point(1)
        groups.append(_Group(further, sign_condition(slack, link.relation), slack))
    return _Split(groups, terms.minus(link.term, terms.total(summands))) if len(groups) >= _FEWEST_GROUPS else None


def of_formula(question: FormulaQuestion) -> Node:
    """The node."""
    return formula_of(_coefficient(question.shared["groups of a sum"]), question.scope)


def of_set(question: SetQuestion) -> Any:
    """The number of points."""
    if (split := _split(*condition_of(question.node))) is None:
        raise UnsuitedError
    return value_by_formula(_coefficient(split))


def _coefficient(split: _Split) -> Term:
    """The parts must all be bounded below, or all above."""
    for sign in (1, -1):
        groups = [group._replace(part=terms.scaled(sign, group.part)) for group in split.groups]
        if None not in (factors := list(map(_series, groups))):
            product = reduce(lambda a, b: interned("series_product", [a, b], None, 1), filter(None, factors))
            node = interned("formula_of_series", [domain := leaves.everything(1), product], None, 1)
            return terms.of_atom(Call(node, domain, (), [terms.scaled(sign, split.total)]))
    raise UnsuitedError


def _series(group: _Group) -> Node | None:
    """The sum of x^part over a group; None unless it has a least value, and takes each finitely often."""
    least = answer(FoldQuestion("least of a term", group.variables, group.condition, group.part))
    if not isinstance(least, int):
        return None
    (value,), (level,) = fresh_point(1)
    scope = Scope([value], sign_condition(terms.minus(level, least), ">="), ())
    is_taken = conjunction([group.condition, sign_condition(terms.minus(group.part, level), "==")])
    counts = formula_of(terms.of_atom(Sum(group.variables, is_taken)), scope)
    return None if value_of(counts).plain().infinite else interned("formula_gf", [counts], None, 1)
