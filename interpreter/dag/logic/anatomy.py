"""Takes atoms and conditions apart and puts them together again, so that a walk over them is written once.

A new kind of atom or condition needs one case in `apart` and one in `together`. It can then be searched, substituted
into, and kept in a node.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

from ...errors import InputError
from ...linear import negated, primitive, unit
from .. import leaves
from ..asking import ask
from ..node import Node
from . import conditions, piecewise, terms
from .computed import Computed, computed
from .conditions import And, Condition, Constraint, Distinct, Exists, Member, Not, OpenCondition, Or, Unsplit
from .folds import Call, Fold, Infinity, Least, Place, Sum
from .piecewise import Choice, Floor, FloorOfCases, Largest
from .spans import Spanned
from .splitting import member_by_cases
from .terms import Expression, Polynomial, Term, Variable
from .words import Entry, IsWord

Item = Term | Condition


class Parts(NamedTuple):
    """What an expression is made of: terms and conditions, plain data, nodes, and the variables that it binds."""

    kind: str
    items: Sequence[Any] = ()
    data: Any = None
    nodes: Sequence[Node] = ()
    bound: Sequence[Variable] = ()


def apart(expression: Expression) -> Parts:
    """The parts of a condition, or of an atom other than a variable."""
    match expression:
        case Constraint(term=term, relation=relation):
            return Parts("comparison", [term], relation)
        case Unsplit(term=term, relation=relation):
            return Parts("unsplit", [term], relation)
        case And() | Or():
            return Parts("and" if isinstance(expression, And) else "or", expression.parts)
        case Not(body=body):
            return Parts("not", [body])
        case Exists(bound=bound, body=body):
            return Parts("exists", [body], bound=bound)
        case Distinct(terms=items):
            return Parts("distinct", items)
        case Member(point=point, node=node, is_polyhedron=is_polyhedron):
            return Parts("member", point, is_polyhedron, [node])
        case Spanned(span=span, point=point, entries=entries):
            return Parts("spanned", [*point, *entries], (span, len(point)))
        case Floor(numerator=numerator, divisor=divisor):
            return Parts("floor", [numerator], divisor)
        case FloorOfCases(options=options):
            return Parts("floor", options, 1)
        case Largest(options=options):
            return Parts("largest", options)
        case Choice(condition=condition, options=options):
            return Parts("choice", [condition, *options])
        case Computed(operation=operation, arguments=arguments, entries=entries):
            return Parts("computed", arguments, (operation, tuple(entries)))
        case Sum(bound=bound, condition=condition, body=body):
            return Parts("sum", [condition] if body is None else [condition, body], bound=bound)
        case Least(options=options, is_maximum=is_maximum):
            sizes = tuple([len(bound) for bound, _, _ in options])
            both: list[Item] = [item for _, condition, term in options for item in (condition, term)]
            return Parts("least", both, (sizes, is_maximum), bound=[v for bound, _, _ in options for v in bound])
        case Place(options=ways, axis=axis, sign=sign, word=word):
            flat: list[Item] = [item for _, condition, keys in ways for item in (condition, *keys)]
            data = (tuple([len(bound) for bound, _, _ in ways]), axis, sign, word)
            return Parts("place", flat, data, bound=[v for bound, _, _ in ways for v in bound])
        case Call(formula=formula, domain=domain, names=names, point=point):
            return Parts("call", point, names, [formula, domain])
        case Entry(word=word, row=row, index=index):
            return Parts("entry", [word, row, index])
        case IsWord(word=word, length=length, alphabet=alphabet, rows=rows, is_tall=is_tall):
            return Parts("is_word", [word, length], (rows, is_tall), [alphabet])
    assert isinstance(expression, Infinity)
    return Parts("infinity")


def together(parts: Parts) -> Item:
    """The term or the condition with these parts, simplified as if it had been written with them."""
    kind, items, data, nodes, bound = parts
    match kind:
        case "unsplit" if piecewise.first_piecewise(items[0]):
            return Unsplit(items[0], data)
        case "comparison" | "unsplit":
            return piecewise.sign_condition(items[0], data)
        case "and":
            return conditions.conjunction(items)
        case "or":
            return conditions.disjunction(items)
        case "not":
            return conditions.negation(items[0])
        case "exists":
            return conditions.exists(bound, items[0])
        case "distinct":
            return conditions.distinct(items)
        case "member":
            return member(items, nodes[0], data)
        case "spanned":
            point, *generators = [items[at : at + data[1]] for at in range(0, len(items), data[1])]
            return _spanned(Spanned(data[0], point, generators))
        case "floor":
            return piecewise.floor(terms.scaled(Fraction(1, data), items[0]))
        case "largest":
            return piecewise.largest(items)
        case "choice":
            return piecewise.choice(*items)
        case "computed" if data[0] == "floor":
            return piecewise.floor(items[0])
        case "computed" if data[0] == "remainder":
            return piecewise.remainder(*items)
        case "computed" if data[0] == "power" and isinstance(items[0], Polynomial) and _is_natural(items[1]):
            return terms.power(*items)
        case "computed":
            return computed(data[0], items, data[1])
        case "sum":
            return terms.of_atom(Sum(bound, *items))
        case "least":
            rest = iter(bound)
            groups = [[next(rest) for _ in range(size)] for size in data[0]]
            return terms.of_atom(Least(list(zip(groups, items[::2], items[1::2], strict=True)), data[1]))
        case "place":
            rest, width = iter(bound), len(items) // len(data[0])
            ways = [
                ([next(rest) for _ in range(size)], items[at * width], items[at * width + 1 : (at + 1) * width])
                for at, size in enumerate(data[0])
            ]
            return terms.of_atom(Place(ways, *data[1:]))
        case "call":
            return terms.of_atom(Call(nodes[0], nodes[1], data, items))
        case "entry":
            return terms.of_atom(Entry(*items))
        case "is_word":
            return IsWord(items[0], items[1], nodes[0], *data)
    return terms.of_atom(Infinity())


def _spanned(condition: Spanned) -> Condition:
    """Once the generators are numbers, this is an ordinary membership."""
    entries = [entry for entry in condition.entries if not isinstance(entry, Polynomial)]
    if len(entries) < len(condition.entries):
        return condition
    size, scale = len(condition.point), lcm(*[entry.denominator for entry in entries])
    rows = [tuple([int(entry * scale) for entry in entries[at : at + size]]) for at in range(0, len(entries), size)]
    if condition.span == "semigroup":
        if scale > 1:
            raise InputError("a coordinate of a generator must be an integer")
        return member(condition.point, leaves.semigroup(size, rows))
    cone = ask("from_generators", payload=((unit(size + 1, 0),), tuple(map(primitive, filter(any, rows)))))
    sides = [*cone.inequalities, *cone.equations, *map(negated, cone.equations)]
    values = [terms.total(map(terms.scaled, row[1:], condition.point)) for row in sides]
    return conditions.conjunction(piecewise.sign_condition(value, ">=") for value in values)


def _is_natural(term: Term) -> bool:
    return isinstance(term, int) and term >= 0


def member(point: Sequence[Term], node: Node, is_polyhedron: bool = False) -> Condition:
    """That a point lies in a set. One with a coordinate that is not whole lies in none."""
    if all(map(terms.is_linear, point)) and piecewise.number_of_cases(*point) <= piecewise.FEW_CASES:
        return member_by_cases(point, node, is_polyhedron)
    return Member(point, node, is_polyhedron, is_split=False)


def expressions_in(*items: Item, only_hard: bool = False) -> Iterator[Expression]:
    """Each atom and condition within some items once, an outer one before its parts.

    With `only_hard`, those that have linear cases are passed over with all their parts.
    """
    pending, seen = list(items[::-1]), set[Expression]()
    while pending:
        item = pending.pop()
        own: Sequence[Expression] = (
            item.atoms if isinstance(item, Polynomial) else [item] if isinstance(item, OpenCondition) else []
        )
        for expression in own:
            if expression not in seen and not (only_hard and expression.has_linear_cases):
                seen.add(expression)
                yield expression
                if not isinstance(expression, Variable):
                    pending += apart(expression).items[::-1]


def shapes_in(condition: Condition, variable: Variable | None = None) -> list[IsWord]:
    """What a condition says that its words are, or that one of them is."""
    parts = expressions_in(condition, only_hard=True) if getattr(condition, "has_words", False) else ()
    shapes = [part for part in parts if isinstance(part, IsWord)]
    return [shape for shape in shapes if variable is None or shape.word == terms.of_atom(variable)]


def has_fold(*items: Item) -> bool:
    """Whether a count, a sum, an optimum, a formula or an infinity occurs."""
    return any(isinstance(expression, Fold) for expression in expressions_in(*items, only_hard=True))
