"""From the grammar's rules to the syntax tree. Forms that parse but have no meaning, or two, are refused here."""

from __future__ import annotations

import unicodedata
from typing import Any

from lark import Token

from . import tree
from .numerals import value_of_numeral
from .source import Source, Span
from .tokens import OPERATORS, span_of
from .tree import Syntax

FIXED_NAMES = {"ℕ": "N", "ℤ": "Z", "∞": "infinity"}
"""Symbols that always mean the library's value of the plain name."""

_SUPERSCRIPTS = set("⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ")

_new_tuple = tuple.__new__  # it makes a named tuple in half the time of the class itself

Parts = list[Any]  # tokens, and the nodes built for the rules below


class Builder:
    """One method for each rule of the grammar, given the rule's parts."""

    def __init__(self, source: Source) -> None:
        self.source = source

    def _span(self, parts: Parts) -> Span:
        first, last = parts[0], parts[-1]
        start = first.start_pos if type(first) is Token else first.span.start
        return _new_tuple(Span, (self.source, start, last.end_pos if type(last) is Token else last.span.end))

    def script(self, parts: Parts) -> list[tree.Statement]:
        return parts[::2]

    def query(self, parts: Parts) -> Syntax:
        return tree.Query(self._span(parts), parts[0])

    def assertion(self, parts: Parts) -> Syntax:
        return tree.Assertion(self._span(parts), parts[1])

    def importation(self, parts: Parts) -> Syntax:
        return tree.Import(self._span(parts), parts[1][1:-1])

    def definition(self, parts: Parts) -> Syntax:
        head, _, body = parts
        if isinstance(head, tree.Name):
            return tree.Definition(self._span(parts), _bound_names([head])[0], None, False, body)
        if isinstance(head, tree.Call) and isinstance(head.function, tree.Name):
            parameters = list(head.arguments)
            if is_variadic := bool(parameters) and isinstance(parameters[-1], tree.Variadic):
                parameters[-1:] = parameters[-1].parts()
            if all(isinstance(parameter, tree.Name) for parameter in parameters):
                name = _bound_names([head.function])[0]
                return tree.Definition(self._span(parts), name, _bound_names(parameters), is_variadic, body)
            raise head.span.error(
                "the parameters of a function must be names",
                "to compare, write `==`; to define by cases, write `f(n) = if n == 0 then ... else ...`",
            )
        remedy = (
            "define each name by itself: `a = 1; b = 2`, or `a = p[1]; b = p[2]` for a point"
            if isinstance(head, tree.Sequence)
            else None
        )
        raise head.span.error("only a name or `f(a, b)` can be defined", remedy or "to compare, write `==`")

    def commas(self, parts: Parts) -> Syntax:
        return tree.Sequence(self._span(parts), "", parts[::2])

    def disjunction(self, parts: Parts) -> Syntax:
        return tree.Connective(self._span(parts), parts[::2], _spelled(parts[1::2]))

    conjunction = disjunction

    def comparison(self, parts: Parts) -> Syntax:
        return tree.Comparison(self._span(parts), parts[::2], parts[1::2])

    def relation(self, parts: Parts) -> str:
        return "not in" if len(parts) == 2 else OPERATORS[parts[0].type]

    def sum(self, parts: Parts) -> tree.Chain:
        return tree.Chain(self._span(parts), parts[::2], _spelled(parts[1::2]))

    union = intersection = range = sum

    def product(self, parts: Parts) -> Syntax:
        chain = self.sum(parts)
        for operator, operand in zip(chain.operators, chain.operands[1:], strict=True):
            if operator != "*":
                _refuse_multiple_after(chain.span, operand)
        return chain

    power = product

    def prefix(self, parts: Parts) -> Syntax:
        return tree.Prefix(self._span(parts), OPERATORS.get(parts[0].type, "not"), parts[1])

    def multiple(self, parts: Parts) -> Syntax:
        return tree.Multiple(self._span(parts), [self.number(parts[:1]), parts[2]], ["*"])

    def call(self, parts: Parts) -> Syntax:
        span = self._span(parts)
        if isinstance(parts[0], tree.Literal):
            raise span.error(f"an operator is missing after `{parts[0].span.text}`", "to multiply, write `*`")
        return tree.Call(span, parts[0], _items(parts[2:-1]))

    def index(self, parts: Parts) -> Syntax:
        return tree.Index(self._span(parts), parts[0], _items(parts[2:-1]))

    def variadic(self, parts: Parts) -> Syntax:
        return tree.Variadic(self._span(parts), parts[0])

    def number(self, parts: Parts) -> Syntax:
        span = self._span(parts)
        return tree.Literal(span, value_of_numeral(span))

    def string(self, parts: Parts) -> Syntax:
        return tree.Literal(self._span(parts), parts[0][1:-1])

    def name(self, parts: Parts) -> tree.Name:
        span, name = self._span(parts), parts[0].value
        if not name.isascii():
            if _SUPERSCRIPTS.intersection(name):
                raise span.error("a superscript is not read as a power", "write `^`, as in `x^2`")
            name = unicodedata.normalize("NFC", name)
        return tree.Name(span, name)

    def parentheses(self, parts: Parts) -> Syntax:
        return tree.Sequence(self._span(parts), "(", _items(parts[1:-1]))

    def brackets(self, parts: Parts) -> Syntax:
        if isinstance(generator := parts[1], tree.Generator) and generator.bracket == "(":
            return tree.Generator(self._span(parts), str(parts[0]), generator.clauses, generator.body)
        if parts[0] == "[" and isinstance(only := parts[1], tree.Chain) and only.operators == [".."]:
            text = only.span.text
            raise self._span(parts).error(
                f"`[{text}]` can be read in two ways",
                f"write `({text})` for the range, `points({text})` for its list, or `[({text})]` for a list of one set",
            )
        return tree.Sequence(self._span(parts), str(parts[0]), _items(parts[1:-1]))

    def braces(self, parts: Parts) -> Syntax:
        if isinstance(inside := parts[1], tree.Comparison) and inside.operators == ["in"]:
            raise self._span(parts).error(
                "this set has a head but no condition",
                f"for the whole set write `{inside.operands[1].span.text}`; or add `: condition`",
            )
        if isinstance(inside, tree.Chain) and inside.operators == [".."]:
            raise self._span(parts).error(
                "the members of a set are points, not sets", f"a range needs no braces: write `({inside.span.text})`"
            )
        first = _items(parts[1:-1])[0] if len(parts) > 2 else None
        if isinstance(first, tree.Comparison) and first.operators == ["in"]:
            raise first.span.error(
                "the head of a set ends at `:`, not at a comma", f"write `{{ {first.span.text} : condition }}`"
            )
        return self.brackets(parts)

    def set_builder(self, parts: Parts) -> Syntax:
        _, head, _, condition, _ = parts
        pattern, domain = head, None
        if isinstance(head, tree.Comparison) and head.operators == ["in"]:
            pattern, domain = head.operands
        names = pattern.items if isinstance(pattern, tree.Sequence) and pattern.bracket == "(" else [pattern]
        if not names or not all(isinstance(name, tree.Name) for name in names):
            raise head.span.error("the head of a set must be a name or a point of names", _head_remedy(head, condition))
        return tree.SetBuilder(self._span(parts), tree.Binder(head.span, _bound_names(names), domain), condition)

    def quantifier(self, parts: Parts) -> Syntax:
        binders: list[tree.Binder] = parts[1:-2:2]
        for binder, following in zip(binders[-2::-1], binders[:0:-1], strict=True):
            binder.domain = binder.domain or following.domain  # in `exists a, b in N` the set covers both
        _bound_names([name for binder in binders for name in binder.names])
        return tree.Quantifier(self._span(parts), parts[0].type == "FORALL", binders, parts[-1])

    def conditional(self, parts: Parts) -> Syntax:
        return tree.Conditional(self._span(parts), parts[1], parts[3], parts[5])

    def generator(self, parts: Parts) -> Syntax:
        body = parts[0]
        if isinstance(body, tree.Sequence) and not body.bracket:
            raise body.span.error(
                "only one expression may stand before `for`", f"put it in parentheses: `({body.span.text})`"
            )
        return tree.Generator(self._span(parts), "(", parts[1:], body)

    def loop(self, parts: Parts) -> Syntax:
        return self.binder(parts[1:])

    def filter(self, parts: Parts) -> Any:
        return parts[1]

    def binder(self, parts: Parts) -> Syntax:
        return tree.Binder(self._span(parts), parts[0].names, parts[2] if len(parts) > 1 else None)

    def pattern(self, parts: Parts) -> Syntax:
        names: list[Syntax] = [self.name([part]) for part in parts if part.type == "NAME"]
        return tree.Binder(span_of(self.source, parts[0]).through(self._span(parts)), _bound_names(names), None)


