"""The syntax tree. Nodes compare by identity, so tables can be kept beside them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar, dataclass_transform

from .source import Span

Class = TypeVar("Class")


@dataclass_transform(eq_default=False)
def _node(cls: type[Class]) -> type[Class]:
    return dataclass(eq=False, repr=False, match_args=False)(cls)


@_node
class Syntax:
    """Anything that was written."""

    span: Span

    def parts(self) -> Iterator[Syntax]:
        """The nodes directly below this one, from left to right."""
        found: list[Syntax] = []
        for value in vars(self).values():
            if type(value) is list:
                if value and isinstance(value[0], Syntax):
                    found += value
            elif isinstance(value, Syntax):
                found.append(value)
        return iter(found)


@_node
class Literal(Syntax):
    """A numeral or a string."""

    value: int | Fraction | str


@_node
class Name(Syntax):
    """A use of a name, or the place where it is bound."""

    name: str
    meaning: object = None  # the definition that it refers to, set by the compiler; None for a local name


@_node
class Sequence(Syntax):
    """Items with commas between them, in `(`, `[` or `{`; without a bracket they are conditions that all hold."""

    bracket: str
    items: list[Syntax]


@_node
class Prefix(Syntax):
    """`-`, `+` or `not` before an operand."""

    operator: str
    operand: Syntax


@_node
class Chain(Syntax):
    """Operands with operators of one precedence between them, grouped to the left."""

    operands: list[Syntax]
    operators: list[str]


class Multiple(Chain):
    """A numeral directly before a name or bracket: `3x`."""


class Connective(Chain):
    """Conditions joined by `and`, or by `or`."""


class Comparison(Chain):
    """A chain such as `0 <= x < y`, in which each neighbouring pair is compared."""


@_node
class Call(Syntax):
    """`function(arguments)`. A generator is always the only argument."""

    function: Syntax
    arguments: list[Syntax]


@_node
class Index(Syntax):
    """`target[indices]`."""

    target: Syntax
    indices: list[Syntax]


@_node
class Variadic(Syntax):
    """`name...`, the last parameter of a function that takes any number of arguments."""

    parameter: Syntax


@_node
class Conditional(Syntax):
    """`if condition then yes else no`."""

    condition: Syntax
    yes: Syntax
    no: Syntax


@_node
class Binder(Syntax):
    """One name for a point, or a name for each coordinate, and what it runs over: all integers if nothing is said."""

    names: list[Name]
    domain: Syntax | None


@_node
class SetBuilder(Syntax):
    """`{ head : condition }`."""

    head: Binder
    condition: Syntax


@_node
class Quantifier(Syntax):
    """`exists binders : condition`, or `forall`."""

    is_universal: bool
    binders: list[Binder]
    condition: Syntax


@_node
class Generator(Syntax):
    """`body for ... if ...` in `(`, `[` or `{`. A clause is a Binder, or else a condition."""

    bracket: str
    clauses: list[Syntax]
    body: Syntax


@_node
class Definition(Syntax):
    """`name = body`, or with parameters a function."""

    name: Name
    parameters: list[Name] | None
    is_variadic: bool
    body: Syntax


@_node
class Query(Syntax):
    """An expression whose value is printed."""

    body: Syntax


@_node
class Assertion(Syntax):
    """`assert body`."""

    body: Syntax


@_node
class Import(Syntax):
    """`import "path"`."""

    path: str


Statement = Definition | Query | Assertion | Import


def without_parentheses(syntax: Syntax) -> Syntax:
    """What stands inside parentheses that only group."""
    while isinstance(syntax, Sequence) and syntax.bracket == "(" and len(syntax.items) == 1:
        syntax = syntax.items[0]
    return syntax


def conjuncts_of(syntax: Syntax) -> list[Syntax]:
    """The conditions that `and` or commas join; none if the syntax is of another form."""
    if isinstance(syntax, Connective) and syntax.operators[0] == "and":
        return syntax.operands
    return syntax.items if isinstance(syntax, Sequence) and syntax.bracket in ("", "(") else []


def names_in(syntax: Syntax) -> Iterator[Name]:
    """Every name in a tree."""
    pending = [syntax]
    while pending:
        if isinstance(current := pending.pop(), Name):
            yield current
        else:
            pending.extend(current.parts())
