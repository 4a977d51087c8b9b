"""The value of an expression. Numbers and lists are computed here; sets and series only become nodes of the DAG.

Evaluation recurs through plain calls alone, never through a generator or a C function, so deep recursion in a script
takes no room on the machine's stack.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ..dag.asking import answerer
from ..dag.logic.conditions import Condition, OpenCondition, conjunction, disjunction, negation
from ..dag.logic.obstacles import fits_circuit
from ..dag.logic.terms import Polynomial, atoms_in, is_polynomial
from ..errors import InputError, LimitError, LpsError, LpsWarning
from ..syntax import tree
from ..syntax.tree import Syntax
from . import aggregates, expect
from .arithmetic import operators, set_algebra, vectors
from .arithmetic.comparisons import compare
from .binders import Locals
from .builtins.registry import BUILTINS
from .calls import Calls
from .doubts import Doubts, check_comparison
from .loops import Loop
from .membership import fitted
from .names.definitions import Binding, Builtin
from .remainders import Remainders
from .surveys import items_of
from .values import (
    FormulaValue,
    Function,
    OpenValueError,
    SeriesValue,
    SetValue,
    Value,
    described,
    is_condition,
    is_term,
    variables_of,
)

_NOT_A_POINT = "a list `[a, b]` holds any values, and a matrix is `[[1, 2], [3, 4]]`"


class Compiler:
    """Evaluates expressions whose names are resolved, and remembers the values of definitions and calls."""

    def __init__(self, report: Callable[[LpsWarning], None]) -> None:
        self.calls = Calls(self.evaluate)
        self.doubts = Doubts(report)
        self._defined: dict[Binding, Value] = {}
        self._may_keep = True
        self._remainders = Remainders(self)
        self._running: set[Function | FormulaValue] = set()
        self._rules: dict[type, Callable[[Any, Locals], Value]] = {
            tree.Name: self._name,
            tree.Sequence: self._sequence,
            tree.Prefix: self._prefix,
            tree.Chain: self._chain,
            tree.Multiple: self._chain,
            tree.Connective: self._connective,
            tree.Comparison: self._comparison,
            tree.Call: self._call,
            tree.Index: self._index,
            tree.Conditional: self._conditional,
            tree.SetBuilder: self._set_builder,
            tree.Quantifier: self._quantifier,
            tree.Generator: self._generator,
        }

    def evaluate(self, syntax: Syntax, local: Locals) -> Value:
        """The value. An error is placed at the innermost expression that the user wrote."""
        if isinstance(syntax, tree.Literal):
            return syntax.value
        try:
            return self._rules[type(syntax)](syntax, local)
        except LpsError as error:
            if error.place is None and not syntax.span.source.in_library:
                error.place = syntax.span.place
            raise

    def _kept(self, syntax: Syntax, local: Locals, compute: Callable[[], Value]) -> Value:
        """The value of a loop. One that is inside no other may come from the cache."""
        if not self._may_keep or (store := answerer().store) is None:
            return compute()
        from .kept_loops import kept

        self._may_keep = False
        try:
            return kept(store, syntax, local, compute)
        finally:
            self._may_keep = True

    def value_of(self, binding: Binding) -> Value:
        """The value of a definition, computed on first use."""
        if binding.body is None:
            return binding.value
        if binding not in self._defined:
            self._defined[binding] = self.evaluate(binding.body, {})
        return self._defined[binding]

    def known_value(self, binding: Binding) -> Value:
        """The value of a definition, or None if nothing has needed it yet."""
        return self._defined.get(binding, binding.value)

    def _name(self, syntax: tree.Name, local: Locals) -> Value:
        return self.value_of(syntax.meaning) if isinstance(syntax.meaning, Binding) else local[syntax.name]

    def _condition(self, syntax: Syntax, local: Locals) -> Condition:
        try:
            return expect.condition(self.evaluate(syntax, local))
        except InputError as error:
            if error.place is None and not syntax.span.source.in_library:
                error.place = syntax.span.place
            raise

    def _joined(self, parts: list[Syntax], local: Locals, decisive: bool, first: Sequence[Condition] = ()) -> Condition:
        conditions = list(first)
        for part in parts:
            try:
                conditions.append(self._condition(part, local))
            except (InputError, LimitError) as error:
                raise _behind([each for each in conditions if not getattr(each, "is_linear", True)], error) from None
            if conditions[-1] is decisive:
                break
        return disjunction(conditions) if decisive else conjunction(conditions)

    def _connective(self, syntax: tree.Connective, local: Locals) -> Value:
        return self._joined(syntax.operands, local, decisive=syntax.operators[0] == "or")

    def _sequence(self, syntax: tree.Sequence, local: Locals) -> Value:
        if syntax.bracket in ("[", "{"):
            items = [self.evaluate(item, local) for item in syntax.items]
            return items if syntax.bracket == "[" else set_algebra.finite_set(items)
        if not syntax.items:
            return ()
        first, rest = self.evaluate(syntax.items[0], local), syntax.items[1:]
        if not rest or first is False:
            return first
        if is_condition(first):
            return self._joined(rest, local, False, [first])
        if not syntax.bracket:
            raise InputError(
                f"commas join conditions, but the first here is {described(first)}",
                "write a point as `(1, 2)`, a large number as `1_000`, and a decimal as `0.5`",
            )
        point = (first, *[self.evaluate(item, local) for item in rest])
        for item in point:
            if not operators.is_scalar(item):
                raise expect.wrong(item, "a coordinate of a point", "a number", _NOT_A_POINT)
        return point

    def _prefix(self, syntax: tree.Prefix, local: Locals) -> Value:
        if syntax.operator == "not":
            return negation(self._condition(syntax.operand, local))
        value = self.evaluate(syntax.operand, local)
        return operators.negative(value) if syntax.operator == "-" else value

    def _chain(self, syntax: tree.Chain, local: Locals) -> Value:
        if syntax.operators[-1] == "mod" and (left := self._remainders.far_side(syntax)) is not None:
            modulus = self.evaluate(syntax.operands[-1], local)
            return self.binary("mod", self._remainders.congruent(left, modulus, local), modulus, syntax)
        values = [self.evaluate(operand, local) for operand in syntax.operands]
        symbols = syntax.operators
        if symbols[0] in ("|", "\\", "&"):
            return operators.set_chain(values, symbols)
        if len(symbols) > 1 and symbols[0] in "+-" and all(is_term(v) or isinstance(v, SeriesValue) for v in values):
            signed = [
                v if symbol == "+" else operators.negative(v) for symbol, v in zip(["+", *symbols], values, strict=True)
            ]
            return operators.total(signed)
        if isinstance(values[0], SetValue) and set(symbols) == {"*"} and all(type(v) is SetValue for v in values):
            return set_algebra.product(values)  # at once, so that a pattern sees each factor
        result = values[0]
        for index, symbol in enumerate(symbols, 1):
            result = self.binary(symbol, result, values[index], syntax)
        return result

    def binary(self, symbol: str, left: Value, right: Value, syntax: Syntax) -> Value:
        """The result of an arithmetic operator."""
        result = operators.BINARY[symbol](left, right)
        if isinstance(result, Polynomial) and not is_polynomial(result):
            result = _placed(result, syntax)
            if symbol == "^" and not fits_circuit(result):
                result = _table(operators.power, [left, right], result)
        return result

    def _comparison(self, syntax: tree.Comparison, local: Locals) -> Value:
        left, conditions = self.evaluate(syntax.operands[0], local), []
        for index, relation in enumerate(syntax.operators, 1):
            right = self.evaluate(syntax.operands[index], local)
            if isinstance(right, tuple):
                check_comparison(syntax, index, left, right)
            if (condition := compare(left, relation, right)) is False:
                return False
            conditions.append(_placed(condition, syntax))
            left = right
        return conjunction(conditions)

    def _call(self, syntax: tree.Call, local: Locals) -> Value:
        function, arguments = self.evaluate(syntax.function, local), syntax.arguments
        if not isinstance(function, Function | FormulaValue):
            remedy = "write `*` to multiply, `,` between items, and `v[1]` to index"
            if isinstance(function, SeriesValue):
                remedy = (
                    "write `*` to multiply, `evaluate(f, p)` for a value, and `coefficient(f, m)` for a coefficient"
                )
            elif syntax.function.span.text in BUILTINS:
                remedy = "this name hides the function of the library: give the value another name"
            raise InputError(f"`{syntax.function.span.text}` is {described(function)}, not a function", remedy)
        if arguments and isinstance(generator := arguments[0], tree.Generator) and generator.bracket == "(":
            loop = Loop(self.evaluate, generator.clauses, generator.body, local)
            if isinstance(function, Builtin) and (over_loop := function.over_loop) is not None:
                return self._kept(syntax, local, lambda: over_loop(loop))
            return self._kept(syntax, local, lambda: self._called(function, [loop.items()]))
        try:
            values = [self.evaluate(argument, local) for argument in arguments]
        except OpenValueError:  # the length of a list may be unknown, where the loop without brackets has a value
            match function, arguments:
                case Builtin(name="len" | "sum" | "all" | "any", over_loop=reduce), [
                    tree.Generator(bracket="[") as made
                ]:
                    return reduce and reduce(Loop(self.evaluate, made.clauses, made.body, local))
            raise
        return self.call(syntax, function, values)

    def call(self, syntax: tree.Call, function: Function | FormulaValue, values: list[Value]) -> Value:
        """The result of a call whose arguments have been evaluated."""
        self.doubts.check_call(syntax, function, values)
        if isinstance(function, Builtin) and function.name == "read" and values and isinstance(values[0], str):
            values[0] = os.path.join(syntax.span.source.folder, values[0])
        return _placed(self._called(function, values), syntax)

    def _called(self, function: Function | FormulaValue, arguments: list[Value]) -> Value:
        """The result of a call. Where the planner has chosen tables, one stands for a call that no gate computes."""
        if function in self._running or not _have_reach(arguments):  # within a recursion, most entries never occur
            return self.calls.call(function, arguments)
        self._running.add(function)
        try:
            try:
                result = self.calls.call(function, arguments)
            except OpenValueError as gap:
                result = gap
            if isinstance(result, OpenValueError) or not fits_circuit(*items_of(result)):
                result = _table(lambda *known: self.calls.call(function, list(known)), arguments, result)
        finally:
            self._running.remove(function)
        if isinstance(result, OpenValueError):
            raise result
        return result

    def _index(self, syntax: tree.Index, local: Locals) -> Value:
        target = self.evaluate(syntax.target, local)
        self.doubts.check_index(syntax, target)
        return vectors.indexed(target, [self.evaluate(index, local) for index in syntax.indices])

    def _conditional(self, syntax: tree.Conditional, local: Locals) -> Value:
        condition = self._condition(syntax.condition, local)
        if not isinstance(condition, OpenCondition):
            return self.evaluate(syntax.yes if condition else syntax.no, local)
        try:
            yes, no = self.evaluate(syntax.yes, local), self.evaluate(syntax.no, local)
        except InputError as error:
            raise _behind([condition], error) from None
        return operators.chosen(condition, yes, no)

    def _set_builder(self, syntax: tree.SetBuilder, local: Locals) -> Value:
        head, domain = syntax.head, None
        if head.domain is not None:
            given = self.evaluate(head.domain, local)
            domain = (
                set_algebra.finite_set(given)
                if isinstance(given, list)
                else expect.any_set(given, "what follows `in`", with_words=True)
            )
            if domain.fits_any_dimension:
                return domain
        binder = tree.Binder(head.span, head.names, domain and tree.Literal(head.span, domain))  # type: ignore[arg-type]
        loop = Loop(self.evaluate, [binder, syntax.condition], tree.Literal(syntax.span, 0), local)
        members: SetValue = self._kept(syntax, local, lambda: loop.reduced(aggregates.MEMBERS))
        dimension = fitted(domain, len(head.names)).dimension if domain else len(head.names)
        members = fitted(members, dimension)
        return replace(members, columns=domain.columns) if domain and domain.columns else members

    def _quantifier(self, syntax: tree.Quantifier, local: Locals) -> Value:
        loop = Loop(self.evaluate, syntax.binders, syntax.condition, local)
        how = aggregates.FORALL if syntax.is_universal else aggregates.EXISTS
        return self._kept(syntax, local, lambda: loop.reduced(how))

    def _generator(self, syntax: tree.Generator, local: Locals) -> Value:
        loop = Loop(self.evaluate, syntax.clauses, syntax.body, local)
        if syntax.bracket == "{":
            return self._kept(syntax, local, lambda: loop.reduced(aggregates.SET))
        return self._kept(syntax, local, loop.items)


def _behind(guards: Sequence[Condition], error: LpsError) -> LpsError:
    """An error behind open conditions. Value by value, it may never be reached."""
    if not guards or isinstance(error, OpenValueError):
        return error
    return OpenValueError.unless_unreached(error, variables_of(list(guards)))


def _placed(value: Value, syntax: Syntax) -> Value:
    """The value, whose parts that are not linear now know where they were written."""
    if isinstance(value, Polynomial | OpenCondition) and not syntax.span.source.in_library:
        for part in [value] if isinstance(value, OpenCondition) else atoms_in([value]):
            if not part.has_linear_cases and part.place is None:
                part.place = syntax.span.place
    return value


def _have_reach(arguments: list[Value]) -> bool:
    return bool(variables := variables_of(arguments)) and all(variable.reach for variable in variables)


def _table(function: Callable[..., Value], arguments: list[Value], otherwise: Value) -> Value:
    if not _have_reach(arguments):
        return otherwise
    from .tabulation import tabulated

    return otherwise if (table := tabulated(function, arguments)) is None else table
