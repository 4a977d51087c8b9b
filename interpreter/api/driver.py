"""The pipeline that scripts, the REPL and the Python API share: parse, check the names, compile, evaluate."""

from __future__ import annotations

import gc
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..compiler import expect
from ..compiler.arithmetic.comparisons import compare
from ..compiler.expressions import Compiler
from ..compiler.names import library
from ..compiler.names.definitions import Binding
from ..compiler.names.program import Action, Loader, Namespace
from ..compiler.printing import Line, shown
from ..compiler.values import FormulaValue, Function, Value
from ..control import configured
from ..dag.asking import Store, Trace, answered_by
from ..dag.node import Node
from ..errors import AssertionFailedError, InputError, LimitError, LpsError, LpsWarning
from ..evaluator.walk import Evaluator
from ..limits import MAX_RECURSION
from ..syntax import tree
from ..syntax.source import Source, Span

_FRAMES = 40 * MAX_RECURSION
"""Python's frames for the deepest recursion that a script may have."""

_OBJECTS_BETWEEN_COLLECTIONS = 100_000
"""Trees, nodes and cells live long and form few cycles, so most searches for garbage are in vain (suite `scripts`)."""


class _Room:
    """While any thread is inside this block, Python may recurse deeper and looks for garbage less often.

    Both settings belong to the whole process, and Python aborts if its limit is lowered under a thread that is deeper.
    """

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._blocks = 0
        self._limit_outside = 0
        self._thresholds_outside = gc.get_threshold()

    def __enter__(self) -> None:
        with self._lock:
            if not self._blocks:
                self._limit_outside, self._thresholds_outside = sys.getrecursionlimit(), gc.get_threshold()
                sys.setrecursionlimit(max(self._limit_outside, _FRAMES))
                if 0 < self._thresholds_outside[0] < _OBJECTS_BETWEEN_COLLECTIONS:
                    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
            self._blocks += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._blocks -= 1
            if not self._blocks:
                sys.setrecursionlimit(self._limit_outside)
                gc.set_threshold(*self._thresholds_outside)


_ROOM = _Room()


@dataclass(slots=True)
class Outcome:
    """The result of a query, and what was asked and decided for it."""

    span: Span
    value: Value = None
    asked: Trace = field(default_factory=list)
    seconds: float = 0.0

    @property
    def line(self) -> int:
        """The line on which the query starts."""
        return self.span.source.line_of(self.span.start)


