"""Runs Lark's LALR tables on a stream of tokens.

An operand climbs through a dozen levels of precedence, each a rule with one part that hands that part on. Lark's own
loop takes each as a full reduction, which is most of the time of parsing. Here such a rule only changes the state.
"""

from __future__ import annotations

from typing import Any

from lark import Token, UnexpectedToken
from lark.grammar import Rule
from lark.parsers.lalr_parser_state import ParseConf

Reduction = tuple[str, int, Any]
"""The name of a rule, the number of its parts, and what builds its tree: None if it hands on its only part."""

_reductions: dict[int, Reduction] = {}  # by the identity of a rule, which lives as long as the tables
_climbs: dict[tuple[int, int, str], int] = {}


class Automaton:
    """The stacks of one parse. `values` holds the tokens and the trees that wait for a rule."""

    def __init__(self, tables: ParseConf[int]) -> None:
        self._tables = tables
        self._states = [tables.start_state]
        self.values: list[Any] = []

    def feed(self, token: Token) -> None:
        """Reduce as far as the token asks, and shift it. After the token `$END`, the only value is the whole tree."""
        table, states, values, kind = self._tables.states, self._states, self.values, token.type
        while (entry := table[states[-1]].get(kind)) is not None:
            step = entry[1]
            if type(step) is int:
                states.append(step)
                values.append(token)
                return
            name, size, build = _reductions.get(id(step)) or self._reduction(step)
            if build is None:
                key = states[-2], states[-1], kind
                states[-1] = _climbs.get(key) or self._climb(*key)
                continue
            start = len(values) - size
            values[start:] = [build(values[start:])]
            states[start + 1 :] = [table[states[start]][name][1]]
        if states[-1] != self._tables.end_state:
            raise UnexpectedToken(token, set())  # type: ignore[no-untyped-call]

    def _climb(self, below: int, top: int, kind: str) -> int:
        """The state after all rules that hand on the value at the top, before a token of this kind."""
        table, state = self._tables.states, top
        while (entry := table[state].get(kind)) is not None and type(entry[1]) is not int:
            name, _, build = _reductions.get(id(entry[1])) or self._reduction(entry[1])
            if build is not None:
                break
            state = table[below][name][1]
        _climbs[below, top, kind] = state
        return state

    def _reduction(self, rule: Rule) -> Reduction:
        parts = rule.expansion
        hands_on = rule.options.expand1 and not rule.alias and len(parts) == 1 and not parts[0].name.startswith("_")
        build = None if hands_on else self._tables.callbacks[rule]  # type: ignore[index]
        _reductions[id(rule)] = str(rule.origin.name), len(parts), build
        return _reductions[id(rule)]
