"""Calls of functions: the memo, the limit on recursion, and recursion on bound variables."""

from __future__ import annotations

from collections.abc import Hashable

from ..control import checkpoint
from ..errors import LimitError
from ..limits import MAX_DIMENSION, MAX_RECURSION
from . import listing
from .binders import Evaluate
from .formulas.algebra import value_at
from .names.definitions import Builtin, ScriptFunction, check_arity
from .spans import is_moving_semigroup
from .values import FormulaValue, Function, OpenValueError, SetValue, Value, is_sequence, key_of, variables_of


class Calls:
    """Calls functions, and computes each result of a script's function once."""

    def __init__(self, evaluate: Evaluate) -> None:
        self._evaluate = evaluate
        self._results: dict[Hashable, Value] = {}
        self._depth = 0
        self._open_outlines: set[Hashable] = set()  # of the calls on bound variables that are under way

    def call(self, function: Function | FormulaValue, arguments: list[Value]) -> Value:
        """The result of a call."""
        if isinstance(function, FormulaValue):
            return value_at(function, arguments)
        check_arity(function, arguments)
        if isinstance(function, Builtin):
            return function.run(*arguments)
        assert isinstance(function, ScriptFunction)
        if function.is_variadic:
            arguments = [*arguments[: function.least], _gathered(arguments[function.least :])]
        key = (function, key_of(arguments))
        if key not in self._results:
            run = self._run_on_variables if variables_of(arguments) else self._run
            self._results[key] = run(function, arguments)
        return self._results[key]

    def _run(self, function: ScriptFunction, arguments: list[Value]) -> Value:
        checkpoint()
        if self._depth >= MAX_RECURSION:
            raise LimitError(
                f"the recursion of `{function.name}` is deeper than the limit of {MAX_RECURSION} calls",
                "check that it reaches a case that does not call it again",
            )
        self._depth += 1
        try:
            return self._evaluate(function.body, dict(zip(function.parameters, arguments, strict=True)))
        finally:
            self._depth -= 1

    def _run_on_variables(self, function: ScriptFunction, arguments: list[Value]) -> Value:
        """Both branches of an `if` on a bound variable are evaluated, so only known arguments can end a recursion."""
        outline = (function, _outline(arguments))
        if outline in self._open_outlines or len(self._open_outlines) > MAX_DIMENSION:
            raise OpenValueError(
                f"this is not linear: `{function.name}` recurs on a bound variable", variables_of(arguments)
            )
        self._open_outlines.add(outline)
        try:
            return self._run(function, arguments)
        finally:
            self._open_outlines.discard(outline)


def _outline(value: Value) -> Hashable:
    """A value without what depends on bound variables."""
    if not variables_of(value):
        return key_of(value)
    return tuple([_outline(item) for item in value]) if is_sequence(value) else None


def _gathered(arguments: list[Value]) -> Value:
    """What a parameter written with `...` stands for: one list, or else the infinite set that was given."""
    only = arguments[0] if len(arguments) == 1 else None
    if isinstance(only, SetValue) and (is_moving_semigroup(only) or not listing.is_finite(only)):
        return only
    return listing.items_of(arguments, "the arguments")
