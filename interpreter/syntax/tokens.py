"""What depends on layout: where statements end, and what a token means inside braces or after a numeral."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from lark import Token

from ..errors import InputError, LimitError
from ..limits import MAX_NESTING
from .source import Source, Span

OPERATORS = {
    "OR": "or", "AND": "and", "IN": "in", "NOT_IN": "not in", "LESS": "<", "AT_MOST": "<=", "GREATER": ">",
    "AT_LEAST": ">=", "EQUAL": "==", "UNEQUAL": "!=", "BAR": "|", "CUP": "|", "BACKSLASH": "\\", "AMPERSAND": "&",
    "DOTS": "..", "PLUS": "+", "MINUS": "-", "TIMES": "*", "SLASH": "/", "MOD": "mod", "CARET": "^",
}  # fmt: skip
"""The plain spelling of each binary operator."""

_CLOSERS = {"LPAR": ")", "LSQB": "]", "LBRACE": "}"}
_CONTINUING = {*OPERATORS, "ASSIGN", "NOT", "COMMA", "COLON", "IF", "THEN", "ELSE"}
_ENDING_A_HEAD = {"COLON", "FOR", "IF", "EXISTS", "FORALL"}


class UnfinishedError(InputError):
    """The text ends in the middle of a statement. A prompt answers this by asking for another line."""


def span_of(source: Source, token: Token) -> Span:
    """Where a token stands."""
    return Span(source, token.start_pos or 0, token.end_pos or 0)


def _without_breaks_before_branches(tokens: Iterable[Token]) -> Iterator[Token]:
    """No statement starts with `then` or `else`, so a line that does goes on with the one above."""
    line_break = None
    for token in tokens:
        if token.type == "NEWLINE":
            line_break = token
            continue
        if line_break is not None and token.type not in ("THEN", "ELSE"):
            yield line_break
        line_break = None
        yield token


class Layout:
    """Turns the lexer's tokens into the parser's."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._statement: list[Token] = []
        self.open_brackets: list[Token] = []
        self._in_head: list[bool] = []  # for each open bracket: a brace that has not met its colon yet
        self._open_braces = 0
        self._is_first_statement = True

    def arrange(self, tokens: Iterable[Token]) -> Iterator[Token]:
        """The tokens for the parser, with an END after each statement."""
        comma = None
        for token in _without_breaks_before_branches(tokens):
            if token.type == "NEWLINE" and self._goes_on():
                continue
            if comma is not None and token not in (")", "]", "}"):
                yield comma
            comma = None
            if token.type in ("NEWLINE", "SEMICOLON") and not self.open_brackets:
                yield from self._end_statement()
            elif token.type == "COMMA":
                comma = token
                self._statement.append(token)
            else:
                yield from self._within_statement(token)
        self._check_finished()
        yield from self._end_statement()

    def _goes_on(self) -> bool:
        return bool(self.open_brackets or (self._statement and self._statement[-1].type in _CONTINUING))

    def _end_statement(self) -> Iterator[Token]:
        if self._statement:
            yield Token.new_borrow_pos("END", "", self._statement[-1])
            self._statement = []
            self._is_first_statement = False

    def _within_statement(self, token: Token) -> Iterator[Token]:
        kind = token.type
        if not self._statement:
            self._check_start(token)
        elif kind in ("NAME", "LPAR"):
            previous = self._statement[-1]
            if previous.type == "NUMBER" and previous.end_pos == token.start_pos:
                yield Token.new_borrow_pos("ADJACENT", "", token)
        if kind in _CLOSERS:
            self._open(token)
        elif kind in ("RPAR", "RSQB", "RBRACE"):
            self._close(token)
        elif kind == "ASSIGN" and self._open_braces:
            token.type = "EQUAL"
        elif self._in_head and self._in_head[-1] and (kind == "BAR" or kind in _ENDING_A_HEAD):
            token.type = "COLON" if kind == "BAR" else kind
            self._in_head[-1] = False
        self._statement.append(token)
        yield token

    def _check_start(self, token: Token) -> None:
        if token.type not in OPERATORS or self._is_first_statement:
            return
        span = span_of(self.source, token)
        if token.column != 1 and self.source.text[span.start - (token.column or 1) + 1 : span.start].isspace():
            raise span.error(
                f"an indented line starts with `{token}`, but the statement above has ended",
                f"to go on with it, put `{token}` at the end of the line above; to start a new one, do not indent it",
            )

    def _open(self, token: Token) -> None:
        if len(self.open_brackets) >= MAX_NESTING:
            place = span_of(self.source, token).place
            raise LimitError(f"brackets are nested deeper than the limit of {MAX_NESTING}", place=place)
        self.open_brackets.append(token)
        self._in_head.append(token.type == "LBRACE")
        self._open_braces += token.type == "LBRACE"

    def _close(self, token: Token) -> None:
        if not self.open_brackets:
            raise span_of(self.source, token).error(f"this `{token}` closes no bracket")
        opener = self.open_brackets.pop()
        if _CLOSERS[opener.type] != token:
            raise span_of(self.source, token).error(
                f"this `{token}` does not match the `{opener}` at line {opener.line}, column {opener.column}",
                f"close that bracket with `{_CLOSERS[opener.type]}` first",
            )
        self._in_head.pop()
        self._open_braces -= opener.type == "LBRACE"

    def _check_finished(self) -> None:
        if self.open_brackets:
            raise UnfinishedError(*self.unclosed(), span_of(self.source, self.open_brackets[-1]).place)
        if self._goes_on():
            last = self._statement[-1]
            remedy = "`%` is the remainder; for a percentage write `decimal(100 * p, 1)`" if last == "%" else None
            raise UnfinishedError(f"something must follow `{last}`", remedy, span_of(self.source, last).place)

    def unclosed(self) -> tuple[str, str]:
        """The cause and the remedy if the innermost open bracket is never closed."""
        opener = self.open_brackets[-1]
        return f"the bracket `{opener}` is never closed", f"add the missing `{_CLOSERS[opener.type]}`"
