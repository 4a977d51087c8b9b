"""A file with one set or map in isl's notation: its parameters, its pieces and their tuples."""

from __future__ import annotations

import re

from ..contents import Family, StatedSet
from ..presburger import AllOf, AnyOf, Statement
from ..scanner import Scanner, quoted
from .conditions import compared, is_name, read_condition
from .stencils import folded
from .terms import read_term

_TOKENS = r"(?:\s|\\\n|#.*)*+(\d+|[^\W\d]\w*'*|->|:=|<<=?|>>=?|[<>=!]=|&&|\|\||/\\|\\/|//|\S|)"


class _Coordinates:
    """The coordinates read so far: their number, the names of some, and what their entries say about them."""

    def __init__(self, before: _Coordinates | None = None) -> None:
        self.count: int = before.count if before else 0
        self.names: dict[str, int] = dict(before.names) if before else {}
        self.conditions: list[Statement] = list(before.conditions) if before else []


def read_isl(text: str, name: str) -> StatedSet | Family:
    """The one set `[parameters] -> { [tuple] : condition; ... }` of a file. A map is the set of its pairs.

    As in iscc, it may be written `name := ...;`.
    """
    scanner = Scanner(text, name, _TOKENS)
    if choice := re.search(r"(?m)^[^#?\n]*\?", text) if "?" in text else None:
        scanner.seek(choice.end() - 1)
        scanner.take()
        raise scanner.unsupported("`? :`", "write the two cases as pieces, with `;` between them")
    if scanner.peek().isidentifier():
        word = scanner.take()
        if not scanner.accept(":="):
            cause = f"expected `:=` after {quoted(word)}: the file must hold one set, and not a script of iscc"
            raise scanner.error(cause, "keep only `{ ... }`, and write `count(read(...))` for `card`")
    parameters = _read_parameters(scanner)
    scanner.expect("{", "at the start of the set")
    if scanner.accept("}"):
        raise scanner.error("this set has no dimension", "write `{ [x] : false }` for an empty set")
    space, dimension, first = _read_piece(scanner, parameters)
    pieces = [first]
    while scanner.accept(";") and scanner.peek() != "}":
        other, _, piece = _read_piece(scanner, parameters)
        if other != space:
            raise scanner.unsupported("a union of tuples with different names or lengths", "keep one kind in a file")
        pieces.append(piece)
    scanner.expect("}", "at the end of the set")
    scanner.accept(";")
    scanner.expect("", "after the set")
    whole = StatedSet(dimension, AnyOf(folded(pieces)))
    return Family(tuple(parameters.names), whole) if parameters.count else whole


def _read_parameters(scanner: Scanner) -> _Coordinates:
    parameters = _Coordinates()
    if scanner.accept("["):
        _read_entries(scanner, parameters)
        if len(parameters.names) < parameters.count:
            raise scanner.error("each parameter needs a name of its own")
        scanner.expect("->", "after the parameters")
    return parameters


def _read_piece(scanner: Scanner, parameters: _Coordinates) -> tuple[str, int, Statement]:
    """`tuple -> tuple : condition`: the outline of its tuples, its dimension with the parameters, and the condition."""
    if scanner.peek().lower() == "rat":
        scanner.take()
        raise scanner.unsupported("a set of rational points")
    coordinates = _Coordinates(parameters)
    space = "" if scanner.peek() == ":" else _read_tuple(scanner, coordinates)
    if scanner.accept("->"):
        space += "->" + _read_tuple(scanner, coordinates)
    if scanner.accept(":") and scanner.peek() not in ("}", ";"):
        coordinates.conditions.append(read_condition(scanner, coordinates.names, coordinates.count))
    return space, coordinates.count, AllOf(coordinates.conditions)


def _read_tuple(scanner: Scanner, coordinates: _Coordinates) -> str:
    """`Name[entries]` or `Name[tuple -> tuple]`. Tuples lie in the same space if the outlines returned are equal."""
    name = scanner.take() if scanner.peek().isidentifier() else ""
    scanner.expect("[", "at the start of a tuple")
    if not _starts_tuple(scanner):
        return f"{name}[{_read_entries(scanner, coordinates)}]"
    scanner.descend()
    domain = _read_tuple(scanner, coordinates)
    scanner.expect("->", "between nested tuples")
    outline = f"{name}[{domain}->{_read_tuple(scanner, coordinates)}]"
    scanner.expect("]", "after the nested tuples")
    scanner.ascend()
    return outline


def _starts_tuple(scanner: Scanner) -> bool:
    """Whether a nested tuple comes next. Square brackets may also round a term down."""
    resume = scanner.end
    if scanner.peek().isidentifier():
        scanner.take()
    is_tuple = scanner.peek() == "["
    if is_tuple:
        depth = 0
        while depth := depth + {"[": 1, "]": -1, "": -depth}.get(scanner.take(), 0):
            scanner.check_nesting(depth)
        is_tuple = scanner.peek() == "->"
    scanner.seek(resume)
    return is_tuple


def _read_entries(scanner: Scanner, coordinates: _Coordinates) -> int:
    """The entries of a tuple and its closing bracket. Returns their number."""
    before = coordinates.count
    while scanner.peek() != "]" if coordinates.count == before else scanner.accept(","):
        _read_entry(scanner, coordinates)
    scanner.expect("]", "in the tuple")
    return coordinates.count - before


def _read_entry(scanner: Scanner, coordinates: _Coordinates) -> None:
    """`name`, `*`, `term`, `low:high` or `name = ...`. A new name is bound."""
    coordinates.count += 1
    scanner.check_dimension(coordinates.count)
    names = coordinates.names
    if scanner.accept("*"):
        return
    if is_name(scanner.peek()) and scanner.peek() not in names:
        names[scanner.take()] = coordinates.count
        if not scanner.accept("="):
            return
    bounds = [] if scanner.peek() == ":" else [(">=", read_term(scanner, names))]
    if not scanner.accept(":"):
        bounds = [("=", bounds[0][1])]
    elif scanner.peek() not in (",", "]"):
        bounds.append(("<=", read_term(scanner, names)))
    coordinates.conditions += [compared({coordinates.count: 1}, relation, term) for relation, term in bounds]
