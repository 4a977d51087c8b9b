"""Forms that run, but are probably not what was meant: a warning, once for each place.

One index on a point of `N^(3, 3)` gives an entry, where many expect a row. An entry passes for a point of Z^1, so
`sum(A[i])` would give a plausible wrong count. Such a use as a list is an error.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from ..control import warn
from ..errors import InputError, LpsWarning, Place
from ..syntax import tree
from ..syntax.source import Span
from . import listing
from .names.definitions import Binding, Builtin, ScriptFunction
from .values import FlatMatrix, SetValue, Value, variables_of

_TAKE_ONE_LIST = frozenset(["sum", "len", "min", "max", "mean", "sort", "distinct"])
_TAKE_POINTS = frozenset(["S...", "generators...", "points...", "rays..."])
_TAKE_ROWS = frozenset(["len", "generators", "apery", "quotient", "hilbert_series"])


class Doubts:
    """Watches calls and indices, and passes each warning on once."""

    def __init__(self, report: Callable[[LpsWarning], None]) -> None:
        self._report = report
        self._reported: set[tuple[Place | None, str]] = set()
        self._last_call: Span | None = None
        self._entries: set[tree.Syntax] = set()  # the `A[i]` whose last value was an entry of a matrix

    def hear(self, warning: LpsWarning) -> None:
        """Report a warning, unless it was given at this place before."""
        place = warning.place or (self._last_call.place if self._last_call else None)
        if (place, warning.cause) not in self._reported:
            self._reported.add((place, warning.cause))
            self._report(LpsWarning(warning.cause, warning.remedy, place))

    def check_index(self, syntax: tree.Index, target: Value) -> None:
        """Called once the target of an index is evaluated."""
        if self._entries and tree.without_parentheses(syntax.target) in self._entries:
            raise _entry_as_list(syntax.target)
        if len(syntax.indices) != 1 or not _has_rows(target) or syntax.span.source.in_library:
            self._entries.discard(syntax)
        elif syntax not in self._entries:
            self._entries.add(syntax)
            matrix, index = syntax.target.span.text, syntax.indices[0].span.text
            warn(
                f"`{syntax.span.text}` is one entry of the matrix, counted row by row, and not a row",
                f"write `{matrix}[i, j]` for an entry, and `rows({matrix})[{index}]` for a row",
                syntax.span.place,
            )

    def check_call(self, syntax: tree.Call, function: Value, arguments: list[Value]) -> None:
        """Called once the arguments of a call are evaluated."""
        if syntax.span.source.in_library:
            return
        self._last_call = syntax.span
        for position, argument in enumerate(syntax.arguments) if self._entries else ():
            if tree.without_parentheses(argument) in self._entries and _takes_list(function, position, len(arguments)):
                raise _entry_as_list(argument)
        if arguments and isinstance(arguments[0], FlatMatrix) and _reads_rows_of_a_list(function, len(arguments)):
            matrix = syntax.arguments[0].span.text
            warn(
                f"`{function.name}` takes the matrix `{matrix}` as one point, with its entries row by row",
                f"write `rows({matrix})` for its rows; to keep this meaning, write `concat({matrix})`",
            )
        if _is_from_library(function, "is_normal") and len(arguments) == 1 and _is_polytope(arguments[0]):
            warn(
                "`is_normal` asks whether the points of this polytope generate a normal semigroup",
                "write `is_normal_polytope(P)` to ask whether the polytope is normal",
            )


def check_loop(binder: tree.Binder, domain: Value, scope: Iterable[tree.Syntax]) -> None:
    """Warn of `for r in A` over a matrix of unknowns, and refuse it if r is used as a list in its scope."""
    if not _has_rows(domain) or binder.domain is None or binder.span.source.in_library:
        return
    name, matrix = binder.names[0].name, binder.domain.span.text
    cause = f"`{name}` runs over the entries of the matrix, and not over its rows"
    remedy = f"write `rows({matrix})` for the rows, and `{matrix}[i, j]` for an entry"
    if len(binder.names) > 1 or any(_is_used_as_list(name, part, frozenset()) for part in scope):
        raise binder.span.error(cause, remedy)
    warn(cause, remedy, binder.span.place)


def check_comparison(syntax: tree.Comparison, index: int, left: Value, right: Value) -> None:
    """Warn of `(i, j) < (p, q)`, by which those who write loop nests mean the lexicographic order."""
    first, second = syntax.operands[index - 1 : index + 1]
    if (relation := syntax.operators[index - 1]) not in ("<", ">") or syntax.span.source.in_library:
        return
    sides = ((first, left), (second, right))
    if all(isinstance(side, tree.Sequence) and isinstance(v, tuple) and variables_of(v) for side, v in sides):
        lesser, greater = (side.span.text for side in ((first, second) if relation == "<" else (second, first)))
        warn(
            f"`{relation}` between points holds only if it does in every coordinate",
            f"for the lexicographic order write `lex_less({lesser}, {greater})`; "
            f"to keep this meaning, write `{greater} - {lesser} > 0`",
            syntax.span.place,
        )


def _has_rows(value: Value) -> bool:
    """Whether a value is a matrix held as a point, whose rows are more than single entries."""
    return isinstance(value, FlatMatrix) and value.columns != 1


def _reads_rows_of_a_list(function: Value, arguments: int) -> bool:
    """Whether a function of the library would take a written-out matrix, as its first argument, row by row."""
    if not isinstance(function, Builtin) and not _is_from_library(function, getattr(function, "name", "")):
        return False
    first = function.signature.partition("(")[2].rstrip(")").split(", ")[0]
    if first.endswith("..."):
        return arguments == 1 and (first in _TAKE_POINTS or function.name == "sort")
    return first == "gens" or function.name in _TAKE_ROWS


def _is_polytope(value: Value) -> bool:
    is_shape = isinstance(value, SetValue) and value.is_polyhedron and not value.parameters
    return is_shape and value.dimension > 1 and listing.is_finite(value)


def _is_from_library(function: Value, name: str) -> bool:
    return isinstance(function, ScriptFunction) and function.name == name and function.body.span.source.in_library


def _entry_as_list(entry: tree.Syntax) -> InputError:
    return entry.span.error(
        f"`{entry.span.text}` is one entry of the matrix, but is used as a list",
        "write `rows(A)[i]` for a row, `columns(A)[j]` for a column, and `A[i, j]` for an entry",
    )


def _takes_list(function: Value, position: int, arguments: int, seen: frozenset[Value] = frozenset()) -> bool:
    """Whether a function treats the argument at a position as a list. Those `seen` are being looked into already."""
    if isinstance(function, Builtin):
        return function.name == "dot" or (arguments == 1 and function.name in _TAKE_ONE_LIST)
    if not isinstance(function, ScriptFunction) or position >= function.least or (function, position) in seen:
        return False
    return _is_used_as_list(function.parameters[position], function.body, seen | {(function, position)})


def _is_used_as_list(name: str, syntax: tree.Syntax, seen: frozenset[Value]) -> bool:
    def is_named(part: tree.Syntax) -> bool:
        part = tree.without_parentheses(part)
        return isinstance(part, tree.Name) and part.name == name

    for part in _parts_that_see(name, syntax):
        if isinstance(part, tree.Index) and is_named(part.target):
            return True
        if isinstance(part, tree.Call) and isinstance(meaning := getattr(part.function, "meaning", None), Binding):
            positions = [position for position, argument in enumerate(part.arguments) if is_named(argument)]
            if any(_takes_list(meaning.value, position, len(part.arguments), seen) for position in positions):
                return True
    return False


def _parts_that_see(name: str, syntax: tree.Syntax) -> Iterator[tree.Syntax]:
    """The nodes of a tree, without the forms that bind the name anew."""
    pending = [syntax]
    while pending:
        parts = list((current := pending.pop()).parts())
        if not _binds(name, parts):
            yield current
            pending += parts


def _binds(name: str, parts: Sequence[tree.Syntax]) -> bool:
    return any(bound.name == name for part in parts if isinstance(part, tree.Binder) for bound in part.names)
