"""Words: the points of A^n whose length is a term, or is too large to give each coordinate a variable.

One variable stands for the whole word. So a set of words is a set with one coordinate, and is combined, bound and kept
in a node like any other. `IsWord` says what that variable is, and `Entry` reads it.
"""

from __future__ import annotations

from ..node import Node
from . import terms
from .conditions import OpenCondition
from .terms import Atom, Term


class Entry(Atom):
    """The entry of a word in a row, at an index along its length. Both count from 1, and a point has one row."""

    has_linear_cases = fits_circuit = False
    has_words = True

    def __init__(self, word: Term, row: Term, index: Term) -> None:
        super().__init__(terms.variables_in([word, row, index]))
        self.word, self.row, self.index = word, row, index


class IsWord(OpenCondition):
    """A word lies in A^length for the finite set A of a node.

    With `rows` other than 0 it is a matrix: in A^(rows, length), or in A^(length, rows) if it `is_tall`.
    """

    has_linear_cases = fits_circuit = is_split = False
    has_words = True

    def __init__(self, word: Term, length: Term, alphabet: Node, rows: int = 0, is_tall: bool = False) -> None:
        self.variables = terms.variables_in([word, length])
        self.word, self.length, self.alphabet, self.rows, self.is_tall = word, length, alphabet, rows, is_tall
