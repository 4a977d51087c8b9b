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
_CLOSING = {"RPAR", "RSQB", "RBRACE"}
_STRUCTURAL = {*_CLOSERS, *_CLOSING, *_ENDING_A_HEAD, "ASSIGN", "BAR"}


class UnfinishedError(InputError):
    """The text ends in the middle of a statement. A prompt answers this by asking for another line."""


def span_of(source: Source, token: Token) -> Span:
    """Where a token stands."""
    return Span(source, token.start_pos or 0, token.end_pos or 0)


def _is_numeral_ending_at(token: Token, offset: int | None) -> bool:
    return token.type == "NUMBER" and token.end_pos == offset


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
        comma = line_break = None  # each waits for the next token, which may make it needless
        for token in tokens:
            if (kind := token.type) == "NEWLINE":
                line_break = token
                continue
            # No statement starts with `then` or `else`, so a line that does goes on with the one above.
            if line_break is not None and kind not in ("THEN", "ELSE") and not self._goes_on():
                yield from self._end_statement()
            if comma is not None and kind not in _CLOSING:
                yield comma
            comma = line_break = None
            if kind == "SEMICOLON" and not self.open_brackets:
                yield from self._end_statement()
                continue
            if not self._statement:
                self._check_start(token)
            elif kind in ("NAME", "LPAR") and _is_numeral_ending_at(self._statement[-1], token.start_pos):
                yield Token("ADJACENT", "", token.start_pos, token.line, token.column, end_pos=token.end_pos)
            if kind in _STRUCTURAL:
                self._follow(token)
            self._statement.append(token)
            if kind == "COMMA":
                comma = token
            else:
                yield token
        self._check_finished()
        yield from self._end_statement()

    def _goes_on(self) -> bool:
        return bool(self.open_brackets or (self._statement and self._statement[-1].type in _CONTINUING))

    def _end_statement(self) -> Iterator[Token]:
        if self._statement:
            yield Token.new_borrow_pos("END", "", self._statement[-1])
            self._statement = []
            self._is_first_statement = False

    def _follow(self, token: Token) -> None:
        """Keeps track of the brackets, and gives `=` and `|` the meanings that they have inside braces."""
        kind = token.type
        if kind in _CLOSERS:
            self._open(token)
        elif kind in _CLOSING:
            self._close(token)
        elif kind == "ASSIGN" and self._open_braces:
            token.type = "EQUAL"
        elif self._in_head and self._in_head[-1] and (kind == "BAR" or kind in _ENDING_A_HEAD):
            token.type = "COLON" if kind == "BAR" else kind
            self._in_head[-1] = False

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