class Driver:
    """Keeps definitions and all that was computed from one piece of text to the next."""

    def __init__(
        self,
        store: Store | None = None,
        overrides: Mapping[str, str] | None = None,
        may_redefine: bool = False,
        used_later: Iterable[str] = (),
        report: Callable[[LpsWarning], None] = warnings.warn,
    ) -> None:
        """The first script must define or use each name in `overrides`, unless a text after it is known to use it.

        Each warning goes to `report`.
        """
        self._used_later = set(used_later)
        self.evaluator = Evaluator(store)
        self._compiler = Compiler(report)
        self._namespace = Namespace(may_redefine)
        self._overrides = dict(overrides or {})
        self._imported: dict[str, dict[str, Binding]] = {}

    @contextmanager
    def active(self, outcome: Outcome | None = None) -> Iterator[None]:
        """Within the block the compiler's functions may be called. Time, nodes and errors go to a query, if given."""
        start = time.perf_counter()
        try:
            try:
                with (
                    _ROOM,
                    answered_by(self.evaluator, outcome.asked if outcome else []),
                    configured(hear=self._compiler.doubts.hear),
                ):
                    yield
            except RecursionError:
                raise LimitError("the definitions are nested too deeply") from None
            except MemoryError:
                raise LimitError("the memory has run out") from None
        except LpsError as error:
            if outcome is not None:
                _blame(error, outcome.span)
            raise
        finally:
            if outcome is not None:
                outcome.seconds += time.perf_counter() - start

    def run(
        self, source: Source, given: Mapping[str, Value] | None = None, only: tree.Statement | None = None
    ) -> Iterator[Outcome]:
        """Check a whole script and take in its definitions; then run its assertions, and yield each query's outcome.

        The `given` values are in force in this script, in place of its definitions. A prompt runs `only` one of the
        parsed statements at a time.
        """
        for action in self._load(source, {name: Binding(name, value) for name, value in (given or {}).items()}, only):
            outcome = self.perform(action)
            if isinstance(action, tree.Query):
                yield outcome

    def perform(self, action: Action) -> Outcome:
        """Run a query or an assertion whose names are checked."""
        outcome = Outcome(action.span)
        with self.active(outcome):
            if isinstance(action, tree.Assertion):
                self._check(action.body)
            else:
                outcome.value = self._compiler.evaluate(action.body, {})
        return outcome

    def take_definitions(self, source: Source) -> None:
        """Check a whole script and take in its definitions, without running anything."""
        self._load(source, {}, None)

    def _load(self, source: Source, given: dict[str, Binding], only: tree.Statement | None) -> list[Action]:
        namespace, before = self._namespace, dict(self._namespace.bindings)
        loader = Loader(self._overrides, {} if namespace.may_redefine else self._imported, given)
        namespace.bindings.update(given)
        try:
            with self.active():
                actions = loader.load(source, namespace, only)
            unused = {name: text for name, text in self._overrides.items() if name not in loader.replaced}
            if unknown := [name for name in unused if name not in self._used_later]:
                raise InputError(f"-D {unknown[0]}: {source.name} neither defines nor uses `{unknown[0]}`")
        except BaseException:
            namespace.bindings = before
            raise
        for name in [name for name, binding in given.items() if namespace.bindings[name] is binding]:
            del namespace.bindings[name]
            if name in before:
                namespace.bindings[name] = before[name]
        self._overrides = unused
        return actions

    def _check(self, condition: tree.Syntax) -> None:
        """Raise unless a condition holds, and show the two sides of the first comparison in it that fails."""
        condition = tree.without_parentheses(condition)
        if expect.condition(self._compiler.evaluate(condition, {}), "what is asserted"):
            return
        for part in tree.conjuncts_of(condition):
            self._check(part)
        cause = "the assertion is false"
        if isinstance(condition, tree.Comparison):
            right = self._compiler.evaluate(condition.operands[0], {})
            for relation, operand in zip(condition.operators, condition.operands[1:], strict=True):
                left, right = right, self._compiler.evaluate(operand, {})
                if not compare(left, relation, right):
                    cause += f": the left side of `{relation}` is {shown(left)}, and the right side is {shown(right)}"
                    break
        raise AssertionFailedError(cause, place=condition.span.place)

    def shown(self, outcome: Outcome) -> str:
        """The line that a query prints; for a list of what `print` gives, the lines."""
        if are_lines(outcome.value):
            return "\n".join(outcome.value)
        if type(outcome.value) is int and outcome.value.bit_length() < 64:
            return str(outcome.value)
        with self.active(outcome):
            return shown(outcome.value)

    def define(self, name: str, value: Value) -> None:
        """Give a name a value that is ready."""
        self._namespace.bindings[name] = Binding(name, value)

    def call(self, function: Value, *arguments: Value) -> Value:
        """The result of a function, given as a value or by its name in the library."""
        with self.active():
            if isinstance(function, str):
                if (binding := library.find(function)) is None:
                    raise InputError(f"`{function}` is not in the library")
                function = binding.value
            if not isinstance(function, Function | FormulaValue):
                raise expect.wrong(function, "what is called", "a function")
            return self._compiler.calls.call(function, list(arguments))

    @property
    def bindings(self) -> Mapping[str, Binding]:
        """The user's definitions that are in force."""
        return self._namespace.bindings

    def node_names(self) -> dict[Node, str]:
        """The nodes that are the values of the user's definitions, as far as queries have needed them."""
        known = {name: self._compiler.known_value(binding) for name, binding in self.bindings.items() if name != "_"}
        return {value.node: name for name, value in reversed(known.items()) if hasattr(value, "node")}

    def names(self) -> list[str]:
        """All names in scope."""
        return sorted({*self._namespace.bindings, *library.names()})

    def help(self, name: str) -> tuple[str, str] | None:
        """The signature and the doc comment of a name in scope."""
        binding = self._namespace.find(name)
        return library.entry(binding)[1:3] if binding else None


def are_lines(value: Value) -> bool:
    """Whether a value is a list of what `print` gives."""
    return isinstance(value, list) and bool(value) and all(isinstance(item, Line) for item in value)


def _blame(error: LpsError, statement: Span) -> None:
    """Place an error at the statement that was running, or, if it lies elsewhere, name that statement in a note."""
    place = statement.place
    last_line = statement.source.line_of(statement.end)
    if error.place is None:
        error.place = place
    elif error.place.file != place.file or not place.line <= error.place.line <= last_line:
        error.notes.append(("needed here", place))
