"""Data files as values."""

from __future__ import annotations

from ...errors import LpsError
from .. import expect
from ..values import Value
from .registry import builtin


@builtin("read(path, format)")
def read(path: Value, format: Value = None) -> Value:
    """The polyhedron, set or matrix in a file of LattE, cdd, Normaliz, 4ti2, isl or PolyLib, or in a table of numbers.

    The path is relative to the script. The format is needed only where the name and the content leave it open. A file
    with parameters gives a function from them to the set.
    """
    from ...formats import reader
    from ..file_values import file_value

    try:
        found = reader.read(expect.string(path, "the path"), format and expect.string(format, "the format"))
    except LpsError as error:
        if (place := error.place) is not None:  # the error points at the call, and a note at the data
            error.cause = f"{place.file}:{place.line}:{place.column}: {error.cause}"
            error.notes.append(("in the file", place))
            error.place = None
        raise
    return file_value(found)
