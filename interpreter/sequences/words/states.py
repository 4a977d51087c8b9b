"""The states of a question about words, found by reading one letter after another.

Between two columns a state is a condition on the rest of the word, one monomial of the weight, and what is still to be
gained. Within a column the condition is held as a set of conjuncts for each row: those that read that row first. So a
letter touches only its own set, and what it does to a set is worked out once.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...control import MICROSECOND, charge, poll, record
from ...diagrams.methods import ROOM
from ...errors import LimitError
from ...linear import Vector
from .automaton import Automaton, Edge
from .description import NotLocalError, Question, Words
from .guesses import cases_of
from .ordering import row_order

Conjuncts = frozenset[int]
Carried = tuple[int, ...]
"""A monomial of the weight, and the gains to come, each without a constant."""

Split = list[tuple[Carried, int, Vector]]
"""What is carried on, with the factor and the gains of the edge."""

_FEW_LETTERS = 8  # a longer run of letters is halved, in the hope that no condition tells those of a half apart
_STATES_PER_CHARGE = 256
_STEPS_PER_STATE, _STEPS_PER_EXPRESSION = 5 * MICROSECOND, 10 * MICROSECOND
_WORDS_PER_EDGE, _WORDS_PER_EXPRESSION = 40, 90  # of memory, with the states and tables that go with them
_ENDLESS = "it has to remember a number that grows with the length"


def automaton_of(words: Words, question: Question) -> Automaton:
    """The transfer matrix. If there is none, a NotLocalError names the first condition that has none by itself."""
    try:
        return _Exploration(words, question).automaton()
    except NotLocalError as error:
        for index, condition in enumerate(question.conditions):
            try:
                _Exploration(words, Question([condition], words.true)).automaton()
            except NotLocalError:
                error.part = index
                break
        raise


class _Exploration:
    """A search for all states. It goes depth first, so that it soon meets a number that grows for ever."""

    def __init__(self, words: Words, question: Question) -> None:
        self._words, self._cases = words, list(cases_of(words, question))
        self._sizes: list[int] = []  # for each expression, its largest number
        self._depths: list[int] = []
        roots = [e for case in self._cases for e in (*case.conditions, case.weight, *case.gains)]
        self._measure()
        spans = [abs(end) for root in roots for e in words.within(root) for end in words.spans[e] if type(end) is int]
        self._most_size = 16 + 4 * max([*spans, *[self._sizes[root] for root in roots]])
        self._most_depth = 24 + 2 * max([self._depths[root] for root in roots])
        conjuncts = [words.advanced(condition) for condition in words.opened("minimum", self._cases[0].conditions)]
        self._order = row_order(len(words.alphabets), list(map(self._rows, words.opened("minimum", conjuncts))))
        self._ranks = {row: rank for rank, row in enumerate(self._order)}
        self._indices: list[dict[tuple[object, ...], int]] = [{} for _ in self._order]
        self._layers: list[list[list[Edge]]] = [[] for _ in self._order]
        self._pending: list[tuple[int, int, tuple]] = []  # type: ignore[type-arg]
        self._first_ranks: dict[int, int] = {}
        self._opened: dict[int, list[tuple[int, Conjuncts]] | None] = {}
        self._moves: list[dict[tuple[Conjuncts, Carried], list[tuple[list[tuple[int, Conjuncts]], Split]]]] = [
            {} for _ in self._order
        ]
        self._images: dict[tuple[int, int, int], dict[int, int]] = {}
        self._unions: dict[tuple[Conjuncts, Conjuncts], Conjuncts] = {}
        self._closed: dict[Conjuncts, int] = {}

    def automaton(self) -> Automaton:
        """Find all states and edges."""
        words, start = self._words, []
        for (condition,), weight, gains in self._cases:
            for carried, factor, gained in self._split((weight, *gains)) if condition != words.false else ():
                start.append((self._index(0, (condition, carried)), factor, gained))
        states = edges = 0
        known = len(words.parts)
        while self._pending:
            rank, index, state = self._pending.pop()
            out = self._layers[rank][index] = self._edges(rank, state) if rank else self._first_edges(*state)
            states, edges = states + 1, edges + len(out)
            if not states % _STATES_PER_CHARGE or len(words.parts) > known + _STATES_PER_CHARGE:
                poll("states of a transfer matrix", states)
                charge(_STATES_PER_CHARGE * _STEPS_PER_STATE + (len(words.parts) - known) * _STEPS_PER_EXPRESSION)
                known = len(words.parts)
                if (states + edges) * _WORDS_PER_EDGE + known * _WORDS_PER_EXPRESSION > ROOM:
                    raise LimitError(
                        f"the states of this condition need more memory than the limit of {ROOM >> 17} MB",
                        "their number grows exponentially with the width, and with the distance between the entries "
                        "that one condition reads",
                    )
        record(states=states)
        ends = [self._end(*state) for state in self._indices[0]]  # type: ignore[arg-type]
        return Automaton(
            start, self._layers, [end or (0, ()) for end in ends], {k for k, e in enumerate(ends) if not e}
        )

    def _end(self, condition: int, carried: Carried) -> tuple[int, Vector] | None:
        """The weight and the gains of the empty word; None if they are undefined."""
        words = self._words
        if (truth := words.known(words.ended(condition))) == 0:
            return 0, ()
        values = [value for e in carried if (value := words.known(words.ended(e))) is not None]
        return (values[0], tuple(values[1:])) if truth and len(values) == len(carried) else None

    def _index(self, rank: int, state: tuple[object, ...]) -> int:
        indices = self._indices[rank]
        if (index := indices.get(state)) is None:
            index = indices[state] = len(indices)
            self._layers[rank].append([])
            self._pending.append((rank, index, state))
        return index

    def _first_edges(self, condition: int, carried: Carried) -> list[Edge]:
        """The edges of a state between two columns."""
        words = self._words
        self._measure()
        if any(self._sizes[e] > self._most_size or self._depths[e] > self._most_depth for e in (condition, *carried)):
            raise NotLocalError(_ENDLESS)
        sets: list[Conjuncts] = [frozenset()] * (len(self._order) + 1)
        for conjunct in words.opened("minimum", [condition]):
            if conjunct not in self._opened:
                self._opened[conjunct] = self._by_rank([words.advanced(conjunct)])
            if (additions := self._opened[conjunct]) is None:
                return []
            for rank, more in additions:
                sets[rank] = self._union(sets[rank], more)
        return self._edges(0, (tuple(map(words.advanced, carried)), *sets))

    def _edges(self, rank: int, state: tuple) -> list[Edge]:  # type: ignore[type-arg]
        """The edges of a state that is what it carries, and then the conjuncts of each rank from this one on."""
        if (moves := self._moves[rank].get(key := (state[1], state[0]))) is None:
            letters = self._words.alphabets[self._order[rank]]
            moves = self._moves[rank][key] = list(self._read(rank, *key, letters))
        edges = []
        for additions, split in moves:
            sets = list(state[2:])
            for later, more in additions:
                sets[later - rank - 1] = self._union(sets[later - rank - 1], more)
            if len(sets) > 1:
                for carried, factor, gains in split:
                    edges.append((self._index(rank + 1, (carried, *sets)), factor, gains))
                continue
            if (condition := self._closed.get(sets[0])) is None:
                condition = self._closed[sets[0]] = self._words.all_of(sets[0])
            edges += [(self._index(0, (condition, carried)), factor, gains) for carried, factor, gains in split]
        return edges

    def _union(self, first: Conjuncts, second: Conjuncts) -> Conjuncts:
        if (union := self._unions.get((first, second))) is None:
            union = self._unions[first, second] = first | second
        return union

    def _read(
        self, rank: int, conjuncts: Conjuncts, carried: Carried, letters: Sequence[int]
    ) -> Iterator[tuple[list[tuple[int, Conjuncts]], Split]]:
        """What each letter, or run of letters with one effect, leaves of some conjuncts and of what is carried."""
        words, row, size = self._words, self._order[rank], len(letters)
        charge(_STEPS_PER_EXPRESSION)
        if size == 1 or size > _FEW_LETTERS:
            if (images := self._images.get(key := (row, letters[0], letters[-1]))) is None:
                images = self._images[key] = {words.letter(row): words.letter(row, key[1:])}
            if (additions := self._by_rank([words.substituted(e, images) for e in conjuncts])) is None:
                return
            left = tuple([words.substituted(e, images) for e in carried])
            if size == 1 or all(r > rank for r in (*[r for r, _ in additions], *map(self._first_rank, left))):
                yield additions, [(kept, factor * size, gains) for kept, factor, gains in self._split(left)]
                return
        step = 1 if size <= _FEW_LETTERS else (size + 1) // 2
        for start in range(0, size, step):
            yield from self._read(rank, conjuncts, carried, letters[start : start + step])

    def _split(self, carried: Carried) -> Split:
        """The weight by its monomials, and the constants of the gains apart."""
        words = self._words
        (constant, terms), *forms = map(words.form, carried)
        rests = [words.linear(rest.items()) for _, rest in forms]
        gains = tuple([gain for gain, _ in forms])
        return [((term, *rests), factor, gains) for term, factor in [*terms.items(), (words.true, constant)] if factor]

    def _by_rank(self, conditions: list[int]) -> list[tuple[int, Conjuncts]] | None:
        """The conjuncts by the rank of their first letter; None if one is false."""
        groups: dict[int, list[int]] = {}
        for conjunct in self._words.opened("minimum", conditions):
            if conjunct == self._words.false:
                return None
            if conjunct != self._words.true:
                groups.setdefault(self._first_rank(conjunct), []).append(conjunct)
        return [(rank, frozenset(group)) for rank, group in groups.items()]

    def _first_rank(self, expression: int) -> int:
        if (rank := self._first_ranks.get(expression)) is None:
            operation, operands, data = self._words.parts[expression]
            ranks = [self._ranks[data[0]]] if operation == "letter" else list(map(self._first_rank, operands))
            rank = self._first_ranks[expression] = min(ranks, default=len(self._order))
        return rank

    def _rows(self, expression: int) -> set[int]:
        """The rows that an expression reads, outside its folds."""
        operation, operands, data = self._words.parts[expression]
        if operation in ("letter", "entry"):
            return {data[0] if operation == "letter" else data}
        return set() if operation == "fold" else set().union(*map(self._rows, operands))

    def _measure(self) -> None:
        for operation, operands, data in self._words.parts[len(self._sizes) :]:
            own = map(abs, data) if operation == "linear" and operands else [0]
            self._sizes.append(max([*own, *[self._sizes[operand] for operand in operands]]))
            self._depths.append(max([self._depths[operand] for operand in operands], default=0) + 1)
