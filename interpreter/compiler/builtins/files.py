"""Data files, and texts in isl's notation, as values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ...errors import LpsError
from .. import expect
from ..values import Value
from .registry import builtin

_TEXT = "the text"


@builtin("read(path, format, names...)")
def read(path: Value, format: Value = None, *names: Value) -> Value:
    """The polyhedron, set or matrix in a file of LattE, cdd, Normaliz, 4ti2, isl or PolyLib, or in a table of numbers.

    The path is relative to the script. The format is needed only where the name and the content leave it open. A file
    with parameters gives a function from them to the set. Names choose a space, as for `isl`, and need no format.
    """
    from ...formats import reader
    from ..file_values import file_value

    words = [] if format is None else _words([format, *names], "the name of a space" if names else "the format")
    with _noted("in the file"):
        found = reader.read(expect.string(path, "the path"), *words)
    return file_value(found)


@builtin("isl(text, names...)")
def isl(text: Value, *names: Value) -> Value:
    """The set or map that a text in isl's notation gives, as `read` would for a file. Names choose one of its spaces.

    count(isl("{ [i, j] : 0 <= j <= i < 10 }"))  #=> 55
    isl("[n] -> { S[i] -> A[2i] : 0 <= i < n; T[] -> A[n] }", "S", "A")(2)  #=> {(0, 0), (1, 2)}
    """
    from ...formats.isl.sets import read_isl
    from ..file_values import file_value

    with _noted("in the text"):
        found = read_isl(
            expect.string(text, "the first argument of `isl`"), _TEXT, _words(names, "the name of a space")
        )
    return file_value(found)


@builtin("spaces(text)")
def spaces(text: Value) -> list[list[str]]:
    """The spaces of a text in isl's notation, each as the list of the names of its tuples.

    spaces("{ S[i] -> A[i]; S[i] -> B[i, 0]; [i] }")  #=> [["S", "A"], ["S", "B"], [""]]
    """
    from ...formats.isl.sets import spaces_of

    with _noted("in the text"):
        return spaces_of(expect.string(text, "the argument of `spaces`"), _TEXT)


def _words(given: Sequence[Value], role: str) -> list[str]:
    """Strings, which may also come in a list, as `spaces` gives them."""
    return [expect.string(word, role) for item in given for word in (item if isinstance(item, list) else [item])]


@contextmanager
def _noted(note: str) -> Iterator[None]:
    """An error in the data points at the call, and a note at the data."""
    try:
        yield
    except LpsError as error:
        if (place := error.place) is not None:
            error.cause = f"{place.file}:{place.line}:{place.column}: {error.cause}"
            error.notes.append((note, place))
            error.place = None
        raise