def _spelled(operators: list[Token]) -> list[str]:
    return [OPERATORS[operator.type] for operator in operators]


def _items(inside: Parts) -> list[Syntax]:
    """The items between two brackets."""
    if inside and isinstance(inside[0], tree.Sequence) and not inside[0].bracket:
        return inside[0].items
    return inside


def _bound_names(names: list[Any]) -> list[tree.Name]:
    """Names that are bound together: all different, and none of them a fixed symbol."""
    seen = set()
    for name in names:
        if name.name in FIXED_NAMES:
            raise name.span.error(f"`{name.name}` has a fixed meaning and cannot be defined", "choose another name")
        if name.name in seen:
            raise name.span.error(f"`{name.name}` is bound twice here", "give each one a name of its own")
        seen.add(name.name)
    return names


def _refuse_multiple_after(whole: Span, operand: Syntax) -> None:
    """`3/2n`, `n mod 2k` and `10^2n` can be read with the numeral bound to either side."""
    start = operand.span.start
    while isinstance(operand, tree.Prefix):
        operand = operand.operand
    if isinstance(operand, tree.Multiple):
        text, (numeral, rest) = whole.source.text, (part.span for part in operand.operands)
        raise whole.through(rest).error(
            f"`{whole.through(rest).text}` can be read in two ways",
            f"use `*` and parentheses: `({whole.through(numeral).text}) * {rest.text}` "
            f"or `{text[whole.start : start]}({text[start : numeral.end]} * {rest.text})`",
        )


