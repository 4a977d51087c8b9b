"""The syntax of Normaliz's input: typed matrices in all their spellings. meaning.py gives them their meaning."""

from __future__ import annotations

import re

from ...control import checkpoint
from ...linear import identity, unit
from ..contents import Number, Row
from ..scanner import Scanner, quoted
from .constraints import read_constraints
from .kinds import EXTRA_COLUMNS, VECTORS, Item

_TOKENS = r"(?s)(?:\s|/\*.*?\*/)*+([+-]?(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:/\d+|[eE][+-]?\d+)?|\w+|[<>]=|\.\.|/\*|\S|)"
_OLD_NAMES = {"integral_closure": "cone", "normalization": "cone_and_lattice", "hyperplanes": "inequalities"}
_ALL_ONES = {"nonnegative": "signs", "total_degree": "grading"}
_SWITCHES = ("no_coord_transf", "convert_equations", "verbose", "write_lp_file", "list_polynomials")
_NUMERIC_SETTINGS = (
    *("nr_coeff_quasipol", "expansion_degree", "face_codim_bound", "decimal_digits", "parallel_threads"),
    *("gb_degree_bound", "gb_min_degree", "block_size_hollow_tri"),
)
_NEXT_BLOCK = re.compile(r"\s*[-+]?\d")
_END_OF_BLOCK = rf"(?m)\d\s+({'|'.join([*EXTRA_COLUMNS, *_OLD_NAMES])})\s*$"
_OCTAL = re.compile(r"(?:[+-]?|.*/)0+[1-9]\d+(?:/.*)?")


class NormalizScanner(Scanner):
    """A scanner that skips comments and splits off punctuation."""

    def __init__(self, text: str, name: str) -> None:
        super().__init__(text, name, _TOKENS)

    def value(self, word: str) -> Number | None:
        if _OCTAL.fullmatch(word):
            raise self.error(f"Normaliz reads {quoted(word)} in base 8", "write it in base 10, without a leading 0")
        return super().value(word)


def read_items(scanner: Scanner) -> tuple[int, list[Item]]:
    """The dimension of the space and the items, in the present format or the old one."""
    if scanner.peek()[:1].isdigit():
        return _read_old_format(scanner)
    scanner.expect("amb_space", "at the start of a Normaliz file")
    dimension = _automatic_dimension(scanner) if scanner.accept("auto") else scanner.integer("`amb_space`")
    scanner.check_dimension(dimension)
    items: list[Item] = []
    while word := scanner.take():
        offset = scanner.start
        if word in _ALL_ONES:
            items.append(Item(_ALL_ONES[word], [(1,) * dimension], offset))
        elif word == "no_pos_orth_def":
            items.append(Item("inequalities", [], offset))
        elif word in ("constraints", "hom_constraints"):
            found = read_constraints(scanner, dimension, homogeneous=word != "constraints")
            items += [Item(kind, [row], offset) for kind, row in found]
        elif not _skip_setting(scanner, word):
            kind = _kind(scanner, word)
            items.append(Item(kind, _read_rows(scanner, kind, dimension + EXTRA_COLUMNS[kind]), offset))
    return dimension, items


def _skip_setting(scanner: Scanner, word: str) -> bool:
    """Move past a goal or setting, which says what to compute and leaves the set as it is."""
    if word in _NUMERIC_SETTINGS:
        scanner.number()
    elif word in ("gb_weight", "hilbert_basis_rec_cone"):  # their widths depend on the other items
        _skip_numbers(scanner)
    elif word == "polynomial":
        while scanner.peek() not in (";", ""):
            scanner.take()
        scanner.expect(";", "after the polynomial")
    elif word.lower() in EXTRA_COLUMNS and not word.islower() and scanner.value(scanner.peek()) is not None:
        raise scanner.error(f"{quoted(word)} with a capital is a goal, and takes no numbers", f"write `{word.lower()}`")
    else:
        return word[0].isupper() or word in _SWITCHES
    return True


def _skip_numbers(scanner: Scanner) -> None:
    """Move past a vector or matrix of unknown size, in any spelling."""
    while (
        scanner.peek() in ("sparse", "transpose", "unit_vector", "unit_matrix", *"[],;:", "..")
        or scanner.value(scanner.peek()) is not None
    ):
        scanner.take()


def _kind(scanner: Scanner, word: str) -> str:
    kind = _OLD_NAMES.get(word, word)
    if kind in EXTRA_COLUMNS:
        return kind
    if word == "/*":
        raise scanner.error("this comment is never closed")
    if not word[:1].isalpha():
        raise scanner.error(f"expected an input type, found {quoted(word)}", "check the size of the matrix before it")
    raise scanner.unsupported(f"the Normaliz input type {quoted(word)}")


