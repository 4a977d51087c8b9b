"""The `condition` node, which holds a condition whole.

Its payload is a flat table, in which variables are numbers and an entry names earlier entries by their position. The
coordinates come first, and the last entry is the condition. So the node does not depend on the names of the variables.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any
from weakref import WeakKeyDictionary

from ..node import Node, interned
from . import terms
from .anatomy import Item, Parts, apart, together
from .conditions import Condition, OpenCondition
from .terms import Expression, Polynomial, Variable

_stated: WeakKeyDictionary[Node, tuple[list[Variable], Condition]] = WeakKeyDictionary()


def condition_node(condition: OpenCondition, variables: Sequence[Variable]) -> Node:
    """The set of the values of the variables, which include the free ones, at which a condition holds."""
    table = _Table(variables)
    table.position(condition)
    payload = (condition.is_linear, tuple(table.entries))
    node = interned("condition", table.nodes, payload, len(variables))
    _stated[node] = list(variables), condition  # with the names and places of its latest spelling, for messages
    return node


def stated(node: Node) -> tuple[list[Variable], Condition]:
    """The variables and the condition of a `condition` node. They are shared, so substitute and do not bind."""
    if node not in _stated:
        _stated[node] = _read(node)
    return _stated[node]


class _Table:
    def __init__(self, variables: Sequence[Variable]) -> None:
        self.entries: list[tuple[Any, ...]] = []
        self.nodes: dict[Node, int] = {}
        self._positions: dict[Any, int] = {}
        for variable in variables:
            self._expression(variable)

    def position(self, item: Item) -> int:
        if isinstance(item, OpenCondition):
            return self._expression(item)
        if not isinstance(item, Polynomial):
            return self._added(("constant", item, isinstance(item, bool)))
        monomials = [(tuple(sorted(map(self._expression, atoms))), c) for atoms, c in item.coefficients.items()]
        return self._added(("polynomial", tuple(sorted(monomials))))

    def _expression(self, expression: Expression) -> int:
        if expression not in self._positions:
            if isinstance(expression, Variable):
                entry: tuple[Any, ...] = ("variable", len(self.entries))
            else:
                kind, items, data, nodes, bound = apart(expression)
                inner = tuple(map(self._expression, bound))
                children = tuple([self.nodes.setdefault(node, len(self.nodes)) for node in nodes])
                entry = (kind, tuple(map(self.position, items)), data, children, inner)
            self._positions[expression] = self._added(entry)
        return self._positions[expression]

    def _added(self, entry: tuple[Any, ...]) -> int:
        if entry not in self._positions:
            self._positions[entry] = len(self.entries)
            self.entries.append(entry)
        return self._positions[entry]


def _read(node: Node) -> tuple[list[Variable], Condition]:
    made: list[Any] = []
    for entry in node.payload[1]:
        match entry:
            case "variable", _:
                made.append(terms.of_atom(Variable()))
            case "constant", value, _:
                made.append(value)
            case "polynomial", monomials:
                made.append(terms.total([terms.product([c, *[made[at] for at in atoms]]) for atoms, c in monomials]))
            case kind, items, data, children, bound:
                nodes, inner = [node.children[at] for at in children], [made[at].atoms[0] for at in bound]
                made.append(together(Parts(kind, [made[at] for at in items], data, nodes, inner)))
    return [term.atoms[0] for term in made[: node.dimension]], made[-1]