def _head_remedy(head: Syntax, condition: Syntax) -> str:
    if isinstance(head, tree.Sequence) and not head.bracket:
        if all(isinstance(item, tree.Name) for item in head.items):
            return f"put the names in parentheses: `({head.span.text})`"
        loops = [item for item in head.items if isinstance(item, tree.Comparison) and item.operators == ["in"]]
        if len(loops) == len(head.items):
            names = ", ".join(loop.operands[0].span.text.strip("()") for loop in loops)
            return f"name the point, and move the rest behind the colon: `{{ ({names}) : {head.span.text}, ... }}`"
        return "for several variables write `{ (x, y) in A * B : condition }`"
    pattern = head.operands[0] if isinstance(head, tree.Comparison) else head
    if isinstance(pattern, tree.Sequence) and pattern.bracket == "[":
        return f"put the names in parentheses: `({pattern.span.text[1:-1]})`"
    conditions = _items([condition])
    loops = [item for item in conditions if isinstance(item, tree.Comparison) and item.operators == ["in"]]
    filters = ", ".join(item.span.text for item in conditions if item not in loops)
    clauses = " ".join(f"for {loop.span.text}" for loop in loops) or "for x in Z"
    return f"for the values of an expression write `{{ {head.span.text} {clauses}{filters and ' if '}{filters} }}`"
