"""`value mod m`, where the value may be too long to write.

The left side is read as a polynomial in its far questions: a long count, a sum of powers, a far value of a formula or
of a series, a power with a long exponent. They stay atoms, and the whole becomes a formula without parameters, whose
remainder is asked for. Everything else in it is evaluated as usual.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Protocol

from ..dag.asking import ask
from ..dag.facts import facts_of
from ..dag.logic import folds, terms
from ..dag.logic.anatomy import expressions_in
from ..dag.logic.computed import Computed, is_constant_power
from ..dag.logic.lowering import fresh_point
from ..dag.logic.substitution import substituted
from ..dag.logic.terms import Polynomial, Term, lone_atom
from ..errors import LpsError, UnsupportedError
from ..limits import MAX_DEGREE
from ..planner.lowering.faults import faulty
from ..planner.methods.formulas import formula_of, number
from ..planner.questions import Scope
from ..syntax import tree
from . import expect
from .arithmetic import operators, vectors
from .binders import Locals
from .builtins.registry import BUILTINS
from .formulas import algebra
from .loops import Loop
from .membership import member
from .names.definitions import Binding, ScriptFunction
from .values import FormulaValue, Function, SeriesValue, SetValue, Value, is_number, is_sequence, is_term, variables_of

_FAR = 1000  # an index or an exponent up to this is taken exactly
_MOST_SUMMED = 6  # variables of a sum of powers; with more, its cones are likely to be too many


class _Compiler(Protocol):
    def evaluate(self, syntax: tree.Syntax, local: Locals) -> Value: ...
    def known_value(self, binding: Binding) -> Value: ...
    def value_of(self, binding: Binding) -> Value: ...
    def binary(self, symbol: str, left: Value, right: Value, syntax: tree.Syntax) -> Value: ...
    def call(self, syntax: tree.Call, function: Value, values: list[Value]) -> Value: ...


class Remainders:
    """Evaluates the left side of `mod`."""

    def __init__(self, compiler: _Compiler) -> None:
        self._compiler = compiler
        self._entered: set[object] = set()  # the functions and definitions whose bodies are being read
        self._sides: dict[tree.Chain, tree.Syntax | None] = {}
        self._near: set[Binding] = set()  # the definitions that have no far question

    def far_side(self, syntax: tree.Chain) -> tree.Syntax | None:
        """What stands before the last `mod` of a chain, if its text leaves room for a far question."""
        if syntax not in self._sides:
            *operands, _ = syntax.operands
            left = tree.Chain(syntax.span, operands, syntax.operators[:-1]) if len(operands) > 1 else operands[0]
            self._sides[syntax] = left if _may_be_far(left) else None
        return self._sides[syntax]

    def congruent(self, left: tree.Syntax, modulus: Value, local: Locals) -> Value:
        """A value with the same remainder as the left side."""
        if is_number(modulus) and modulus and _is_far(value := self._far(left, local)):
            with suppress(UnsupportedError):  # some question has no formula, but may have a value
                return _settled(value, abs(modulus.numerator))
        elif is_number(modulus) and modulus:
            return value
        return self._compiler.evaluate(left, local)

    def _far(self, syntax: tree.Syntax, local: Locals) -> Value:
        try:
            match syntax := tree.without_parentheses(syntax):
                case tree.Prefix(operator="-", operand=operand):
                    return operators.negative(self._far(operand, local))
                case tree.Sequence(bracket="[", items=items):
                    return [self._far(item, local) for item in items]
                case tree.Chain(operands=operands, operators=symbols) if {*symbols} <= {"+", "-", "*", "/", "^"}:
                    value = self._far(operands[0], local)
                    for symbol, operand in zip(symbols, operands[1:], strict=True):
                        read = self._compiler.evaluate if symbol in "/^" else self._far
                        value = self._combined(symbol, value, read(operand, local), syntax)
                    return value
                case tree.Name(meaning=Binding() as binding) if self._is_unread(binding):
                    value = self._within(binding, lambda: self._far(binding.body, {}))  # type: ignore[arg-type]
                    self._near.update([] if _is_far(value) else [binding])
                    return value if _is_far(value) else self._compiler.value_of(binding)
                case tree.Call():
                    return self._call(syntax, local)
        except LpsError as error:
            if error.place is None and not syntax.span.source.in_library:
                error.place = syntax.span.place
            raise
        return self._compiler.evaluate(syntax, local)

    def _combined(self, symbol: str, left: Value, right: Value, syntax: tree.Syntax) -> Value:
        if symbol == "^" and is_number(left) and abs(left) not in (0, 1) and type(right) is int and right > _FAR:
            return terms.of_atom(Computed("power", [left, right]))
        is_kept = is_term(left) and is_term(right) and not variables_of([left, right])
        if not is_kept or (symbol == "^" and not (type(right) is int and 0 <= right <= MAX_DEGREE)):
            left, right = _settled(left, None), _settled(right, None)
        return self._compiler.binary(symbol, left, right, syntax)

    def _is_unread(self, binding: Binding) -> bool:
        is_new = binding not in self._near and binding not in self._entered
        return is_new and binding.body is not None and self._compiler.known_value(binding) is None

    def _within(self, owner: object, read: Callable[[], Value]) -> Value:
        self._entered.add(owner)
        try:
            return read()
        finally:
            self._entered.discard(owner)

    def _call(self, syntax: tree.Call, local: Locals) -> Value:
        evaluate, arguments = self._compiler.evaluate, syntax.arguments
        function = evaluate(syntax.function, local)
        if arguments and isinstance(generator := arguments[0], tree.Generator) and generator.bracket == "(":
            loop = Loop(evaluate, generator.clauses, generator.body, local)
            return (function is BUILTINS["sum"] and _far_sum(loop)) or evaluate(syntax, local)
        if not isinstance(function, Function | FormulaValue):
            return evaluate(syntax, local)
        values = [evaluate(argument, local) for argument in arguments]
        if not variables_of(values):
            if (far := _far_call(function, values)) is not None:
                return far
            is_new = function not in self._entered and _has_far(values)
            if is_new and isinstance(function, ScriptFunction) and function.least == len(values) == function.most:
                return self._within(
                    function, lambda: self._far(function.body, dict(zip(function.parameters, values, strict=True)))
                )
        return self._compiler.call(syntax, function, values)


def remainder_of_call(function: Value, arguments: list[Value], modulus: Value) -> Value:
    """`function(arguments) mod modulus`, for a formula or the name "count" or "coefficient"."""
    function, size = (
        BUILTINS[function] if isinstance(function, str) else function,
        abs(expect.integer(modulus, "the modulus")),
    )
    if size and (far := _far_call(function, arguments)) is not None:
        return operators.modulo(_settled(far, size), modulus)
    value = algebra.value_at(function, arguments) if isinstance(function, FormulaValue) else function.run(*arguments)
    return operators.modulo(value, modulus)


def _may_be_far(syntax: tree.Syntax) -> bool:
    match syntax := tree.without_parentheses(syntax):
        case tree.Chain(operators=["^"], operands=[_, exponent]) if not isinstance(exponent, tree.Literal) or _has_far(
            exponent.value
        ):
            return True
        case tree.Chain(operands=parts) | tree.Sequence(items=parts):
            return any(map(_may_be_far, parts))
        case tree.Prefix(operand=operand):
            return _may_be_far(operand)
    return isinstance(syntax, tree.Call) or isinstance(getattr(syntax, "meaning", None), Binding)


def _has_far(value: Value) -> bool:
    return any(map(_has_far, value)) if is_sequence(value) else type(value) is int and abs(value) > _FAR


def _is_far(value: Value) -> bool:
    """Whether a value holds a question that is still to be answered."""
    if is_sequence(value):
        return any(map(_is_far, value))
    return isinstance(value, Polynomial) and any(not atom.variables for atom in value.atoms)


def _far_call(function: Value, values: list[Value]) -> Term | None:
    if function is BUILTINS["count"] and len(values) == 1 and isinstance(points := values[0], SetValue):
        if not facts_of(points.node).has_words:
            return None
        variables, point = fresh_point(points.dimension)
        return terms.of_atom(folds.Sum(variables, member(point, points)))
    if not _has_far(values):
        return None
    if function is BUILTINS["coefficient"] and len(values) == 2 and isinstance(series := values[0], SeriesValue):
        if not ask("sequence_is_far", series.node):
            return None
        function, values = algebra.coefficients(series, series.node.dimension), values[1:]
    point = list(values[0]) if len(values) == 1 and isinstance(values[0], tuple) else values
    if not isinstance(function, FormulaValue) or [type(entry) for entry in point] != [int] * len(function.names):
        return None
    if not member(point, SetValue(function.domain)) or not ask("sequence_is_far", function.node):
        return None
    return terms.of_atom(folds.Call(function.node, function.domain, function.names, point))


def _far_sum(loop: Loop) -> Term | None:
    """A long sum over words, or of powers or of formulas."""
    if loop.is_short() or len(iterations := loop.symbolic()) != 1:
        return None
    variables, condition, _, value, gap = iterations[0]
    if gap or not is_term(value) or not variables or variables_of([condition, value]).difference(variables):
        return None
    parts = list(expressions_in(condition, value, only_hard=True))
    if not any(part.has_words for part in parts):
        is_far = any(is_constant_power(part) or isinstance(part, folds.Fold) for part in parts)
        if not is_far or len(variables) > _MOST_SUMMED or faulty(variables, condition, [value]) is not False:
            return None
    return terms.of_atom(folds.Sum(variables, condition, value))


def _settled(value: Value, modulus: int | None) -> Value:
    """The value with its far questions answered: exactly, or up to a multiple of a modulus."""
    if not _is_far(value):
        return value
    if is_sequence(value):
        return vectors.mapped(lambda entry: _settled(entry, modulus), value)
    if all(is_constant_power(atom) for atom in value.atoms) and terms.denominator(value) == 1:
        if modulus is None:
            return substituted(value, {atom: operators.power(*atom.arguments) for atom in value.atoms})
        if all(type(atom.arguments[0]) is int for atom in value.atoms):
            return substituted(
                value, {atom: pow(atom.arguments[0], atom.arguments[1], modulus) for atom in value.atoms}
            )
    if modulus is not None and isinstance(call := lone_atom(value), folds.Call):
        return number(ask("sequence_residue", call.formula, payload=(tuple(call.point), modulus)))
    node = formula_of(value, Scope([], True, ()))
    if modulus is None or not ask("sequence_is_far", node):
        return number(ask("formula_value", node, payload=()))
    return number(ask("sequence_residue", node, payload=((), modulus)))