def _automatic_dimension(scanner: Scanner) -> int:
    """Look ahead to the first bracketed item, whose width gives the dimension."""
    resume = scanner.end
    word = scanner.take()
    while word and (word in _ALL_ONES or _skip_setting(scanner, word)):
        word = scanner.take()
    kind = _kind(scanner, word)
    transposed = scanner.accept("transpose")
    scanner.expect("[", "as `amb_space auto` needs brackets")
    rows = _read_bracketed(scanner, kind, None)
    dimension = (len(rows) if transposed or not rows else len(rows[0])) - EXTRA_COLUMNS[kind]
    if not rows or dimension < 1:
        raise scanner.error("`amb_space auto` cannot tell the dimension from this item", "give the dimension")
    scanner.seek(resume)
    return dimension


def _read_rows(scanner: Scanner, kind: str, width: int) -> list[Row]:
    """One matrix or vector, in any spelling."""
    if width < 0:
        raise scanner.error(f"`{kind}` needs an `amb_space` of at least 1")
    if scanner.accept("unit_matrix"):
        return list(identity(width))
    if scanner.accept("unit_vector"):
        return [unit(width, scanner.integer("the index of `unit_vector`", 1, width) - 1)]
    if not scanner.accept("transpose"):
        if scanner.accept("["):
            return _read_bracketed(scanner, kind, width)
        return _read_plain(scanner, 1 if kind in VECTORS else scanner.integer(f"the number of rows of `{kind}`"), width)
    if scanner.accept("["):
        columns = _read_bracketed(scanner, kind, None)
        if columns and len(columns) != width:
            raise scanner.error(f"this transposed matrix has {len(columns)} rows where {width} are expected")
    else:
        columns = _read_plain(scanner, width, scanner.integer(f"the number of columns of `{kind}`"))
    return list(zip(*columns, strict=True))


def _read_plain(scanner: Scanner, count: int, width: int) -> list[Row]:
    scanner.check_size(count, width)
    if scanner.accept("sparse"):
        return [_read_sparse_row(scanner, width) for _ in range(count)]
    rows, offsets = scanner.matrix(count, width)
    scanner.expect_no_more_numbers(offsets, width)
    return rows


def _read_sparse_row(scanner: Scanner, width: int) -> Row:
    """Entries `column:value` and `first..last:value`, up to a semicolon."""
    checkpoint()
    row: list[Number] = [0] * width
    while not scanner.accept(";"):
        first = scanner.integer("a column of a sparse row (or its closing `;`)", 1, width)
        last = scanner.integer("the last column of the range", first, width) if scanner.accept("..") else first
        scanner.expect(":", "after the column")
        row[first - 1 : last] = [scanner.number()] * (last - first + 1)
    return tuple(row)


def _read_bracketed(scanner: Scanner, kind: str, width: int | None) -> list[Row]:
    """What follows the first `[`. Rows must be of one width."""
    if kind in VECTORS:
        return [_read_bracketed_row(scanner, width)]
    rows: list[Row] = []
    while not scanner.accept("]"):
        scanner.expect("[", "at the start of a row")
        rows.append(_read_bracketed_row(scanner, len(rows[0]) if rows else width))
        _ = scanner.accept(",") or scanner.accept(";")
    return rows


def _read_bracketed_row(scanner: Scanner, width: int | None) -> Row:
    checkpoint()
    row = []
    while not scanner.accept("]"):
        row.append(scanner.number("a number or `]`"))
        _ = scanner.accept(",") or scanner.accept(";")
    if width is not None and len(row) != width:
        raise scanner.error(f"this row has {len(row)} entries where {width} are expected")
    return tuple(row)


def _read_old_format(scanner: Scanner) -> tuple[int, list[Item]]:
    """Blocks `rows columns entries type`, up to the first text in the place of a block, even a comment."""
    items: list[Item] = []
    dimension = 0
    while not items or _NEXT_BLOCK.match(scanner.text, scanner.end):
        count, width = scanner.shape()
        scanner.check_dimension(width - 2)
        rows, offsets = scanner.matrix(count, width)
        scanner.expect_no_more_numbers(offsets, width)
        if not scanner.peek()[:1].isalpha():
            raise scanner.error(
                f"expected an input type of Normaliz after the matrix, found {quoted(scanner.take())}",
                "a file of PolyLib or LattE needs its format as the second argument of `read`",
            )
        kind = _kind(scanner, scanner.take())
        own = width - EXTRA_COLUMNS[kind]
        if own < 1 or (items and own != dimension):
            raise scanner.error(f"`{kind}` with {width} columns does not fit the dimension of the space")
        dimension = own
        items.append(Item(kind, rows, scanner.start))
    if block := re.compile(_END_OF_BLOCK).search(scanner.text, scanner.end):
        cause = "this block is ignored: in the old format, Normaliz stops at the first text between blocks"
        scanner.warn(cause, "delete that text if the block is meant", block.start(1))
    return dimension, items
