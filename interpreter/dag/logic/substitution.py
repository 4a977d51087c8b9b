"""Puts terms in the place of variables and other atoms."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, overload

from ...control import checkpoint
from . import terms
from .anatomy import Item, apart, together
from .conditions import Condition, OpenCondition, conjunction, disjunction
from .terms import Atom, Expression, Polynomial, Term, Variable

Rule = Callable[[Expression], Item | None]


@overload
def substituted(item: OpenCondition, values: Mapping[Any, Term]) -> Condition: ...
@overload
def substituted(item: Polynomial, values: Mapping[Any, Term]) -> Term: ...
@overload
def substituted(item: Item, values: Mapping[Any, Term]) -> Any: ...


def substituted(item: Item, values: Mapping[Atom, Term]) -> Any:
    """A term or a condition with the given values for some atoms. Inner bound variables are renamed.

    An operation that has no value there gives 0, so faults.py must have been consulted before.
    """
    touched = frozenset().union(*[atom.variables for atom in values])

    def rule(expression: Expression) -> Item | None:
        if isinstance(expression, Atom) and expression in values:
            return values[expression]
        return _itself(expression) if touched.isdisjoint(expression.variables) else None

    return _Rewriting(rule).of(item)


def rewritten(item: Item, rule: Rule) -> Any:
    """A term or a condition in which a rule has replaced expressions, from the outside in.

    Where the rule gives None, the expression is built again from its rewritten parts.
    """
    return _Rewriting(rule).of(item)


def _itself(expression: Expression) -> Item:
    if isinstance(expression, Atom):
        return terms.of_atom(expression)
    assert isinstance(expression, OpenCondition)
    return expression


class _Rewriting:
    def __init__(self, rule: Rule, renamed: Mapping[Variable, Term] | None = None) -> None:
        self._rule, self._renamed = rule, renamed or {}
        self._done = dict[Expression, Item](self._renamed.items())

    def of(self, item: Item) -> Any:
        if not isinstance(item, Polynomial):
            return self._expression(item) if isinstance(item, OpenCondition) else item
        monomials = item.coefficients.items()
        return terms.total([terms.product([factor, *map(self._expression, atoms)]) for atoms, factor in monomials])

    def _expression(self, expression: Expression) -> Any:
        if expression not in self._done:
            result = self._rule(expression)
            if result is None:
                result = _itself(expression) if isinstance(expression, Variable) else self._rebuilt(expression)
                if isinstance(result, OpenCondition) and not result.is_linear and result.place is None:
                    result.place = expression.place
            elif self._renamed and not expression.variables.isdisjoint(self._renamed):
                result = substituted(result, self._renamed)
            self._done[expression] = result
        return self._done[expression]

    def _rebuilt(self, expression: Expression) -> Any:
        """Only the parts that decide the result are looked at."""
        checkpoint()
        parts = apart(expression)
        if parts.kind in ("and", "or"):
            return (conjunction if parts.kind == "and" else disjunction)(map(self.of, parts.items))
        if parts.kind == "choice" and isinstance(truth := self.of(parts.items[0]), bool):
            return self.of(parts.items[1 if truth else 2])
        if parts.kind == "computed" and parts.data[0] == "element" and type(index := self.of(parts.items[0])) is int:
            return self.of(parts.items[index]) if 1 <= index < len(parts.items) else 0
        if not parts.bound:
            return together(parts._replace(items=[self.of(item) for item in parts.items]))
        fresh = [variable.twin() for variable in parts.bound]
        inner = _Rewriting(
            self._rule, {**self._renamed, **dict(zip(parts.bound, map(terms.of_atom, fresh), strict=True))}
        )
        return together(parts._replace(items=[inner.of(item) for item in parts.items], bound=fresh))
