"""cdd's files: an H- or V-representation between `begin` and `end`, with options before and after."""

from __future__ import annotations

from ..linear import Vector, unit
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import from_generators
from .contents import Row
from .latte import from_rows
from .numbers import cleared
from .scanner import Scanner, quoted

_EQUATIONS = ("linearity", "equality", "partial_enum")
_CHANGES_THE_SET = ("nonnegative", "strict_inequality", "project", "preprojection", "eliminate")
_LEAVES_THE_SET = frozenset(
    """adjacency input_adjacency incidence input_incidence #incidence hull maximize minimize debug verbose
    dynout_off stdout_off logfile_on logfile_off lexmin lexmax minindex maxindex mincutoff maxcutoff mixcutoff
    random lineshelling initbasis_at_bottom find_interior facet_listing vertex_listing tope_listing verify_input
    criss-cross dual-simplex show_tableau round_output_off zero_tolerance output_digits volume""".split()  # noqa: SIM905
)


def read_cdd(text: str, name: str) -> Polyhedron:
    """The polyhedron of either representation. Without a line that names one, the rows are inequalities."""
    scanner = Scanner(text, name)
    by_generators, lists = _read_preamble(scanner)
    count, columns = scanner.shape(least_columns=2)
    scanner.check_dimension(columns - 1)
    if (kind := scanner.take()) not in ("integer", "rational", "real"):
        raise scanner.error(f"expected `integer`, `rational` or `real`, found {quoted(kind)}")
    rows, offsets = scanner.matrix(count, columns)
    scanner.expect_no_more_numbers(offsets, columns)
    scanner.expect("end", "after the rows")
    linear: set[int] = set()
    for offset in lists + _read_options(scanner):
        scanner.seek(offset)
        linear |= scanner.indices("linearity", count)
        if scanner.value(scanner.peek()) is not None:
            scanner.take()
            raise scanner.error("`linearity` lists more rows than its first number announces")
    if by_generators:
        return _from_generator_rows(scanner, columns - 1, list(zip(rows, offsets, strict=True)), linear)
    return from_rows(columns - 1, rows, linear)


def _read_preamble(scanner: Scanner) -> tuple[bool, list[int]]:
    """Whether generators follow, and the offsets of the lists of equations. Other lines are names and comments."""
    by_generators, lists = False, []
    while (word := scanner.take().lower()) != "begin":
        if not word:
            raise scanner.error("the file has no `begin`")
        if word in ("h-representation", "v-representation"):
            by_generators = word[0] == "v"
        elif word in _EQUATIONS:
            lists.append(scanner.end)
        elif word in _CHANGES_THE_SET:
            raise scanner.unsupported(f"cdd's option `{word}`")
        elif word.startswith(("v-", "h-rep", "linear")) or word.endswith("representation"):
            raise scanner.error(f"{quoted(word)} is no keyword of cdd", "start a comment with `*`")
        else:
            scanner.skip_line()
    return by_generators, lists


def _read_options(scanner: Scanner) -> list[int]:
    """The offsets of the lists of equations after `end`. Numbers there are the arguments of options."""
    lists = []
    while word := scanner.take().lower():
        if word in _EQUATIONS:
            lists.append(scanner.end)
        elif word.startswith("*"):
            scanner.skip_line()
        elif word not in _LEAVES_THE_SET and scanner.value(word) is None:
            raise scanner.unsupported(f"cdd's option {quoted(word)}", "if it is a comment, start it with `*`")
    return lists


def _from_generator_rows(scanner: Scanner, dimension: int, rows: list[tuple[Row, int]], linear: set[int]) -> Polyhedron:
    """Rows (1, point) and (0, ray); a ray in `linear` is a line. Rays alone start at the origin."""
    vertices: list[Vector] = []
    rays: list[Vector] = []
    lines: list[Vector] = []
    for index, (row, offset) in enumerate(rows):
        if row[0] == 0:
            (lines if index in linear else rays).append(cleared(row[1:]))
        elif row[0] < 0:
            raise scanner.error_at(offset, "a generator starts with 1 for a point, or with 0 for a ray")
        elif index in linear:
            raise scanner.error_at(offset, "`linearity` on a point is not supported", "give lines as rows `0 ...`")
        else:
            vertices.append(cleared(row))
    return from_generators(dimension, vertices or ([unit(dimension + 1, 0)] if rows else []), rays, lines)
