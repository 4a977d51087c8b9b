"""From the variables and the condition of a fold to a statement, whose length is a variable of its own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import gcd
from typing import Any

from ...dag.logic import terms
from ...dag.logic.anatomy import Item, apart, expressions_in, shapes_in
from ...dag.logic.conditions import (
    And,
    Condition,
    Member,
    Or,
)
from ...dag.logic.opening import opened
from ...dag.logic.substitution import rewritten, substituted
from ...dag.logic.terms import Expression, Polynomial, Term, Variable
from ...dag.logic.words import IsWord
from ...errors import UnsupportedError
from ...limits import MAX_DIMENSION
from .statement import TABLE, Statement, not_local

_LARGEST_BLOCK = 8


def only_counts() -> UnsupportedError:
    """The error for a question about words that has no method."""
    return UnsupportedError(
        f"of a set whose length is a parameter or above {MAX_DIMENSION}, lps takes only counts, sums and optima", TABLE
    )


def words_among(variables: Sequence[Variable], condition: Condition) -> list[Variable]:
    """The variables that stand for words."""
    return [variable for variable in variables if shapes_in(condition, variable)]


def implies_word(condition: Condition, word: Term) -> bool:
    """Whether each way to meet a condition says that a variable is a word."""
    if isinstance(condition, And | Or):
        return (any if isinstance(condition, And) else all)(implies_word(part, word) for part in condition.parts)
    return isinstance(condition, IsWord) and condition.word == word


def _reads_as_number(words: Sequence[Variable], *items: Item) -> bool:
    """Whether a word stands anywhere but in the first place of an `Entry` or an `IsWord`."""
    inner = [apart(part) for part in expressions_in(*items) if not isinstance(part, Variable)]
    used = [item for kind, own, *_ in inner for item in own[kind in ("entry", "is_word") :]]
    return any(word in item.atoms for item in (*items, *used) if isinstance(item, Polynomial) for word in words)


def _spelled_out(part: Expression) -> Condition | None:
    """A range as inequalities, in which the parameters of the length cancel once it has a name."""
    return opened(part.node, part.point) if isinstance(part, Member) and part.is_split else None


def in_some_view(
    words: list[Variable], condition: Condition, term: Term, use: Callable[[Statement, Term, Term], Any]
) -> Any:
    """use(statement, its length, the term), with single letters as columns, or else with pairs for a length 2n."""
    shapes = [shape for word in words for shape in shapes_in(condition, word)]
    length = shapes[0].length
    if not all(implies_word(condition, terms.of_atom(word)) for word in words):
        raise only_counts()
    if _reads_as_number(words, condition, term):
        raise only_counts()
    if any(shape.length != length for shape in shapes):
        raise not_local("its words have different lengths", None)
    condition, term = (rewritten(item, _spelled_out) for item in (condition, term))
    factors = list(terms.coefficients_of(length).values())
    block = gcd(*map(int, factors)) if terms.variables_in([length]) and terms.denominator(length) == 1 else 1

    def viewed(block: int) -> Any:
        own, columns = Variable(), terms.scaled(Fraction(1, block), length)
        images = {}
        for atom in terms.atoms_in([columns])[-1:]:
            factor = terms.coefficients_of(columns)[atom,]
            rest = terms.minus(columns, terms.scaled(factor, terms.of_atom(atom)))
            images[atom] = terms.scaled(1 / Fraction(factor), terms.minus(terms.of_atom(own), rest))
        statement = Statement(own, words, substituted(condition, images), None if images else length, block)  # type: ignore[arg-type]
        return use(statement, columns, substituted(term, images))

    try:
        return viewed(1)
    except UnsupportedError:
        if not 1 < block <= _LARGEST_BLOCK or any(shape.rows for shape in shapes):
            raise
    return viewed(block)
