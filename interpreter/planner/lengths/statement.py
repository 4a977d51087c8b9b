"""A question about words as a node, and the engine's transfer matrix for that node.

The node's first child is the condition, and each other child the equation `term - y == 0` of a weight or a gain. The
coordinates of all are the length, the words and y.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...dag.asking import ask
from ...dag.logic import terms
from ...dag.logic.anatomy import expressions_in, shapes_in
from ...dag.logic.conditions import Constraint, OpenCondition, Unsplit, conjuncts
from ...dag.logic.frozen import condition_node, stated
from ...dag.logic.terms import Polynomial, Term, Variable
from ...dag.node import Node, interned
from ...errors import LimitError, Place, UnsupportedError
from ...limits import MAX_UNROLLED
from ...sequences.words.answers import Transfer
from ...sequences.words.description import NotLocalError, Question, Words
from .ranges import Ranges
from .translation import Rows

TABLE = "make a table, as in `[count(S(n)) for n in 1..9]`"


class Statement(NamedTuple):
    """Words of one length under a condition. Each has a weight and some gains, which are whole.

    If `block` is more than 1, that many letters of a point make a column, and `length` counts those.
    """

    length: Variable
    words: Sequence[Variable]
    condition: OpenCondition
    fixed: int | None  # the one length that is asked for
    block: int = 1

    def node(self, weight: Term, gains: Sequence[Term]) -> Node:
        """The node whose value is the transfer matrix."""
        name = Variable()
        coordinates = [self.length, *self.words, name]
        equations = [terms.minus(term, terms.of_atom(name)) for term in (weight, *gains)]
        parts = [self.condition, *[Unsplit(term, "==") for term in equations if isinstance(term, Polynomial)]]
        children = [condition_node(part, coordinates) for part in parts]
        return interned("sequence_transfer", children, (self.fixed, self.block))

    def layout(self) -> tuple[list[Sequence[int]], dict[Term, Rows]]:
        """The alphabet of each row of the engine, and the rows of each word."""
        alphabets, rows = list[Sequence[int]](), dict[Term, Rows]()
        for word in self.words:
            shapes = shapes_in(self.condition, word)
            sets = list(dict.fromkeys([shape.alphabet for shape in shapes]))
            own = [_letters(sets, axis) for axis in range(sets[0].dimension)] * (shapes[0].rows or self.block)
            rows[shapes[0].word] = Rows(
                len(alphabets), len(own), not shapes[0].rows, sets[0] if len(sets) == 1 else None
            )
            alphabets += own
        return alphabets, rows

    def translation(self, words: Words, rows: dict[Term, Rows]) -> Ranges:
        """What writes terms and conditions in a table of the engine."""
        return Ranges(words, rows, {self.length: (words.size, 1)}, self.fixed)


def _letters(sets: Sequence[Node], axis: int) -> Sequence[int]:
    """The values of one coordinate on some finite sets."""
    size = sum([ask("count", node) for node in sets])
    if len(sets) == 1 == sets[0].dimension:
        (low,), (high,) = ask("least_point", sets[0]), ask("greatest_point", sets[0])
        if high - low + 1 == size:
            return range(low, high + 1)
    if size > MAX_UNROLLED:
        raise LimitError(f"the entries of a word come from a set with gaps and more than {MAX_UNROLLED} points")
    return sorted({point[axis] for node in sets for point in ask("first_points", node, payload=size)})


def not_local(cause: str, place: Place | None) -> UnsupportedError:
    """The error for a condition that is no automaton."""
    return UnsupportedError(
        f"this has no finite set of states, so no rational series is derived: {cause}", TABLE, place
    )


def _place(condition: OpenCondition) -> Place | None:
    return next((part.place for part in expressions_in(condition) if part.place), None)


def transfer_of(node: Node) -> Transfer:
    """The value of a node."""
    (length, *words, _), condition = stated(node.children[0])
    assert isinstance(condition, OpenCondition)
    statement, parts = Statement(length, words, condition, *node.payload), conjuncts(condition)
    alphabets, rows = statement.layout()

    def describe(table: Words) -> Question:
        translation, tests, values = statement.translation(table, rows), [], []
        for index, part in enumerate(parts):
            try:
                tests.append(translation.condition(part))
            except NotLocalError as error:
                error.part = index
                raise
        for child in node.children[1:]:
            (own, *others, name), equation = stated(child)
            assert isinstance(equation, Constraint | Unsplit)
            moved = dict(zip(map(terms.of_atom, others), rows.values(), strict=True))
            inner = statement._replace(length=own).translation(table, moved)  # type: ignore[arg-type]
            values.append(inner.times(1, inner.term(terms.total([equation.term, terms.of_atom(name)]))))
        return Question(tests, values[0], values[1:])

    try:
        return Transfer(alphabets, describe, statement.fixed)
    except NotLocalError as error:
        raise not_local(error.cause, None if error.part is None else _place(parts[error.part])) from None
