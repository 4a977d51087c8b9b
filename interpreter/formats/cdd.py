"""cdd's files: an H- or V-representation between `begin` and `end`, with options before and after.

Before `begin`, cddlib knows no comments: any word that starts with a keyword is that keyword, and the last one counts.
After `end` it reads the first word of each line.
"""

from __future__ import annotations

import re

from ..linear import Vector, unit
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import from_generators
from .contents import Row
from .latte import from_rows
from .numbers import cleared
from .scanner import Scanner, quoted

_EQUATIONS = ("linearity", "equality", "partial_enum")
_REPRESENTATIONS = ("H-representation", "V-representation")
_CHANGES_THE_SET = ("nonnegative", "strict_inequality", "project", "preprojection", "eliminate")
_LEAVES_THE_SET = frozenset(
    """adjacency input_adjacency incidence input_incidence #incidence maximize minimize debug verbose
    dynout_off stdout_off logfile_on logfile_off lexmin lexmax minindex maxindex mincutoff maxcutoff mixcutoff
    random lineshelling initbasis_at_bottom find_interior facet_listing vertex_listing tope_listing verify_input
    criss-cross dual-simplex show_tableau round_output_off zero_tolerance output_digits volume""".split()  # noqa: SIM905
)
_HEADER = re.compile(r"\s+\d+\s+\d+\s+(integer|rational|real)\b")
_LIST = re.compile(r"[^\S\n]+\d")


def read_cdd(text: str, name: str) -> Polyhedron:
    """The polyhedron of either representation. Without a word that names one, the rows are inequalities."""
    scanner = Scanner(text, name)
    representation, lists = _read_preamble(scanner)
    count, columns = scanner.shape(least_columns=2)
    scanner.check_dimension(columns - 1)
    if (kind := scanner.take()) not in ("integer", "rational", "real"):
        raise scanner.error(f"expected `integer`, `rational` or `real`, found {quoted(kind)}")
    rows, offsets = scanner.matrix(count, columns)
    scanner.expect_no_more_numbers(offsets, columns)
    scanner.expect("end", "after the rows")
    has_hull, later_lists = _read_options(scanner, representation)
    linear: set[int] = set()
    for offset in lists + later_lists:
        scanner.seek(offset)
        linear |= scanner.indices("linearity", count)
        if _LIST.match(text, scanner.end):
            scanner.take()
            raise scanner.error("`linearity` lists more rows than its first number announces")
    if has_hull or representation == "V":
        return _from_generator_rows(scanner, columns - 1, list(zip(rows, offsets, strict=True)), linear)
    return from_rows(columns - 1, rows, linear)


def _read_preamble(scanner: Scanner) -> tuple[str, list[int]]:
    """The letter of the representation or "", and the offset of the list of equations, if there is one."""
    representation, lists, stray = "", list[int](), None
    while word := scanner.take():
        is_first = scanner.starts_line()
        if word.lower() == "begin" and (is_first or _HEADER.match(scanner.text, scanner.end)):
            if stray is not None:
                scanner.warn("cdd takes this word as a keyword, also within a line", "reword the line if not", stray)
            return representation, lists
        if word.startswith(_REPRESENTATIONS):
            if is_first or word[0] != (representation or "H"):
                stray = None if is_first else scanner.start
            representation = word[0]
        elif word.startswith(_EQUATIONS):
            lists = _read_equations_keyword(scanner, lists)
        elif is_first and word.lower() in _CHANGES_THE_SET:
            raise scanner.unsupported(f"cdd's option {quoted(word)}")
        elif is_first and _looks_like_keyword(word.lower(), representation):
            remedy = "the keywords are `H-representation`, `V-representation` and `linearity`, spelled just so"
            raise scanner.error(f"{quoted(word)} is no keyword of cdd, which would pass it over", remedy)
    raise scanner.error("the file has no `begin`")


def _looks_like_keyword(word: str, representation: str) -> bool:
    if word == "h-representation":
        return representation == "V"
    return word.startswith(("v-", "h-rep", "linear", *_EQUATIONS)) or word.endswith("representation")


def _read_equations_keyword(scanner: Scanner, earlier: list[int]) -> list[int]:
    """The offset of the list that now counts, if any. The rest of the line belongs to the keyword."""
    word = scanner.text[scanner.start : scanner.end]
    is_statement = scanner.starts_line() and word in _EQUATIONS
    lists = [scanner.end] if is_statement or _LIST.match(scanner.text, scanner.end) else []
    if earlier and not lists:
        raise scanner.error(f"cdd takes {quoted(word)} as an empty list of equations, which replaces the one above")
    if earlier:
        scanner.warn("this list of equations replaces the one above, as in cdd", "give all equations in one list")
    elif lists and not is_statement:
        scanner.warn(f"cdd takes {quoted(word)} as a keyword, also within a line", "reword the line if it is none")
    scanner.skip_line()
    return lists


def _read_options(scanner: Scanner, representation: str) -> tuple[bool, list[int]]:
    """Whether `hull` makes the rows generators, and the offsets of lists of equations. Numbers are arguments."""
    has_hull, lists, is_first = False, [], True
    while word := scanner.take():
        is_first = is_first or scanner.starts_line()
        if word == "hull" and representation == "V":
            pass
        elif word in ("hull", *_EQUATIONS) and not is_first:
            raise scanner.error(f"cdd passes over {quoted(word)} here", "give it a line of its own, or delete it")
        elif word == "hull":
            has_hull = True
            if representation:
                scanner.warn("`hull` makes the rows generators, as in cdd", "delete it if they are inequalities")
        elif word in _EQUATIONS:
            if not _LIST.match(scanner.text, scanner.end):
                raise scanner.error(f"the list of {quoted(word)} must stand on its line")
            lists.append(scanner.end)
        elif word.startswith("*"):
            scanner.skip_line()
        elif word.lower() not in _LEAVES_THE_SET and scanner.value(word) is None:
            is_known = word.lower() in ("hull", *_EQUATIONS, *_CHANGES_THE_SET)
            remedy = None if is_known else "if it is no option but a comment, start it with `*`"
            raise scanner.unsupported(f"cdd's option {quoted(word)}", remedy)
        is_first = False
    return has_hull, lists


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
            remedy = "for a line through two points, list one of them, and mark their difference `0 ...`"
            raise scanner.error_at(offset, "`linearity` on a point is not supported", remedy)
        else:
            vertices.append(cleared(row))
    return from_generators(dimension, vertices or ([unit(dimension + 1, 0)] if rows else []), rays, lines)
