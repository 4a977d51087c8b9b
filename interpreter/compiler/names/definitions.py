"""What a global name can refer to: a value, an expression that is evaluated on first use, or a function."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from ...syntax import tree
from ...syntax.source import Span
from ..values import Function, Value, is_term


@dataclass(eq=False, slots=True)
class Binding:
    """One definition of a name. It has either a value, or a body that gives the value when a query needs it."""

    name: str
    value: Value = None
    body: tree.Syntax | None = None
    span: Span | None = None  # the statement, if it was written in the language


class ScriptFunction(Function):
    """A function written in the language."""

    def __init__(self, definition: tree.Definition) -> None:
        self.name = definition.name.name
        self.parameters = [parameter.name for parameter in definition.parameters or []]
        self.is_variadic = definition.is_variadic
        self.body = definition.body
        self.signature = f"{self.name}({', '.join(self.parameters)}{'...' * self.is_variadic})"
        self.least = len(self.parameters) - self.is_variadic
        self.most = None if self.is_variadic else self.least


class Builtin(Function):
    """A function written in Python. One that can reduce `expr for p in S` without listing S has an `over_loop`."""

    def __init__(self, signature: str, run: Callable[..., Value], over_loop: Callable[[Any], Value] | None) -> None:
        self.name = signature.partition("(")[0]
        self.signature = signature
        self.run = run
        self.over_loop = over_loop
        self.least = run.__code__.co_argcount - len(run.__defaults__ or ())
        self.most = None if "..." in signature else run.__code__.co_argcount


def binding_of(definition: tree.Definition) -> Binding:
    """What a statement defines."""
    if definition.parameters is None:
        return Binding(definition.name.name, body=definition.body, span=definition.span)
    return Binding(definition.name.name, ScriptFunction(definition), span=definition.span)


def check_arity(function: Function, arguments: list[Value]) -> None:
    """Refuse a call with too few or too many arguments."""
    least, most, given = function.least, function.most, len(arguments)
    if given < least or (most is not None and given > most):
        wanted = f"at least {least}" if most is None else str(least) if least == most else f"{least} or {most}"
        remedies = []
        if given > least > 0 and all(map(is_term, arguments[least - 1 :])):
            remedies.append("a point is one argument, in parentheses of its own: `f((1, 2))`")
        if example := _example_of(function):
            remedies.append(f"an example is `{example}`")
        remedy = "; ".join(remedies) or None
        noun = "argument" if (most or least) == 1 else "arguments"
        raise InputError(f"`{function.signature}` takes {wanted} {noun}, but is given {given}", remedy)


def _example_of(function: Function) -> str | None:
    """The first query in the help of a function of the library."""
    doc = function.run.__doc__ if isinstance(function, Builtin) else None
    if isinstance(function, ScriptFunction) and function.body.span.source.in_library:
        doc = function.body.span.source.text
    return next((line.partition("#=>")[0].strip("# ") for line in (doc or "").splitlines() if "#=>" in line), None)


def comment_above(span: Span) -> str:
    """The lines of comment directly above a statement, without their marks."""
    lines = span.source.text[: span.start].split("\n")[:-1]
    comment = []
    while lines and lines[-1].startswith("#"):
        comment.append(lines.pop()[1:].removeprefix(" "))
    return "\n".join(reversed(comment))
