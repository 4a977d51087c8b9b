"""Runs Lark's LALR tables on a stream of tokens, and builds the syntax tree as it goes.

Lark's own loop makes a parse tree first. And an operand climbs through a dozen levels of precedence, each a rule with
one part that hands that part on, which Lark takes as a full reduction. Here such a rule only changes the state.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from lark import Token, UnexpectedToken
from lark.grammar import Rule

from ..errors import LpsError
from .builder import Builder
from .source import Source
from .tables import lalr_parser


class _Reduction(NamedTuple):
    name: str
    size: int
    build: Callable[[Builder, list[Any]], Any] | None  # None for a rule that hands on its only part
    lists: tuple[int, ...]  # the positions, from the right, of the parts that stand for a repetition


class _Tables:
    """For each state and symbol, the next state or a reduction. A state's row is converted when it is first needed."""

    def __init__(self) -> None:
        given = lalr_parser().parse_interactive("").parser_state.parse_conf
        self.start: int = given.start_state
        self.end: int = given.end_state
        self._given = given.states
        self.rows: list[dict[str, Any]] = [{} for _ in given.states]
        self.climbs: dict[tuple[int, int, str], int] = {}

    def action(self, state: int, symbol: str) -> Any:
        """None if the symbol cannot come in this state."""
        if symbol not in self.rows[state] and (entry := self._given[state].get(symbol)):
            self.rows[state][symbol] = _reduction(entry[1]) if isinstance(entry[1], Rule) else entry[1]
        return self.rows[state].get(symbol)

    def climb(self, below: int, top: int, kind: str) -> int:
        """The state after all rules that hand on the value at the top, before a token of this kind."""
        state = top
        while isinstance(step := self.action(state, kind), _Reduction) and step.build is None:
            state = self.action(below, step.name)
        self.climbs[below, top, kind] = state
        return state


_tables = cache(_Tables)


def _reduction(rule: Rule) -> _Reduction:
    """Lark writes a repetition as a rule of its own, whose name starts with `_`. Its value is the list of its parts."""
    name, size = str(rule.origin.name), len(rule.expansion)
    lists = tuple([i for i in reversed(range(size)) if rule.expansion[i].name.startswith("_")])
    if name.startswith("_"):
        return _Reduction(name, size, _as_they_are, lists)
    hands_on = rule.options.expand1 and not rule.alias and size == 1 and not lists
    return _Reduction(name, size, None if hands_on else getattr(Builder, rule.alias or name), lists)


def _as_they_are(_: Builder, parts: list[Any]) -> list[Any]:
    return parts


class Automaton:
    """The stacks of one parse."""

    def __init__(self, source: Source) -> None:
        self._tables, self._builder = _tables(), Builder(source)
        self._states = [self._tables.start]
        self._values: list[Any] = []  # the tokens and the nodes that wait for a rule
        self._refusal: LpsError | None = None  # the builder's; it waits, since an error of syntax goes first

    def feed(self, token: Token) -> None:
        """Reduce as far as the token asks, and shift it."""
        tables, states, values, kind = self._tables, self._states, self._values, token.type
        rows = tables.rows
        while (step := rows[states[-1]].get(kind) or tables.action(states[-1], kind)) is not None:
            if type(step) is int:
                states.append(step)
                values.append(token)
                return
            name, size, build, lists = step
            if build is None:
                key = states[-2], states[-1], kind
                states[-1] = tables.climbs.get(key) or tables.climb(*key)
                continue
            start = len(values) - size
            parts = values[start:]
            for position in lists:
                if position:
                    parts[position : position + 1] = parts[position]
                else:  # a repetition grows in place, or a long one would take quadratic time
                    parts[0] += parts[1:]
                    parts = parts[0]
            try:
                values[start:] = [parts if self._refusal else build(self._builder, parts)]
            except LpsError as refusal:
                self._refusal, values[start:] = refusal, [parts]
            states[start + 1 :] = [rows[states[start]].get(name) or tables.action(states[start], name)]
        if states[-1] != tables.end:
            raise UnexpectedToken(token, set())  # type: ignore[no-untyped-call]

    def finish(self) -> Any:
        """The node for the whole text."""
        self.feed(_END)
        if self._refusal:
            raise self._refusal
        return self._values[0]


_END = Token("$END", "")
