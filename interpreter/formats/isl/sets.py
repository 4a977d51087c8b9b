"""A text with a set or map in isl's notation: its parameters, its pieces, their tuples and the spaces of those."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...errors import InputError
from ..contents import Family, StatedSet
from ..presburger import AllOf, AnyOf, Statement
from ..scanner import Scanner, quoted
from .conditions import compared, is_name, read_condition
from .terms import read_term

_TOKENS = r"(?:\s|\\\n|#.*)*+(\d+|[^\W\d]\w*'*|->|:=|<<=?|>>=?|[<>=!]=|&&|\|\||/\\|\\/|//|\S|)"


class _Coordinates:
    """The coordinates read so far: their number, the names of some, and what their entries say about them."""

    def __init__(self, before: _Coordinates | None = None) -> None:
        self.count: int = before.count if before else 0
        self.names: dict[str, int] = dict(before.names) if before else {}
        self.conditions: list[Statement] = list(before.conditions) if before else []


_Parts = dict[str, tuple[int, list[Statement]]]
"""For the outline of each space, its dimension with the parameters, and its pieces."""


def read_isl(text: str, name: str, names: Sequence[str] = ()) -> StatedSet | Family:
    """The set `[parameters] -> { [tuple] : condition; ... }`, or its part in the space with some names.

    A map is the set of its pairs. As in iscc, the whole may be written `name := ...;`.
    """
    scanner = Scanner(text, name, _TOKENS)
    parameters, parts = _read_parts(scanner)
    if not parts:
        raise scanner.error("this set has no dimension", "write `{ [x] : false }` for an empty set")
    chosen = [space for space in parts if not names or list(names) in (_names(space), _names(space, with_sizes=True))]
    if len(chosen) != 1:
        listed = ["[" + ", ".join(f'"{word}"' for word in space) + "]" for space in _spaces(parts)]
        cause = "several spaces" if not names else "several spaces of these names" if chosen else "no such space"
        raise InputError(
            f"{name} has {cause}: {'' if chosen else 'it has '}{', '.join(listed)}",
            f"name one in further arguments, as in `isl(text, {listed[0][1:-1]})` or `read(path, {listed[0][1:-1]})`",
        )
    dimension, pieces = parts[chosen[0]]
    whole = StatedSet(dimension, AnyOf(pieces))
    return Family(tuple(parameters.names), whole) if parameters.count else whole


def spaces_of(text: str, name: str) -> list[list[str]]:
    """The names of the tuples of each space, in their written order. A tuple without a name has ""."""
    return _spaces(_read_parts(Scanner(text, name, _TOKENS))[1])


def _spaces(parts: _Parts) -> list[list[str]]:
    """Spaces that differ only in the lengths of their tuples are told apart by those, as "S[2]"."""
    found = list(map(_names, parts))
    return [_names(space, with_sizes=found.count(names) > 1) for space, names in zip(parts, found, strict=True)]


def _names(outline: str, with_sizes: bool = False) -> list[str]:
    """A pair of nested tuples counts only if it has a name of its own."""
    tuples = re.findall(r"([\w']*)\[(?:(\d+)\])?", outline)
    return [f"{word}[{size}]" if size and with_sizes else word for word, size in tuples if word or size]


def _read_parts(scanner: Scanner) -> tuple[_Coordinates, _Parts]:
    text = scanner.text
    if choice := re.search(r"(?m)^[^#?\n]*\?", text) if "?" in text else None:
        scanner.seek(choice.end() - 1)
        scanner.take()
        raise scanner.unsupported("`? :`", "write the two cases as pieces, with `;` between them")
    if scanner.peek().isidentifier():
        word = scanner.take()
        if not scanner.accept(":="):
            cause = f"expected `:=` after {quoted(word)}: the text must hold one set, and not a script of iscc"
            raise scanner.error(cause, "keep only `{ ... }`, and write `count(read(...))` for `card`")
    parameters = _read_parameters(scanner)
    scanner.expect("{", "at the start of the set")
    parts: _Parts = {}
    while scanner.peek() != "}":
        space, dimension, piece = _read_piece(scanner, parameters)
        parts.setdefault(space, (dimension, []))[1].append(piece)
        if not scanner.accept(";"):
            break
    scanner.expect("}", "at the end of the set")
    scanner.accept(";")
    scanner.expect("", "after the set")
    return parameters, parts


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
