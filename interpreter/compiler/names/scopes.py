"""Ties each name in an expression to its definition, before anything is computed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, Protocol, cast

from ...errors import InputError
from ...syntax import tree
from ...syntax.tree import Syntax
from . import ambiguities
from .definitions import Binding

_PLAIN_CHAINS = (tree.Chain, tree.Multiple, tree.Connective)  # the commonest nodes, which need no check
_BINDING = (tree.SetBuilder, tree.Quantifier, tree.Generator)


class Scope(Protocol):
    """The global names in force."""

    def find(self, name: str) -> Binding | None:
        """The definition of a name."""

    def unknown(self, name: tree.Name, local_names: Iterable[str]) -> InputError:
        """The error for a name without a definition."""


class _Context(NamedTuple):
    local: frozenset[str]
    bound: frozenset[str] = frozenset()  # the local names that are not parameters
    innermost: frozenset[str] = frozenset()  # those of the innermost set or `for`, and of quantifiers within it

    def with_names(self, binder: tree.Binder, is_new_group: bool) -> _Context:
        names = frozenset(name.name for name in binder.names)
        innermost = names if is_new_group else self.innermost | names
        return _Context(self.local | names, self.bound | names, innermost)


def resolve(syntax: Syntax, scope: Scope, parameters: Iterable[tree.Name] = ()) -> None:
    """Set the meaning of every global name, or raise for the first name or form that is wrong."""
    pending = [(iter([syntax]), _Context(frozenset([parameter.name for parameter in parameters])))]
    while pending:
        parts, context = pending[-1]
        for part in parts:
            if type(part) is tree.Name:
                if part.name not in context.local:
                    part.meaning = scope.find(part.name)
                    if part.meaning is None:
                        raise scope.unknown(part, context.local)
            elif type(part) is tree.Literal:
                ambiguities.check_numeral(part, context.local, scope.find)
            elif type(part) in _PLAIN_CHAINS:
                pending.append((iter(cast(tree.Chain, part).operands), context))
                break
            elif isinstance(part, _BINDING):
                ambiguities.check_power_of_range(part)
                pending += [(iter([inner]), own) for inner, own in reversed(_parts(part, context))]
                break
            else:
                _check(part, context)
                pending.append((part.parts(), context))
                break
        else:
            pending.pop()


def local_names(statement: tree.Statement, offset: int) -> dict[str, tree.Name]:
    """The parameters and bound names that are in force at an offset of the text, each with the place that binds it."""
    found: dict[str, tree.Name] = {}
    if isinstance(statement, tree.Definition) and statement.name.span.end <= offset <= statement.span.end:
        found = {parameter.name: parameter for parameter in statement.parameters or ()}
    syntax: Syntax | None = statement
    while syntax is not None:
        parts = list(syntax.parts())
        is_in_body = isinstance(syntax, tree.Generator) and offset <= syntax.body.span.end
        for binder in [part for part in parts if isinstance(part, tree.Binder)]:
            is_in_domain = binder.domain is not None and _holds(binder.domain, offset)
            if is_in_body or (binder.span.start <= offset and not is_in_domain):
                found |= {name.name: name for name in binder.names}
        syntax = next((part for part in parts if _holds(part, offset)), None)
    return found


def _holds(syntax: Syntax, offset: int) -> bool:
    return syntax.span.start <= offset <= syntax.span.end


def _check(syntax: Syntax, context: _Context) -> None:
    if isinstance(syntax, tree.Sequence) and syntax.bracket in ("", "("):
        ambiguities.check_commas(syntax.items, context.innermost)
    elif isinstance(syntax, tree.Comparison):
        ambiguities.check_congruence(syntax, context.bound or context.local)
        ambiguities.check_unequal_chain(syntax, context.local)
    elif isinstance(syntax, tree.Call):
        ambiguities.check_formula_of_parameter(syntax, context.local - context.bound)
    elif isinstance(syntax, tree.Variadic):
        raise syntax.span.error(
            "`...` stands only after the last parameter of a definition",
            "write a range as `1..9`; a function that takes many arguments also takes one list",
        )


def _parts(
    syntax: tree.SetBuilder | tree.Quantifier | tree.Generator, context: _Context
) -> list[tuple[Syntax, _Context]]:
    """The parts of a node, each with the names that it sees. A domain does not see the names that run over it."""
    clauses: list[Syntax]
    if isinstance(syntax, tree.SetBuilder):
        clauses = [syntax.head, syntax.condition]
    elif isinstance(syntax, tree.Quantifier):
        clauses = [*syntax.binders, syntax.condition]
    else:
        clauses = syntax.clauses
    parts, domain = [], None
    for index, clause in enumerate(clauses):
        if not isinstance(clause, tree.Binder):
            parts.append((clause, context))
            continue
        if clause.domain is not None and clause.domain is not domain:
            parts.append((domain := clause.domain, context))
        context = context.with_names(clause, index == 0 and not isinstance(syntax, tree.Quantifier))
    return [*parts, (syntax.body, context)] if isinstance(syntax, tree.Generator) else parts
